// The steps of a projection that leave one piece with the same image. The plain twin is elimination.py.
#pragma once

#include "cells/slicing.hpp"

namespace lps::cells {

// These are explained in elimination.py.
constexpr int kMostPairs = 400, kFewValues = 3;

inline Rows fibre_lattice(const Cell& piece) { return SplitBasis(piece.mapping).kernel(); }

// Inequalities and a map on the quotient by a saturated lattice that changes neither.
inline Cell modulo(const Cell& piece, const Rows& vectors) {
    const int size = piece.variables();
    const Rows columns = vectors.transposed();
    Rows axes(0, size);
    int unit = -1;
    for (int j = 0; j < size; ++j) {
        if (is_zero(columns[j], columns.width())) axes.append()[j] = 1;
        if (vectors.height() == 1 && abs(vectors[0][j]) == 1) unit = j;
    }
    if (unit >= 0) {
        axes = Rows(0, size);
        for (int j = 0; j < size; ++j)
            if (j != unit) axes.append()[j] = 1;
    } else if (axes.height() + vectors.height() < size) {
        const SplitBasis forms(as_forms(vectors));
        axes = rows_between(dual_basis(forms.vectors), 0, forms.free);
    }
    return substituted(piece, combining(axes));
}

inline Cell without_rays(const Cell& piece) {
    const Rows kernel = fibre_lattice(piece);
    const Rows fibre = compose(piece.inequalities, combining(kernel));
    if (is_bounded(fibre)) return piece;
    const Rows weights = SplitBasis(level_forms(fibre)).kernel();
    const Rows rays = slopes(combining(kernel), weights);
    return modulo(Cell{level_rows(piece.inequalities, rays), piece.mapping}, rays);
}

// The rows of the shadow along a vector, if every line in it holds a lattice point.
inline std::optional<Rows> exact_shadow(const Rows& rows, const Rows& vector) {
    const Rows changes = slopes(rows, vector);
    const Big* const change = changes[0];
    std::vector<int> lower, upper;
    Rows shadow(0, rows.width()), doubtful(0, rows.width());
    for (int i = 0; i < rows.height(); ++i) {
        if (change[i])
            (sign(change[i]) > 0 ? lower : upper).push_back(i);
        else
            shadow.append(rows[i]);
    }
    if (lower.size() * upper.size() > kMostPairs) return std::nullopt;
    for (int f : lower)
        for (int g : upper) {
            const Big a = change[f], b = -change[g], room = (a - 1) * (b - 1);
            Big* const dark = shadow.append();
            for (int j = 0; j < rows.width(); ++j) dark[j] = b * rows[f][j] + a * rows[g][j];
            dark[0] -= room;
            if (!room) continue;
            if (!is_zero(dark + 1, rows.width() - 1))
                doubtful.append(dark);
            else if (sign(dark[0]) < 0)
                return std::nullopt;
        }
    tighten(doubtful);
    if (doubtful.height())
        for (const Span& span : spans(rows, doubtful))
            if (span.reaches_below(0)) return std::nullopt;
    return shadow;
}

// The variables that the map ignores, and the vectors of the fibre that change the inequalities least.
inline Rows candidates(const Cell& piece, const Rows& kernel) {
    const int size = piece.variables(), count = piece.inequalities.height();
    const Rows columns = piece.mapping.transposed(), changes = slopes(piece.inequalities, kernel);
    Rows found(0, size), work(kernel.height(), count + size);
    for (int j = 0; j < size; ++j)
        if (is_zero(columns[j + 1], columns.width())) found.append()[j] = 1;
    for (int k = 0; k < kernel.height(); ++k) std::copy_n(kernel[k], size, std::copy_n(changes[k], count, work[k]));
    shorten(work, work.height(), count);
    for (int k = 0; k < kernel.height(); ++k) {
        const Big* const vector = work[k] + count;
        if (std::count(vector, vector + size, Big(0)) < size - 1) found.append(vector);
    }
    return found;
}

// Replaces a piece by its shadow along some vector; false if none is exact. An empty piece becomes none.
inline bool take_shadow(std::optional<Cell>& piece, const Rows& kernel) {
    const Rows vectors = candidates(*piece, kernel);
    for (int k = 0; k < vectors.height(); ++k) {
        const Rows vector = rows_between(vectors, k, k + 1);
        auto rows = exact_shadow(piece->inequalities, vector);
        if (!rows) continue;
        auto shadow = full_dimensional(modulo(Cell{std::move(*rows), piece->mapping}, vector));
        if (!shadow || kernel.height() == 1 || shadow->inequalities.height() <= piece->inequalities.height()) {
            piece = std::move(shadow);
            return true;
        }
    }
    return false;
}

// The slices along a direction that may have a lattice point; the search stops when there are `enough`.
inline std::vector<Cell> inhabited_slices(const Cell& piece, const Direction& direction, std::size_t enough) {
    std::vector<Cell> slices;
    for (Big step = 0; step < direction.values && slices.size() < enough; step += 1) {
        auto slice = slice_at(piece, direction, direction.low + step);
        if (slice && may_have_point(slice->inequalities)) slices.push_back(std::move(*slice));
    }
    return slices;
}

// Replaces a piece by a slice that holds all its lattice points; false if none is found.
inline bool take_slice(std::optional<Cell>& piece) {
    for (const Direction& direction : thin_directions(piece->inequalities)) {
        if (direction.values > kFewValues) break;
        std::vector<Cell> slices = inhabited_slices(*piece, direction, 2);
        if (slices.size() > 1) continue;
        piece = slices.empty() ? std::nullopt : full_dimensional(std::move(slices[0]));
        return true;
    }
    return false;
}

inline std::optional<Cell> eliminated(const Cell& given) {
    std::optional<Cell> piece = full_dimensional(given);
    if (!piece) return std::nullopt;
    Cell bounded = without_rays(*piece);
    if (bounded.variables() < piece->variables()) piece = full_dimensional(std::move(bounded));
    while (piece) {
        const Rows kernel = fibre_lattice(*piece);
        if (!kernel.height() || !(take_shadow(piece, kernel) || take_slice(piece))) break;
    }
    return boxed(std::move(piece));
}

}  // namespace lps::cells
