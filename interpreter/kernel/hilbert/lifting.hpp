// Hilbert and Graver bases by completion, one coordinate after another. The plain twin is lifting.py.
#pragma once

#include "hilbert/lift.hpp"

namespace lps {

// The rows of the basis are in Hermite form, with their pivots first. Only the first `ordered` columns are compared.
template <class T>
class Lifting {
public:
    Lifting(const Table<T>& rows, int ordered, Basis basis, i64 most, Meter& meter)
        : rows_(rows), vectors_(0, rows.width()), waiting_(ordered), basis_(basis), most_(most), meter_(meter) {
        std::iota(waiting_.begin(), waiting_.end(), 0);
    }

    Table<T> run() {
        Progress progress(basis_ == Basis::kGraver ? "Graver basis" : "Hilbert basis");
        for (int pivot = 0; pivot < rows_.height(); ++pivot) lift(pivot, rows_[pivot], progress);
        for (int column; (column = cheapest_column()) >= 0;) lift(column, nullptr, progress);
        return std::move(vectors_);
    }

private:
    const Table<T>& rows_;
    Table<T> vectors_;
    std::vector<int> lifted_, waiting_;
    Basis basis_;
    i64 most_;
    Meter& meter_;

    int width() const { return vectors_.width(); }

    // The waiting column with the fewest pairs of opposite signs; -1 if none is left. One in which no vector is
    // negative follows from the lifted ones, and leaves.
    int cheapest_column() {
        std::vector<i64> above(width()), below(width());
        for (int i = 0; i < vectors_.height(); ++i)
            for (int j : waiting_) {
                above[j] += sign(vectors_[i][j]) > 0;
                below[j] += sign(vectors_[i][j]) < 0;
            }
        meter_.spend(i64(vectors_.height()) * waiting_.size());
        const auto is_implied = [&](int j) { return below[j] == 0; };
        waiting_.erase(std::remove_if(waiting_.begin(), waiting_.end(), is_implied), waiting_.end());
        const auto cost = [&](int j) { return std::pair(above[j] * below[j], below[j]); };
        const auto is_cheaper = [&](int j, int k) { return cost(j) < cost(k); };
        return waiting_.empty() ? -1 : *std::min_element(waiting_.begin(), waiting_.end(), is_cheaper);
    }

    // `period`, if given, is the row that is zero on the lifted columns and positive on the new one.
    void lift(int column, const T* period, Progress& progress) {
        waiting_.erase(std::find(waiting_.begin(), waiting_.end(), column));
        lifted_.push_back(column);
        for (int i = 0; period && i < vectors_.height(); ++i) {
            const T times = vectors_[i][column] / period[column];
            for (int j = 0; times && j < width(); ++j) vectors_[i][j] -= times * period[j];
        }
        for (const Recipe& recipe : recipes(period ? period[column] : T(0), progress)) follow(recipe, period);
        if (basis_ != Basis::kGraver) drop_negative(column);
        if (!period || (basis_ == Basis::kTruncated && period[0] > T(1))) return;
        vectors_.append(period);
        if (basis_ == Basis::kGraver) follow({Recipe::kOpposite, vectors_.height() - 1, 0}, period);
    }

    std::vector<Recipe> recipes(const T& period, Progress& progress) const {
        try {
            return recipes_with_keys<Short>(period, progress);
        } catch (const Overflow&) {
            return recipes_with_keys<Degree<T>>(period, progress);
        }
    }

    template <class K>
    std::vector<Recipe> recipes_with_keys(const T& period, Progress& progress) const {
        Table<K> start(vectors_.height(), int(lifted_.size()));
        for (int i = 0; i < start.height(); ++i)
            for (int j = 0; j < start.width(); ++j) start[i][j] = convert<K>(vectors_[i][lifted_[j]]);
        return Lift<K>(start, convert<K>(period), basis_, most_, meter_).run(progress);
    }

    void follow(const Recipe& recipe, const T* period) {
        T* const result = vectors_.append();
        const T* const first = vectors_[recipe.first];
        poll(width());
        if (recipe.kind == Recipe::kOpposite)
            subtract_rows(result, result, first, width());
        else if (recipe.kind == Recipe::kMinusPeriod)
            subtract_rows(result, first, period, width());
        else
            add_rows(result, first, recipe.kind == Recipe::kSum ? vectors_[recipe.second] : period, width());
    }

    void drop_negative(int column) {
        int kept = 0;
        for (int i = 0; i < vectors_.height(); ++i)
            if (sign(vectors_[i][column]) >= 0) vectors_.swap_rows(kept++, i);
        vectors_.resize(kept, width());
    }
};

}  // namespace lps
