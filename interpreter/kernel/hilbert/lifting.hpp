// Hilbert and Graver bases by completion, one coordinate after another. The plain twin, with the proof, is lifting.py.
//
// What the twin lacks: a vector g that reduces u + v reduces u + v' for all v' in a box, and the index strikes these
// out at once. So most pairs are never looked at.
#pragma once

#include <map>

#include "completion/divisor_index.hpp"
#include "numbers/row_set.hpp"

namespace lps {

// Passes steps on to a control.Budget in batches, so that it can do other work in between.
struct Meter {
    py::handle budget;
    std::int64_t owed = 0;

    void spend(std::int64_t steps) {
        poll();
        if ((owed += steps) >= 1000) settle();
    }
    void settle() { budget.attr("spend")(std::exchange(owed, 0)); }
};

// Extends the order from the coordinates `lifted` to one more. A key is a vector on just these, the new one last.
template <class T>
class Lift {
public:
    Lift(std::vector<int> lifted, int column, int width, bool both_signs, long most, Meter& budget)
        : columns_(std::move(lifted)),
          last_(int(columns_.size())),
          both_signs_(both_signs),
          most_(most),
          budget_(budget),
          vectors_(0, width),
          keys_(last_ + 1),
          reducers_(last_ + 1),
          positive_(last_ + 1),
          negative_(last_ + 1),
          key_(last_ + 1) {
        columns_.push_back(column);
    }

    // `period`, if given, is the basis vector that is zero on the lifted coordinates and positive on the new one.
    Table<T> run(const Table<T>& minimal, const T* period, Progress& progress) {
        for (int i = 0; i < minimal.height(); ++i) {
            Row vector(minimal[i], minimal[i] + width());
            if (period) add_multiple(vector, -(vector[column()] / period[column()]), period);
            keep(vector);
        }
        for (; !levels_.empty(); levels_.erase(levels_.begin())) {
            std::vector<int>& level = levels_.begin()->second;
            for (std::size_t k = 0; period && k < level.size(); ++k) cross_by_period(level[k], period);
            for (int id : level) reducers_.add(keys_.rows[id]), degrees_.push_back(levels_.begin()->first);
            settle(level, -1, !both_signs_);
            settle(level, 1, true);
            progress.done = vectors_.height();
        }
        Table<T> result(0, width());
        for (int id = 0; id < vectors_.height(); ++id)
            if (both_signs_ || side(id) >= 0) result.append(vectors_[id]);
        if (period) result.append(period);
        if (period && both_signs_) result.append(opposite(Row(period, period + width())).data());
        return result;
    }

private:
    using Row = std::vector<T>;
    static constexpr int kEffortPerStep = 500;

    struct Partners {
        RangeIndex<T> keys;
        std::vector<int> ids;

        explicit Partners(int size) : keys(size) {}
    };

    std::vector<int> columns_;
    int last_;
    bool both_signs_;
    long most_;
    Meter& budget_;
    Table<T> vectors_;
    RowSet<T> keys_;
    std::map<T, std::vector<int>> levels_;  // by degree, the vectors that have not been paired yet
    RangeIndex<T> reducers_;                // the others, by ascending degree
    Row degrees_;
    Partners positive_, negative_;
    Row key_;
    std::int64_t charged_ = 0;

    int width() const { return vectors_.width(); }
    int column() const { return columns_.back(); }
    int side(int id) const { return sign(keys_.rows[id][last_]); }

    static void add_multiple(Row& vector, const T& times, const T* other) {
        for (std::size_t j = 0; j < vector.size(); ++j) vector[j] += times * other[j];
    }
    static Row opposite(Row vector) {
        for (T& entry : vector) entry = -entry;
        return vector;
    }
    T key_degree() const {
        T degree = 0;
        for (int j = 0; j < last_; ++j) degree += abs(key_[j]);
        return degree;
    }

    void keep(const Row& vector) {
        for (int j = 0; j <= last_; ++j) key_[j] = vector[columns_[j]];
        if (!keys_.insert(key_.data())) return;
        if (vectors_.height() >= most_) throw TooMany{};
        budget_.spend(1);
        levels_[key_degree()].push_back(vectors_.height());
        vectors_.append(vector.data());
        if (both_signs_) keep(opposite(vector));
    }

