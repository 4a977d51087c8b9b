// The rational function of a polyhedron as explicit unimodular cones. The plain twin is signed_cones.py.
//
// The cones of normals are split. What is dropped there has a lower dimension, so its dual contains a line and has the
// rational function 0 (Brion). The constant of a new inequality is rounded down, which loses no lattice point.
#pragma once

#include "bases.hpp"
#include "splitting.hpp"

namespace lps {

// Divides each inequality by the common factor of its coefficients. The lattice points stay the same.
inline void tighten(Table<Big>& inequalities) {
    for (int i = 0; i < inequalities.height(); ++i) {
        Big* const row = inequalities[i];
        const Big divisor = content(row + 1, inequalities.width() - 1);
        for (int j = 0; j < inequalities.width() && divisor > 1; ++j) row[j] = floor_div(row[j], divisor);
    }
}

// Calls take(sign, apex, generators as rows of a Table) for terms that add up to the function of a line-free polyhedron.
template <class Take>
class UnimodularCones {
public:
    UnimodularCones(Table<Big> inequalities, Take take) : dimension_(inequalities.width() - 1), take_(take) {
        tighten(inequalities);
        walk_bases(BasisTree(inequalities, true), [&](const auto& vertex) {
            if (vertex.has_lines()) throw std::invalid_argument("the polyhedron contains a line");
            Table<Big> lattice(2 * dimension_, dimension_);
            std::vector<Big> constants;
            for (int j = 0; j < dimension_; ++j) {
                constants.push_back(inequalities[vertex.column_label[j + 1]][0]);
                for (int i = 0; i < dimension_; ++i) lattice[i][j] = lattice[dimension_ + i][j] = convert<Big>(vertex.rows[i][j + 1]);
            }
            return descend(1, lattice, convert<Big>(vertex.denominator), constants), true;
        });
    }

private:
    int dimension_;
    Take take_;
    Reducer reducer_;

    // `lattice` has a basis that is reduced along the way, and then the unit vectors, in the coordinates of the normals.
    template <class T>
    void descend(int sign_so_far, const Table<T>& lattice, const T& index, const std::vector<Big>& constants) {
        poll(long(dimension_) * dimension_ * 10);
        if (index == T(1)) return emit(sign_so_far, lattice, constants);
        if constexpr (!std::is_same_v<T, Word>)
            if (std::max(lattice.bits(), bit_length(index)) < 50)
                return split(sign_so_far, Table<Word>(lattice), convert<Word>(index), constants);
        split(sign_so_far, lattice, index, constants);
    }

    template <class T>
    void split(int sign_so_far, const Table<T>& lattice, const T& index, const std::vector<Big>& constants) {
        std::vector<T> k;
        std::vector<Table<T>> children(dimension_);
        try {
            Table<T> basis = lattice;
            k = short_vector(basis, index, reducer_);
            for (int i = 0; i < dimension_; ++i)
                if (k[i]) children[i] = exchanged(basis, 2 * dimension_, ExactDivisor<T>(index), k, i);
        } catch (const Overflow&) {
            return split(sign_so_far, Table<Big>(lattice), convert<Big>(index), constants);
        }
        Big combined;
        for (int i = 0; i < dimension_; ++i) combined += convert<Big>(k[i]) * constants[i];
        combined = floor_div(combined, convert<Big>(index));
        std::vector<Big> changed = constants;
        for (int i = 0; i < dimension_; ++i) {
            changed[i] = combined;
            if (k[i]) descend(sign_so_far * sign(k[i]), children[i], abs(k[i]), changed);
            changed[i] = constants[i];
        }
    }

    template <class T>
    void emit(int sign_so_far, const Table<T>& lattice, const std::vector<Big>& constants) {
        Table<T> generators(dimension_, dimension_);
        std::vector<Big> apex(dimension_);
        for (int i = 0; i < dimension_; ++i)
            for (int j = 0; j < dimension_; ++j)
                if ((generators[j][i] = lattice[dimension_ + i][j])) apex[i] -= convert<Big>(generators[j][i]) * constants[j];
        take_(sign_so_far, apex, generators);
    }
};

}  // namespace lps
