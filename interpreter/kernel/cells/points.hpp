// Whether a polyhedron holds a lattice point. The plain twin is points.py.
#pragma once

#include "cells/lattices.hpp"
#include "counting/listing.hpp"

namespace lps::cells {

constexpr int kPruningSteps = 200;  // as in points.py

// Forms whose common kernel is the span of the cone on which the linear parts of the rows are not negative.
inline Rows level_forms(const Rows& inequalities) {
    Rows cone(0, inequalities.width()), level(0, inequalities.width());
    for (int i = 0; i < inequalities.height(); ++i) {
        if (is_zero(inequalities[i] + 1, cone.width() - 1)) continue;
        cone.append(inequalities[i]);
        cone[cone.height() - 1][0] = 0;
    }
    const Irredundant needed = *irredundant(cone);
    for (int label : needed.equations) level.append(cone[label]);
    return level;
}

// Whether the linear parts of the rows admit no ray: then they have full rank, and their sum is 0 on their cone.
inline bool is_bounded(const Rows& inequalities) {
    return narrowest(inequalities.bits(), [&](auto zero) {
        using T = decltype(zero);
        Table<T> cone(inequalities), sum(1, cone.width());
        for (int i = 0; i < cone.height(); ++i) {
            cone[i][0] = 0;
            for (int j = 1; j < cone.width(); ++j) sum[0][j] += cone[i][j];
        }
        Tableau<T> tableau(cone, cone.height(), std::move(sum));
        return !tableau.has_lines() && tableau.extremum(0, 1).has_value();
    });
}

// The rows that none of the vectors changes.
inline Rows level_rows(const Rows& inequalities, const Rows& vectors) {
    const Rows changes = slopes(inequalities, vectors).transposed();
    Rows level(0, inequalities.width());
    for (int i = 0; i < inequalities.height(); ++i)
        if (is_zero(changes[i], changes.width())) level.append(inequalities[i]);
    return level;
}

struct BoundedPart {
    Rows inequalities, axes, coordinates, unbounded;
};

inline BoundedPart bounded_part(const Rows& inequalities) {
    const int size = inequalities.width() - 1;
    if (is_bounded(inequalities)) return {inequalities, Rows::identity(size), Rows::identity(size), Rows(0, size)};
    const SplitBasis basis(level_forms(inequalities));
    return {compose(level_rows(inequalities, basis.kernel()), combining(basis.others())), basis.others(),
            rows_between(dual_basis(basis.vectors), basis.free, size), basis.kernel()};
}

// Whether the middle slice of the middle slice, and so on, ends in a lattice point. In a fat polytope it does, at a
// small part of the cost of a reduction.
inline bool has_middle_point(const Rows& polytope) {
    return narrowest(polytope.bits(), [&](auto zero) {
        using T = decltype(zero);
        PolytopeSlices<T> slices{System<T>(Table<T>(polytope))};
        while (!slices.empty() && slices.system.dimension() > 1)
            slices = slices.at(slices.low + (slices.length() - 1) / 2);
        return !slices.empty();
    });
}

inline bool has_point(const Rows& inequalities, Budget& budget) {
    const Rows polytope = bounded_part(inequalities).inequalities;
    return (polytope.width() > 1 && has_middle_point(polytope)) || Lister(budget, 1).points(polytope).height();
}

// False only if a short search shows that there is no lattice point.
inline bool may_have_point(const Rows& inequalities) {
    Budget budget{kPruningSteps};
    try {
        return has_point(inequalities, budget);
    } catch (const BudgetSpent&) {
        return true;
    }
}

}  // namespace lps::cells
