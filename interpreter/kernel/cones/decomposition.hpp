// Barvinok's algorithm for one thread: vertices become cones, cones are split until their index is small, and their
// constant terms are summed. No cone is kept. The plain twins are signed_cones.py and todd.py.
#pragma once

#include "cones/tangent_cones.hpp"
#include "cones/todd.hpp"

namespace lps {

constexpr i64 kWordBits = 59;  // a cone moves to a narrower type when a split has room to grow in it
constexpr i64 kWideBits = 122;
constexpr int kCheapSplitsBelow = 6;  // in these dimensions a dual cone of a large index is better split than summed
constexpr int kLargestBesideCheapSplits = 400;
constexpr int kLeastLargest = 16;           // dual cones up to this index can be summed, however many the primes
constexpr int kCheapPrimalSplitsBelow = 9;  // the same for primal cones, whose points cost less
constexpr int kLargestPrimal = 2048;

// A tangent cone whose simplicial parts are still to come.
struct Triangulating {
    const TangentCone* cone;
    std::unique_ptr<BasisWalk> walk;
};

using ConeTask =
    std::variant<Tableau<Word>, Tableau<Wide>, Tableau<Big>, Cone<Word>, Cone<Wide>, Cone<Big>, Triangulating>;

// The primes and the direction of one attempt at a sum, and what follows from them.
struct Specialisation {
    int dimension;
    std::vector<i64> direction;  // entries below 2^47
    std::vector<std::shared_ptr<Fields>> fields;
    std::vector<const Fields::Constants*> constants;
    std::shared_ptr<const ConeCosts> dual_costs, primal_costs;

    // The number of primes is a multiple of kLanes.
    Specialisation(const std::vector<u64>& primes, std::vector<i64> along, bool portable)
        : dimension(int(along.size())), direction(std::move(along)) {
        u64 order = 0;
        for (std::size_t i = 0; i < primes.size(); i += kLanes) {
            poll(1000);
            fields.push_back(Fields::shared({primes[i], primes[i + 1], primes[i + 2], primes[i + 3]}, portable));
            constants.push_back(&fields.back()->constants(dimension));
            order = std::gcd(order, fields.back()->order);
        }
        // Nanoseconds, fitted to profiles of knapsacks and simplices in dimensions 3 to 10. Doubling or halving any
        // one of them changed those times by less than half.
        const double d = dimension, passes = double(fields.size());
        const double cone = 100 + 25 * d + passes * (100 + 3 * d * d), split = 300 + 4 * d * d * d + passes * 3 * d * d;
        const int largest =
            std::max(int((dimension < kCheapSplitsBelow ? kLargestBesideCheapSplits : Fields::kLargestOrder) /
                         std::sqrt(passes)),
                     kLeastLargest);  // the tables of roots stay small
        dual_costs = ConeCosts::shared({dimension, largest, order, cone, 1 + passes * 1.5 * d, split});
        primal_costs = ConeCosts::shared(
            {dimension, dimension < kCheapPrimalSplitsBelow ? kLargestPrimal : ConeGroup::kLargestOrder, 0, cone,
             1 + passes * (2 + d), split});
    }

    const ConeCosts& costs(bool primal) const { return primal ? *primal_costs : *dual_costs; }
    int passes() const { return int(fields.size()); }
};

class alignas(128) Decomposer {
public:
    std::vector<Fraction> totals;  // for each four primes
    i64 cones = 0, vertices = 0, primal_vertices = 0;
    int is_degenerate = 0;          // whether more facets than coordinates met in a vertex
    double work = 0, promised = 0;  // done so far; expected of all vertices seen

    explicit Decomposer(const Specialisation& at)
        : totals(at.passes()), at_(at), d_(at.dimension), terms_(d_), lifted_(d_) {}

