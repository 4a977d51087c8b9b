// Buchberger's completion on lattice vectors, by ascending length. The plain twin, with the contract, is buchberger.py.
#pragma once

#include <map>
#include <optional>

#include "completion/move_set.hpp"
#include "completion/slices.hpp"
#include "numbers/row_set.hpp"

namespace lps {

// The fibres and the order of a completion. A move lowers the first cost that it changes, or else raises the first
// ranked coordinate that it changes.
struct Completion {
    std::vector<int> constrained, bounded, ranking;
    Table<Big> costs, weights;  // the weights are one row
    bool only_minimal = false;  // keep just the moves that those of lower degree do not give
    Table<Big> limits = {};     // rows (b, w): moves with w·lead > b are dropped, if w is 0 off the constrained part
};

template <class T>
class Buchberger {
public:
    Buchberger(const Completion& task, Meter& meter)
        : columns_(arranged(task)),
          set_(int(task.bounded.size()), int(task.constrained.size()), int(columns_.size())),
          own_(set_.scratch()),
          costs_(rearranged<Degree<T>>(task.costs)),
          weights_(rearranged<Degree<T>>(task.weights)),
          is_graded_(task.bounded.size() == task.constrained.size()),
          only_minimal_(task.only_minimal),
          meter_(meter),
          reductions_(meter, own_),
          pairings_(meter, own_) {
        for (int j : task.ranking) ranking_.push_back(place_of(j));
        for (int i = 0; i < task.limits.height(); ++i) take_limit(task.limits[i]);
    }

    Table<Degree<T>> run(const Table<Degree<T>>& start) {
        Progress progress("Groebner basis");
        const Table<T> given = rearranged<T>(start);
        for (int i = 0; i < given.height(); ++i)
            if (is_within_limits(given[i])) levels_[level_of(given[i])].given.push_back(i);
        if (only_minimal_ && !levels_.empty()) greatest_length_ = levels_.rbegin()->first;
        if (!is_graded_)  // a long move may end a long walk over shorter pairs
            for (const auto& [_, level] : std::exchange(levels_, {})) take_given(level, given);
        for (pair_new_moves(); !levels_.empty(); pair_new_moves()) {
            const Level level = std::move(levels_.begin()->second);
            levels_.erase(levels_.begin());
            take_pairs(level);
            take_given(level, given);
            progress.done = set_.moves.height();
        }
        return reduced_moves(only_minimal_ ? from_given_ : set_.alive);
    }

private:
    using Row = std::vector<T>;
    using Scratch = typename MoveSet<T>::Scratch;

    static constexpr int kLevelBits = 6;  // leading bits of a length

    struct Level {
        std::vector<std::pair<int, int>> pairs;  // of moves, whose difference is to be reduced
        std::vector<int> given;
    };
    struct Remainder {
        Row vector;
        bool is_left;
    };
    struct Limit {
        Degree<T> bound;
        std::vector<std::pair<int, Degree<T>>> weights;  // by column
    };
    struct Partners {
        std::vector<int> positions;
        std::vector<Degree<T>> lengths;
    };

    std::vector<int> columns_, ranking_;  // which coordinate each column holds; the ranking as columns
    MoveSet<T> set_;
    Scratch own_;
    Table<Degree<T>> costs_, weights_;
    std::vector<Limit> limits_;
    bool is_graded_, only_minimal_;
    Meter& meter_;
    Slices<Scratch, Remainder> reductions_;
    Slices<Scratch, Partners> pairings_;
    std::map<Degree<T>, Level> levels_;
    std::optional<Degree<T>> greatest_length_;
    RowSet<T> differences_{set_.width()};
    Bits from_given_;
    int paired_ = 0;  // the moves before this position have their pairs in the levels

    static std::vector<int> arranged(const Completion& task) {
        std::vector<int> all(task.weights.width()), columns;
        std::iota(all.begin(), all.end(), 0);
        std::vector<bool> is_placed(all.size());
        for (const std::vector<int>& group : {task.bounded, task.constrained, all})
            for (int j : group) {
                if (!is_placed[j]) columns.push_back(j);
                is_placed[j] = true;
            }
        return columns;
    }

    int place_of(int coordinate) const {
        return int(std::find(columns_.begin(), columns_.end(), coordinate) - columns_.begin());
    }

    template <class To, class From>
    Table<To> rearranged(const Table<From>& rows) const {
        Table<To> result(rows.height(), set_.width());
        for (int i = 0; i < rows.height(); ++i)
            for (std::size_t j = 0; j < columns_.size(); ++j) result[i][j] = convert<To>(rows[i][columns_[j]]);
        return result;
    }

    void take_limit(const Big* row) {
        Limit limit{convert<Degree<T>>(row[0]), {}};
        for (int j = 0; j < int(columns_.size()); ++j) {
            if (!row[1 + columns_[j]]) continue;
            if (j >= set_.constrained()) return;
            limit.weights.emplace_back(j, convert<Degree<T>>(row[1 + columns_[j]]));
        }
        limits_.push_back(std::move(limit));
    }

    bool is_within_limits(const T* v) const {
        for (const Limit& limit : limits_) {
            Degree<T> total = 0;
            for (const auto& [j, weight] : limit.weights)
                if (sign(v[j]) > 0) total += weight * convert<Degree<T>>(v[j]);
            if (limit.bound < total) return false;
        }
        return true;
    }

