// The moves of a Groebner basis in the making, with the two questions that completion asks of them: what is left of a
// vector after reduction, and which pairs must be tried. The plain twin is part of buchberger.py.
//
// The bounded columns come first, then the other constrained ones, then those that are only carried along.
#pragma once

#include <stdexcept>

#include "completion/short_index.hpp"

namespace lps {

template <class T>
class MoveSet {
public:
    using Row = std::vector<T>;

    // What a thread needs in order to ask.
    struct Scratch {
        typename DivisorIndex<T>::Probe probe;
        Row multiple, excess;
        Bits left, critical, apart;
        int last = 0;  // the position of the move of the latest step
        std::int64_t steps = 0;

        // The work since the last call, in about nanoseconds.
        std::int64_t take_work() { return std::exchange(probe.effort, 0) + kStepWork * std::exchange(steps, 0); }
    };

    Table<T> moves;
    Bits alive;

    MoveSet(int bounded, int constrained, int width)
        : moves(0, padded<T>(width)),
          bounded_(bounded),
          constrained_(constrained),
          leads_(constrained),
          lead_supports_(constrained),
          tail_supports_(bounded) {}

    Scratch scratch() const { return {{}, Row(width(), T(0)), Row(width(), T(0)), {}, {}, {}}; }
    int width() const { return moves.width(); }
    int constrained() const { return constrained_; }

    // Adds a reduced and oriented move. Those whose leads it divides die, and go to superseded(position).
    template <class Superseded>
    void insert(const T* move, Scratch& own, Superseded superseded) {
        own.left = alive;
        leads_.remove_multiples(move, alive, own.probe);
        remove_bits(own.left, alive);
        for_each_bit(own.left, superseded);
        const int position = moves.height();
        for (int j = 0; j < constrained_; ++j) {
            if (sign(move[j]) > 0) append_bit(lead_supports_[j], position);
            if (sign(move[j]) < 0 && j < bounded_) append_bit(tail_supports_[j], position);
        }
        append_bit(alive, position);
        leads_.add(move);
        moves.append(move);
        own.steps += kStepsPerInsertion;
    }

    // Moves both ends of a vector as far as they go; false if they meet, or come to share a bounded coordinate.
    // pause() is called at each step of a long walk.
    template <class Pause>
    bool reduce(Row& v, Scratch& own, Pause pause) const {
        if (!reduce_positive_end(v, own, pause)) return false;
        negate_row(v.data(), width());
        return reduce_positive_end(v, own, pause) && !is_zero(v);
    }

    template <class Pause>
    bool reduce_positive_end(Row& v, Scratch& own, Pause pause) const {
        const Step last = walk(v, own);
        return last == Step::kTaken ? climb(v, own, pause) : last == Step::kNone;
    }

    // As `reduce`, but a long walk is broken off.
    bool may_be_left(Row& v, Scratch& own) const {
        if (walk(v, own) == Step::kMet) return false;
        negate_row(v.data(), width());
        return walk(v, own) != Step::kMet && !is_zero(v);
    }

    // The earlier moves whose pairs with this one follow from no other pairs. A pair is needless if the leads are
    // disjoint, if the tails share a bounded coordinate, or if a third lead divides the least common multiple.
    void find_partners(int position, Scratch& own, std::vector<int>& partners) const {
        const T* const u = moves[position];
        copy_bits_below(own.left, alive, position);
        own.critical = own.left;
        own.apart = own.left;
        for (int j = 0; j < constrained_; ++j) {
            if (sign(u[j]) > 0) remove_bits(own.apart, lead_supports_[j]);
            if (sign(u[j]) < 0 && j < bounded_) remove_bits(own.critical, tail_supports_[j]);
        }
        remove_bits(own.critical, own.apart);
        for (int first = 0; (first = first_common_bit(own.left, own.critical, first)) >= 0;)
            if (const int partner = least_below(u, first, own); has_bit(own.critical, partner))
                partners.push_back(partner);
    }

private:
    enum class Step { kNone, kTaken, kMet };

