// Exact arithmetic modulo four primes at once, on integers held in doubles, with vector instructions chosen at run
// time.
//
// The primes lie between 2^46 and 2^47. A value has weight w if it is at most w times its prime in size. Sums are exact
// up to weight 64. `times` takes factors whose weights multiply to at most 16; it and `reduced` give weight 1.
#pragma once

#include <array>

#include "numbers/integers.hpp"

#ifdef __FAST_MATH__
#error "residues are exact only if floating-point operations are done as written"
#endif

namespace lps {

constexpr int kLanes = 4, kPrimeBits = 47;
using Primes = std::array<u64, kLanes>;

struct alignas(32) Lanes {
    using Vector = double __attribute__((vector_size(8 * kLanes)));
    Vector v;

    Lanes() : v{} {}
    Lanes(double x) : v{x, x, x, x} {}
    Lanes(const Vector& vector) : v(vector) {}
    Lanes(const Lanes& other) : v(other.v) {}  // spelled out so that a copy is one vector move
    Lanes& operator=(const Lanes& other) {
        v = other.v;
        return *this;
    }

    friend Lanes operator+(const Lanes& a, const Lanes& b) { return a.v + b.v; }
    friend Lanes operator-(const Lanes& a, const Lanes& b) { return a.v - b.v; }
    friend Lanes operator*(const Lanes& a, const Lanes& b) { return a.v * b.v; }
    Lanes operator-() const { return -v; }
};

struct Moduli {
    Lanes prime, inverse;

    explicit Moduli(const Primes& primes) {
        for (int i = 0; i < kLanes; ++i) {
            prime.v[i] = double(primes[i]);
            inverse.v[i] = 1 / double(primes[i]);
        }
    }
};

// With kFused, products use the fused multiply-add, whose second use recovers what the first rounded away.
// Without it they use 64-bit words, one lane at a time.
template <bool kFused>
struct Modular : Moduli {
    explicit Modular(const Moduli& moduli) : Moduli(moduli) {}

    // a * b + c, for a result below 2^53 and, without kFused, such a product too.
    static Lanes multiply_add(const Lanes& a, const Lanes& b, const Lanes& c) {
        if constexpr (!kFused) return a * b + c;
        return Lanes::Vector{__builtin_fma(a.v[0], b.v[0], c.v[0]), __builtin_fma(a.v[1], b.v[1], c.v[1]),
                             __builtin_fma(a.v[2], b.v[2], c.v[2]), __builtin_fma(a.v[3], b.v[3], c.v[3])};
    }
    // a * b rounded to a near integer, for a product below 2^51.
    static Lanes nearest(const Lanes& a, const Lanes& b) { return multiply_add(a, b, 0x1.8p52) - 0x1.8p52; }

    Lanes reduced(const Lanes& a) const { return multiply_add(-nearest(a, inverse), prime, a); }

    Lanes times(const Lanes& a, const Lanes& b) const {
        const Lanes high = a * b, quotient = nearest(high, inverse);
        if constexpr (kFused) return multiply_add(-quotient, prime, high) + multiply_add(a, b, -high);
        Lanes rest;
        for (int i = 0; i < kLanes; ++i)
            rest.v[i] =
                double(i64(u64(i64(a.v[i])) * u64(i64(b.v[i])) - u64(i64(quotient.v[i])) * u64(i64(prime.v[i]))));
        return rest;
    }

    // term(0) + ... + term(count - 1), each of weight at most 2.
    template <class Term>
    Lanes sum(int count, Term term) const {
        Lanes total;
        for (int i = 0; i < count;) {
            for (const int end = std::min(count, i + 31); i < end; ++i) total = total + term(i);
            total = reduced(total);
        }
        return total;
    }

    Lanes power(Lanes base, u64 exponent) const {
        Lanes result = 1;
        for (; exponent; exponent >>= 1, base = times(base, base))
            if (exponent & 1) result = times(result, base);
        return result;
    }

    // The residues of an integer, of weight 1.
    Lanes of(Word a) const {
        if (a.magnitude() >> (kPrimeBits - 1) == 0) return double(a.raw);
        return reduced(times(double(a.raw >> 32), 0x1p32) + double(a.raw & 0xffffffff));
    }
    Lanes of(Wide a) const {
        return a.raw == i64(a.raw) ? of(Word(i64(a.raw))) : shifted_in(of(Word(i64(a.raw >> 64))), u64(a.raw));
    }
    Lanes of(const Big& a) const {
        Lanes size;
        for (int i = a.size() - 1; i >= 0; --i) size = shifted_in(size, a.limb(i));
        return sign(a) < 0 ? -size : size;
    }

private:
    Lanes shifted_in(const Lanes& high, u64 limb) const {
        return reduced(times(times(high, 0x1p32) + double(limb >> 32), 0x1p32) + double(limb & 0xffffffff));
    }
};

#if defined(__x86_64__)
#define LPS_FUSED_TARGET gnu::target("avx2,fma"),
inline bool has_fused_lanes() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
#elif defined(__aarch64__) || defined(__FP_FAST_FMA)
#define LPS_FUSED_TARGET
inline bool has_fused_lanes() { return true; }
#else
#define LPS_FUSED_TARGET
inline bool has_fused_lanes() { return false; }
#endif

template <class Run>
[[ LPS_FUSED_TARGET gnu::flatten, gnu::noinline ]] void run_fused(const Moduli& moduli, Run& run) {
    run(Modular<true>(moduli));
}

// Calls run(Modular). The fused variant is compiled, with all that it calls, for the vector instructions.
template <class Run>
void modulo(const Moduli& moduli, bool fused, Run run) {
    if (fused)
        run_fused(moduli, run);
    else
        run(Modular<false>(moduli));
}

}  // namespace lps