    // Adds the cone of a vertex whose tableau carries the coordinates. Large parts of it are left on the pile.
    template <class T>
    void add_vertex(const Tableau<T>& vertex, const Table<Big>& inequalities, int sign, std::vector<ConeTask>& pile) {
        if (vertex.has_lines()) throw std::invalid_argument("the polyhedron contains a line");
        Cone<T> cone;
        std::vector<T> contents;
        try {
            cone = dual_cone(vertex, inequalities);
            if (at_.dual_costs->of(cone.index) > 2 * change_of_side()) contents = column_contents(cone);
        } catch (const Overflow&) {
            return add_vertex(Tableau<Big>(vertex), inequalities, sign, pile);
        }
        cone.sign = sign;
        ++vertices;
        for (int i = vertex.forms; i < vertex.height() && !is_degenerate; ++i) is_degenerate = !vertex.rows[i][0];
        if (contents.empty() || !prefers_rays(cone, contents)) {
            cone.slopes = slopes_of(cone.rows);
            promised += at_.dual_costs->of(cone.index);
            return take(std::move(cone), pile);
        }
        add_primal(primal_cone(cone, contents, inequalities, vertex.column_label), pile);
    }

    // Adds a cone of rays, given with these as columns.
    void add_primal(std::pair<Cone<Big>, Table<Big>> cone, std::vector<ConeTask>& pile) {
        cone.first.slopes = slopes_of(cone.second);
        ++primal_vertices;
        work += change_of_side();
        promised += at_.primal_costs->of(cone.first.index);
        take(std::move(cone.first), pile);
    }

    // One step of the signed decomposition.
    template <class T>
    void split(const Cone<T>& cone, std::vector<ConeTask>& pile) {
        std::optional<Split<T>> step;
        try {
            step.emplace(cone, reducer_, at_.costs(cone.primal));
        } catch (const Overflow&) {
            return split(cone.template as<Wider<T>>(), pile);
        }
        work += at_.costs(cone.primal).finish.each_split * kSlowness<T>;
        give_slopes(cone, step->k, step->children);
        for (Cone<T>& child : step->children) take(std::move(child), pile);
    }

private:
    static constexpr double kTaskSize = 5e4;  // cheaper cones are finished at once

    const Specialisation& at_;
    int d_;
    Reducer reducer_;
    ConeGroup group_;
    ConstantTerms terms_;
    std::vector<Lanes> lifted_;

    double change_of_side() const { return 100.0 * d_ * d_; }

    template <class T>
    bool prefers_rays(const Cone<T>& dual, const std::vector<T>& contents) const {
        return at_.primal_costs->of_bits(primal_bits(dual, contents)) + change_of_side() <
               at_.dual_costs->of(dual.index);
    }

    // The products of the direction with the columns of the first rows, and the shift 0.
    template <class T>
    std::vector<Lanes> slopes_of(const Table<T>& rays) const {
        std::vector<Lanes> slopes(std::size_t(at_.passes()) * (d_ + 1));
        std::vector<std::conditional_t<std::is_same_v<T, Word>, Wide, Big>> exact(d_, 0);
        for (int i = 0; i < d_; ++i)
            for (int j = 0; j < d_; ++j) {
                if constexpr (std::is_same_v<T, Word>)
                    exact[j].raw += i128(at_.direction[i]) * rays[i][j].raw;  // below d * 2^110
                else if (rays[i][j])
                    exact[j] += convert<Big>(rays[i][j]) * at_.direction[i];
            }
        each_pass([&](const auto& field, int pass) {
            for (int j = 0; j < d_; ++j) slopes[pass * (d_ + 1) + j] = field.of(exact[j]);
        });
        return slopes;
    }

    template <class Run>
    void each_pass(Run run) const {
        for (int pass = 0; pass < at_.passes(); ++pass)
            at_.fields[pass]->run([&](const auto& field) { run(field, pass); });
    }

