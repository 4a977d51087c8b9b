// The normal form of a cell, its bounds, and the conditions that describe it. The plain twin is normal_form.py.
#pragma once

#include "cells/points.hpp"

namespace lps::cells {

inline std::optional<Cell> restricted(const Cell& cell, const Rows& equations) {
    const auto inner = solve_equations(equations);
    if (!inner) return std::nullopt;
    return substituted(cell, *inner);
}

inline Rows chosen_rows(const Rows& rows, const std::vector<int>& labels) {
    Rows chosen(0, rows.width());
    for (int label : labels) chosen.append(rows[label]);
    return chosen;
}

// Orders labels by the entries of their rows from a column on, and then by the constants.
inline void sort_labels(std::vector<int>& labels, const Rows& rows, int column) {
    std::sort(labels.begin(), labels.end(), [&](int first, int second) {
        for (int j = column; j < rows.width(); ++j)
            if (const int order = compare(rows[first][j], rows[second][j])) return order < 0;
        return rows[first][0] < rows[second][0];
    });
}

// For each normal the strongest of the tightened rows; none if a constant row fails.
inline std::optional<Rows> strongest_rows(Rows rows) {
    const int width = rows.width();
    tighten(rows);
    std::vector<int> labels;
    for (int i = 0; i < rows.height(); ++i) {
        if (!is_zero(rows[i] + 1, width - 1))
            labels.push_back(i);
        else if (sign(rows[i][0]) < 0)
            return std::nullopt;
    }
    sort_labels(labels, rows, 1);
    const auto are_parallel = [&](int i, int k) { return std::equal(rows[i] + 1, rows[i] + width, rows[k] + 1); };
    labels.erase(std::unique(labels.begin(), labels.end(), are_parallel), labels.end());
    return chosen_rows(rows, labels);
}

inline std::optional<Cell> full_dimensional(std::optional<Cell> cell) {
    while (cell) {
        const auto rows = strongest_rows(std::move(cell->inequalities));
        auto needed = rows ? irredundant(*rows) : std::nullopt;
        if (!needed) return std::nullopt;
        sort_labels(needed->inequalities, *rows, 0);
        cell->inequalities = chosen_rows(*rows, needed->inequalities);
        if (needed->equations.empty()) break;
        cell = restricted(*cell, chosen_rows(*rows, needed->equations));
    }
    return cell;
}

// A cell without redundant rows in the form of a box, if it is one.
inline std::optional<Cell> boxed(std::optional<Cell> cell) {
    const auto sides = cell ? box_bounds(cell->inequalities) : std::nullopt;
    return sides ? box_cell(*sides, cell->mapping) : cell;
}

inline std::optional<Cell> normalised(std::optional<Cell> cell) {
    if (!cell) return std::nullopt;
    Rows proper(0, cell->inequalities.width());
    for (int i = 0; i < cell->inequalities.height(); ++i) {
        const Big* const row = cell->inequalities[i];
        if (!is_zero(row + 1, cell->variables()))
            proper.append(row);
        else if (sign(row[0]) < 0)
            return std::nullopt;
    }
    if (const auto sides = box_bounds(proper)) return box_cell(*sides, cell->mapping);
    return boxed(full_dimensional(std::move(cell)));
}

inline std::optional<Cell> pruned(std::optional<Cell> given) {
    auto cell = normalised(std::move(given));
    if (cell && !box_bounds(cell->inequalities) && !may_have_point(cell->inequalities)) return std::nullopt;
    return cell;
}

// There are none if there is no real point.
inline std::vector<Span> spans(const Rows& inequalities, const Rows& forms) {
    std::vector<Span> found;
    if (const auto sides = box_bounds(inequalities)) {
        for (int i = 0; i < forms.height(); ++i) found.push_back(span_on_box(*sides, forms[i]));
    } else if (const auto extremes = ranges(System<Big>(inequalities), forms)) {
        found.resize(forms.height());
        for (int i = 0; i < forms.height(); ++i) {
            if (const auto& low = (*extremes)[2 * i]) found[i].low = low->ceil();
            if (const auto& high = (*extremes)[2 * i + 1]) found[i].high = high->floor();
        }
    }
    return found;
}

// Row operations on the equations mapping(x) - u = 0 leave one for each x_j, and those on the values u alone.
inline std::optional<Rows> conditions(const Cell& cell) {
    const int size = cell.variables(), dimension = cell.mapping.height(), free = dimension - size;
    if (free < 0) return std::nullopt;
    Rows work(dimension, dimension + 1 + size);  // the coefficients of u, the constant, the coefficients of x
    for (int i = 0; i < dimension; ++i) {
        work[i][i] = -1;
        std::copy_n(cell.mapping[i], size + 1, work[i] + dimension);
    }
    bool is_mixed = false;
    for (int j = size; j > 0; --j)
        if (!isolate_row(work, free + j, dimension + j, is_mixed) || abs(work[free + j - 1][dimension + j]) != 1)
            return std::nullopt;
    if (is_mixed) shorten(work, free, dimension);
    Rows forms(dimension, dimension + 1), equations(0, dimension + 1);
    for (int i = 0; i < dimension; ++i) {
        forms[i][0] = work[i][dimension];
        std::copy_n(work[i], dimension, forms[i] + 1);
    }
    for (int i = 0; i < free; ++i) {
        equations.append(forms[i]);
        append_negated(equations, forms[i]);
    }
    Rows inverse = rows_between(forms, free, dimension);
    for (int j = 0; j < size; ++j) {
        const Big* const factors = work[free + j] + dimension + 1;
        for (int column = 0; column <= dimension; ++column) {
            for (int k = 0; k < j; ++k)
                if (factors[k]) inverse[j][column] += factors[k] * inverse[k][column];
            if (sign(factors[j]) > 0) inverse[j][column] = -inverse[j][column];
        }
    }
    return stacked(std::move(equations), compose(cell.inequalities, inverse));
}

}  // namespace lps::cells
