// Three integer types with one interface: Word (64 bits), Wide (128 bits) and Big. The first two throw Overflow
// instead of giving a wrong value, so a routine is written once as a template and run by `narrowest`.
//
// All have + - * / % (rounding towards zero), comparisons, a test for zero by `if (x)`, sign, abs, gcd, bit_length,
// floor_div, ceil_div, floor_mod, approximate, compare_products, ExactDivisor and convert<To>.
#pragma once

#include <cmath>
#include <type_traits>

#include "numbers/big.hpp"

namespace lps {

struct Overflow {};

[[noreturn, gnu::cold, gnu::noinline]] inline void overflow() { throw Overflow{}; }

template <class Raw, class Unsigned>
struct Checked {
    Raw raw;

    Checked() = default;
    constexpr Checked(Raw value) : raw(value) {}
    explicit operator bool() const { return raw != 0; }
    Unsigned magnitude() const { return raw < 0 ? 0 - Unsigned(raw) : Unsigned(raw); }

    friend Checked operator+(Checked a, Checked b) {
        Raw result;
        if (__builtin_add_overflow(a.raw, b.raw, &result)) overflow();
        return result;
    }
    friend Checked operator-(Checked a, Checked b) {
        Raw result;
        if (__builtin_sub_overflow(a.raw, b.raw, &result)) overflow();
        return result;
    }
    friend Checked operator*(Checked a, Checked b) {
        Raw result;
        if (__builtin_mul_overflow(a.raw, b.raw, &result)) overflow();
        return result;
    }
    friend Checked operator-(Checked a) { return Checked(0) - a; }
    friend Checked operator/(Checked a, Checked b) {
        if (b.raw == 1 || b.raw == -1) return a * b;
        // Many processors divide 32-bit numbers several times faster.
        return a.is_short() && b.is_short() ? Raw(std::int32_t(a.raw) / std::int32_t(b.raw)) : a.raw / b.raw;
    }
    friend Checked operator%(Checked a, Checked b) { return a.raw - (a / b).raw * b.raw; }
    Checked& operator+=(Checked other) { return *this = *this + other; }
    Checked& operator-=(Checked other) { return *this = *this - other; }
    Checked& operator*=(Checked other) { return *this = *this * other; }
    Checked operator<<(i64 bits) const {
        if (bits >= i64(8 * sizeof(Raw)) - 1) overflow();
        return *this * Checked(Raw(1) << bits);
    }

    friend bool operator==(Checked a, Checked b) { return a.raw == b.raw; }
    friend bool operator!=(Checked a, Checked b) { return a.raw != b.raw; }
    friend bool operator<(Checked a, Checked b) { return a.raw < b.raw; }
    friend bool operator>(Checked a, Checked b) { return a.raw > b.raw; }
    friend bool operator<=(Checked a, Checked b) { return a.raw <= b.raw; }
    friend bool operator>=(Checked a, Checked b) { return a.raw >= b.raw; }

    friend int sign(Checked a) { return (a.raw > 0) - (a.raw < 0); }
    friend Checked abs(Checked a) { return a.raw < 0 ? -a : a; }
    friend i64 bit_length(Checked a) {
        const u128 size = a.magnitude();
        return size >> 64 ? 128 - __builtin_clzll(u64(size >> 64)) : size ? 64 - __builtin_clzll(u64(size)) : 0;
    }
    friend Checked gcd(Checked a, Checked b) {
        while (b) a = std::exchange(b, a % b);
        return abs(a);
    }

private:
    bool is_short() const { return raw == std::int32_t(raw); }
};

using Word = Checked<i64, u64>;
using Wide = Checked<i128, u128>;

// The type to try after an overflow.
template <class T>
using Wider = std::conditional_t<std::is_same_v<T, Word>, Wide, Big>;

// How much slower than Word each integer type is, roughly.
template <class T>
constexpr double kSlowness = std::is_same_v<T, Word>   ? 1
                             : std::is_same_v<T, Wide> ? 5
                                                       : 25;

// The same value in another type; Overflow if it does not fit.
template <class To, class From>
To convert(const From& value) {
    if constexpr (std::is_same_v<To, From>) {
        return value;
    } else if constexpr (std::is_same_v<To, Big>) {
        return Big::from_wide(value.raw);
    } else {
        using Raw = decltype(To::raw);
        if (sizeof(To) < sizeof(From) && bit_length(value) >= i64(8 * sizeof(Raw))) overflow();
        if constexpr (std::is_same_v<From, Big>)
            return Raw(sign(value) * i128(u128(value.limb(1)) << 64 | value.limb(0)));
        else
            return Raw(value.raw);
    }
}

// Calls run(T()) with the narrowest type T in which it does not overflow, skipping those of fewer than `bits` bits.
// `run` must be safe to start again.
template <class Run>
auto narrowest(i64 bits, Run run) {
    try {
        if (bits < 63) return run(Word());
    } catch (const Overflow&) {
    }
    try {
        if (bits < 127) return run(Wide());
    } catch (const Overflow&) {
    }
    return run(Big());
}

template <class T>
T floor_div(const T& a, const T& b) {
    if constexpr (std::is_same_v<T, Big>) {
        auto [quotient, rest] = Big::divide(a, b);
        return sign(rest) * sign(b) < 0 ? quotient - 1 : quotient;
    } else {
        const T quotient = a / b;
        return quotient.raw - ((a.raw ^ b.raw) < 0 && quotient.raw * b.raw != a.raw);
    }
}

template <class T>
T ceil_div(const T& a, const T& b) {
    return -floor_div(-a, b);
}

// The residue in [0, modulus).
template <class T>
T floor_mod(const T& a, const T& modulus) {
    T rest = a % modulus;
    return sign(rest) < 0 ? rest + modulus : rest;
}

// mantissa * 2^exponent, for choices that need no exact value. The exponent is 0 for numbers of up to 128 bits.
struct Approximation {
    double mantissa;
    i64 exponent;

