// Buchberger's completion on lattice vectors. The plain twin, with the contract, is buchberger.py.
#pragma once

#include <queue>

#include "completion/divisor_index.hpp"
#include "numbers/row_set.hpp"

namespace lps {

template <class T>
class Buchberger {
public:
    Buchberger(std::vector<int> constrained, std::vector<int> bounded, const Table<T>& weights, Budget& budget)
        : size_(weights.width()),
          constrained_(std::move(constrained)),
          bounded_(std::move(bounded)),
          weights_(weights.entries()),
          budget_(budget),
          moves_(0, size_),
          offered_(size_),
          leads_(int(constrained_.size())),
          lead_(constrained_.size()),
          difference_(size_) {}

    Table<T> run(const Table<T>& start) {
        Progress progress("Groebner basis");
        Row move(size_);
        for (int i = 0; i < start.height(); ++i) move.assign(start[i], start[i] + size_), offer(move, true);
        Queue given = std::exchange(pending_, Queue());
        while (!given.empty() || !pending_.empty()) {
            Queue& queue = given.empty() ? pending_ : given;
            const T* const next = offered_.rows[queue.top().second];
            move.assign(next, next + size_), queue.pop();
            if (reduce(move)) insert(move);
            progress.done.store(moves_.height(), std::memory_order_relaxed);
        }
        Table<T> basis(0, size_);
        Bits left = leads_.alive;
        for (int k = 0; (k = first_bit(left, k)) >= 0; clear_bit(left, k)) {
            move.assign(moves_[k], moves_[k] + size_);
            reduce_tail(move), basis.append(move.data());
        }
        return sorted_rows(basis);
    }

private:
    using Row = std::vector<T>;
    using Entry = std::pair<T, int>;  // the weighted length, and the row of `offered_`
    using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

    static constexpr int kLongWalk = 64;

    int size_;
    std::vector<int> constrained_, bounded_;
    Row weights_;
    Budget& budget_;
    Table<T> moves_;
    RowSet<T> offered_;
    RangeIndex<T> leads_;
    Queue pending_;
    Row lead_, difference_;
    int last_ = 0;  // the position of the move of the latest step

    static void negate(Row& v) {
        for (T& entry : v) entry = -entry;
    }

    // Makes the first non-zero entry negative; false for the zero vector.
    static bool orient(Row& v) {
        const auto first = std::find_if(v.begin(), v.end(), [](const T& entry) { return bool(entry); });
        if (first != v.end() && sign(*first) > 0) negate(v);
        return first != v.end();
    }

    void offer(Row& move, bool even_if_seen) {
        if (!orient(move)) return;
        if (!offered_.insert(move.data())) {
            if (!even_if_seen) return;
            offered_.rows.append(move.data());
        }
        T length = 0;
        for (int j = 0; j < size_; ++j) length += weights_[j] * abs(move[j]);
        pending_.emplace(std::move(length), offered_.rows.height() - 1);
    }

    void take_lead(const Row& v) {
        for (std::size_t j = 0; j < lead_.size(); ++j)
            lead_[j] = sign(v[constrained_[j]]) > 0 ? v[constrained_[j]] : T(0);
    }

    // Subtracts the greatest multiple of a move that fits under the positive part; false if no move fits.
    bool step(Row& v, int start = 0) {
        budget_.spend(1);
        take_lead(v);
        leads_.start_box();
        for (std::size_t j = 0; j < lead_.size(); ++j) leads_.at_most(int(j), lead_[j]);
        int k = start ? leads_.first_in_box(alive_from(start)) : -1;
        if (k < 0 && (k = leads_.first_in_box(leads_.alive)) < 0) return false;
        last_ = k;
        const T* const need = leads_.points[k];
        T times = 0;
        for (std::size_t j = 0; j < lead_.size() && times != T(1); ++j) {
            if (!need[j]) continue;
            const T fits = lead_[j] - need[j] < need[j] ? T(1) : lead_[j] / need[j];
            if (!times || fits < times) times = fits;
        }
        if (!times) throw std::invalid_argument("a fibre has an endless ascending chain");
        for (int j = 0; j < size_; ++j) v[j] -= times * moves_[k][j];
        return true;
    }