    Degree<T> length(const T* v) const {
        Degree<T> total = 0;
        for (std::size_t j = 0; j < columns_.size(); ++j) {
            if constexpr (std::is_same_v<T, Short>)
                total += weights_[0][j] * Word(std::abs(int(v[j].raw)));
            else
                total += weights_[0][j] * abs(v[j]);
        }
        return total;
    }

    // Lengths that nearly agree share a level, which gives the threads more to share. Minimal moves need the degree.
    Degree<T> level_of(const T* v) const {
        const Degree<T> exact = length(v);
        const i64 dropped = bit_length(exact) - kLevelBits;
        return only_minimal_ || dropped <= 0 ? exact : exact - exact % (Degree<T>(1) << dropped);
    }

    bool is_oriented(const Row& v) const {
        for (int i = 0; i < costs_.height(); ++i) {
            Degree<T> cost = 0;
            for (std::size_t j = 0; j < columns_.size(); ++j) cost += costs_[i][j] * convert<Degree<T>>(v[j]);
            if (cost) return sign(cost) > 0;
        }
        for (int j : ranking_)
            if (v[j]) return sign(v[j]) < 0;
        return true;
    }

    // Reduces on the calling thread, which pays as it goes.
    bool reduce_here(Row& v) {
        const auto pay = [&] { meter_.spend(own_.take_work()); };
        const bool is_left = set_.reduce(v, own_, pay);
        pay();
        return is_left;
    }

    void insert(Row& move) {
        if (!is_oriented(move)) negate_row(move.data(), set_.width());
        if (std::none_of(move.begin(), move.begin() + set_.constrained(), [](const T& x) { return sign(x) > 0; }))
            throw std::invalid_argument("a fibre has an endless ascending chain");
        const int position = set_.moves.height();
        set_.insert(move.data(), own_, [&](int superseded) {
            subtract_rows(own_.excess.data(), move.data(), set_.moves[superseded], set_.width());
            levels_[level_of(own_.excess.data())].pairs.emplace_back(position, superseded);
        });
    }

    void take_given(const Level& level, const Table<T>& given) {
        Row move;
        for (int i : level.given) {
            move.assign(given[i], given[i] + set_.width());
            if (!reduce_here(move)) continue;
            append_bit(from_given_, set_.moves.height());
            insert(move);
        }
    }

    // A thread leaves a long walk to the calling one, which alone can charge the budget.
    void take_pairs(const Level& level) {
        const auto examine = [&](int k, Scratch& scratch, Remainder& found) {
            const auto [first, second] = level.pairs[k];
            take_difference(found.vector, first, second);
            found.is_left = set_.may_be_left(found.vector, scratch);
            return scratch.take_work();
        };
        reductions_.run(int(level.pairs.size()), examine, [&](int, Remainder& found) {
            if (found.is_left && reduce_here(found.vector)) insert(found.vector);
        });
    }

    void pair_new_moves() {
        const int first = std::exchange(paired_, set_.moves.height());
        const auto examine = [&](int k, Scratch& scratch, Partners& found) {
            const T* const move = set_.moves[first + k];
            found.positions.clear();
            found.lengths.clear();
            if (has_bit(set_.alive, first + k) && !(greatest_length_ && length(move) == *greatest_length_))
                set_.find_partners(first + k, scratch, found.positions);
            for (int other : found.positions) {
                subtract_rows(scratch.excess.data(), move, set_.moves[other], set_.width());
                if (!is_within_limits(scratch.excess.data())) continue;
                found.positions[found.lengths.size()] = other;
                found.lengths.push_back(level_of(scratch.excess.data()));
            }
            found.positions.resize(found.lengths.size());
            return scratch.take_work();
        };
        pairings_.run(paired_ - first, examine, [&](int k, const Partners& found) {
            for (std::size_t i = 0; i < found.positions.size(); ++i) {
                if (greatest_length_ && found.lengths[i] > *greatest_length_) continue;
                if (is_graded_ || has_new_difference(first + k, found.positions[i]))
                    levels_[found.lengths[i]].pairs.emplace_back(first + k, found.positions[i]);
            }
        });
    }

    // Where the ends of a pair may share a coordinate, which then cancels, many pairs have one difference.
    bool has_new_difference(int first, int second) {
        take_difference(own_.excess, first, second);
        return differences_.insert(own_.excess.data());
    }

    void take_difference(Row& v, int first, int second) const {
        v.resize(set_.width());
        subtract_rows(v.data(), set_.moves[first], set_.moves[second], set_.width());
        if (!is_graded_ && !is_oriented(v)) negate_row(v.data(), set_.width());
    }

    Table<Degree<T>> reduced_moves(const Bits& chosen) {
        Table<Degree<T>> basis(0, int(columns_.size()));
        Row tail;
        for_each_bit(chosen, [&](int k) {
            tail.assign(set_.moves[k], set_.moves[k] + set_.width());
            negate_row(tail.data(), set_.width());
            set_.reduce_positive_end(tail, own_, [&] { meter_.spend(own_.take_work()); });
            Degree<T>* const move = basis.append();
            for (std::size_t j = 0; j < columns_.size(); ++j) move[columns_[j]] = convert<Degree<T>>(-tail[j]);
        });
        return basis;
    }
};

}  // namespace lps
