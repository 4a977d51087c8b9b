// The vertex cones of a polytope whose facets move with parameters. The plain twin, moving_cones.py, has the contracts.
#pragma once

#include <algorithm>
#include <functional>
#include <set>

#include "cones/signed_cones.hpp"

namespace lps {

using Labels = std::vector<int>;

struct TooManyCones {};

// The bases of the normals that are part of a vertex of the polyhedron in parameters and variables together.
class PossibleBases {
public:
    std::set<Labels> found;
    Labels order;  // all rows, from the most relaxed to the least

    PossibleBases(const Table<Big>& rows, int dimension, std::size_t most) : d_(dimension), most_(most) {
        BasisWalk walk(rows, false);
        while (const auto vertex = walk.next()) {
            const Labels labels = std::visit([](const auto& tableau) { return basis_labels(tableau); }, *vertex);
            if (order.empty()) put_last(labels, rows.height());
            Table<Big> normals(0, d_);
            for (int label : labels) normals.append(rows[label] + rows.width() - d_);
            narrowest(normals.bits(), [&](auto zero) {
                using T = decltype(zero);
                chosen_.clear();
                extend(labels, Table<T>(normals), T(1), 0);
            });
        }
    }

private:
    int d_;
    std::size_t most_;
    Labels chosen_;

    void put_last(const Labels& root, int count) {
        for (int label = 0; label < count; ++label)
            if (!std::binary_search(root.begin(), root.end(), label)) order.push_back(label);
        order.insert(order.end(), root.begin(), root.end());
    }

    // Completes the chosen rows by those from `first` on, which are reduced modulo them. False if they cannot be.
    template <class T>
    bool extend(const Labels& labels, const Table<T>& normals, const T& last_pivot, int first) {
        if (int(chosen_.size()) == d_) {
            found.insert(chosen_);
            if (found.size() > most_) throw TooManyCones{};
            return true;
        }
        bool is_completed = false;
        for (int row = first; row + d_ - int(chosen_.size()) <= normals.height(); ++row) {
            int column = 0;
            while (column < d_ && !normals[row][column]) ++column;
            if (column == d_) continue;
            const Table<T> rest = eliminated(normals, last_pivot, row, column);
            chosen_.push_back(labels[row]);
            const bool spans = extend(labels, rest, abs(normals[row][column]), row + 1);
            chosen_.pop_back();
            if (!spans) break;  // the later rows span even less
            is_completed = true;
        }
        return is_completed;
    }

    // One step of Bareiss's elimination on the rows below a pivot.
    template <class T>
    Table<T> eliminated(Table<T> normals, const T& last_pivot, int row, int column) const {
        poll(i64(normals.height()) * d_);
        const ExactDivisor<T> divisor(last_pivot);
        const T* const leading = normals[row];
        for (int i = row + 1; i < normals.height(); ++i) {
            const T factor = normals[i][column];
            for (int j = 0; j < d_; ++j)
                normals[i][j] = divisor.cross(leading[column], normals[i][j], factor, leading[j]);
        }
        return normals;
    }
};

// The normals of a basis, as inequalities at the origin.
inline Table<Big> normals_of(const Table<Big>& rows, int dimension, const Labels& basis) {
    Table<Big> normals(dimension, dimension + 1);
    for (int i = 0; i < dimension; ++i)
        std::copy_n(rows[basis[i]] + rows.width() - dimension, dimension, normals[i] + 1);
    return normals;
}

inline void each_cone(const Table<Big>& normals,
                      const std::function<void(int, const std::vector<Big>&, const Table<Big>&)>& take) {
    UnimodularCones(normals, take);
}

struct MovingCone {
    int sign;
    Table<Big> generators, bounds;
};

// Where a basis is a vertex, and its unimodular cones.
class MovingVertex {
public:
    Table<Big> guard;
    Big index;
    std::vector<MovingCone> cones;

