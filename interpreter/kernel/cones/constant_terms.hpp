// What a moving cone adds to a count. The plain twin, constant_terms.py, has the contracts and the mathematics.
#pragma once

#include <map>

#include "cones/moving_cones.hpp"

namespace lps {

using BigRow = std::vector<Big>;

// A polynomial of the height of a cone's apex.
struct ConstantTerm {
    BigRow row;
    std::map<std::pair<Big, BigRow>, Big> floors;  // the factor of each divisor and numerator
    BigRow numerators;
    Big denominator;
};

class MovingTerms {
public:
    MovingTerms(BigRow direction, BigRow cumulants)
        : d_(int(direction.size())),
          direction_(std::move(direction)),
          cumulants_(std::move(cumulants)),
          binomials_(d_ + 1, d_ + 1) {
        for (int n = 0; n <= d_; ++n) {
            binomials_[n][0] = 1;
            for (int k = 1; k <= n; ++k) binomials_[n][k] = binomials_[n - 1][k - 1] + binomials_[n - 1][k];
        }
    }

    ConstantTerm of(const MovingCone& cone, const Big& index) const {
        poll(i64(d_) * d_);
        ConstantTerm term{BigRow(cone.bounds.width()), {}, {}, {}};
        BigRow slopes;
        for (int i = 0; i < d_; ++i) {
            slopes.push_back(dot(cone.generators[i], direction_.data(), d_));
            add_floor(term, BigRow(cone.bounds[i], cone.bounds[i] + cone.bounds.width()), index, slopes.back());
        }
        set_polynomial(term, cone.sign, slopes);
        return term;
    }

private:
    int d_;
    BigRow direction_, cumulants_;
    Table<Big> binomials_;

    static bool has_smaller_residues(const BigRow& first, const BigRow& second, const Big& divisor) {
        for (std::size_t place = 1; place <= first.size(); ++place) {
            const std::size_t j = place % first.size();  // the constant comes last
            const Big difference = floor_mod(first[j], divisor) - floor_mod(second[j], divisor);
            if (difference) return sign(difference) < 0;
        }
        return false;
    }

    // Adds factor * floor(row / divisor) to the height, in normal form.
    static void add_floor(ConstantTerm& term, BigRow row, Big divisor, Big factor) {
        const int width = int(row.size());
        const Big common = gcd(divisor, content(row.data() + 1, width - 1));
        for (Big& entry : row) entry = floor_div(entry, common);
        divisor = divisor / common;
        BigRow mirrored;
        for (const Big& entry : row) mirrored.push_back(-entry);
        mirrored[0] += divisor - Big(1);
        if (has_smaller_residues(mirrored, row, divisor)) {
            row = std::move(mirrored);
            factor = -factor;
        }
        const Big half = (divisor - Big(1)) / Big(2);
        for (int j = 0; j < width; ++j) {
            const Big whole = floor_div(j ? row[j] + half : row[j], divisor);
            term.row[j] += factor * whole;
            row[j] -= divisor * whole;
        }
        if (divisor > Big(1)) term.floors[{std::move(divisor), std::move(row)}] += factor;
    }

    void set_polynomial(ConstantTerm& term, int sign, const BigRow& slopes) const {
        BigRow sums(d_), moments{Big(1)};
        for (const Big& slope : slopes) {
            Big power = 1;
            for (int k = 0; k < d_; ++k) {
                power *= slope;
                sums[k] += power;
            }
        }
        for (int k = 0; k < d_; ++k) sums[k] *= cumulants_[k + 1];
        for (int n = 0; n < d_; ++n) {
            Big moment = 0;
            for (int k = 0; k <= n; ++k)
                if (sums[k]) moment += binomials_[n][k] * sums[k] * moments[n - k];
            moments.push_back(std::move(moment));
        }
        Big scale = sign;
        term.denominator = 1;
        for (int n = 0; n <= d_; ++n) {
            term.numerators.push_back(binomials_[d_][n] * moments[d_ - n] * scale);
            scale *= cumulants_[0];
            if (n) term.denominator *= -slopes[n - 1] * Big(n) * cumulants_[0];
        }
    }
};

}  // namespace lps
