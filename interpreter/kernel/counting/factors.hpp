// Taking a polytope apart before it is counted: equations are solved, and independent groups of variables are
// separated. The plain twins are linear.solve_equations and planner.py.
#pragma once

#include "linear_programs/redundancy.hpp"
#include "linear_programs/shape.hpp"

namespace lps {

// Changes coordinates so that an equation has one variable, by Euclid's algorithm on the columns. Returns its column,
// or 0 if it has none; `rounds` counts the passes.
template <class T>
int isolate_variable(Table<T>& rows, int equation, int& rounds) {
    const T* const row = rows[equation];
    for (;; ++rounds) {
        poll(i64(rows.height()) * rows.width() * i64(kSlowness<T>));
        int least = 0, variables = 0;
        for (int j = rows.width() - 1; j > 0; --j)
            if (row[j] && (!variables++ || abs(row[j]) < abs(row[least]))) least = j;
        if (variables < 2) return least;
        for (int j = 1; j < rows.width(); ++j) {
            if (j == least || !row[j]) continue;
            const T quotient = row[j] / row[least];
            for (int i = 0; i < rows.height(); ++i)
                if (rows[i][least]) rows[i][j] -= quotient * rows[i][least];
        }
    }
}

// Changes coordinates so that the columns, which are independent, are short.
template <class T>
void shorten_columns(Table<T>& rows) {
    const int dimension = rows.width() - 1;
    Table<T> axes(dimension, rows.height());
    for (int i = 0; i < rows.height(); ++i)
        for (int j = 0; j < dimension; ++j) axes[j][i] = rows[i][j + 1];
    Reducer().reduce(axes, dimension, rows.height());
    for (int i = 0; i < rows.height(); ++i)
        for (int j = 0; j < dimension; ++j) rows[i][j + 1] = axes[j][i];
}

// The first rows on the lattice of solutions of the last `equations` rows; none if there is no integer solution.
template <class T>
std::optional<Table<Big>> solve_last_rows(Table<T> rows, int equations) {
    for (; equations > 0; --equations) {
        const int last = rows.height() - 1;
        int rounds = 0;
        const int column = isolate_variable(rows, last, rounds);
        if (column ? rows[last][0] % rows[last][column] : rows[last][0]) return std::nullopt;
        const T value = column ? -(rows[last][0] / rows[last][column]) : T(0);
        rows.resize(last, rows.width());
        if (column) rows = System<T>(std::move(rows)).section(column, value).rows;
        if (rounds > 1 && equations > 1) shorten_columns(rows);  // or the digits would double with each equation
    }
    return Table<Big>(rows);
}

// A polytope of full dimension with as many lattice points, by its tightened facets; none if there is found to be no
// point.
inline std::optional<Table<Big>> full_dimensional(Table<Big> rows) {
    for (;;) {
        tighten(rows);
        const auto needed = irredundant(rows);
        if (!needed) return std::nullopt;
        Table<Big> chosen(0, rows.width());
        for (int label : needed->inequalities) chosen.append(rows[label]);
        if (needed->equations.empty()) return chosen;
        for (int label : needed->equations) chosen.append(rows[label]);
        auto solved = narrowest(chosen.bits(), [&](auto zero) {
            return solve_last_rows(Table<decltype(zero)>(chosen), int(needed->equations.size()));
        });
        if (!solved) return std::nullopt;
        rows = std::move(*solved);
    }
}

// The factors of a polytope on groups of variables that share no inequality. Each row has a variable.
inline std::vector<Table<Big>> factors(const Table<Big>& rows) {
    std::vector<int> group(rows.width()), first_variable(rows.height());
    std::iota(group.begin(), group.end(), 0);
    for (int i = 0; i < rows.height(); ++i)
        for (int j = 1; j < rows.width(); ++j) {
            if (!rows[i][j]) continue;
            if (!first_variable[i]) first_variable[i] = j;
            const int from = group[j], to = group[first_variable[i]];
            if (from != to) std::replace(group.begin(), group.end(), from, to);
        }
    std::vector<Table<Big>> result;
    for (int leader = 1; leader < rows.width(); ++leader) {
        if (group[leader] != leader) continue;
        Table<Big>& factor = result.emplace_back(0, 1 + int(std::count(group.begin(), group.end(), leader)));
        for (int i = 0; i < rows.height(); ++i) {
            if (group[first_variable[i]] != leader) continue;
            Big* out = factor.append();
            for (int j = 0; j < rows.width(); ++j)
                if (j == 0 || group[j] == leader) *out++ = rows[i][j];
        }
    }
    return result;
}

}  // namespace lps
