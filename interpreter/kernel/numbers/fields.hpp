// Tables modulo four primes that all cones share: small inverses, roots of unity, and the series of their factors.
// They are filled when first asked for, and threads may share them.
#pragma once

#include <deque>
#include <map>
#include <memory>

#include "numbers/primes.hpp"

namespace lps {

using Series = std::vector<Lanes>;

// For a primitive root of unity z of some order, at index k: z^k, and 1 / (1 - z^k), or 1 for k = 0.
struct Roots {
    std::vector<Lanes> power, factor;
    mutable std::vector<std::atomic<const Series*>> series;

    explicit Roots(int order) : power(order), factor(order), series(order) {}
};

class Fields {
public:
    static constexpr int kLargestOrder = 1024;

    const Primes primes;
    const Moduli moduli;
    const bool fused;
    u64 order = kRichOrder;  // each field has the roots of unity whose order divides this

    Fields(const Primes& four, bool use_fused)
        : primes(four), moduli(four), fused(use_fused), roots_(kLargestOrder + 1) {
        for (u64 prime : primes) order = std::gcd(order, prime - 1);
        for (int i = 0; i < kLanes; ++i) generator_.v[i] = double(primitive_root_of_unity(primes[i]));
    }

    // The tables for four primes, kept for later counts. If `portable`, no vector instructions are asked for.
    static std::shared_ptr<Fields> shared(const Primes& four, bool portable) {
        static std::mutex mutex;
        static std::map<std::pair<Primes, bool>, std::shared_ptr<Fields>> kept;
        const std::lock_guard lock(mutex);
        if (kept.size() > 256) kept.clear();
        auto& fields = kept[{four, portable}];
        if (!fields) fields = std::make_shared<Fields>(four, !portable && has_fused_lanes());
        return fields;
    }

    template <class Run>
    void run(Run job) const {
        modulo(moduli, fused, job);
    }

    // What the constant term of a cone needs up to some dimension.
    struct Constants {
        Series inverse, inverse_factorial;
        Series todd;  // the series of 1 / (1 - e^u) + 1 / u - 1 / 2
    };

    const Constants& constants(int dimension) {
        const std::lock_guard lock(mutex_);
        return constants_for(dimension);
    }

    const Roots& roots(int of_order) {
        const Roots* const known = roots_[of_order].load(std::memory_order_acquire);
        return known ? *known : make_roots(of_order);
    }

    // At least `length` coefficients of the series of 1 / (1 - z^k e^u) - 1 / 2, for k > 0.
    const Lanes* series(const Roots& of, int k, int length) {
        const Series* const known = of.series[k].load(std::memory_order_acquire);
        return (known && int(known->size()) >= length ? *known : make_series(of, k, length)).data();
    }

private:
    std::mutex mutex_;
    Lanes generator_;
    std::vector<std::atomic<const Roots*>> roots_;
    std::deque<Roots> all_roots_;
    std::deque<Series> all_series_;
    std::deque<Constants> all_constants_;

    u64 primitive_root_of_unity(u64 prime) const {
        for (u64 base = 2;; ++base) {
            const u64 root = power_mod(base, (prime - 1) / order, prime);
            const auto is_lower = [&](u64 factor) {
                return order % factor == 0 && power_mod(root, order / factor, prime) == 1;
            };
            const u64 factors[] = {2, 3, 5, 7, 11, 13, 17, 19, 23};
            if (std::none_of(std::begin(factors), std::end(factors), is_lower)) return root;
        }
    }

    Lanes inverse_of(int number) const {
        Lanes result;
        for (int i = 0; i < kLanes; ++i) result.v[i] = double(inverse_mod(u64(number), primes[i]));
        return result;
    }

    // f = 1 / (1 - z e^u) - 1 / 2 solves f' = f^2 - 1 / 4. For z = 1, taking the pole out adds 2 to each divisor.
    Series riccati(const Lanes& first, int length, const Series& inverse, int extra) const {
        const Modular<false> field(moduli);
        Series f(length);
        f[0] = first;
        for (int n = 0; n + 1 < length; ++n) {
            const Lanes square = field.sum(n + 1, [&](int i) { return field.times(f[i], f[n - i]); });
            f[n + 1] = field.times(n ? square : square - inverse[4], inverse[n + 1 + extra]);
        }
        return f;
    }

    const Constants& constants_for(int dimension) {
        if (!all_constants_.empty() && int(all_constants_.back().todd.size()) > dimension) return all_constants_.back();
        const int length = 2 * dimension + 4;
        Constants made{{0}, {1}, {}};
        for (int n = 1; n < length + 3; ++n) {
            made.inverse.push_back(inverse_of(n));
            made.inverse_factorial.push_back(
                Modular<false>(moduli).times(made.inverse_factorial[n - 1], made.inverse[n]));
        }
        made.todd = riccati(0, length, made.inverse, 2);
        return all_constants_.emplace_back(std::move(made));
    }

    // The 1 - z^k multiply to the order, so one known inverse gives all of theirs.
    [[gnu::noinline]] const Roots& make_roots(int count) {
        const std::lock_guard lock(mutex_);
        if (const Roots* const known = roots_[count]) return *known;
        Roots& made = all_roots_.emplace_back(count);
        Lanes inverse = inverse_of(count);
        run([&](const auto& field) {
            const Lanes root = field.power(generator_, order / u64(count));
            Lanes product = made.power[0] = made.factor[0] = 1;
            for (int k = 1; k < count; ++k) {
                made.power[k] = field.times(made.power[k - 1], root);
                made.factor[k] = product;
                product = field.times(product, 1 - made.power[k]);
            }
            for (int k = count - 1; k > 0; --k) {
                made.factor[k] = field.times(made.factor[k], inverse);
                inverse = field.times(inverse, 1 - made.power[k]);
            }
        });
        roots_[count] = &made;
        return made;
    }

    [[gnu::noinline]] const Series& make_series(const Roots& of, int k, int length) {
        const std::lock_guard lock(mutex_);
        const Series* const known = of.series[k];
        if (known && int(known->size()) >= length) return *known;
        if (known) length = std::max(length, 3 * int(known->size()) / 2);
        const Series& inverse = constants_for(length).inverse;
        const Lanes first = Modular<false>(moduli).reduced(of.factor[k] - inverse[2]);
        const Series& made = all_series_.emplace_back(riccati(first, length, inverse, 0));
        of.series[k] = &made;
        return made;
    }
};

}  // namespace lps
