// The primes modulo which cones are summed, and the way back to an integer. The plain twin is in todd.py.
#pragma once

#include <mutex>
#include <vector>

#include "numbers/lanes.hpp"
#include "tasks/polling.hpp"

namespace lps {

// The first primes are 1 modulo kRichOrder and all later ones modulo kPlainOrder, so their fields hold the roots of
// unity of most small orders.
constexpr u64 kPlainOrder = 16 * 9 * 5 * 7 * 11 * 13, kRichOrder = kPlainOrder * 2 * 3 * 5 * 17 * 19 * 23;

inline u64 times_mod(u64 a, u64 b, u64 modulus) { return u64(u128(a) * b % modulus); }

inline u64 power_mod(u64 base, u64 exponent, u64 modulus) {
    u64 result = 1;
    for (; exponent; exponent >>= 1, base = times_mod(base, base, modulus))
        if (exponent & 1) result = times_mod(result, base, modulus);
    return result;
}

// The inverse of a number that is not a multiple of the prime.
inline u64 inverse_mod(u64 value, u64 prime) {
    i64 a = i64(prime), b = i64(value), x = 0, y = 1;
    while (b) {
        const i64 quotient = a / b;
        a = std::exchange(b, a - quotient * b);
        x = std::exchange(y, x - quotient * y);
    }
    return u64(x < 0 ? x + i64(prime) : x);
}

// For odd numbers from 19 to 2^48, where these bases make the strong test a proof (Jaeschke).
inline bool is_prime(u64 number) {
    const int twos = __builtin_ctzll(number - 1);
    for (u64 base : {2, 3, 5, 7, 11, 13, 17}) {
        u64 value = power_mod(base, (number - 1) >> twos, number);
        if (value == 1) continue;
        for (int i = 1; i < twos && value != number - 1; ++i) value = times_mod(value, value, number);
        if (value != number - 1) return false;
    }
    return true;
}

// The primes first, ..., first + count - 1 of a fixed sequence without repeats.
inline std::vector<u64> nth_primes(std::size_t first, std::size_t count) {
    static std::mutex mutex;
    static std::vector<u64> known;
    static u64 order = kRichOrder, multiple = (u64(1) << kPrimeBits) / kRichOrder;
    const std::lock_guard lock(mutex);
    while (known.size() < first + count) {
        if (multiple * order >> (kPrimeBits - 1) == 0) {
            if (order == kPlainOrder) throw std::bad_alloc();  // ten million primes are in use
            order = kPlainOrder;
            multiple = (u64(1) << kPrimeBits) / order;
        }
        const u64 below = order * multiple--;
        if ((order == kRichOrder || below % kRichOrder) && is_prime(below + 1)) known.push_back(below + 1);
    }
    return {known.begin() + first, known.begin() + first + count};
}

// The least natural number with these residues (Garner). A prime may repeat.
inline Big from_residues(const std::vector<u64>& residues, const std::vector<u64>& primes) {
    const auto rest = [](const Big& number, u64 prime) {
        u64 result = 0;
        for (int i = number.size() - 1; i >= 0; --i) result = u64((u128(result) << 64 | number.limb(i)) % prime);
        return result;
    };
    Big value = 0, modulus = 1;
    for (std::size_t i = 0; i < primes.size(); ++i) {
        poll(i64(10) * modulus.size());
        const u64 prime = primes[i], unit = rest(modulus, prime);
        if (!unit) continue;
        value += modulus * i64(times_mod(residues[i] + prime - rest(value, prime), inverse_mod(unit, prime), prime));
        modulus *= i64(prime);
    }
    return value;
}

}  // namespace lps
