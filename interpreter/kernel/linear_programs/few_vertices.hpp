// The vertices of a polytope that has far fewer of them than facets (after Bremner, Fukuda and Marzetta).
//
// Cutting with one inequality after another makes a great many vertices on the way, and a linear program for each
// inequality stalls at the few that stay. Here the hull of the known vertices is grown instead: beyond a facet of it
// that is not one of the inequalities, one linear program finds a new vertex.
#pragma once

#include <map>

#include "linear_programs/double_description.hpp"
#include "linear_programs/simplex.hpp"

namespace lps {

constexpr int kRowsPerColumn = 8;  // on fewer rows, one linear program for each is cheap enough
constexpr int kLeastRows = 40;

struct Hull {
    Table<Big> vertices;      // primitive rows (q, p) for p / q
    std::vector<int> facets;  // increasing indices of inequalities; of equivalent ones the first
};

template <class T>
std::optional<Hull> grow_hull(const Table<T>& inequalities, Budget& budget) {
    const int width = inequalities.width(), objective = width - 1, most = inequalities.height() / 4;
    Table<T> forms = Tableau<T>::coordinates(width - 1, width - 1);
    forms.append();
    Tableau<T> tableau(inequalities, inequalities.height(), std::move(forms));
    if (!tableau.make_feasible() || tableau.has_lines()) return std::nullopt;
    std::map<std::vector<T>, int> labels;
    for (int i = 0; i < inequalities.height(); ++i) {
        std::vector<T> row(inequalities[i], inequalities[i] + width);
        make_primitive(row.data(), width);
        labels.emplace(std::move(row), i);
    }
    DoubleDescription<T> hull(width, most, &budget);  // its rays are facets, and its lines equations
    for (Table<T> vertices(0, width); vertices.height() < most;) {
        std::vector<int> facets;
        const T* form = hull.lines.height() ? hull.lines[0] : nullptr;
        for (int i = 0; i < hull.rays.height() && !form; ++i) {
            const auto known = labels.find({hull.rays[i], hull.rays[i] + width});
            if (known == labels.end())
                form = hull.rays[i];
            else
                facets.push_back(known->second);
        }
        if (!form) {
            std::sort(facets.begin(), facets.end());
            return Hull{Table<Big>(vertices), std::move(facets)};
        }
        for (int j = 0; j < width; ++j) {
            T& entry = tableau.rows[objective][j] = j ? T(0) : form[0] * tableau.denominator;
            for (int i = 1; i < width; ++i) entry += form[i] * tableau.rows[i - 1][j];
        }
        auto value = tableau.extremum(objective, -1);
        if (value && !value->numerator && hull.lines.height()) value = tableau.extremum(objective, 1);
        if (!value || !value->numerator) return std::nullopt;  // unbounded, or flat
        T* const vertex = vertices.append();
        for (int j = 0; j < width; ++j) vertex[j] = j ? tableau.rows[j - 1][0] : tableau.denominator;
        make_primitive(vertex, width);
        hull.add(vertex);
    }
    return std::nullopt;
}

// None unless the inequalities are many, and give a polytope of full dimension with at most a quarter as many vertices.
[[gnu::noinline]] inline std::optional<Hull> few_vertices(const Table<Big>& inequalities) {
    const i64 height = inequalities.height(), width = inequalities.width();
    if (width < 4 || height < kRowsPerColumn * width + kLeastRows) return std::nullopt;
    try {
        return narrowest(inequalities.bits(), [&](auto zero) {
            Budget budget{i64(20 * kSlowness<decltype(zero)>) * height * height * width};  // a part of what it may save
            return grow_hull(Table<decltype(zero)>(inequalities), budget);
        });
    } catch (const BudgetSpent&) {
        return std::nullopt;
    }
}

}  // namespace lps