    MovingVertex(const Table<Big>& rows, int dimension, const Labels& basis, const Labels& order)
        : guard(0, rows.width() - dimension), d_(dimension), sides_(0, guard.width()) {
        const Table<Big> normals = normals_of(rows, d_, basis);
        for (int label : basis) sides_.append(rows[label]);
        std::tie(edges_, index) = inverse_columns(normals);
        for (int label = 0; label < rows.height(); ++label)
            if (!std::binary_search(basis.begin(), basis.end(), label)) add_slack(rows, label, basis, order);
        if (index == Big(1)) {
            cones.push_back({1, edges_, bounds(normals)});
            return;
        }
        each_cone(normals, [&](int sign, const std::vector<Big>&, const Table<Big>& rays) {
            Table<Big> generators = rays.transposed();
            const Table<Big> duals = after_zeros(inverse_columns(after_zeros(generators)).first);
            cones.push_back({sign, std::move(generators), bounds(duals)});
        });
    }

private:
    int d_;
    Table<Big> sides_;  // the parts of the basis that the parameters give
    Table<Big> edges_;  // row i leaves facet i by the index, and stays on the others

    // Linear forms as affine ones.
    static Table<Big> after_zeros(const Table<Big>& forms) {
        Table<Big> rows(forms.height(), forms.width() + 1);
        for (int i = 0; i < forms.height(); ++i) std::copy_n(forms[i], forms.width(), rows[i] + 1);
        return rows;
    }

    // The columns of the inverse of some independent forms times their index, as rows, and that index.
    static std::pair<Table<Big>, Big> inverse_columns(const Table<Big>& forms) {
        const int size = forms.height();
        return narrowest(forms.bits(), [&](auto zero) {
            using T = decltype(zero);
            const Tableau<T> tableau(Table<T>(forms), size, Tableau<T>::coordinates(size, size));
            Table<Big> columns(size, size);
            for (int j = 1; j <= size; ++j)
                for (int i = 0; i < size; ++i) columns[tableau.column_label[j]][i] = convert<Big>(tableau.rows[i][j]);
            return std::pair(std::move(columns), convert<Big>(tableau.denominator));
        });
    }

    // Adds the value of a linear form at the vertex, times the index, to `out`. Returns its values on the edges.
    std::vector<Big> add_value(const Big* form, Big* out) const {
        std::vector<Big> weights;
        for (int i = 0; i < d_; ++i) {
            const Big& weight = weights.emplace_back(dot(form, edges_[i], d_));
            if (!weight) continue;
            for (int j = 0; j < sides_.width(); ++j) out[j] -= weight * sides_[i][j];
        }
        return weights;
    }

    // The value of a row at the vertex times the index, less 1 if the leading power of the relaxation is negative.
    void add_slack(const Table<Big>& rows, int label, const Labels& basis, const Labels& order) {
        Big* const slack = guard.append();
        for (int j = 0; j < guard.width(); ++j) slack[j] = index * rows[label][j];
        const std::vector<Big> weights = add_value(rows[label] + guard.width(), slack);
        for (int other : order) {
            if (other == label) return;
            const auto place = std::find(basis.begin(), basis.end(), other);
            if (place == basis.end() || !weights[place - basis.begin()]) continue;
            if (sign(weights[place - basis.begin()]) > 0) slack[0] -= Big(1);
            return;
        }
    }

    // The least integers that forms reach on the cone, whose apex is moved against its edges and then along the axes.
    Table<Big> bounds(const Table<Big>& duals) const {
        Table<Big> result(d_, sides_.width());
        for (int i = 0; i < d_; ++i) {
            Big drift = 0;
            for (const Big& weight : add_value(duals[i] + 1, result[i])) drift -= weight;
            for (int j = 1; !drift; ++j) drift = duals[i][j];
            result[i][0] += index - Big(i64(sign(drift) < 0));
        }
        return result;
    }
};

}  // namespace lps
