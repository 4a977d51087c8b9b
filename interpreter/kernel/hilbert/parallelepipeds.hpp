// The Hilbert basis of a cone from simplicial cones that cover it. The plain twin is parallelepipeds.py.
#pragma once

#include "completion/divisor_index.hpp"
#include "linear_programs/simplex.hpp"
#include "numbers/row_set.hpp"

namespace lps {

// The positions of the rows that are no sum of others, for distinct non-zero rows >= 0 that generate a normal monoid.
template <class T>
std::vector<int> irreducible_rows(const Table<T>& values) {
    const int size = values.width();
    std::vector<std::pair<T, int>> by_degree;
    for (int i = 0; i < values.height(); ++i)
        by_degree.emplace_back(std::accumulate(values[i], values[i] + size, T(0)), i);
    std::sort(by_degree.begin(), by_degree.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    RangeIndex<T> reducers(size);
    std::vector<T> degrees;
    std::vector<int> kept;
    for (const auto& [degree, i] : by_degree) {
        poll();
        for (int k = reducers.points.height(); k < int(kept.size()) && degrees[k] <= degree - degrees[k]; ++k)
            reducers.add(values[kept[k]]);
        reducers.start_box();
        for (int j = 0; j < size; ++j) reducers.at_most(j, values[i][j]);
        if (reducers.first_in_box(reducers.alive) < 0) kept.push_back(i), degrees.push_back(degree);
    }
    return kept;
}

// The non-zero elements of the subgroup of (Z / modulus)^size that the rows generate. The modulus is below 2^31.
inline Table<Word> subgroup(std::vector<std::vector<i64>> generators, i64 modulus) {
    const int size = int(generators.size());
    Table<Word> elements(1, size);
    std::vector<Word> next(size);
    for (int j = 0; j < size; ++j) {
        std::vector<i64> pivot(size);
        pivot[j] = modulus;
        for (auto& row : generators)
            for (; row[j]; std::swap(pivot, row)) {
                const i64 times = pivot[j] / row[j];
                for (int l = j; l < size; ++l) pivot[l] = floor_mod<Word>(pivot[l] - times * row[l], modulus).raw;
            }
        const i64 added = (modulus / pivot[j] - 1) * elements.height();
        poll(added);
        for (int i = 0; i < added; ++i) {
            for (int l = 0; l < size; ++l) {
                const i64 sum = elements[i][l].raw + pivot[l];
                next[l] = sum - (sum >= modulus ? modulus : 0);
            }
            elements.append(next.data());
        }
    }
    elements.swap_rows(0, elements.height() - 1), elements.resize(elements.height() - 1, size);
    return elements;
}

// Adds the Hilbert basis of the cone over some independent rays to the candidates.
template <class T>
void add_simplicial_basis(const Table<T>& rays, const std::vector<int>& chosen, RowSet<T>& candidates) {
    const int size = rays.width();
    Table<T> forms(size, size + 1);
    for (int i = 0; i < size; ++i) std::copy_n(rays[chosen[i]], size, forms[i] + 1), candidates.insert(rays[chosen[i]]);
    const Tableau<T> inverse(forms, size, Tableau<T>::coordinates(size, size));
    const T& index = inverse.denominator;
    if (inverse.has_lines() || bit_length(index) > 30)
        throw std::invalid_argument("the index of a cone is zero or too large");
    std::vector<std::vector<i64>> units(size, std::vector<i64>(size));  // index times their weights on the rays
    for (int i = 0; i < size; ++i)
        for (int j = 1; j <= size; ++j)
            units[i][inverse.column_label[j]] = convert<Word>(floor_mod(inverse.rows[i][j], index)).raw;
    const Table<Word> weights = subgroup(std::move(units), convert<Word>(index).raw);
    std::vector<T> point(size);
    for (int k : irreducible_rows(weights)) {
        for (int j = 0; j < size; ++j) {
            T total = 0;
            for (int i = 0; i < size; ++i) total += T(weights[k][i].raw) * forms[i][j + 1];
            point[j] = total / index;
        }
        candidates.insert(point.data());
    }
}

template <class T>
Table<T> irreducible_points(const Table<T>& points, const Table<T>& facets) {
    Table<T> values(points.height(), facets.height()), kept(0, points.width());
    for (int i = 0; i < points.height(); ++i) {
        poll(long(facets.height()) * points.width());
        for (int k = 0; k < facets.height(); ++k) values[i][k] = dot(facets[k], points[i], points.width());
    }
    for (int i : irreducible_rows(values)) kept.append(points[i]);
    return kept;
}

}  // namespace lps
