// Cutting a cell along inequalities in its variables. The plain twin is cutting.py.
#pragma once

#include "cells/normal_form.hpp"

namespace lps::cells {

constexpr std::uint32_t kGolden = 2654435769u;  // 2^32 over the golden ratio, whose multiples spread evenly

// The rows that fail somewhere on a cell; none if one of them fails everywhere.
inline std::optional<Rows> cutting_rows(const Cell& cell, const Rows& rows) {
    const std::vector<Span> values = spans(cell.inequalities, rows);
    if (int(values.size()) < rows.height()) return std::nullopt;
    Rows cutting(0, rows.width());
    for (int i = 0; i < rows.height(); ++i) {
        if (values[i].stays_below(0)) return std::nullopt;
        if (values[i].reaches_below(0)) cutting.append(rows[i]);
    }
    return cutting;
}

inline std::optional<Cell> constrained(const Cell& cell, const Rows& rows) {
    const auto cutting = box_bounds(cell.inequalities) ? cutting_rows(cell, rows) : rows;
    if (!cutting) return std::nullopt;
    if (!cutting->height()) return cell;
    return pruned(Cell{stacked(cell.inequalities, *cutting), cell.mapping});
}

struct Division {
    std::optional<Cell> common;
    std::vector<Cell> rest;
};

inline Division divided(const Cell& cell, const Rows& rows) {
    const auto cutting = cutting_rows(cell, rows);
    Division parts{cutting ? constrained(cell, *cutting) : std::nullopt, {}};
    if (!parts.common) return {std::nullopt, {cell}};
    for (int k = 0; k < cutting->height(); ++k) {
        Rows walls = rows_between(*cutting, 0, k);
        append_violation(walls, (*cutting)[k]);
        if (auto part = constrained(cell, walls)) parts.rest.push_back(std::move(*part));
    }
    if (parts.rest.empty()) parts.common = cell;
    return parts;
}

struct Partition {
    std::vector<Cell> inside, outside;
};

// The holes, by their numbers, that meet a box.
inline std::vector<int> holes_near(const std::vector<Span>& box, const std::vector<Rows>& holes,
                                   const std::vector<int>& numbers) {
    std::vector<int> near;
    for (int number : numbers) {
        const Rows& rows = holes[number];
        poll(i64(rows.height()) * rows.width());
        int i = 0;
        while (i < rows.height() && !span_on_box(box, rows[i]).stays_below(0)) ++i;
        if (i == rows.height()) near.push_back(number);
    }
    return near;
}

inline Partition partitioned(const Cell& cell, const std::vector<Rows>& holes) {
    const int dimension = cell.mapping.height();
    std::vector<int> scrambled(holes.size());
    std::iota(scrambled.begin(), scrambled.end(), 0);
    std::sort(scrambled.begin(), scrambled.end(),
              [](std::uint32_t i, std::uint32_t k) { return i * kGolden < k * kGolden; });
    const auto untracked = [&](Cell part) {
        part.mapping.resize(dimension, part.mapping.width());
        return part;
    };
    Partition found;
    std::vector<std::pair<Cell, std::vector<int>>> pending;
    pending.emplace_back(Cell{cell.inequalities, stacked(cell.mapping, identity_map(cell.variables()))}, scrambled);
    while (!pending.empty()) {
        auto [part, left] = std::move(pending.back());
        pending.pop_back();
        const Rows variables = rows_between(part.mapping, dimension, part.mapping.height());
        if (left.size() > 1) left = holes_near(spans(part.inequalities, variables), holes, left);
        Division parts;
        while (!left.empty() && !parts.common) {
            parts = divided(part, compose(holes[left.back()], variables));
            left.pop_back();
        }
        if (!parts.common) {
            found.outside.push_back(untracked(std::move(part)));
            continue;
        }
        found.inside.push_back(untracked(std::move(*parts.common)));
        for (Cell& other : parts.rest) pending.emplace_back(std::move(other), left);
    }
    return found;
}

}  // namespace lps::cells
