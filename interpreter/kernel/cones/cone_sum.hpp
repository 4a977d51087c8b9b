// The sum of the constant terms of many cones, on threads, in instalments.
#pragma once

#include "cones/decomposition.hpp"
#include "tasks/tasks.hpp"

namespace lps {

class ConeSum {
public:
    ConeSum(std::vector<u64> primes, std::vector<i64> direction, int jobs, bool portable)
        : primes_(std::move(primes)), at_(primes_, std::move(direction), portable), workers_(jobs) {}

    // Asks for the cones at all vertices of a polytope with tightened inequalities.
    ConeSum(const Table<Big>& inequalities, std::vector<u64> primes, std::vector<i64> direction, int jobs,
            bool portable)
        : ConeSum(std::move(primes), std::move(direction), jobs, portable) {
        inequalities_ = inequalities;
        tree_.emplace(inequalities, true);
        if (tree_->root) push(std::move(*tree_->root), pile_);
    }

    // Asks for the cone of as many independent inequalities as there are coordinates.
    void add_cone(int sign, Table<Big> inequalities) {
        tighten(inequalities);
        const AnyTableau apex = narrowest(inequalities.bits(), [&](auto zero) -> AnyTableau {
            return System(Table<decltype(zero)>(inequalities)).tableau(at_.dimension);
        });
        std::visit([&](const auto& vertex) { worker(0).add_vertex(vertex, inequalities, sign, pile_); }, apex);
    }

    // Asks for the cones at all vertices of a polytope, by their rays. The cones outlive the sum.
    ConeSum(const std::vector<TangentCone>& cones, std::vector<u64> primes, std::vector<i64> direction, int jobs,
            bool portable)
        : ConeSum(std::move(primes), std::move(direction), jobs, portable) {
        for (const TangentCone& cone : cones) pile_.emplace_back(Triangulating{&cone, nullptr});
    }

    const ConeCosts& primal_costs() const { return *at_.primal_costs; }
    bool is_degenerate() const { return total(workers_, &Decomposer::is_degenerate); }
    bool done() const { return pile_.empty(); }
    i64 cones() const { return total(workers_, &Decomposer::cones); }
    bool is_mostly_primal() const {
        return 2 * total(workers_, &Decomposer::primal_vertices) > total(workers_, &Decomposer::vertices);
    }

    // Works for about the allowance, and returns the work done.
    double advance(double allowance) {
        Progress progress("cones");
        progress.done = cones();
        return run_tasks(pile_, int(workers_.size()), allowance,
                         [&](ConeTask& task, int number, std::vector<ConeTask>& pile) {
                             Decomposer& own = worker(number);
                             const double work = own.work;
                             const i64 thousands = own.cones >> 10;
                             std::visit([&](auto& item) { step(own, item, pile); }, task);
                             if (own.cones >> 10 != thousands) progress.done += ((own.cones >> 10) - thousands) << 10;
                             return own.work - work;
                         });
    }

    // The work that the tasks in sight promise. Each vertex on the pile may lead to many more.
    double outlook() const {
        const double each_vertex =
            total(workers_, &Decomposer::promised) / double(std::max<i64>(total(workers_, &Decomposer::vertices), 1));
        double sum = 0;
        for (const ConeTask& task : pile_)
            sum += std::visit([&](const auto& item) { return cost(item, each_vertex); }, task);
        return sum;
    }

    // The sum modulo the product of the primes. None if a denominator vanished: the direction or a prime was unlucky.
    std::optional<Big> value() const {
        std::vector<u64> residues;
        for (std::size_t i = 0; i < primes_.size(); ++i) {
            const u64 prime = primes_[i];
            const auto lane = [&](const Lanes& x) {
                return u64(i64(x.v[i % kLanes]) % i64(prime) + i64(prime)) % prime;
            };
            u64 residue = 0;
            for (const auto& own : workers_) {
                if (!own) continue;
                const Fraction& part = own->totals[i / kLanes];
                if (!lane(part.denominator)) return std::nullopt;
                residue =
                    (residue + times_mod(lane(part.numerator), inverse_mod(lane(part.denominator), prime), prime)) %
                    prime;
            }
            residues.push_back(residue);
        }
        return from_residues(residues, primes_);
    }

private:
    std::vector<u64> primes_;
    Specialisation at_;
    std::vector<std::unique_ptr<Decomposer>> workers_;
    Table<Big> inequalities_;
    std::optional<BasisTree> tree_;
    std::vector<ConeTask> pile_;

    Decomposer& worker(int number) {
        if (!workers_[number]) workers_[number] = std::make_unique<Decomposer>(at_);
        return *workers_[number];
    }

    static void push(AnyTableau vertex, std::vector<ConeTask>& pile) {
        std::visit([&](auto& tableau) { pile.emplace_back(std::move(tableau)); }, vertex);
    }

    template <class T>
    void step(Decomposer& own, const Tableau<T>& vertex, std::vector<ConeTask>& pile) const {
        own.work += walking_cost(vertex);
        tree_->children(vertex, [&](AnyTableau child) { push(std::move(child), pile); });
        own.add_vertex(vertex, inequalities_, 1, pile);
    }
    template <class T>
    void step(Decomposer& own, const Cone<T>& cone, std::vector<ConeTask>& pile) const {
        own.split(cone, pile);
    }

    void step(Decomposer& own, Triangulating& task, std::vector<ConeTask>& pile) const {
        const TangentCone& cone = *task.cone;
        if (!task.walk) task.walk = std::make_unique<BasisWalk>(cone.rays, true);
        const auto basis = task.walk->next();
        if (!basis) return;
        pile.emplace_back(std::move(task));
        std::visit(
            [&](const auto& tableau) {
                own.work += walking_cost(tableau);
                own.add_primal(cone.part(tableau), pile);
            },
            *basis);
    }

    template <class Walk>
    double cost(const Walk&, double each_vertex) const {
        return 2 * each_vertex;
    }
    template <class T>
    double cost(const Cone<T>& cone, double) const {
        return at_.costs(cone.primal).of(cone.index);
    }
};

}  // namespace lps
