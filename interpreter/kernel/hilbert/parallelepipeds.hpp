// The Hilbert basis of the cone over independent rays. The plain twin is parallelepipeds.py.
//
// A lattice point of the parallelepiped has weights w / index on the rays, and the w are the solutions modulo the index
// of one equation for each coordinate. Equations with a coefficient 1 or -1 are solved first, which often leaves few.
#pragma once

#include "hilbert/irreducible.hpp"
#include "linear_programs/simplex.hpp"

namespace lps {

template <class T>
class Parallelepiped {
public:
    Parallelepiped(const Table<T>& rays, const std::vector<int>& chosen)
        : size_(rays.width()), rays_(0, size_), unsolved_(size_) {
        for (int i : chosen) rays_.append(rays[i]);
        equations_ = rays_.transposed();
        std::iota(unsolved_.begin(), unsolved_.end(), 0);
        while (solve_one()) poll(size_ * size_);
        const int left = int(unsolved_.size());
        Table<T> block(left, left + 1);
        for (int i = 0; i < left; ++i)
            for (int j = 0; j < left; ++j) block[i][j + 1] = equations_[size_ - left + j][unsolved_[i]];
        inverse_ = Tableau<T>(block, left, Tableau<T>::coordinates(left, left));
        if (inverse_.has_lines()) throw std::invalid_argument("the rays of a cone are dependent");
    }

    // The number of its lattice points.
    const T& index() const { return inverse_.denominator; }

    // Calls take(point) for the irreducible points other than the rays.
    template <class Take>
    void for_each_irreducible(Take take) const {
        if (bit_length(index()) > kIndexBits) throw std::invalid_argument("the index of a cone is too large");
        const i64 modulus = convert<Word>(index()).raw;
        if (modulus == 1) return;
        if (modulus < kShortIndex) {
            const Table<Short> weights = all_weights<Short>(modulus);
            take_points(weights, irreducible_among_few(weights), take);
            return;
        }
        const Table<Word> weights = all_weights<Word>(modulus);
        const Table<Word> orthant = Table<Word>::identity(size_);
        const std::vector<Word> ones(size_, Word(1));
        take_points(weights, Sieve<Word>(weights, orthant, ones.data(), 1).run(), take);
    }

private:
    using Residues = std::vector<i64>;

    static constexpr int kIndexBits = 30;        // so that a product of two residues is a machine word
    static constexpr int kShortIndex = 1 << 14;  // so that a sum of two is a Short

    int size_;
    Table<T> rays_, equations_;  // equation k is solved for the weight solved_[k], with the coefficient 1
    std::vector<int> solved_, unsolved_;
    Tableau<T> inverse_;  // of the other equations

    bool solve_one() {
        const int k = int(solved_.size());
        for (int row = k; row < size_; ++row) {
            const auto is_unit = [&](int i) { return equations_[row][i] == T(1) || equations_[row][i] == T(-1); };
            const auto found = std::find_if(unsolved_.begin(), unsolved_.end(), is_unit);
            if (found == unsolved_.end()) continue;
            const int ray = *found;
            unsolved_.erase(found);
            solved_.push_back(ray);
            equations_.swap_rows(k, row);
            if (sign(equations_[k][ray]) < 0) negate_row(equations_[k], size_);
            for (int later = k + 1; later < size_; ++later)
                if (const T factor = std::exchange(equations_[later][ray], T(0)))
                    for (int i : unsolved_) equations_[later][i] -= factor * equations_[k][i];
            return true;
        }
        return false;
    }

    i64 residue(const T& number) const { return convert<Word>(floor_mod(number, index())).raw; }

    // All weights, from those on the unsolved rays.
    Residues completed(const Residues& some, i64 modulus) const {
        Residues weights(size_);
        for (std::size_t i = 0; i < some.size(); ++i) weights[unsolved_[i]] = some[i];
        for (int k = int(solved_.size()) - 1; k >= 0; --k) {
            i64 sum = 0;
            for (int i = 0; i < size_; ++i)
                if (weights[i] && equations_[k][i]) sum = (sum + weights[i] * residue(-equations_[k][i])) % modulus;
            weights[solved_[k]] = sum;
        }
        return weights;
    }

    // The non-zero solutions. The rows of the inverse generate them, and in echelon form give each one once.
    template <class K>
    Table<K> all_weights(i64 modulus) const {
        const int left = int(unsolved_.size());
        std::vector<Residues> generators(left, Residues(left));
        for (int i = 0; i < left; ++i)
            for (int j = 1; j <= left; ++j) generators[i][inverse_.column_label[j]] = residue(inverse_.rows[i][j]);
        Table<K> all(int(modulus), padded<K>(size_));
        std::vector<K> step(all.width(), K(0));
        for (int j = 0, count = 1; j < left; ++j) {
            const Residues pivot = eliminate(generators, j, modulus);
            if (pivot[j] == modulus) continue;
            const Residues weights = completed(pivot, modulus);
            std::copy(weights.begin(), weights.end(), step.begin());
            const int end = count * int(modulus / pivot[j]);
            poll(i64(end) * size_);
            for (int i = count; i < end; ++i) add_modulo(all[i], all[i - count], step.data(), K(modulus), all.width());
            count = end;
        }
        all.swap_rows(0, all.height() - 1);
        all.resize(all.height() - 1, all.width());
        return all;
    }

    // Euclid's algorithm on a column of some rows and the modulus. Returns the row that is left with their divisor.
    static Residues eliminate(std::vector<Residues>& rows, int column, i64 modulus) {
        Residues pivot(rows.size());
        pivot[column] = modulus;
        for (Residues& row : rows)
            for (; row[column]; std::swap(pivot, row)) {
                const i64 times = pivot[column] / row[column];
                for (std::size_t j = column; j < row.size(); ++j)
                    pivot[j] = floor_mod<Word>(pivot[j] - times * row[j], modulus).raw;
            }
        return pivot;
    }

    static void add_modulo(Word* sum, const Word* u, const Word* v, Word modulus, int size) {
        for (int j = 0; j < size; ++j) {
            const i64 plain = u[j].raw + v[j].raw;
            sum[j] = plain >= modulus.raw ? plain - modulus.raw : plain;
        }
    }

    static void add_modulo(Short* sum, const Short* u, const Short* v, Short modulus, int size) {
        for (int j = 0; j < size; j += kPackSize) {
            const Pack plain = load(u + j) + load(v + j);
            store(sum + j, plain - (modulus.raw & (plain >= modulus.raw)));
        }
    }

    template <class K, class Take>
    void take_points(const Table<K>& weights, const std::vector<int>& chosen, Take take) const {
        std::vector<T> point(size_);
        for (int k : chosen) {
            std::fill(point.begin(), point.end(), T(0));
            for (int i = 0; i < size_; ++i)
                for (int j = 0; weights[k][i] && j < size_; ++j) point[j] += T(weights[k][i].raw) * rays_[i][j];
            for (T& entry : point)
                if (entry) entry = entry / index();
            take(point.data());
        }
    }
};

}  // namespace lps