    double log2() const { return std::log2(std::fabs(mantissa)) + double(exponent); }
};

inline Approximation approximate(Word a) { return {double(a.raw), 0}; }
inline Approximation approximate(Wide a) { return {a.raw == i64(a.raw) ? double(i64(a.raw)) : double(a.raw), 0}; }
inline Approximation approximate(const Big& a) {
    const int low = std::max(a.size() - 2, 0);
    return {sign(a) * (double(a.limb(low + 1)) * 0x1p64 + double(a.limb(low))), i64(64) * low};
}

// A product of two Wides, in two's complement.
struct Quad {
    u128 low, high;

    Quad(u128 low_half, u128 high_half) : low(low_half), high(high_half) {}
    Quad(Wide a, Wide b) {
        const u128 x = u128(a.raw), y = u128(b.raw), bottom = u128(u64(x)) * u64(y);
        const u128 left = (x >> 64) * u64(y) + (bottom >> 64), right = u64(x) * (y >> 64) + u64(left);
        low = right << 64 | u64(bottom);
        high = (x >> 64) * (y >> 64) + (left >> 64) + (right >> 64) - (a.raw < 0 ? y : 0) - (b.raw < 0 ? x : 0);
    }
    Quad operator-(const Quad& other) const { return Quad(low - other.low, high - other.high - (low < other.low)); }
    int sign() const { return i128(high) < 0 ? -1 : (high | low) != 0; }
};

// The sign of a*b - c*d. It never overflows.
inline int compare_products(Word a, Word b, Word c, Word d) {
    const i128 left = i128(a.raw) * b.raw, right = i128(c.raw) * d.raw;
    return (left > right) - (left < right);
}
inline int compare_products(Wide a, Wide b, Wide c, Wide d) { return (Quad(a, b) - Quad(c, d)).sign(); }
inline int compare_products(const Big& a, const Big& b, const Big& c, const Big& d) {
    const int left = sign(a) * sign(b), right = sign(c) * sign(d);
    if (left != right || left == 0) return (left > right) - (left < right);
    const i64 excess = bit_length(a) + bit_length(b) - bit_length(c) - bit_length(d);
    return excess > 1 ? left : excess < -1 ? -left : compare(a * b, c * d);
}

// A positive number, prepared for divisions that are known to leave no remainder, as in fraction-free elimination.
// cross(a, b, c, d) is (a*b - c*d) / divisor, and overflows only if that result does not fit.
template <class T>
class ExactDivisor;

template <>
class ExactDivisor<Word> {
public:
    explicit ExactDivisor(Word divisor)
        : divisor_(divisor.raw),
          shift_(__builtin_ctzll(u64(divisor_))),
          inverse_(limbs::odd_inverse(u64(divisor_) >> shift_)) {}
    Word cross(Word a, Word b, Word c, Word d) const {
        const i128 dividend = i128(a.raw) * b.raw - i128(c.raw) * d.raw;
        const i64 quotient = i64(u64(dividend >> (shift_ & 63)) * inverse_);
        if (i128(quotient) * divisor_ != dividend) overflow();
        return quotient;
    }

private:
    i64 divisor_;
    int shift_;
    u64 inverse_;
};

template <>
class ExactDivisor<Wide> {
public:
    explicit ExactDivisor(Wide divisor)
        : divisor_(divisor),
          shift_(int(bit_length(Wide(divisor.raw & -divisor.raw))) - 1),
          inverse_(limbs::odd_inverse(u128(divisor.raw) >> shift_)) {}
    [[gnu::noinline]] Wide cross(Wide a, Wide b, Wide c, Wide d) const {
        const Quad dividend = Quad(a, b) - Quad(c, d);
        const Wide quotient = i128((dividend.low >> shift_ | dividend.high << 1 << (127 - shift_)) * inverse_);
        if ((Quad(quotient, divisor_) - dividend).sign()) overflow();
        return quotient;
    }

private:
    Wide divisor_;
    int shift_;
    u128 inverse_;
};

template <>
class ExactDivisor<Big> {
public:
    explicit ExactDivisor(const Big& divisor) : shift_(divisor.trailing_zeros()), odd_(divisor >> shift_) {}
    [[gnu::noinline]] Big cross(const Big& a, const Big& b, const Big& c, const Big& d) const {
        Big dividend = c && d ? a * b - c * d : a * b;
        return Big::divide_by_odd(shift_ ? dividend >> shift_ : std::move(dividend), odd_);
    }

private:
    i64 shift_;
    Big odd_;
};

}  // namespace lps
