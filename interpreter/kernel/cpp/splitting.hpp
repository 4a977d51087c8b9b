// One step of Barvinok's signed decomposition, in the coordinates of the cone itself. The plain twin is in signed_cones.py.
//
// A simplicial cone with generators g_1..g_d and determinant `index` is held as a basis of Z^d: a row v stands for the
// lattice vector sum(v_i g_i) / index. A short lattice vector k replaces each g_i in turn. That gives a cone of
// determinant |k_i| with the sign of k_i, and these add up to the first up to cones of lower dimension, provided that
// some k_i is positive.
#pragma once

#include "reduction.hpp"

namespace lps {

// Reduces the basis in the first rows of `lattice`, and returns a vector that is not 0 and has every |k_i| <= index / 2.
template <class T>
std::vector<T> short_vector(Table<T>& lattice, const T& index, Reducer& reducer) {
    const int dimension = lattice.width();
    reducer.reduce(lattice, dimension, dimension);
    const T half = index / 2;
    std::vector<T> best, candidate(dimension);
    T least = 0;
    for (int row = 0; row < dimension; ++row) {
        T length = 0;
        for (int i = 0; i < dimension; ++i) {
            const T& entry = lattice[row][i];
            candidate[i] = abs(entry) <= half ? entry : floor_mod(entry + half, index) - half;
            length += abs(candidate[i]);
        }
        if (length && (!least || length < least)) least = length, best = candidate;
    }
    if (std::none_of(best.begin(), best.end(), [](const T& entry) { return sign(entry) > 0; }))
        for (T& entry : best) entry = -entry;
    return best;
}

// The first `count` rows of `lattice` in the coordinates of the cone in which k replaces g_i; further rows are 0.
template <class T>
Table<T> exchanged(const Table<T>& lattice, int count, const ExactDivisor<T>& index, const std::vector<T>& k, int i) {
    const int dimension = lattice.width();
    Table<T> result(lattice.height(), dimension);
    const T next = abs(k[i]);
    for (int row = 0; row < count; ++row) {
        const T* const entries = lattice[row];
        T* const out = result[row];
        T along = sign(k[i]) < 0 ? -entries[i] : entries[i];
        for (int j = 0; j < dimension; ++j) out[j] = index.cross(entries[j], next, along, k[j]);
        out[i] = std::move(along);
    }
    return result;
}

}  // namespace lps
