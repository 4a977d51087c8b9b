// Projection by the few differences between points of one fibre. The plain twin is shifts.py.
#pragma once

#include "cells/cutting.hpp"
#include "cells/elimination.hpp"

namespace lps::cells {

// These are explained in shifts.py.
constexpr i64 kComparisonsPerStep = 16, kStepsPerPair = 50, kStepsPerPairOfBoxes = 2, kMostDifferences = 100000;

inline Cell differences(const Cell& piece) {
    const Rows kernel = fibre_lattice(piece);
    Cell body{Rows(0, kernel.height() + 1), combining(kernel)};
    if (!kernel.height()) return body;
    const Rows changes = compose(piece.inequalities, body.mapping);
    const std::vector<Span> slacks = spans(piece.inequalities, piece.inequalities);
    for (int i = 0; i < int(slacks.size()); ++i) {
        if (!slacks[i].high || is_zero(changes[i] + 1, kernel.height())) continue;
        body.inequalities.append(changes[i]);
        append_negated(body.inequalities, changes[i]);
        const int last = body.inequalities.height() - 1;
        body.inequalities[last][0] = *slacks[i].high - *slacks[i].low;
        body.inequalities[last - 1][0] = body.inequalities[last][0];
    }
    for (;;) {
        tighten(body.inequalities);
        Rows equations(0, body.inequalities.width());
        for (const Direction& direction : thin_directions(body.inequalities)) {
            if (direction.values > kFewValues) break;
            Rows beyond = body.inequalities;
            direction.fix(beyond, 1);
            if (direction.values == 1 || !may_have_point(beyond)) direction.fix(equations, 0);
        }
        if (!equations.height()) return body;
        body = substituted(body, combining(SplitBasis(equations).kernel()));
    }
}

// For the moves in one sense of the lexicographic order of slacks, the least slacks that admit one.
inline std::vector<Row> least_needs(const Rows& changes, int sense, Budget& budget) {
    const auto is_within = [](const Row& small, const Row& large) {
        return std::equal(small.begin(), small.end(), large.begin(), std::less_equal<>());
    };
    std::vector<Row> needs;
    for (int k = 0; k < changes.height(); ++k) {
        const Big *const move = changes[k], *const end = move + changes.width();
        const Big* const leading = std::find_if(move, end, [](const Big& entry) { return bool(entry); });
        if (leading == end || sign(*leading) != sense) continue;
        budget.spend(i64(needs.size()) / kComparisonsPerStep);
        Row need(changes.width());
        std::transform(move, end, need.begin(), [](const Big& entry) { return sign(entry) < 0 ? -entry : Big(0); });
        if (std::any_of(needs.begin(), needs.end(), [&](const Row& old) { return is_within(old, need); })) continue;
        const auto is_needless = [&](const Row& old) { return is_within(need, old); };
        needs.erase(std::remove_if(needs.begin(), needs.end(), is_needless), needs.end());
        needs.push_back(std::move(need));
    }
    return needs;
}

// How many walls the holes have, and how deep they lie.
inline std::pair<int, Big> weight_of_needs(const std::vector<Row>& needs) {
    std::pair<int, Big> weight{0, 0};
    for (const Row& need : needs)
        for (const Big& entry : need) {
            weight.first += bool(entry);
            weight.second += entry;
        }
    return weight;
}

// The weights of the differences that suffice: on a line the two shortest, else all. None if they are too many.
inline std::optional<Rows> few_moves(const Cell& body, Budget& budget) {
    if (body.variables() == 1) {
        Rows both(2, 1);
        both[0][0] = 1;
        both[1][0] = -1;
        return both;
    }
    if (!is_bounded(body.inequalities)) return std::nullopt;
    Rows weights = Lister(budget, kMostDifferences + 1).points(body.inequalities);
    if (weights.height() > kMostDifferences) return std::nullopt;
    return weights;
}

inline std::optional<std::vector<Cell>> first_points(const Cell& piece, const Cell& body, Budget& budget) {
    if (!body.variables()) return std::vector<Cell>{piece};
    const auto weights = few_moves(body, budget);
    if (!weights) return std::nullopt;
    const Rows changes = slopes(compose(piece.inequalities, body.mapping), *weights);
    const std::vector<Row> upward = least_needs(changes, 1, budget), downward = least_needs(changes, -1, budget);
    const std::vector<Row>& needs = weight_of_needs(downward) < weight_of_needs(upward) ? downward : upward;
    const i64 price = box_bounds(piece.inequalities) ? kStepsPerPairOfBoxes : kStepsPerPair;
    budget.spend(price * i64(needs.size() * (needs.size() - 1)));
    std::vector<Rows> holes;
    for (const Row& need : needs) {
        Rows& walls = holes.emplace_back(0, piece.inequalities.width());
        for (int i = 0; i < piece.inequalities.height(); ++i) {
            if (!need[i]) continue;
            walls.append(piece.inequalities[i]);
            walls[walls.height() - 1][0] -= need[i];
        }
    }
    return partitioned(piece, holes).outside;
}

struct Attempt {
    Cell body;
    std::optional<std::vector<Cell>> cells;
};

inline Attempt attempt(const Cell& piece, Budget budget) {
    Attempt found{differences(piece), std::nullopt};
    try {
        found.cells = first_points(piece, found.body, budget);
    } catch (const BudgetSpent&) {
    }
    return found;
}

}  // namespace lps::cells
