// The operations on whole rows in which completion spends its time, for each integer type.
//
// Most bases have small entries, so a fourth type comes before Word: Short, of which one instruction takes eight. Its
// rows are filled up with zeros to the length `padded`.
#pragma once

#include <cstring>

#include "numbers/table.hpp"

namespace lps {

using Short = Checked<std::int16_t, std::uint16_t>;

inline u64 low_bits(Short a) { return u64(a.raw); }  // for RowSet

// The type of a weighted sum of entries.
template <class T>
using Degree = std::conditional_t<std::is_same_v<T, Short>, Word, T>;

// As `narrowest`, but Short is tried first.
template <class Run>
auto shortest(i64 bits, Run run) {
    try {
        if (bits < 15) return run(Short());
    } catch (const Overflow&) {
    }
    return narrowest(bits, run);
}

constexpr int kPackSize = 8;
using Pack = std::int16_t __attribute__((vector_size(2 * kPackSize)));

template <class T>
int padded(int width) {
    return std::is_same_v<T, Short> ? (width + kPackSize - 1) / kPackSize * kPackSize : width;
}

inline Pack load(const Short* entries) {
    Pack pack;
    std::memcpy(&pack, entries, sizeof pack);
    return pack;
}

inline void store(Short* entries, Pack pack) { std::memcpy(static_cast<void*>(entries), &pack, sizeof pack); }

inline Pack greater(Pack a, Pack b) { return a > b ? a : b; }
inline Pack lesser(Pack a, Pack b) { return a < b ? a : b; }

inline bool any_negative(Pack pack) {
    constexpr u64 kSignBits = 0x8000800080008000;
    u64 halves[2];
    std::memcpy(halves, &pack, sizeof pack);
    return (halves[0] | halves[1]) & kSignBits;
}

// Calls visit(column) for the positive entries among the first columns. They are few, and follow no pattern that a
// branch for each could learn, so their places are first gathered as bits.
template <class Visit>
void for_each_positive(const Short* row, int columns, Visit visit) {
    constexpr Pack kLaneBits = {1, 2, 4, 8, 16, 32, 64, 128};
    constexpr u64 kAddsLanes = 0x0001000100010001;  // a product with it has their sum in the top one
    for (int start = 0; start < columns; start += 64) {
        const int count = std::min(64, columns - start);
        u64 places = 0;
        for (int j = 0; j < count; j += kPackSize) {
            const Pack marks = (load(row + start + j) > 0) & kLaneBits;
            u64 halves[2];
            std::memcpy(halves, &marks, sizeof marks);
            places |= ((halves[0] | halves[1]) * kAddsLanes >> 48) << j;
        }
        for (places &= ~u64(0) >> (64 - count); places; places &= places - 1) visit(start + __builtin_ctzll(places));
    }
}

// The sum and the difference modulo 2^16.
using UnsignedPack = std::uint16_t __attribute__((vector_size(2 * kPackSize)));
inline Pack wrapped_sum(Pack a, Pack b) { return Pack(UnsignedPack(a) + UnsignedPack(b)); }
inline Pack wrapped_difference(Pack a, Pack b) { return Pack(UnsignedPack(a) - UnsignedPack(b)); }

template <class T>
void add_rows(T* sum, const T* u, const T* v, int size) {
    for (int j = 0; j < size; ++j) sum[j] = u[j] + v[j];
}

inline void add_rows(Short* sum, const Short* u, const Short* v, int size) {
    Pack wrapped{};
    for (int j = 0; j < size; j += kPackSize) {
        const Pack a = load(u + j), b = load(v + j), result = wrapped_sum(a, b);
        wrapped |= (a ^ result) & (b ^ result);
        store(sum + j, result);
    }
    if (any_negative(wrapped)) overflow();
}

template <class T>
void subtract_rows(T* difference, const T* u, const T* v, int size) {
    for (int j = 0; j < size; ++j) difference[j] = u[j] - v[j];
}

inline void subtract_rows(Short* difference, const Short* u, const Short* v, int size) {
    Pack wrapped{};
    for (int j = 0; j < size; j += kPackSize) {
        const Pack a = load(u + j), b = load(v + j), result = wrapped_difference(a, b);
        wrapped |= (a ^ b) & (a ^ result);
        store(difference + j, result);
    }
    if (any_negative(wrapped)) overflow();
}

template <class T>
void negate_row(T* row, int size) {
    for (int j = 0; j < size; ++j) row[j] = -row[j];
}

inline void negate_row(Short* row, int size) {
    Pack wrapped{};
    for (int j = 0; j < size; j += kPackSize) {
        const Pack a = load(row + j), result = wrapped_difference(Pack{}, a);
        wrapped |= a & result;
        store(row + j, result);
    }
    if (any_negative(wrapped)) overflow();
}

// Writes the greater of each two entries, and the entries in which v exceeds u with 0 for the others.
template <class T>
void compare_rows(T* maximum, T* excess, const T* u, const T* v, int size) {
    for (int j = 0; j < size; ++j) {
        const bool exceeds = v[j] > u[j];
        maximum[j] = exceeds ? v[j] : u[j];
        excess[j] = exceeds ? v[j] : T(0);
    }
}

inline void compare_rows(Short* maximum, Short* excess, const Short* u, const Short* v, int size) {
    for (int j = 0; j < size; j += kPackSize) {
        const Pack a = load(u + j), b = load(v + j);
        store(maximum + j, greater(a, b));
        store(excess + j, b & (b > a));
    }
}

// Whether both rows are negative in one of the first columns.
template <class T>
bool both_negative(const T* u, const T* v, int columns) {
    for (int j = 0; j < columns; ++j)
        if (sign(u[j]) < 0 && sign(v[j]) < 0) return true;
    return false;
}

inline bool both_negative(const Short* u, const Short* v, int columns) {
    constexpr Pack kLanes = {0, 1, 2, 3, 4, 5, 6, 7};
    Pack both{};
    int j = 0;
    for (; j + kPackSize <= columns; j += kPackSize) both |= load(u + j) & load(v + j);
    if (j < columns) both |= load(u + j) & load(v + j) & (kLanes < std::int16_t(columns - j));
    return any_negative(both);
}

}  // namespace lps
