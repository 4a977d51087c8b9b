// Lawrence's formula for a volume, modulo primes. The plain twin, with the contract, is corner_sums.py.
//
// The generic form is an inequality that no vertex meets, so each tableau holds it in the slacks of its own basis.
#pragma once

#include "linear_programs/bases.hpp"
#include "numbers/primes.hpp"
#include "tasks/tasks.hpp"

namespace lps {

// A sum of fractions modulo a prime, with no inverse until the end. Products are Montgomery's: a·b / 2^64.
class FractionSum {
public:
    explicit FractionSum(u64 prime) : prime_(prime), inverse_(prime) {
        for (int i = 0; i < 5; ++i) inverse_ *= 2 - prime * inverse_;  // modulo 2^64, by Newton's method
    }

    u64 times(u64 a, u64 b) const {
        const u128 product = u128(a) * b;
        const u64 high = u64(product >> 64), excess = u64(u128(u64(product) * inverse_) * prime_ >> 64);
        return high - excess + (high < excess ? prime_ : 0);
    }

    template <class T>
    u64 residue(const T& number) const {
        if (bit_length(number) <= 60) return u64(convert<Word>(number).raw) + (sign(number) < 0 ? prime_ : 0);
        const Big size = abs(convert<Big>(number));
        u64 rest = 0;
        for (int i = size.size() - 1; i >= 0; --i) rest = u64((u128(rest) << 64 | size.limb(i)) % prime_);
        return sign(number) < 0 && rest ? prime_ - rest : rest;
    }

    void add(u64 above, u64 below) {
        above_ = times(above_, below) + times(above, below_);
        above_ -= above_ >= prime_ ? prime_ : 0;
        below_ = times(below_, below);
    }
    void add(const FractionSum& other) { add(other.above_, other.below_); }

    // The sum divided by 2^64, since each denominator has had one product more than its numerator.
    std::optional<u64> value() const {
        if (!below_) return std::nullopt;
        return times_mod(times(above_, 1), inverse_mod(below_, prime_), prime_);
    }

private:
    u64 prime_, inverse_, above_ = 0, below_ = 1;
};

template <class T>
void add_corner(const Tableau<T>& vertex, std::vector<FractionSum>& sums) {
    const T* const form = vertex.rows[vertex.row_of(0)];
    for (FractionSum& sum : sums) {
        const u64 height = sum.residue(-form[0]);
        u64 above = height, below = sum.times(sum.residue(vertex.denominator), sum.residue(form[1]));
        for (int j = 2; j < vertex.width(); ++j) {
            above = sum.times(above, height);
            below = sum.times(below, sum.residue(form[j]));
        }
        sum.add(above, below);
    }
}

inline std::optional<std::vector<u64>> corner_sums(const Table<Big>& rows, const std::vector<u64>& primes, int jobs) {
    const BasisTree tree(rows, false);
    if (!tree.root || rows.width() < 2 || jobs < 1) throw std::invalid_argument("there is no polytope or no thread");
    Progress progress("cones");
    std::vector<std::vector<FractionSum>> sums(jobs, std::vector<FractionSum>(primes.begin(), primes.end()));
    std::vector<AnyTableau> pile{*tree.root};
    run_tasks(pile, jobs, HUGE_VAL, [&](const AnyTableau& task, int thread, std::vector<AnyTableau>& more) {
        const auto visit = [&](const auto& vertex) {
            if (vertex.has_lines() || vertex.row_of(0) == vertex.kNone) not_bounded();
            tree.children(vertex, [&](AnyTableau child) { more.push_back(std::move(child)); });
            add_corner(vertex, sums[thread]);
            return walking_cost(vertex) + 4.0 * primes.size() * vertex.width();
        };
        ++progress.done;
        return std::visit(visit, task);
    });
    std::vector<u64> result;
    for (std::size_t k = 0; k < primes.size(); ++k) {
        for (int thread = 1; thread < jobs; ++thread) sums[0][k].add(sums[thread][k]);
        const auto value = sums[0][k].value();
        if (!value) return std::nullopt;
        result.push_back(*value);
    }
    return result;
}

}  // namespace lps
