// Natural numbers as arrays of 64-bit limbs, least significant first: the loops under the big integer.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lps {

using u64 = std::uint64_t;
using i64 = std::int64_t;
using u128 = unsigned __int128;
using i128 = __int128;

namespace limbs {

// result = a + b for n >= m limbs; returns the carry. The result may be either operand.
inline u64 add(u64* result, const u64* a, int n, const u64* b, int m) {
    u64 carry = 0;
    for (int i = 0; i < n; ++i) {
        const u128 sum = u128(a[i]) + (i < m ? b[i] : 0) + carry;
        result[i] = u64(sum);
        carry = u64(sum >> 64);
    }
    return carry;
}

// result = a - b for a >= b. The result may be either operand.
inline void subtract(u64* result, const u64* a, int n, const u64* b, int m) {
    u64 borrow = 0;
    for (int i = 0; i < n; ++i) {
        const u128 difference = u128(a[i]) - (i < m ? b[i] : 0) - borrow;
        result[i] = u64(difference);
        borrow = u64(difference >> 64) & 1;
    }
}

// The sign of a - b, both without leading zeros.
inline int compare(const u64* a, int n, const u64* b, int m) {
    if (n != m) return n < m ? -1 : 1;
    while (n-- > 0)
        if (a[n] != b[n]) return a[n] < b[n] ? -1 : 1;
    return 0;
}

// result += factor * a on n limbs; returns the carry.
inline u64 add_multiple(u64* result, const u64* a, int n, u64 factor) {
    u64 carry = 0;
    for (int i = 0; i < n; ++i) {
        const u128 product = u128(a[i]) * factor;
        u64 low = u64(product), high = u64(product >> 64);
        high += __builtin_add_overflow(low, result[i], &low);
        high += __builtin_add_overflow(low, carry, &low);
        result[i] = low;
        carry = high;
    }
    return carry;
}

// result -= factor * a on n limbs; returns the borrow.
inline u64 subtract_multiple(u64* result, const u64* a, int n, u64 factor) {
    u64 borrow = 0;
    for (int i = 0; i < n; ++i) {
        const u128 product = u128(a[i]) * factor;
        u64 low, high = u64(product >> 64);
        high += __builtin_sub_overflow(result[i], u64(product), &low);
        high += __builtin_sub_overflow(low, borrow, &low);
        result[i] = low;
        borrow = high;
    }
    return borrow;
}

// Long division (Knuth's algorithm D). The divisor has m limbs and its top bit set; `rest` has n + 1 limbs, the top
// one less than the divisor's. Leaves n - m + 1 limbs in `quotient` and the remainder in `rest`.
inline void divide(u64* quotient, u64* rest, int n, const u64* divisor, int m) {
    const u64 top = divisor[m - 1];
    for (int j = n - m; j >= 0; --j) {
        u64 digit = rest[j + m] >= top ? ~u64(0) : u64((u128(rest[j + m]) << 64 | rest[j + m - 1]) / top);
        rest[j + m] -= subtract_multiple(rest + j, divisor, m, digit);
        for (; rest[j + m] != 0; --digit) rest[j + m] += add(rest + j, rest + j, m, divisor, m);
        quotient[j] = digit;
    }
}

// The inverse of an odd number modulo 2^64 or 2^128, by Newton's iteration.
template <class Unsigned>
Unsigned odd_inverse(Unsigned odd) {
    Unsigned inverse = (3 * odd) ^ 2;
    for (std::size_t bits = 5; bits < 8 * sizeof(Unsigned); bits *= 2) inverse *= 2 - odd * inverse;
    return inverse;
}

}  // namespace limbs
}  // namespace lps
