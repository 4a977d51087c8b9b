// Where two cells meet (Lemma 3.4, before any cone is split). The plain twin is fibre_products.py.
#pragma once

#include "cells/cutting.hpp"
#include "cells/slicing.hpp"

namespace lps::cells {

// These are explained in fibre_products.py.
constexpr i64 kMostSlices = 24, kCheapBits = 4;
constexpr int kSlicesOfHole = 3, kMostHoleParts = 16;

// Rows in `width` columns, with their variables from the column `first` on.
inline Rows widened(const Rows& rows, int width, int first) {
    Rows wide(rows.height(), width);
    for (int i = 0; i < rows.height(); ++i) {
        wide[i][0] = rows[i][0];
        std::copy(rows[i] + 1, rows[i] + rows.width(), wide[i] + first);
    }
    return wide;
}

// The pairs of points at which the forms give the value of the other cell, under the map of the first.
inline std::optional<Cell> fibre_product(const Cell& cell, const Rows& forms, const Cell& other) {
    const int second = cell.variables() + 1, width = second + other.variables();
    Rows equations = widened(forms, width, 1);
    for (int i = 0; i < forms.height(); ++i) {
        equations[i][0] -= other.mapping[i][0];
        for (int j = 0; j < other.variables(); ++j) equations[i][second + j] = -other.mapping[i][j + 1];
    }
    const Rows rows = stacked(widened(cell.inequalities, width, 1), widened(other.inequalities, width, second));
    return restricted(Cell{rows, widened(cell.mapping, width, 1)}, equations);
}

inline int slices_worth_a_variable(const Rows& rows) {
    i64 bits = 0;
    for (int i = 0; i < rows.height(); ++i)
        for (int j = 1; j < rows.width(); ++j) bits = std::max(bits, bit_length(rows[i][j]));
    return int(std::clamp(bits - kCheapBits, i64(2), kMostSlices));
}

inline std::vector<Cell> joined(const Cell& cell, const Rows& forms, const Cell& other, bool is_piece) {
    if (const auto rows = conditions(other)) {
        auto part = constrained(cell, compose(*rows, forms));
        return part ? std::vector<Cell>{std::move(*part)} : std::vector<Cell>{};
    }
    auto both = fibre_product(cell, forms, other);
    const int most = is_piece || !both ? 1 : slices_worth_a_variable(both->inequalities);
    return sliced(std::move(both), most, cell.mapping.height());
}

inline std::optional<std::vector<Rows>> overlap(const Cell& cell, const Cell& other) {
    std::vector<Rows> holes;
    std::vector<Cell> pending;
    const Cell tracked{cell.inequalities, identity_map(cell.variables())};
    if (auto both = normalised(fibre_product(tracked, cell.mapping, other))) pending.push_back(std::move(*both));
    for (int visited = 0; !pending.empty(); ++visited) {
        const Cell part = std::move(pending.back());
        pending.pop_back();
        if (visited > kMostHoleParts) return std::nullopt;
        if (auto rows = conditions(part))
            holes.push_back(std::move(*rows));
        else if (auto slices = thinnest_slices(part, kSlicesOfHole))
            std::move(slices->begin(), slices->end(), std::back_inserter(pending));
        else if (may_have_point(part.inequalities))
            return std::nullopt;
    }
    return holes;
}

}  // namespace lps::cells
