// The rational function of a polyhedron as explicit unimodular cones. The plain twin is signed_cones.py.
#pragma once

#include "cones/simplicial.hpp"
#include "linear_programs/bases.hpp"

namespace lps {

constexpr double kEachSplit = 1000;  // nanoseconds
constexpr double kTieBits = 0.1;     // at equal indices the dual cone is taken, whatever the rounding
constexpr i64 kBitsWithRoom = 50;    // such a cone can be split in machine words

// Calls take(sign, apex, rays as the columns of a Table) for terms that add up to the function of a line-free
// polyhedron.
//
// Beside each cone goes a table whose columns point along its rays: on the primal side they are the rays, and on the
// dual side the inverse of the normals times the index. At index 1 the two are the same.
template <class Take>
class UnimodularCones {
public:
    UnimodularCones(Table<Big> inequalities, Take take)
        : d_(inequalities.width() - 1), take_(take), costs_(ConeCosts::shared({d_, 1, 1, kEachTerm, 0, kEachSplit})) {
        tighten(inequalities);
        BasisWalk walk(inequalities, true);
        while (const auto vertex = walk.next())
            start(std::visit([](const auto& tableau) { return Tableau<Big>(tableau); }, *vertex), inequalities);
    }

private:
    static constexpr double kEachTerm = 20000;  // far more than a split, since Python has to hold and use each

    int d_;
    Take take_;
    std::shared_ptr<const ConeCosts> costs_;
    Reducer reducer_;

    void start(const Tableau<Big>& vertex, const Table<Big>& inequalities) {
        if (vertex.has_lines()) throw std::invalid_argument("the polyhedron contains a line");
        const Cone<Big> dual = dual_cone(vertex, inequalities);
        const std::vector<Big> contents = column_contents(dual);
        if (primal_bits(dual, contents) + kTieBits < approximate(dual.index).log2()) {
            const auto [primal, rays] = primal_cone(dual, contents, inequalities, vertex.column_label);
            return descend(primal, rays);
        }
        Table<Big> rays = dual.rows;
        rays.resize(d_, d_);
        descend(dual, rays);
    }

    template <class T>
    void descend(const Cone<T>& cone, const Table<Big>& rays) {
        poll(i64(100) * d_ * d_);
        if (cone.index == T(1)) return emit(cone, rays);
        if constexpr (std::is_same_v<T, Big>)
            if (std::max(cone.rows.bits(), bit_length(cone.index)) < kBitsWithRoom)
                return split(cone.template as<Word>(), rays);
        split(cone, rays);
    }

    template <class T>
    void split(const Cone<T>& cone, const Table<Big>& rays) {
        std::optional<Split<T>> step;
        try {
            step.emplace(cone, reducer_, *costs_);
        } catch (const Overflow&) {
            return split(cone.template as<Big>(), rays);
        }
        const Big index = convert<Big>(cone.index);
        std::vector<Big> k;
        for (const T& entry : step->k) k.push_back(convert<Big>(entry));
        for (int i = 0, next = 0; i < d_; ++i)
            if (k[i])
                descend(step->children[next++], cone.primal ? with_new_ray(rays, index, k, i)
                                                            : exchanged(rays, ExactDivisor<Big>(index), k, i));
    }

    Table<Big> with_new_ray(Table<Big> rays, const Big& index, const std::vector<Big>& k, int i) const {
        for (int row = 0; row < d_; ++row) rays[row][i] = dot(rays[row], k.data(), d_) / index;
        return rays;
    }

    template <class T>
    void emit(const Cone<T>& cone, const Table<Big>& rays) {
        std::vector<Big> apex(d_);
        for (int i = 0; i < d_; ++i)
            for (int j = 0; j < d_; ++j)
                if (rays[i][j]) apex[i] += rays[i][j] * convert<Big>(cone.bounds()[j]);
        take_(cone.sign, apex, rays);
    }
};

}  // namespace lps
