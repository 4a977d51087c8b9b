// Cutting a cell along the directions in which it is thin. The plain twin is slicing.py.
#pragma once

#include "cells/normal_form.hpp"

namespace lps::cells {

// A linear form, and the integers from `low` on that lie in its range.
struct Direction {
    Row form;
    Big low, values;

    // Adds the equation of a slice.
    void fix(Rows& equations, const Big& value) const {
        equations.append(form.data());
        equations[equations.height() - 1][0] = -value;
    }
};

// A reduced basis of the forms that are bounded on a polyhedron with a real point, those with fewest values first.
inline std::vector<Direction> thin_directions(const Rows& inequalities) {
    const BoundedPart part = bounded_part(inequalities);
    if (!part.axes.height()) return {};
    const Rows forms = compose(as_forms(flat_directions(part.inequalities)), as_forms(part.coordinates));
    const std::vector<Span> values = spans(inequalities, forms);
    std::vector<Direction> found;
    for (int i = 0; i < int(values.size()); ++i) {
        const Big &low = *values[i].low, &high = *values[i].high;
        found.push_back({Row(forms[i], forms[i] + forms.width()), low, high - low + 1});
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const Direction& a, const Direction& b) { return a.values < b.values; });
    return found;
}

inline std::optional<Cell> slice_at(const Cell& cell, const Direction& direction, const Big& value) {
    Rows equation(0, cell.inequalities.width());
    direction.fix(equation, value);
    return normalised(restricted(cell, equation));
}

// The slices with a real point along the thinnest direction, or the one along all that have a single value; none if
// every direction has more than `most` values.
inline std::optional<std::vector<Cell>> thinnest_slices(const Cell& cell, int most) {
    const std::vector<Direction> directions = thin_directions(cell.inequalities);
    if (directions.empty() || directions[0].values > most) return std::nullopt;
    const Direction& thinnest = directions[0];
    std::vector<Cell> slices;
    if (thinnest.values == 1) {
        Rows equations(0, cell.inequalities.width());
        for (const Direction& direction : directions)
            if (direction.values == 1) direction.fix(equations, direction.low);
        if (auto slice = normalised(restricted(cell, equations))) slices.push_back(std::move(*slice));
        return slices;
    }
    for (Big step = 0; step < thinnest.values; step += 1)
        if (auto slice = slice_at(cell, thinnest, thinnest.low + step)) slices.push_back(std::move(*slice));
    return slices;
}

inline std::vector<Cell> sliced(std::optional<Cell> cell, int most, int keep) {
    std::vector<Cell> parts, pending;
    if ((cell = normalised(std::move(cell)))) pending.push_back(std::move(*cell));
    while (!pending.empty()) {
        Cell part = std::move(pending.back());
        pending.pop_back();
        const bool is_box = box_bounds(part.inequalities).has_value();
        if (auto slices = part.variables() > keep && !is_box ? thinnest_slices(part, most) : std::nullopt)
            std::move(slices->begin(), slices->end(), std::back_inserter(pending));
        else if (is_box || may_have_point(part.inequalities))
            parts.push_back(std::move(part));
    }
    return parts;
}

}  // namespace lps::cells