    static constexpr int kLongWalk = 64;  // steps of one reduction, after which it is searched for rounds that repeat
    static constexpr int kStepsPerInsertion = 8;
    // The arithmetic of one step on a row of ordinary length, in nanoseconds.
    static constexpr int kStepWork = std::is_same_v<T, Short> ? 30 : std::is_same_v<T, Big> ? 1000 : 100;

    int bounded_, constrained_;
    DivisorIndex<T> leads_;
    std::vector<Bits> lead_supports_, tail_supports_;  // for each column the moves that are positive, or negative

    // Goes from move k to ever smaller common multiples with u, up to a least one or a needless pair, and returns that
    // move. All whose common multiples are no smaller leave `own.left`.
    int least_below(const T* u, int k, Scratch& own) const {
        while (true) {
            ++own.steps;
            compare_rows(own.multiple.data(), own.excess.data(), u, moves[k], width());
            leads_.remove_multiples(own.excess.data(), own.left, own.probe);
            if (!has_bit(own.critical, k)) return k;
            const int lower = leads_.first_divisor(own.multiple.data(), own.left, own.probe);
            if (lower < 0) return k;
            k = lower;
        }
    }

    bool is_zero(const Row& v) const {
        return std::none_of(v.begin(), v.begin() + constrained_, [](const T& entry) { return bool(entry); });
    }

    Step walk(Row& v, Scratch& own) const {
        Step last = Step::kTaken;
        for (int taken = 0; taken < kLongWalk && last == Step::kTaken; ++taken) last = step(v, alive, own);
        return last;
    }

    // Subtracts the greatest multiple of the first move of a subset that fits under the positive part.
    Step step(Row& v, const Bits& subset, Scratch& own) const {
        ++own.steps;
        const int found = leads_.first_divisor(v.data(), subset, own.probe);
        if (found < 0) return Step::kNone;
        own.last = found;
        const T* const move = moves[found];
        if (both_negative(v.data(), move, bounded_)) return Step::kMet;
        const T times = times_that_fit(v, move);
        if (times == T(1))
            subtract_rows(v.data(), v.data(), move, width());
        else
            for (int j = 0; j < width(); ++j) v[j] -= times * move[j];
        return Step::kTaken;
    }

    T times_that_fit(const Row& v, const T* move) const {
        if constexpr (std::is_same_v<T, Short>) return T(1);  // single steps cost less than finding out
        T times = 0;
        for (int j = 0; j < constrained_ && times != T(1); ++j) {
            if (sign(move[j]) <= 0) continue;
            const T fits = v[j] - move[j] < move[j] ? T(1) : v[j] / move[j];
            if (!times || fits < times) times = fits;
        }
        return times;
    }

    // Steps with the moves in turn until none fits, and takes all repeats of the steps since an anchor at once.
    template <class Pause>
    bool climb(Row& v, Scratch& own, Pause pause) const {
        Row anchor = v, lowest = v;
        for (i64 taken = 1, window = 1;; ++taken) {
            pause();
            copy_bits_below(own.apart, alive, own.last + 1);
            own.left = alive;
            remove_bits(own.left, own.apart);
            Step result = step(v, own.left, own);
            if (result == Step::kNone) result = step(v, own.apart, own);
            if (result != Step::kTaken) return result == Step::kNone;
            for (int j = 0; j < constrained_; ++j)
                if (v[j] < lowest[j]) lowest[j] = v[j];
            const T rounds = repeats(anchor, lowest, v);
            if (Big(i64(window)) < convert<Big>(rounds)) {
                for (int j = 0; j < width(); ++j) v[j] -= rounds * (anchor[j] - v[j]);
                window = 1;
            } else if (taken < window) {
                continue;
            } else {
                window *= 2;
            }
            anchor = v;
            lowest = v;
            taken = 0;
        }
    }

    // How often the way from the anchor to v can be gone again.
    T repeats(const Row& anchor, const Row& lowest, const Row& v) const {
        T rounds = 0;
        for (int j = 0; j < constrained_; ++j) {
            if (!(v[j] < anchor[j])) continue;
            const T fits = lowest[j] / (anchor[j] - v[j]);
            if (!fits) return fits;
            if (!rounds || fits < rounds) rounds = fits;
        }
        return rounds;
    }
};

}  // namespace lps