    template <class T>
    void give_slopes(const Cone<T>& cone, const std::vector<T>& k, std::vector<Cone<T>>& children) {
        for (Cone<T>& child : children) child.slopes.resize(cone.slopes.size());
        each_pass([&](const auto& field, int pass) {
            for (int j = 0; j < d_; ++j) lifted_[j] = field.of(k[j]);
            const Lanes index = field.of(cone.index);
            const int first = pass * (d_ + 1);
            for (int i = 0, next = 0; i < d_; ++i)
                if (k[i])
                    exchange_slopes(field, cone.primal, d_, &cone.slopes[first], lifted_.data(), index, i,
                                    sign(k[i]) < 0, &children[next++].slopes[first]);
        });
    }

    // shift + slopes.coordinates, of weight 2.
    template <class Field, class T>
    Lanes exponent(const Field& field, const Lanes* slopes, const T* coordinates) const {
        return slopes[d_] + field.sum(d_, [&](int j) { return field.times(slopes[j], field.of(coordinates[j])); });
    }

    // Moves the cone by a lattice vector so that its bounds lie below its index; the shift makes up for it.
    template <class T>
    void move_to_origin(Cone<T>& cone) const {
        std::vector<T> moved(d_);
        for (int j = 0; j < d_; ++j) {
            T rest = cone.bounds()[j] % cone.index;
            moved[j] = cone.bounds()[j] - rest;
            cone.bounds()[j] = std::move(rest);
        }
        each_pass([&](const auto& field, int pass) {
            Lanes* const slopes = &cone.slopes[pass * (d_ + 1)];
            slopes[d_] = field.reduced(exponent(field, slopes, moved.data()));
        });
    }

    // Finishes a cone, splits it or leaves it on the pile, in the narrowest type that holds it.
    template <class T>
    void take(Cone<T> cone, std::vector<ConeTask>& pile) {
        const ConeCosts& costs = at_.costs(cone.primal);
        if (costs.stops_at(cone.index)) return finish(cone);
        if constexpr (!std::is_same_v<T, Word>) {
            move_to_origin(cone);
            const i64 bits = std::max(cone.rows.bits(), bit_length(cone.index));
            if (bits < kWordBits) return take(cone.template as<Word>(), pile);
            if (bits < kWideBits && std::is_same_v<T, Big>) return take(cone.template as<Wide>(), pile);
        }
        if (costs.of(cone.index) > kTaskSize)
            pile.emplace_back(std::move(cone));
        else
            split(cone, pile);
    }

    template <class T>
    void finish(const Cone<T>& cone) {
        const int index = int(convert<Word>(cone.index).raw);
        const double cost = at_.costs(cone.primal).of(Word(index));
        ++cones;
        work += cost;
        poll(i64(cost));
        if (index > 1) cone.primal ? group_.list_points(cone.rows, index) : group_.list_characters(cone.rows, index);
        for (int pass = 0; pass < at_.passes(); ++pass) {
            const Lanes* const slopes = &cone.slopes[pass * (d_ + 1)];
            Lanes corner;
            at_.fields[pass]->run([&](const auto& field) { corner = exponent(field, slopes, cone.bounds()); });
            add_constant_term(pass, index, cone.primal, slopes, corner, cone.sign);
        }
    }

    void add_constant_term(int pass, int index, bool primal, const Lanes* slopes, const Lanes& corner, int sign) {
        Fields& fields = *at_.fields[pass];
        const Fields::Constants& constants = *at_.constants[pass];
        Fraction& total = totals[pass];
        if (index == 1)
            fields.run(
                [&](const auto& field) { terms_.add_unimodular(field, constants, slopes, corner, sign, total); });
        else if (primal)
            fields.run(
                [&](const auto& field) { terms_.add_points(field, constants, group_, slopes, corner, sign, total); });
        else
            fields.run([&](const auto& field) {
                terms_.add_characters(field, fields, constants, group_, slopes, corner, sign, total);
            });
    }
};

}  // namespace lps