    // The position of a reducer of `key_`, or -1. If there is one, there is one of at most half the degree.
    int find_reducer() {
        reducers_.start_box();
        for (int j = 0; j <= last_; ++j) {
            reducers_.at_most(j, std::max(key_[j], T(0)));
            if (both_signs_ || j == last_) reducers_.at_least(j, std::min(key_[j], T(0)));
        }
        const auto end = std::upper_bound(degrees_.begin(), degrees_.end(), key_degree() / T(2));
        return reducers_.first_in_box(reducers_.alive, int(end - degrees_.begin()));
    }

    void cross_by_period(int id, const T* period) {
        Row vector(vectors_[id], vectors_[id] + width());
        add_multiple(vector, T(-side(id)), period);
        for (int j = 0; j <= last_; ++j) key_[j] = vector[columns_[j]];
        if (!keys_.contains(key_.data()) && find_reducer() < 0) keep(vector);
    }

    // Pairs the vectors of a level on one side with those settled on the other, and settles them.
    void settle(const std::vector<int>& level, int own_side, bool paired) {
        Partners &own = own_side > 0 ? positive_ : negative_, &others = own_side > 0 ? negative_ : positive_;
        for (int id : level) {
            if (side(id) != own_side) continue;
            if (paired) pair(id, others);
            own.keys.add(keys_.rows[id]), own.ids.push_back(id);
            const std::int64_t steps =
                (reducers_.effort + positive_.keys.effort + negative_.keys.effort) / kEffortPerStep;
            budget_.spend(steps - std::exchange(charged_, steps));
        }
    }

    void pair(int id, Partners& partners) {
        const Row u(keys_.rows[id], keys_.rows[id] + last_ + 1);
        RangeIndex<T>& index = partners.keys;
        Bits left = index.alive;
        for (int j = 0; both_signs_ && j < last_; ++j) {
            if (!u[j]) continue;
            index.start_box();
            sign(u[j]) > 0 ? index.at_most(j, T(-1)) : index.at_least(j, T(1));
            index.remove_box(left);
        }
        for (int k = 0; (k = first_bit(left, k)) >= 0; clear_bit(left, k)) {
            poll();
            index.effort += 40 + 4 * last_;
            for (int j = 0; j <= last_; ++j) key_[j] = u[j] + index.points[k][j];
            if (keys_.contains(key_.data())) continue;
            if (const int reducer = find_reducer(); reducer >= 0) {
                strike_out(u, reducers_.points[reducer], index, left);
            } else {
                Row sum(vectors_[id], vectors_[id] + width());
                add_multiple(sum, T(1), vectors_[partners.ids[k]]), keep(sum);
            }
        }
    }

    // Removes the v for which g reduces u + v.
    void strike_out(const Row& u, const T* g, RangeIndex<T>& index, Bits& left) const {
        index.start_box();
        for (int j = 0; j <= last_; ++j) {
            if (sign(g[j]) > 0 && (j == last_ || g[j] > u[j])) index.at_least(j, g[j] - u[j]);
            if (sign(g[j]) < 0 && (j == last_ || g[j] < u[j])) index.at_most(j, g[j] - u[j]);
        }
        index.remove_box(left);
    }
};

// The number of pairs of vectors with opposite signs in a column, and of the negative entries.
template <class T>
std::pair<i64, i64> crossings(const Table<T>& vectors, int column) {
    i64 above = 0, below = 0;
    for (int i = 0; i < vectors.height(); ++i)
        above += sign(vectors[i][column]) > 0, below += sign(vectors[i][column]) < 0;
    return {above * below, below};
}

template <class T>
Table<T> minimal_vectors(const Table<T>& basis, int ordered, bool both_signs, long most, Meter& budget) {
    Progress progress(both_signs ? "Graver basis" : "Hilbert basis");
    Table<T> minimal(0, basis.width());
    std::vector<int> lifted, waiting(ordered);
    std::iota(waiting.begin(), waiting.end(), 0);
    for (int stage = 0; !waiting.empty(); ++stage) {
        const T* const period = stage < basis.height() ? basis[stage] : nullptr;
        std::vector<std::pair<i64, i64>> costs;
        for (int column : waiting) costs.push_back(period ? std::pair<i64, i64>() : crossings(minimal, column));
        const std::size_t cheapest = std::min_element(costs.begin(), costs.end()) - costs.begin();
        const int column = waiting[cheapest];
        waiting.erase(waiting.begin() + cheapest);
        if (!period && costs[cheapest].second == 0) continue;  // the other coordinates imply this one
        minimal = Lift<T>(lifted, column, basis.width(), both_signs, most, budget).run(minimal, period, progress);
        lifted.push_back(column);
    }
    return budget.settle(), minimal;
}

}  // namespace lps
