// The constant terms of simplicial cones of small index, summed modulo four primes. The plain twin is todd.py.
//
// Along x = exp(t * direction) a lattice point with coordinates c in its cone gives exp(t * (shift + slopes.c)). The
// poles at t = 0 cancel over the cones of a polytope, so its count is the sum of their constant terms. Each factor
// 1 / (1 - z e^u) is written as e^(-u/2) times the rest, whose logarithmic derivative is in the tables of fields.hpp.
#pragma once

#include "cones/cone_group.hpp"
#include "numbers/fields.hpp"

namespace lps {

// A sum is kept as one fraction, so that no cone needs an inverse.
struct Fraction {
    Lanes numerator = 0, denominator = 1;

    template <class Field>
    void add(const Field& field, const Lanes& above, const Lanes& below) {
        numerator = field.times(numerator, below) + field.times(above, denominator);
        denominator = field.times(denominator, below);
    }
};

// Working space for one thread. `corner` is the exponent at the lower bounds of the cone, of weight at most 2.
class ConstantTerms {
public:
    explicit ConstantTerms(int dimension)
        : d_(dimension),
          space_(std::size_t(d_ + 1) * (d_ + 8)),
          scaled_(&space_[0]),
          running_(scaled_ + d_ + 1),
          logarithm_(running_ + d_ + 1),
          series_(logarithm_ + d_ + 1),
          todd_(series_ + d_ + 1),
          high_(todd_ + d_ + 1),
          low_(high_ + d_ + 1),
          powers_(low_ + d_ + 1),
          factor_series_(d_) {}

    template <class Field>
    void add_unimodular(const Field& field, const Fields::Constants& constants, const Lanes* slopes,
                        const Lanes& corner, int sign, Fraction& total) {
        const Lanes below = prepare(field, constants, slopes), middle = centred(field, constants, slopes, corner);
        const Lanes above = todd_at(field, middle);
        total.add(field, sign > 0 ? above : -above, below);
    }

    // A cone of rays: one unimodular term for each point of its parallelepiped, all with the same denominator.
    template <class Field>
    void add_points(const Field& field, const Fields::Constants& constants, const ConeGroup& group, const Lanes* slopes,
                    const Lanes& corner, int sign, Fraction& total) {
        for (int j = 0; j < d_; ++j) {
            scaled_[j] = field.times(slopes[j], group.order);
            high_[j] = field.nearest(slopes[j], 0x1p-24);
            low_[j] = slopes[j] - high_[j] * 0x1p24;
        }
        const Lanes below = prepare(field, constants, scaled_), middle = centred(field, constants, scaled_, corner);
        Lanes above;
        for (int first = 0; first < group.count; first += kBlock) {
            const int count = std::min(kBlock, group.count - first);
            exponents(field, group, first, count, middle);
            above = field.reduced(above + todd_at_block(field, count));
        }
        total.add(field, sign > 0 ? above : -above, below);
    }

    // A cone of normals: the mean over its characters k of z^(k.bounds) / product of (1 - z^k_j exp(t * slope_j)).
    // Only the k_j that are 0 give a pole, so most characters need no series at all.
    template <class Field>
    void add_characters(const Field& field, Fields& fields, const Fields::Constants& constants, const ConeGroup& group,
                        const Lanes* slopes, const Lanes& corner, int sign, Fraction& total) {
        const Roots& roots = fields.roots(group.order);
        const Lanes below = prepare(field, constants, slopes), middle = centred(field, constants, slopes, corner);
        Lanes without_poles, with_poles = todd_at(field, middle);
        known_powers_ = 0;
        for (int first = 1; first < group.count; first += kBlock) {
            const int count = std::min(kBlock, group.count - first);
            multiply_factors(field, roots, group, first, count);
            for (int i = 0; i < count; ++i) {
                const int k = first + i;
                const Lanes phase = roots.power[group.column(d_)[k]];
                Lanes mirrored;  // the negative of k differs by this phase, and by the sign of t in its series
                if (k >= group.paired_begin && k < group.paired_end) mirrored = roots.power[group.column(d_ + 1)[k]];
                if ((d_ - poles_[i]) % 2) mirrored = -mirrored;
                if (poles_[i] == 0) {
                    without_poles = without_poles + field.times(value_[i], phase + mirrored);
                    continue;
                }
                extend_powers(field, constants, slopes, middle, poles_[i]);
                const Lanes term =
                    residue(field, fields, constants, roots, group, k, poles_[i], slopes, phase, mirrored);
                with_poles = with_poles + field.times(value_[i], term);
            }
            without_poles = field.reduced(without_poles);
            with_poles = field.reduced(with_poles);
        }
        const Lanes above = with_poles + field.times(without_poles, below);
        total.add(field, sign > 0 ? above : -above, field.times(below, group.order));
    }

private:
    static constexpr int kBlock = 32;  // independent products that hide each other's latency

