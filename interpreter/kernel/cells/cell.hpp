// A cell, and the closed forms for one that is a box. The plain twin is cell.py.
//
// Cells are held in Big. Their time goes into linear programs and reductions, which choose a narrower type themselves.
#pragma once

#include <optional>

#include "numbers/table.hpp"

namespace lps::cells {

using Row = std::vector<Big>;
using Rows = Table<Big>;

struct Cell {
    Rows inequalities, mapping;

    int variables() const { return inequalities.width() - 1; }
};

// The least and the greatest value of something; none where there is no bound.
struct Span {
    std::optional<Big> low, high;

    bool is_finite() const { return low && high; }
    bool reaches_below(const Big& value) const { return !low || *low < value; }
    bool stays_below(const Big& value) const { return high && *high < value; }
};

inline bool is_zero(const Big* entries, int size) {
    return std::none_of(entries, entries + size, [](const Big& entry) { return bool(entry); });
}

inline Rows identity_map(int dimension) {
    Rows mapping(dimension, dimension + 1);
    for (int i = 0; i < dimension; ++i) mapping[i][i + 1] = 1;
    return mapping;
}

// The rows from `first` up to, but without, `last`.
inline Rows rows_between(const Rows& rows, int first, int last) {
    Rows part(0, rows.width());
    for (int i = first; i < last; ++i) part.append(rows[i]);
    return part;
}

inline Rows stacked(Rows upper, const Rows& lower) {
    for (int i = 0; i < lower.height(); ++i) upper.append(lower[i]);
    return upper;
}

inline void append_negated(Rows& rows, const Big* row) {
    Big* const added = rows.append();
    for (int j = 0; j < rows.width(); ++j) added[j] = -row[j];
}

// Adds the inequality that holds at the lattice points where this one fails.
inline void append_violation(Rows& rows, const Big* row) {
    append_negated(rows, row);
    rows[rows.height() - 1][0] -= 1;
}

// The affine forms x -> form(inner(x)).
inline Rows compose(const Rows& forms, const Rows& inner) {
    Rows result(forms.height(), inner.width());
    for (int i = 0; i < forms.height(); ++i) {
        result[i][0] = forms[i][0];
        for (int k = 0; k < inner.height(); ++k) {
            const Big& factor = forms[i][k + 1];
            for (int j = 0; factor && j < inner.width(); ++j)
                if (inner[k][j]) result[i][j] += factor * inner[k][j];
        }
    }
    return result;
}

// The cell in other variables, of which `inner` gives the present ones.
inline Cell substituted(const Cell& cell, const Rows& inner) {
    return {compose(cell.inequalities, inner), compose(cell.mapping, inner)};
}

// The sides, if each row bounds a single variable.
inline std::optional<std::vector<Span>> box_bounds(const Rows& inequalities) {
    const int width = inequalities.width();
    std::vector<Span> sides(width - 1);
    for (int i = 0; i < inequalities.height(); ++i) {
        const Big* const row = inequalities[i];
        int axis = 1;
        while (axis < width && !row[axis]) ++axis;
        if (axis == width || !is_zero(row + axis + 1, width - axis - 1)) return std::nullopt;
        Span& side = sides[axis - 1];
        const Big end = floor_div(row[0], abs(row[axis]));
        if (sign(row[axis]) > 0)
            side.low = side.low ? std::max(*side.low, -end) : -end;
        else
            side.high = side.high ? std::min(*side.high, end) : end;
    }
    return sides;
}

inline Span span_on_box(const std::vector<Span>& sides, const Big* form) {
    const auto add = [](std::optional<Big>& total, const Big& factor, const std::optional<Big>& end) {
        if (total && end)
            *total += factor * *end;
        else
            total.reset();
    };
    Span span{form[0], form[0]};
    for (std::size_t j = 0; j < sides.size(); ++j) {
        const Big& factor = form[j + 1];
        if (!factor) continue;
        add(span.low, factor, sign(factor) > 0 ? sides[j].low : sides[j].high);
        add(span.high, factor, sign(factor) > 0 ? sides[j].high : sides[j].low);
    }
    return span;
}

// The box with these sides under a map; none if it is empty.
inline std::optional<Cell> box_cell(const std::vector<Span>& sides, const Rows& mapping) {
    const int size = int(sides.size());
    Rows rows(0, size + 1), corner(size, 1);
    bool is_point = true;
    for (int j = 0; j < size; ++j) {
        const auto& [low, high] = sides[j];
        if (low && high && *low > *high) return std::nullopt;
        is_point = is_point && low && high && *low == *high;
        if (low) {
            Big* const row = rows.append();
            row[0] = -*low;
            row[j + 1] = 1;
            corner[j][0] = *low;
        }
        if (high) {
            Big* const row = rows.append();
            row[0] = *high;
            row[j + 1] = -1;
        }
    }
    return is_point ? Cell{Rows(0, 1), compose(mapping, corner)} : Cell{std::move(rows), mapping};
}

}  // namespace lps::cells
