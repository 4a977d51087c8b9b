// Cells whose union is one cell. The plain twin is merging.py.
#pragma once

#include "cells/normal_form.hpp"

namespace lps::cells {

constexpr std::size_t kTrialsPerCell = 8;  // as in merging.py

// Adds to `hull` the rows, moved out as far as another polyhedron needs, and returns those that had to move. None if
// one of them keeps clear of the other polyhedron.
inline std::optional<Rows> relax(const Rows& rows, const Rows& other, Rows& hull) {
    const std::vector<Span> values = spans(other, rows);
    Rows moved(0, rows.width());
    for (int i = 0; i < int(values.size()); ++i) {
        if (values[i].stays_below(-1)) return std::nullopt;
        if (values[i].reaches_below(0)) moved.append(rows[i]);
        if (!values[i].low) continue;
        hull.append(rows[i]);
        hull[hull.height() - 1][0] -= std::min(*values[i].low, Big(0));
    }
    return moved;
}

inline std::optional<Rows> united(const Rows& first, const Rows& second) {
    Rows hull(0, first.width());
    const auto first_walls = relax(first, second, hull);
    if (!first_walls) return std::nullopt;
    if (!first_walls->height()) return first;
    const auto second_walls = relax(second, first, hull);
    if (!second_walls) return std::nullopt;
    if (!second_walls->height()) return second;
    for (int i = 0; i < first_walls->height(); ++i)
        for (int k = 0; k < second_walls->height(); ++k) {
            Rows beyond = hull;
            append_violation(beyond, (*first_walls)[i]);
            append_violation(beyond, (*second_walls)[k]);
            if (may_have_point(beyond)) return std::nullopt;
        }
    return strongest_rows(std::move(hull));
}

// A cell, and the same in the variables in which it is compared with others.
struct Member {
    Cell cell, shared;
    std::vector<Span> extent;

    Member(Cell given, Cell common) : cell(std::move(given)), shared(std::move(common)) {
        extent = spans(cell.inequalities, cell.mapping);
    }

    bool may_touch(const Member& other) const {
        if (shared.variables() != other.shared.variables()) return false;
        if (shared.mapping.entries() != other.shared.mapping.entries()) return false;
        for (std::size_t j = 0; j < std::min(extent.size(), other.extent.size()); ++j) {
            const Big* const row = shared.mapping[int(j)];
            Big stride = 0;
            for (int k = 1; k < shared.mapping.width(); ++k) stride += abs(row[k]);
            const Span &own = extent[j], &theirs = other.extent[j];
            if (own.low && theirs.stays_below(*own.low - stride)) return false;
            if (theirs.low && own.stays_below(*theirs.low - stride)) return false;
        }
        return true;
    }
};

inline std::vector<Cell> merged(const std::vector<Cell>& given) {
    std::vector<Member> kept;
    std::size_t trials = 0;
    for (const Cell& cell : given) {
        auto rows = conditions(cell);
        Member member(cell, rows ? Cell{std::move(*rows), identity_map(cell.mapping.height())} : cell);
        trials += kTrialsPerCell;
        for (std::size_t k = kept.size(); k-- > 0 && trials > 0;) {
            poll();
            if (!member.may_touch(kept[k])) continue;
            --trials;
            auto hull = united(kept[k].shared.inequalities, member.shared.inequalities);
            if (!hull) continue;
            Cell shared{std::move(*hull), member.shared.mapping};
            auto whole = normalised(shared);
            if (!whole) continue;
            if (whole->variables() == shared.variables()) shared = *whole;
            member = Member(std::move(*whole), std::move(shared));
            kept.erase(kept.begin() + k);
            k = kept.size();
        }
        kept.push_back(std::move(member));
    }
    std::vector<Cell> cells;
    for (Member& member : kept) cells.push_back(std::move(member.cell));
    return cells;
}

}  // namespace lps::cells
