// The vertices of a polyhedron after an infinitely small relaxation. The plain twin is bases.py.
//
// Adding e, e^2, ... to the constants keeps the lattice points and makes every vertex simple. The rows that meet in the
// new vertices triangulate all normal cones of the old ones at once. The simplex method's paths to a first vertex form
// a tree, which is walked from that root (reverse search, by Avis and Fukuda): no vertex has to be remembered.
#pragma once

#include <variant>

#include "linear_programs/shape.hpp"

namespace lps {

using AnyTableau = std::variant<Tableau<Word>, Tableau<Wide>, Tableau<Big>>;

class BasisTree {
public:
    // None if the polyhedron is empty. Its forms are the coordinates, if asked for, and then the objective.
    std::optional<AnyTableau> root;

    BasisTree(const Table<Big>& inequalities, bool with_coordinates) : rank_(inequalities.height()) {
        narrowest(inequalities.bits(), [&](auto zero) {
            using T = decltype(zero);
            const int dimension = inequalities.width() - 1;
            Table<T> forms = Tableau<T>::coordinates(with_coordinates ? dimension : 0, dimension);
            forms.append();
            Tableau<T> tableau(Table<T>(inequalities), inequalities.height(), std::move(forms));
            if (tableau.make_feasible()) plant(std::move(tableau));
        });
    }

    // Calls take(child) for each child, in a wider type where that is needed.
    template <class T, class Take>
    void children(const Tableau<T>& parent, Take take) const {
        poll(i64(parent.height()) * parent.width());
        const T* const objective = parent.rows[parent.forms - 1];
        for (int column = 1; column < parent.width(); ++column) {
            if (sign(objective[column]) >= 0) continue;
            const int row = first_met(parent, column);
            if (row != parent.kNone && leads_back(parent, row, column)) take(pivoted(parent, row, column));
        }
    }

private:
    std::vector<int> rank_;  // inequality i is relaxed by e^rank_[i]

    // The root stays feasible when its own rows move least, and it alone maximises minus the sum of their slacks.
    template <class T>
    void plant(Tableau<T> tableau) {
        const int count = int(rank_.size());
        std::iota(rank_.begin(), rank_.end(), 0);
        for (int j = 1; j < tableau.width(); ++j) {
            if (tableau.column_label[j] == tableau.kFree) continue;
            rank_[tableau.column_label[j]] += count;
            tableau.rows[tableau.forms - 1][j] = -tableau.denominator;
        }
        root = std::move(tableau);
    }

    template <class T>
    static AnyTableau pivoted(const Tableau<T>& parent, int row, int column) {
        try {
            Tableau<T> child = parent;
            child.pivot(row, column);
            return child;
        } catch (const Overflow&) {
            return pivoted(Tableau<Wider<T>>(parent), row, column);
        }
    }

    // The row that ends the edge along a column: the ratio test, with ties settled by the powers of e.
    template <class T>
    int first_met(const Tableau<T>& tableau, int column) const {
        int best = tableau.kNone;
        for (int row = tableau.forms; row < tableau.height(); ++row)
            if (sign(tableau.rows[row][column]) < 0 &&
                (best == tableau.kNone || met_sooner(tableau, column, row, best)))
                best = row;
        return best;
    }

    template <class T>
    bool met_sooner(const Tableau<T>& tableau, int column, int row, int other) const {
        const T *const a = tableau.rows[row], *const b = tableau.rows[other];
        if (const int order = compare_products(a[0], b[column], b[0], a[column])) return order > 0;
        const int own = rank_[tableau.row_label[row]], others = rank_[tableau.row_label[other]];
        int deciding = std::min(own, others);
        bool sooner = others < own;
        for (int j = 1; j < tableau.width(); ++j) {
            const int label = tableau.column_label[j];
            if (label == tableau.kFree || rank_[label] > deciding) continue;
            if (const int order = compare_products(a[j], b[column], b[j], a[column])) {
                deciding = rank_[label];
                sooner = order < 0;
            }
        }
        return sooner;
    }

    // Whether, after this pivot, the improving column of least label is the one that undoes it.
    template <class T>
    static bool leads_back(const Tableau<T>& tableau, int row, int column) {
        const T *const objective = tableau.rows[tableau.forms - 1], *const entries = tableau.rows[row];
        for (int j = 1; j < tableau.width(); ++j)
            if (j != column && tableau.column_label[j] < tableau.row_label[row] &&
                compare_products(objective[j], entries[column], objective[column], entries[j]) < 0)
                return false;
        return true;
    }
};

// The work of one step of a walk, in about nanoseconds.
template <class T>
double walking_cost(const Tableau<T>& vertex) {
    return 300 + 4 * kSlowness<T> * vertex.height() * vertex.width();
}

// The labels of the rows that meet in a vertex, increasing.
template <class T>
std::vector<int> basis_labels(const Tableau<T>& tableau) {
    std::vector<int> labels;
    for (int label : tableau.column_label)
        if (label != tableau.kFree) labels.push_back(label);
    std::sort(labels.begin(), labels.end());
    return labels;
}

// The vertices one by one, depth first.
class BasisWalk {
public:
    BasisWalk(const Table<Big>& inequalities, bool with_coordinates) : tree_(inequalities, with_coordinates) {
        if (tree_.root) pending_.push_back(*tree_.root);
    }

    std::optional<AnyTableau> next() {
        if (pending_.empty()) return std::nullopt;
        AnyTableau vertex = std::move(pending_.back());
        pending_.pop_back();
        const auto keep = [&](AnyTableau child) { pending_.push_back(std::move(child)); };
        std::visit([&](const auto& parent) { tree_.children(parent, keep); }, vertex);
        return vertex;
    }

private:
    BasisTree tree_;
    std::vector<AnyTableau> pending_;
};

}  // namespace lps
