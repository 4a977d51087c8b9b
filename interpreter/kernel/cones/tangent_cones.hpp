// The cones at the vertices of a polytope, triangulated on the side of their rays. The twin is tangent_cones.py.
//
// Where many facets meet in few vertices, as in the hull of some points, this gives fewer cones than a triangulation
// of the normals, and of far smaller index. A facet of a simplicial cone is left out if it faces a fixed generic vector
// inside the vertex's cone; then the simplicial cones are disjoint.
#pragma once

#include "cones/simplicial.hpp"
#include "linear_programs/bases.hpp"

namespace lps {

struct TangentCone {
    std::vector<Big> apex;  // (q, p) for the point p / q
    Table<Big> rays;        // primitive, each after a 0, so that a walk over their bases is a triangulation
    std::vector<Big> inside;

    // The simplicial cone of a basis of the rays whose tableau carries the coordinates, and its rays as columns.
    template <class T>
    std::pair<Cone<Big>, Table<Big>> part(const Tableau<T>& basis) const {
        const int dimension = rays.width() - 1;
        Cone<Big> cone{Table<Big>(dimension + 1, dimension), convert<Big>(basis.denominator), 1, true, {}};
        Table<Big> columns(dimension, dimension);
        for (int j = 0; j < dimension; ++j) {
            Big at_apex = 0, facing = 0;
            int tie = 0;  // the vector is inside + (e, e^2, ...)
            for (int i = 0; i < dimension; ++i) {
                const Big& entry = cone.rows[i][j] = convert<Big>(basis.rows[i][j + 1]);
                columns[i][j] = rays[basis.column_label[j + 1]][i + 1];
                if (entry) {
                    at_apex += entry * apex[i + 1];
                    facing += entry * inside[i];
                    tie = tie ? tie : sign(entry);
                }
            }
            cone.bounds()[j] = ceil_div(at_apex + i64((facing ? sign(facing) : tie) < 0), apex[0]);
        }
        return {std::move(cone), std::move(columns)};
    }
};

// The tangent cones of a polytope of full dimension, whose vertices may be known. Throws BudgetSpent if finding them is
// too much work.
inline std::vector<TangentCone> tangent_cones(const Table<Big>& inequalities, const std::optional<Hull>& known,
                                              Budget& budget) {
    return narrowest(inequalities.bits(), [&](auto zero) {
        using T = decltype(zero);
        const Table<T> rows(inequalities);
        const auto hull = known ? DoubleDescription<T>(rows, Table<T>(known->vertices), &budget)
                                : DoubleDescription<T>(rows, &budget);
        const Table<Big> vertices(hull.rays);
        const int width = vertices.width();
        std::vector<TangentCone> cones;
        for (int v = 0; v < vertices.height(); ++v) {
            TangentCone& cone = cones.emplace_back(
                TangentCone{{vertices[v], vertices[v] + width}, {0, width}, std::vector<Big>(width - 1)});
            for (int w : hull.neighbours(v)) {
                budget.spend(500 * width);  // this also bounds the memory
                Big* const ray = cone.rays.append();
                for (int j = 1; j < width; ++j)
                    ray[j] = vertices[w][j] * vertices[v][0] - vertices[v][j] * vertices[w][0];
                make_primitive(ray, width);
                for (int j = 1; j < width; ++j) cone.inside[j - 1] += ray[j];
            }
        }
        return cones;
    });
}

// Finds out, in instalments, what summing the tangent cones would cost.
class TangentSurvey {
public:
    std::vector<TangentCone> cones;

    explicit TangentSurvey(const Table<Big>& inequalities)
        : inequalities_(inequalities), hull_(few_vertices(inequalities)) {}

    bool has_few_vertices() const { return hull_.has_value(); }
    double cost() const { return cost_; }

    // Works until it has done `allowance` in all, or the cost has reached `rival`. True if it is complete and below.
    bool is_cheaper(double rival, double allowance, const ConeCosts& costs) {
        if (cones.empty() && !find_cones(std::min(allowance - work_, kMostForVertices))) return false;
        const double d = inequalities_.width() - 1;
        while (cost_ < rival && work_ < allowance) {
            if (!walk_ && next_ == cones.size()) return true;
            if (!walk_) {
                walk_.emplace(cones[next_++].rays, false);
                work_ += 10 * d * d * d;
            }
            if (const auto basis = walk_->next()) {
                const double step = std::visit([](const auto& tableau) { return walking_cost(tableau); }, *basis);
                work_ += step;
                cost_ += 2 * step + 100 * d * d +
                         std::visit([&](const auto& tableau) { return costs.of(tableau.denominator); }, *basis);
            } else {
                walk_.reset();
            }
        }
        return false;
    }

private:
    static constexpr double kLeastForVertices = 1e4;  // a search for vertices does not end in less
    static constexpr double kMostForVertices = 1e9;   // one that takes more has too many to hold

    const Table<Big>& inequalities_;
    std::optional<Hull> hull_;
    std::optional<BasisWalk> walk_;
    std::size_t next_ = 0;
    double work_ = 0, cost_ = 0, tried_ = kLeastForVertices;

    // The search for vertices cannot be resumed, so it starts again only with three times the budget.
    bool find_cones(double allowance) {
        if (allowance < 3 * tried_) return false;
        tried_ = allowance;
        Budget budget{i64(allowance)};
        try {
            cones = tangent_cones(inequalities_, hull_, budget);
        } catch (const BudgetSpent&) {
        }
        work_ += allowance - double(std::max<i64>(budget.steps, 0));
        return !cones.empty();
    }
};

}  // namespace lps
