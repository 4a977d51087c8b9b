// The implied equations of a system, and the inequalities that it needs. The plain twin is in simplex.py.
#pragma once

#include "tableau.hpp"

namespace lps {

// Indices of rows, increasing. Of equivalent rows the first is chosen.
struct Irredundant {
    std::vector<int> inequalities, equations;
};

namespace redundancy {

// Whether a slack is 0 on the whole polyhedron. Pivots without leaving the current point.
template <class T>
bool is_always_tight(Tableau<T>& tableau, int label) {
    for (int step = 0;; ++step) {
        int column = tableau.column_of(label);
        if (column == tableau.kNone) {
            const int row = tableau.row_of(label);
            if (tableau.rows[row][0]) return false;
            if ((column = tableau.improving_column(row, 1, step)) == tableau.kNone) return true;
        }
        const int blocking = tableau.blocking_row(column);
        if (blocking == tableau.kNone || tableau.rows[blocking][0]) return false;
        tableau.pivot(blocking, column);
    }
}

// Fixes at 0 a slack that is always 0; false if the equations imposed before imply that.
template <class T>
bool impose_equation(Tableau<T>& tableau, int label) {
    int column = tableau.column_of(label);
    if (column == tableau.kNone) {
        const int row = tableau.row_of(label);
        for (column = 1; column < tableau.width() && !tableau.rows[row][column];) ++column;
        if (column == tableau.width()) return tableau.remove_row(row), false;
        tableau.pivot(row, column);
    }
    tableau = tableau.with_column_fixed(column, 0);
    return true;
}

// Deletes an inequality unless the others let its slack fall below 0.
template <class T>
bool drop_if_redundant(Tableau<T>& tableau, int label) {
    if (const int column = tableau.column_of(label); column != tableau.kNone) {
        const int blocking = tableau.blocking_row(column, -1);
        if (blocking == tableau.kNone || tableau.rows[blocking][0]) return false;
        tableau.pivot(blocking, column);
    }
    const int row = tableau.row_of(label);
    for (int step = 0, column; (column = tableau.improving_column(row, -1, step)) != tableau.kNone; ++step) {
        const int blocking = tableau.blocking_row(column, 1, row);
        if (blocking == row) return false;
        tableau.pivot(blocking, column);
    }
    return tableau.remove_row(row), true;
}

}  // namespace redundancy

// None if the inequalities have no real solution. Unless `thorough`, only equations are looked for, which is far quicker.
inline std::optional<Irredundant> irredundant(const Table<Big>& inequalities, bool thorough = true) {
    return narrowest(inequalities.bits(), [&](auto zero) -> std::optional<Irredundant> {
        using T = decltype(zero);
        Tableau<T> tableau{Table<T>(inequalities)};
        if (!tableau.make_feasible()) return std::nullopt;
        const int count = inequalities.height();
        std::vector<char> tight(count);
        Irredundant result;
        for (int label = 0; label < count; ++label) tight[label] = redundancy::is_always_tight(tableau, label);
        for (int label = 0; label < count; ++label)
            if (tight[label] && redundancy::impose_equation(tableau, label)) result.equations.push_back(label);
        for (int label = count - 1; label >= 0; --label)
            if (!tight[label] && !(thorough && redundancy::drop_if_redundant(tableau, label))) result.inequalities.push_back(label);
        std::reverse(result.inequalities.begin(), result.inequalities.end());
        return result;
    });
}

}  // namespace lps