    int d_, known_powers_ = 0;
    std::vector<Lanes> space_;
    Lanes *scaled_, *running_, *logarithm_, *series_, *todd_, *high_, *low_, *powers_;
    std::vector<const Lanes*> factor_series_;
    Lanes exponent_[kBlock], square_[kBlock], value_[kBlock];
    std::uint16_t poles_[kBlock];

    template <class Field>
    Lanes centred(const Field& field, const Fields::Constants& constants, const Lanes* slopes,
                  const Lanes& corner) const {
        return corner - field.times(field.sum(d_, [&](int j) { return slopes[j]; }), constants.inverse[2]);
    }

    // series_[0..length] from its logarithmic derivative, both in powers of t^step.
    template <class Field>
    void exponentiate(const Field& field, const Fields::Constants& constants, int length, int step) {
        series_[0] = 1;
        for (int n = 1; n <= length; ++n) {
            const Lanes lower =
                field.sum(n - 1, [&](int i) { return field.times(logarithm_[n - 1 - i], series_[i + 1]); });
            series_[n] = n * step > 1 ? field.times(lower + logarithm_[n], constants.inverse[n * step]) : logarithm_[n];
        }
    }

    // The constant term of exp(t * y) / product of (1 - exp(t * slope)) is an even or odd polynomial in the centred y,
    // over the product of the negated slopes. Leaves its coefficients in todd_, highest first, and returns that
    // product.
    template <class Field>
    Lanes prepare(const Field& field, const Fields::Constants& constants, const Lanes* slopes) {
        Lanes* const squares = powers_;
        Lanes product[2] = {d_ % 2 ? -1 : 1, 1};
        for (int j = 0; j < d_; ++j) {
            running_[j] = squares[j] = field.times(slopes[j], slopes[j]);
            product[0] = std::exchange(product[1], field.times(product[0], slopes[j]));
        }
        for (int n = 1; 2 * n <= d_; ++n) {
            const Lanes sum = field.sum(d_, [&](int j) {
                if (n > 1) running_[j] = field.times(running_[j], squares[j]);
                return running_[j];
            });
            logarithm_[n] = field.times(sum, constants.todd[2 * n - 1]);
        }
        exponentiate(field, constants, d_ / 2, 2);
        for (int n = 0; 2 * n <= d_; ++n) todd_[n] = field.times(series_[n], constants.inverse_factorial[d_ - 2 * n]);
        return field.times(product[0], product[1]);
    }

    // The polynomial at a point of weight at most 4; the value has weight 2.
    template <class Field>
    Lanes todd_at(const Field& field, const Lanes& y) const {
        const Lanes square = field.times(y, y);
        Lanes value = todd_[0];
        for (int n = 1; 2 * n <= d_; ++n) value = field.times(value, square) + todd_[n];
        return d_ % 2 ? field.times(value, y) : value;
    }

    // The sum of the polynomial over exponent_.
    template <class Field>
    Lanes todd_at_block(const Field& field, int count) {
        for (int i = 0; i < count; ++i) {
            square_[i] = field.times(exponent_[i], exponent_[i]);
            value_[i] = todd_[0];
        }
        for (int n = 1; 2 * n <= d_; ++n) {
            const Lanes coefficient = todd_[n];
            for (int i = 0; i < count; ++i) value_[i] = field.times(value_[i], square_[i]) + coefficient;
        }
        return field.sum(count, [&](int i) { return d_ % 2 ? field.times(value_[i], exponent_[i]) : value_[i]; });
    }