    Bits alive_from(int start) const {
        Bits later = leads_.alive;
        std::fill_n(later.begin(), start / 64, 0);
        if (start % 64) later[start / 64] &= ~u64(0) << start % 64;
        return later;
    }

    bool reduce(Row& move) {
        for (int taken = 1; step(move); ++taken) {
            if (taken >= kLongWalk) climb(move);
            if (!orient(move)) return false;
        }
        return reduce_tail(move), true;
    }

    void reduce_tail(Row& move) {
        negate(move);
        for (int taken = 1; step(move); ++taken)
            if (taken >= kLongWalk) climb(move);
        negate(move);
    }

    // Steps with the moves in turn until none fits, and takes all repeats of the steps since an anchor at once.
    void climb(Row& v) {
        Row anchor = v, lowest = v;
        for (long long taken = 1, window = 1; step(v, last_ + 1); ++taken) {
            for (int j : constrained_)
                if (v[j] < lowest[j]) lowest[j] = v[j];
            const T rounds = repeats(anchor, lowest, v);
            if (T(window) < rounds) {
                for (int j = 0; j < size_; ++j) v[j] -= rounds * (anchor[j] - v[j]);
                window = 1;
            } else if (taken < window) {
                continue;
            } else {
                window *= 2;
            }
            anchor = lowest = v, taken = 0;
        }
    }

    // How often the way from the anchor to v can be gone again.
    T repeats(const Row& anchor, const Row& lowest, const Row& v) const {
        T rounds = 0;
        for (int j : constrained_) {
            if (!(v[j] < anchor[j])) continue;
            const T fits = lowest[j] / (anchor[j] - v[j]);
            if (!fits) return fits;
            if (!rounds || fits < rounds) rounds = fits;
        }
        return rounds;
    }

    void offer_difference(const Row& move, int k, bool even_if_seen) {
        for (int j = 0; j < size_; ++j) difference_[j] = move[j] - moves_[k][j];
        offer(difference_, even_if_seen);
    }

    void insert(const Row& move) {
        take_lead(move);
        budget_.spend(1 + moves_.height() / 16);
        Bits kept = leads_.alive;
        leads_.start_box();
        for (std::size_t j = 0; j < lead_.size(); ++j) leads_.at_least(int(j), lead_[j]);
        leads_.remove_box(kept);
        for (int k : nearest())
            if (kept[k / 64] >> k % 64 & 1 && is_critical(move.data(), moves_[k])) offer_difference(move, k, false);
        for (std::size_t word = 0; word < kept.size(); ++word)
            for (u64 superseded = leads_.alive[word] & ~kept[word]; superseded; superseded &= superseded - 1)
                offer_difference(move, int(64 * word) + __builtin_ctzll(superseded), true);
        leads_.alive = std::move(kept);
        leads_.add(lead_.data()), moves_.append(move.data());
    }

    // One lead p for each minimal value of max(p - lead_, 0).
    std::vector<int> nearest() {
        std::vector<int> found;
        Bits left = leads_.alive;
        for (int first = 0; (first = first_bit(left, first)) >= 0;) {
            found.push_back(first);
            for (int k = first; k >= 0; k = leads_.first_in_box(left)) {
                const T* const point = leads_.points[found.back() = k];
                leads_.start_box();
                for (std::size_t j = 0; j < lead_.size(); ++j)
                    if (point[j] > lead_[j]) leads_.at_least(int(j), point[j]);
                leads_.remove_box(left);
                leads_.start_box();
                for (std::size_t j = 0; j < lead_.size(); ++j) leads_.at_most(int(j), std::max(point[j], lead_[j]));
            }
        }
        return found;
    }

    bool is_critical(const T* u, const T* v) const {
        return std::any_of(constrained_.begin(), constrained_.end(),
                           [&](int j) { return sign(u[j]) > 0 && sign(v[j]) > 0; }) &&
               std::none_of(bounded_.begin(), bounded_.end(), [&](int j) { return sign(u[j]) < 0 && sign(v[j]) < 0; });
    }
};

}  // namespace lps
