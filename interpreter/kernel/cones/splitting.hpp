// One step of Barvinok's signed decomposition, in the coordinates of the cone itself. The plain twin is in
// signed_cones.py.
//
// A simplicial cone with generators g_1..g_d and determinant `index` is held as a basis of Z^d: a row v stands for the
// lattice vector sum(v_i g_i) / index. A short lattice vector k replaces each g_i in turn. That gives a cone of
// determinant |k_i| with the sign of k_i, and these add up to the first up to cones of lower dimension, provided that
// some k_i is positive.
#pragma once

#include "cones/cone_costs.hpp"
#include "linear_programs/reduction.hpp"

namespace lps {

constexpr double kWordCandidate = 100;   // the cost of cones that pays for one entry of a candidate
constexpr double kWideCandidate = 2000;  // the same beyond machine words
constexpr double kMostCandidates = 1e5;  // so that one search ends between two polls

// Looks among small combinations of a reduced basis for the vector whose cones promise to cost least.
template <class T>
class ShortVectorSearch {
public:
    std::vector<T> best;

    ShortVectorSearch(const Table<T>& basis, const T& index, const ConeCosts& costs)
        : basis_(basis), index_(index), half_(index / 2), least_entry_(-half_), costs_(costs), d_(basis.width()) {
        // Each further term multiplies the candidates by about d; it is allowed while they cost a small part of the
        // cones.
        const double affordable = costs.of(index) / (std::is_same_v<T, Word> ? kWordCandidate : kWideCandidate) / d_;
        double candidates = d_;
        for (; terms_ < std::min(d_, kMostTerms); ++terms_)
            if ((candidates *= 2.0 * (d_ - terms_) / (terms_ + 1)) > std::min(affordable, kMostCandidates)) break;
        sums_.resize(terms_ + 1, d_);
        extend(0, 0);
    }

private:
    static constexpr int kMostTerms = 5;  // longer sums of reduced vectors are seldom short

    const Table<T>& basis_;
    const T index_, half_, least_entry_;
    const ConeCosts& costs_;
    int d_, terms_ = 1;
    Table<T> sums_;
    double least_ = HUGE_VAL;

    void extend(int used, int first_row) {
        poll(i64(d_) * (d_ - first_row));
        const T* const before = sums_[used];
        T* const sum = sums_[used + 1];
        for (int row = first_row; row < d_; ++row)
            for (int negated = 0; negated <= (used > 0); ++negated) {
                const T* const term = basis_[row];
                double cost = 0;
                for (int j = 0; j < d_; ++j) {
                    sum[j] = negated ? before[j] - term[j] : before[j] + term[j];
                    if (sum[j] > half_ || sum[j] < least_entry_) sum[j] = floor_mod(sum[j] + half_, index_) - half_;
                    cost += costs_.of(sum[j]);
                }
                if (cost > 0 && cost < least_) {
                    least_ = cost;
                    best.assign(sum, sum + d_);
                }
                if (used + 1 < terms_) extend(used + 1, row + 1);
            }
    }
};

// Reduces the basis in the first rows of `lattice`, and returns a vector that is not 0 and has every |k_i| <= index
// / 2.
template <class T>
std::vector<T> short_vector(Table<T>& lattice, const T& index, Reducer& reducer, const ConeCosts& costs) {
    reducer.reduce(lattice, lattice.width(), lattice.width());
    std::vector<T> k = std::move(ShortVectorSearch<T>(lattice, index, costs).best);
    if (std::none_of(k.begin(), k.end(), [](const T& entry) { return sign(entry) > 0; }))
        for (T& entry : k) entry = -entry;
    return k;
}

// The basis in the first rows of `lattice`, in the coordinates of the cone in which k replaces g_i; further rows are 0.
template <class T>
Table<T> exchanged(const Table<T>& lattice, const ExactDivisor<T>& index, const std::vector<T>& k, int i) {
    const int dimension = lattice.width();
    Table<T> result(lattice.height(), dimension);
    const T next = abs(k[i]);
    for (int row = 0; row < dimension; ++row) {
        const T* const entries = lattice[row];
        T* const out = result[row];
        T along = sign(k[i]) < 0 ? -entries[i] : entries[i];
        for (int j = 0; j < dimension; ++j) out[j] = index.cross(entries[j], next, along, k[j]);
        out[i] = std::move(along);
    }
    return result;
}

}  // namespace lps