    // middle + slopes.point for a block of points. With the slopes cut into halves, these sums are exact as they are.
    template <class Field>
    void exponents(const Field& field, const ConeGroup& group, int first, int count, const Lanes& middle) {
        const Lanes start = field.reduced(middle);
        for (int i = 0; i < count; i += 4) {
            Lanes high[4], low[4];
            for (int j = 0; j < d_; ++j) {
                const ConeGroup::Entry* const entries = group.column(j) + first + i;
                const Lanes::Vector four{double(entries[0]), double(entries[1]), double(entries[2]),
                                         double(entries[3])};
                for (int n = 0; n < 4; ++n) {
                    high[n] = field.multiply_add(four[n], high_[j], high[n]);
                    low[n] = field.multiply_add(four[n], low_[j], low[n]);
                }
            }
            for (int n = 0; n < 4; ++n) exponent_[i + n] = field.reduced(field.times(high[n], 0x1p24) + low[n] + start);
        }
    }

    // For a block of characters: the product of the 1 / (1 - z^k_j) in value_, and the number of k_j that are 0.
    template <class Field>
    void multiply_factors(const Field& field, const Roots& roots, const ConeGroup& group, int first, int count) {
        const Lanes* const factor = roots.factor.data();
        std::uint16_t poles[kBlock] = {};
        for (int j = 0; j < d_; ++j) {
            const ConeGroup::Entry* const k = group.column(j) + first;
            for (int i = 0; i < kBlock; ++i) poles[i] += k[i] == 0;
            if (j == 0)
                for (int i = 0; i < count; ++i) value_[i] = factor[k[i]];
            else
                for (int i = 0; i < count; ++i) value_[i] = field.times(value_[i], factor[k[i]]);
        }
        std::copy_n(poles, kBlock, poles_);
    }

    // Row n - 1 of powers_ has the n-th powers of the slopes; running_[n] is middle^n, and scaled_[n] that over n!.
    template <class Field>
    void extend_powers(const Field& field, const Fields::Constants& constants, const Lanes* slopes, const Lanes& middle,
                       int degree) {
        for (int& n = known_powers_; n < degree; ++n) {
            if (n == 0) running_[0] = scaled_[0] = 1;
            for (int j = 0; j < d_; ++j)
                powers_[n * d_ + j] = n ? field.times(powers_[(n - 1) * d_ + j], slopes[j]) : slopes[j];
            running_[n + 1] = field.times(running_[n], middle);
            scaled_[n + 1] = field.times(running_[n + 1], constants.inverse_factorial[n + 1]);
        }
    }

    // What a character with poles and its negative add to the numerator, but for the factor in value_.
    template <class Field>
    Lanes residue(const Field& field, Fields& fields, const Fields::Constants& constants, const Roots& roots,
                  const ConeGroup& group, int character, int poles, const Lanes* slopes, const Lanes& phase,
                  const Lanes& mirrored) {
        Lanes product[2] = {(d_ - poles) % 2 ? -1 : 1, 1};
        for (int j = 0; j < d_; ++j) {
            const int k = group.column(j)[character];
            factor_series_[j] = k ? fields.series(roots, k, poles) : constants.todd.data();
            if (k) product[0] = std::exchange(product[1], field.times(product[0], slopes[j]));
        }
        for (int n = 0; n < poles; ++n)
            logarithm_[n + 1] =
                field.sum(d_, [&](int j) { return field.times(factor_series_[j][n], powers_[n * d_ + j]); });
        exponentiate(field, constants, poles, 1);
        const auto part = [&](int parity) {
            return field.sum((poles - parity) / 2 + 1, [&](int i) {
                return field.times(series_[2 * i + parity], scaled_[poles - 2 * i - parity]);
            });
        };
        return field.times(field.times(part(0), phase + mirrored) + field.times(part(1), phase - mirrored),
                           field.times(product[0], product[1]));
    }
};

}  // namespace lps
