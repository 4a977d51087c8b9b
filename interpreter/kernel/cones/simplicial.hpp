// A simplicial cone in its own coordinates, and the exact part of splitting it. The plain twin is signed_cones.py.
//
// A cone is split either on the side of its normals (dual) or of its rays (primal), whichever has the smaller index.
// Its lattice points are those whose integer coordinates reach the lower bounds: on the dual side the coordinates are
// the values of the normals, on the primal side the coefficients of the rays times the index.
#pragma once

#include "cones/splitting.hpp"
#include "linear_programs/simplex.hpp"
#include "numbers/lanes.hpp"

namespace lps {

template <class T>
struct Cone {
    Table<T> rows;  // a basis of the lattice as in splitting.hpp, and then the lower bounds
    T index;
    int sign;
    bool primal;
    std::vector<Lanes> slopes;  // for each four primes, the slope of each coordinate and then the shift (see todd.hpp)

    int dimension() const { return rows.width(); }
    T* bounds() { return rows[dimension()]; }
    const T* bounds() const { return rows[dimension()]; }

    template <class Other>
    Cone<Other> as() const {
        return {Table<Other>(rows), convert<Other>(index), sign, primal, slopes};
    }
};

// The lower bounds of the cone in which k replaces generator i, computed in the type Long.
//
// Dual: what splitting drops has a line, and so the function 0 (Brion). The new bound is rounded up.
// Primal: the apex is thought moved back by e^j in coordinate j, which keeps the lattice points and leaves none on any
// facet of a new cone. So what splitting drops holds no lattice point.
template <class Long, class T>
void exchange_bounds(const Cone<T>& cone, const std::vector<T>& k, int i, T* out) {
    const auto wide = [](const T& value) { return convert<Long>(value); };
    const T* const bounds = cone.bounds();
    const Long index = wide(cone.index);
    if (!cone.primal) {
        Long combined = 0;
        for (int j = 0; j < cone.dimension(); ++j) combined += wide(k[j]) * wide(out[j] = bounds[j]);
        out[i] = convert<T>(ceil_div(combined, index));
        return;
    }
    const Long next = abs(wide(k[i])), along = sign(k[i]) < 0 ? -wide(bounds[i]) : wide(bounds[i]);
    for (int j = 0; j < cone.dimension(); ++j) {
        const bool is_open = i < j && sign(k[j]) == sign(k[i]);
        out[j] = convert<T>(ceil_div(wide(bounds[j]) * next - along * wide(k[j]) + Long(is_open), index));
    }
    out[i] = convert<T>(along + Long(sign(k[i]) < 0));
}

// The cone in which k replaces generator i, still without slopes.
template <class T>
Cone<T> child_of(const Cone<T>& cone, const ExactDivisor<T>& index, const std::vector<T>& k, int i) {
    const int dimension = cone.dimension();
    Cone<T> child{exchanged(cone.rows, index, k, i), abs(k[i]), cone.sign * sign(k[i]), cone.primal, {}};
    i64 bits = 0;
    for (int j = 0; j < dimension; ++j) bits = std::max(bits, bit_length(cone.bounds()[j]));
    if (bits + bit_length(cone.index) + 8 < i64(8 * sizeof(T)))
        exchange_bounds<T>(cone, k, i, child.bounds());
    else
        exchange_bounds<Wider<T>>(cone, k, i, child.bounds());
    return child;
}

// The short vector k, and the cones for its entries that are not 0.
template <class T>
struct Split {
    std::vector<T> k;
    std::vector<Cone<T>> children;

    // Throws Overflow with the cone unchanged.
    Split(const Cone<T>& cone, Reducer& reducer, const ConeCosts& costs) {
        Cone<T> reduced{cone.rows, cone.index, cone.sign, cone.primal, {}};
        k = short_vector(reduced.rows, cone.index, reducer, costs);
        const ExactDivisor<T> index(cone.index);
        children.reserve(k.size());
        for (int i = 0; i < cone.dimension(); ++i)
            if (k[i]) children.push_back(child_of(reduced, index, k, i));
    }
};

// The slopes after k replaces generator i, up to a common factor, which no constant term sees.
template <class Field>
void exchange_slopes(const Field& field, bool primal, int dimension, const Lanes* slopes, const Lanes* k,
                     const Lanes& index, int i, bool negative, Lanes* out) {
    if (primal) {
        for (int j = 0; j < dimension; ++j) out[j] = field.times(slopes[j], index);
        out[i] = field.sum(dimension, [&](int j) { return field.times(slopes[j], k[j]); });
    } else {
        for (int j = 0; j < dimension; ++j)
            out[j] = field.reduced(field.times(slopes[j], k[i]) - field.times(slopes[i], k[j]));
        out[i] = field.times(slopes[i], index);
    }
    out[dimension] = field.times(slopes[dimension], primal && negative ? -k[i] : k[i]);
}

// The cone at a vertex whose tableau carries the coordinates, on the side of its normals.
template <class T>
Cone<T> dual_cone(const Tableau<T>& vertex, const Table<Big>& inequalities) {
    const int dimension = vertex.width() - 1;
    Cone<T> cone{Table<T>(dimension + 1, dimension), vertex.denominator, 1, false, {}};
    for (int i = 0; i < dimension; ++i) {
        std::copy_n(vertex.rows[i] + 1, dimension, cone.rows[i]);
        cone.bounds()[i] = -convert<T>(inequalities[vertex.column_label[i + 1]][0]);
    }
    return cone;
}

// The greatest common divisor of each column of the lattice. Divided by it, the columns are the primitive rays.
template <class T>
std::vector<T> column_contents(const Cone<T>& dual) {
    std::vector<T> contents(dual.dimension(), dual.index);
    for (int j = 0; j < dual.dimension(); ++j)
        for (int i = 0; i < dual.dimension() && contents[j] != T(1); ++i)
            contents[j] = gcd(dual.rows[i][j], contents[j]);
    return contents;
}

// The binary logarithm of the index on the side of the rays.
template <class T>
double primal_bits(const Cone<T>& dual, const std::vector<T>& contents) {
    double bits = (dual.dimension() - 1) * approximate(dual.index).log2();
    for (const T& content : contents) bits -= approximate(content).log2();
    return std::max(bits, 0.0);
}

// The same cone on the side of its rays, and those as columns. `labels` is the column_label of the vertex.
template <class T>
std::pair<Cone<Big>, Table<Big>> primal_cone(const Cone<T>& dual, const std::vector<T>& contents,
                                             const Table<Big>& inequalities, const std::vector<int>& labels) {
    const int dimension = dual.dimension();
    Big product = 1;
    std::vector<Big> heights;  // of normal j on ray j
    for (const T& content : contents) product *= heights.emplace_back(convert<Big>(dual.index / content));
    Cone<Big> cone{Table<Big>(dimension + 1, dimension), product / convert<Big>(dual.index), dual.sign, true, {}};
    Table<Big> rays(dimension, dimension);
    for (int j = 0; j < dimension; ++j) {
        const Big* const facet = inequalities[labels[j + 1]];
        for (int i = 0; i < dimension; ++i) {
            cone.rows[i][j] = facet[i + 1] * cone.index / heights[j];
            rays[i][j] = convert<Big>(dual.rows[i][j] / contents[j]);
        }
        cone.bounds()[j] = -floor_div(facet[0] * cone.index, heights[j]);
    }
    return {std::move(cone), std::move(rays)};
}

}  // namespace lps
