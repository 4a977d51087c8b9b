// One stage of completion: from the vectors that are minimal on some coordinates to those minimal on one more. The
// plain twin, with the proof, is lifting.py.
//
// What the twin lacks: a vector g that reduces u + v reduces u + v' for all v' above some point, and the index strikes
// these out at once. So most pairs are never looked at.
#pragma once

#include <map>

#include "completion/short_index.hpp"
#include "completion/slices.hpp"
#include "numbers/row_set.hpp"

namespace lps {

enum class Basis { kHilbert, kTruncated, kGraver };  // truncated: only up to 1 in the first coordinate

// How a new vector arises from earlier ones, which are numbered as they come.
struct Recipe {
    enum Kind { kSum, kOpposite, kPlusPeriod, kMinusPeriod } kind;
    int first, second;
};

// It sees of a vector only its key: the positive and, for Graver, negative parts of the old coordinates, and last those
// of the new one. Then g reduces v exactly if its key is <= that of v.
template <class K>
class Lift {
public:
    // The last column of `start` is the new coordinate. Unless the period is 0, the lattice has a vector with that
    // entry there and 0 in the old coordinates, and all entries there are less in size.
    Lift(const Table<K>& start, const K& period, Basis basis, i64 most, Meter& meter)
        : basis_(basis),
          above_((start.width() - 1) * (basis == Basis::kGraver ? 2 : 1)),
          below_(above_ + 1),
          period_(period),
          most_(most),
          meter_(meter),
          keys_(padded<K>(above_ + 2)),
          reducers_(above_ + 2),
          sides_{Side(above_ + 2), Side(above_ + 2)},
          key_(width(), K(0)),
          pairings_(meter, Scratch(key_)) {
        const int last = start.width() - 1;
        greatest_ = period;
        for (int i = 0; i < start.height(); ++i) {
            for (int j = 0; j < last; ++j) {
                if (basis == Basis::kGraver)
                    split(start[i][j], &key_[2 * j]);
                else
                    key_[j] = start[i][j];
            }
            split(start[i][last], &key_[above_]);
            greatest_ = std::max(greatest_, abs(start[i][last]));
            keep();
        }
    }

    std::vector<Recipe> run(Progress& progress) {
        for (; !levels_.empty(); levels_.erase(levels_.begin())) {
            auto& [degree, level] = *levels_.begin();
            for (std::size_t k = 0; period_ && k < level.size(); ++k) cross_by_period(level[k], degree);
            for (int id : level) {
                append_bit(all_reducers_, int(reducer_ids_.size()));
                reducer_ids_.push_back(id);
                reducers_.add(keys_.rows[id]);
            }
            level_degrees_.push_back(degree);
            level_ends_.push_back(int(reducer_ids_.size()));
            if (basis_ != Basis::kGraver) pair_with_settled(level, below_);  // else these are the opposite pairs
            settle(level, below_);
            pair_with_settled(level, above_);
            settle(level, above_);
            progress.done = keys_.rows.height();
        }
        return std::move(recipes_);
    }

private:
    using Row = std::vector<K>;
    using Probe = typename DivisorIndex<K>::Probe;

    // The vectors with one sign in the new coordinate that have been paired. In the index, the parts of that coordinate
    // give way to its size and to what that lacks of the greatest, so that a lower bound can limit it from both sides.
    struct Side {
        DivisorIndex<K> index;
        std::vector<Bits> supports;
        Bits all;
        std::vector<int> ids;

        explicit Side(int size) : index(size), supports(size) {}
    };
    struct Scratch {
        Probe probe;
        Row sum, bound;
        Bits left;

        explicit Scratch(const Row& zero) : sum(zero), bound(zero) {}
    };

    static constexpr int kPairWork = std::is_same_v<K, Short> ? 50 : 200;  // nanoseconds, beside those in an index
    static constexpr int kVectorWork = 1000;                               // a whole step, so that steps bound the list

    Basis basis_;
    int above_, below_;  // the columns for the parts of the new coordinate
    K period_, greatest_;
    i64 most_;
    Meter& meter_;
    RowSet<K> keys_;
    std::vector<Recipe> recipes_;
    std::vector<Degree<K>> degrees_;                // the sums of the old parts
    std::map<Degree<K>, std::vector<int>> levels_;  // by degree, the vectors that have not been paired yet
    DivisorIndex<K> reducers_;                      // the others, by ascending degree
    Bits all_reducers_;
    std::vector<int> reducer_ids_, level_ends_;
    std::vector<Degree<K>> level_degrees_;
    Side sides_[2];
    Row key_;
    Probe probe_;
    Slices<Scratch, std::vector<int>> pairings_;

    int width() const { return keys_.rows.width(); }
    int other(int part) const { return above_ + below_ - part; }

    static void split(K entry, K* parts) {
        parts[0] = std::max(entry, K(0));
        parts[1] = parts[0] - entry;
    }

    void add_keys(Row& sum, const K* u, const K* v) const {
        add_rows(sum.data(), u, v, width());
        split(sum[above_] - sum[below_], &sum[above_]);
    }

