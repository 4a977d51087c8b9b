// The implied equations of a system, and the inequalities that it needs. The plain twin is in simplex.py.
#pragma once

#include <set>

#include "linear_programs/few_vertices.hpp"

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
        if (column == tableau.width()) {
            tableau.remove_row(row);
            return false;
        }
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
    tableau.remove_row(row);
    return true;
}

// The labels of the slacks that are a positive multiple of one with a smaller label.
template <class T>
std::vector<int> repeats(const Tableau<T>& tableau, const std::vector<char>& present) {
    std::set<std::vector<T>> seen;
    std::vector<int> repeated;
    for (int label = 0; label < int(present.size()); ++label) {
        if (!present[label]) continue;
        std::vector<T> form(tableau.width(), T(0));
        if (const int row = tableau.row_of(label); row != tableau.kNone)
            std::copy_n(tableau.rows[row], form.size(), form.begin());
        else
            form[tableau.column_of(label)] = 1;
        make_primitive(form.data(), tableau.width());
        if (!seen.insert(std::move(form)).second) repeated.push_back(label);
    }
    return repeated;
}

// The facets among the open labels, in no particular order. Once repeats are gone, any order of tests finds the same.
template <class T>
std::vector<int> facets_by_nearness(Tableau<T>& tableau, std::vector<char> open) {
    for (int label : repeats(tableau, open)) open[label] = !drop_if_redundant(tableau, label);
    std::vector<int> facets;
    for (;;) {
        const auto& held = tableau.column_label;
        const auto column =
            std::find_if(held.begin(), held.end(), [&](int label) { return label != tableau.kFree && open[label]; });
        const int label = column != held.end() ? *column : tableau.nearest_label(open, -1);
        if (label == tableau.kNone) return facets;
        open[label] = false;
        if (!drop_if_redundant(tableau, label)) facets.push_back(label);
    }
}

}  // namespace redundancy

// None if the inequalities have no real solution.
inline std::optional<Irredundant> irredundant(const Table<Big>& inequalities) {
    if (auto hull = few_vertices(inequalities)) return Irredundant{std::move(hull->facets), {}};
    return narrowest(inequalities.bits(), [&](auto zero) -> std::optional<Irredundant> {
        using T = decltype(zero);
        Tableau<T> tableau{Table<T>(inequalities)};
        if (!tableau.make_feasible()) return std::nullopt;
        const int count = inequalities.height();
        std::vector<char> loose(count);
        Irredundant result;
        for (int label = 0; label < count; ++label) loose[label] = !redundancy::is_always_tight(tableau, label);
        for (int label = 0; label < count; ++label)
            if (!loose[label] && redundancy::impose_equation(tableau, label)) result.equations.push_back(label);
        if (tableau.is_tall()) {
            result.inequalities = redundancy::facets_by_nearness(tableau, loose);
        } else {
            for (int label = count - 1; label >= 0; --label)
                if (loose[label] && !redundancy::drop_if_redundant(tableau, label))
                    result.inequalities.push_back(label);
        }
        std::sort(result.inequalities.begin(), result.inequalities.end());
        return result;
    });
}

}  // namespace lps
