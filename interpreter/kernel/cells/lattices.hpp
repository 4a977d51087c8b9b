// Kernels and integer solutions of linear equations, by Euclid's algorithm. The plain twins are in linear.py.
#pragma once

#include "cells/cell.hpp"
#include "counting/factors.hpp"

namespace lps::cells {

// LLL-reduces the first rows, which are independent, on the first columns, and shortens the later rows by them.
inline void shorten(Rows& vectors, int count, int columns) {
    if (!count) return;
    vectors = narrowest(vectors.bits(), [&](auto zero) {
        Table<decltype(zero)> basis(vectors);
        Reducer reducer;
        reducer.reduce(basis, count, columns);
        for (int later = count; later < basis.height(); ++later) {
            basis.swap_rows(count, later);
            reducer.size_reduce(basis, count);
            basis.swap_rows(count, later);
        }
        return Rows(basis);
    });
}

// Combines the first `count` rows until one at most is not 0 in a column, and makes it the last of them. Returns
// whether there is one. `is_mixed` is set if that took more than a substitution.
inline bool isolate_row(Rows& rows, int count, int column, bool& is_mixed) {
    for (int round = 0;; ++round) {
        poll(i64(count) * rows.width());
        int least = -1, found = 0;
        for (int i = count - 1; i >= 0; --i)
            if (rows[i][column] && (!found++ || abs(rows[i][column]) < abs(rows[least][column]))) least = i;
        if (!found) return false;
        if (found == 1) {
            for (; least < count - 1; ++least) rows.swap_rows(least, least + 1);
            return true;
        }
        is_mixed = is_mixed || round > 0;
        for (int i = 0; i < count; ++i) {
            if (i == least || !rows[i][column]) continue;
            const Big quotient = rows[i][column] / rows[least][column];
            for (int j = 0; j < rows.width(); ++j)
                if (rows[least][j]) rows[i][j] -= quotient * rows[least][j];
        }
    }
}

// A basis of Z^n whose first `free` vectors are a reduced basis of the common kernel of some forms.
struct SplitBasis {
    Rows vectors;
    int free;

    // The constants of the forms are ignored.
    explicit SplitBasis(const Rows& forms) : free(forms.width() - 1) {
        const int size = free;
        Rows work(size, size + forms.height());
        for (int j = 0; j < size; ++j) {
            work[j][j] = 1;
            for (int i = 0; i < forms.height(); ++i) work[j][size + i] = forms[i][j + 1];
        }
        for (int i = 0; i < forms.height(); ++i) {
            bool is_mixed = false;
            free -= isolate_row(work, free, size + i, is_mixed);
            if (is_mixed || i == forms.height() - 1) shorten(work, free, size);
        }
        vectors = Rows(0, size);
        for (int j = 0; j < size; ++j) vectors.append(work[j]);
    }

    Rows kernel() const { return rows_between(vectors, 0, free); }
    Rows others() const { return rows_between(vectors, free, vectors.height()); }
};

// Vectors as linear forms, with the constant 0.
inline Rows as_forms(const Rows& vectors) {
    Rows forms(vectors.height(), vectors.width() + 1);
    for (int i = 0; i < vectors.height(); ++i) std::copy_n(vectors[i], vectors.width(), forms[i] + 1);
    return forms;
}

// The linear map that takes weights to their combination of the vectors.
inline Rows combining(const Rows& vectors) { return as_forms(vectors.transposed()); }

// The basis that is dual to one of Z^n.
inline Rows dual_basis(const Rows& vectors) {
    const Rows forms = as_forms(vectors);
    const auto inverse = [&](auto zero) { return Rows(unimodular_inverse(Table<decltype(zero)>(forms))); };
    return narrowest(forms.bits(), inverse).transposed();
}

// For each vector, by how much it changes each affine form.
inline Rows slopes(const Rows& forms, const Rows& vectors) {
    Rows changes(vectors.height(), forms.height());
    for (int k = 0; k < vectors.height(); ++k)
        for (int i = 0; i < forms.height(); ++i) changes[k][i] = dot(vectors[k], forms[i] + 1, vectors.width());
    return changes;
}

// An affine map that takes Z^k one to one onto the integer solutions; none if there are none. A variable with
// coefficient 1 or -1 is solved for, which keeps the other coordinates as they are.
inline std::optional<Rows> solve_equations(const Rows& equations) {
    const int size = equations.width() - 1;
    Rows rows = stacked(identity_map(size), equations);
    while (rows.height() > size) {
        const int last = rows.height() - 1;
        for (int i = size; i <= last; ++i) {
            make_primitive(rows[i], rows.width());
            const auto is_unit = [](const Big& entry) { return bit_length(entry) == 1; };
            if (std::none_of(rows[i] + 1, rows[i] + rows.width(), is_unit)) continue;
            rows.swap_rows(i, last);
            break;
        }
        int rounds = 0;
        const int column = isolate_variable(rows, last, rounds);
        if (column ? rows[last][0] % rows[last][column] : rows[last][0]) return std::nullopt;
        const Big value = column ? -(rows[last][0] / rows[last][column]) : Big(0);
        rows.resize(last, rows.width());
        if (column) rows = System<Big>(std::move(rows)).section(column, value).rows;
        if (rounds > 1) rows = in_reduced_axes(System<Big>(std::move(rows), size), nullptr).rows;
    }
    return rows;
}

}  // namespace lps::cells