    // Keeps `key_`; false if it is not new.
    bool keep() {
        if (!keys_.insert(key_.data())) return false;
        if (keys_.rows.height() > most_) throw TooMany{};
        meter_.spend(kVectorWork);
        Degree<K> degree = 0;
        for (int j = 0; j < above_; ++j) degree += convert<Degree<K>>(key_[j]);
        levels_[degree].push_back(int(degrees_.size()));
        degrees_.push_back(std::move(degree));
        return true;
    }

    void keep_with_opposite(Recipe recipe) {
        if (!keep()) return;
        recipes_.push_back(recipe);
        if (basis_ != Basis::kGraver) return;
        for (int j = 0; j <= above_; j += 2) std::swap(key_[j], key_[j + 1]);
        if (keep()) recipes_.push_back({Recipe::kOpposite, keys_.rows.height() - 2, 0});
    }

    // The key of a reducer, or null. If there is one, there is one of at most half the degree.
    const K* find_reducer(const Row& key, const Degree<K>& degree, Probe& probe) const {
        const auto level = std::upper_bound(level_degrees_.begin(), level_degrees_.end(), degree / Degree<K>(2));
        if (level == level_degrees_.begin()) return nullptr;
        const int end = level_ends_[level - level_degrees_.begin() - 1];
        const int found = reducers_.first_divisor(key.data(), all_reducers_, probe, end);
        return found < 0 ? nullptr : keys_.rows[reducer_ids_[found]];
    }

    void cross_by_period(int id, const Degree<K>& degree) {
        key_.assign(keys_.rows[id], keys_.rows[id] + width());
        const K entry = key_[above_] - key_[below_];
        if (!entry) return;
        split(sign(entry) > 0 ? entry - period_ : entry + period_, &key_[above_]);
        if (!keys_.contains(key_.data()) && !find_reducer(key_, degree, probe_))
            keep_with_opposite({sign(entry) > 0 ? Recipe::kMinusPeriod : Recipe::kPlusPeriod, id, 0});
        meter_.spend(std::exchange(probe_.effort, 0));
    }

    void settle(const std::vector<int>& level, int part) {
        Side& side = sides_[part - above_];
        for (int id : level) {
            if (!keys_.rows[id][part]) continue;
            const int position = int(side.ids.size());
            key_.assign(keys_.rows[id], keys_.rows[id] + width());
            for (int j = 0; j < (basis_ == Basis::kGraver ? above_ : 1); ++j)
                if (key_[j]) append_bit(side.supports[j], position);
            key_[above_] = keys_.rows[id][part];
            key_[below_] = greatest_ - key_[above_];
            side.index.add(key_.data());
            append_bit(side.all, position);
            side.ids.push_back(id);
        }
    }

    // Pairs those vectors of a level that have a part with the settled ones that have the other.
    void pair_with_settled(const std::vector<int>& level, int part) {
        const auto examine = [&](int k, Scratch& own, std::vector<int>& partners) {
            partners.clear();
            if (keys_.rows[level[k]][part]) find_partners(level[k], part, own, partners);
            return std::exchange(own.probe.effort, 0);
        };
        pairings_.run(int(level.size()), examine, [&](int k, const std::vector<int>& partners) {
            for (int partner : partners) {
                add_keys(key_, keys_.rows[level[k]], keys_.rows[partner]);
                keep_with_opposite({Recipe::kSum, level[k], partner});
            }
        });
    }

    // The settled vectors whose sum with one is new and has no reducer.
    void find_partners(int id, int part, Scratch& own, std::vector<int>& partners) const {
        const K* const u = keys_.rows[id];
        const Side& side = sides_[other(part) - above_];
        own.left = side.all;
        own.probe.effort += own.left.size();
        if (basis_ == Basis::kTruncated && u[0]) remove_bits(own.left, side.supports[0]);
        for (int j = 0; basis_ == Basis::kGraver && j < above_; ++j)
            if (u[j]) remove_bits(own.left, side.supports[j ^ 1]);
        for (int k = 0; (k = first_bit(own.left, k)) >= 0; clear_bit(own.left, k)) {
            poll();
            own.probe.effort += kPairWork;
            const int partner = side.ids[k];
            add_keys(own.sum, u, keys_.rows[partner]);
            if (keys_.contains(own.sum.data())) continue;
            if (const K* const reducer = find_reducer(own.sum, degrees_[id] + degrees_[partner], own.probe))
                strike_out(u, part, reducer, own);
            else
                partners.push_back(partner);
        }
    }

    // Removes the v for which g reduces u + v.
    void strike_out(const K* u, int part, const K* g, Scratch& own) const {
        subtract_rows(own.bound.data(), g, u, width());
        own.bound[above_] = g[other(part)] ? u[part] + g[other(part)] : K(0);
        own.bound[below_] = g[part] ? greatest_ - u[part] + g[part] : K(0);
        sides_[other(part) - above_].index.remove_multiples(own.bound.data(), own.left, own.probe);
    }
};

}  // namespace lps
