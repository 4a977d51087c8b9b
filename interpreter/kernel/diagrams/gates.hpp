// The gates of a circuit on integers, and the span of a gate's values. The plain twin is gates.py.
//
// Nothing here checks for overflow: the caller has seen that no gate and no partial sum can reach 2^61.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "numbers/primes.hpp"

namespace lps::diagrams {

// In the order of kOperationNames.
enum Operation {
    kVariable,
    kLinear,
    kProduct,
    kPower,
    kQuotient,
    kRemainder,
    kMaximum,
    kMinimum,
    kNonnegative,
    kZero,
    kElement,
    kTable,
    kAmong,
    kDistinct,
    kGcd,
    kRoot,
    kPrime,
    kClamp,
    kBit,
    kCommonBits,
    kAllBits
};

inline constexpr const char* kOperationNames[] = {
    "variable", "linear",      "product", "power",   "quotient", "remainder",   "maximum",
    "minimum",  "nonnegative", "zero",    "element", "table",    "among",       "distinct",
    "gcd",      "root",        "prime",   "clamp",   "bit",      "common_bits", "all_bits"};

inline constexpr int kMaskBits = 60;

struct Span {
    i64 low, high;

    bool is_point() const { return low == high; }
    bool holds(i64 value) const { return low <= value && value <= high; }
    bool operator==(const Span& other) const { return low == other.low && high == other.high; }
};

struct Gate {
    Operation operation;
    std::vector<int> operands;
    std::vector<i64> numbers;
    Span extremes{0, 0};  // of the numbers
};

inline i64 floor_quotient(i64 a, i64 b) {
    if (b == 1) return a;
    if (u64(a | b) >> 32 == 0) return std::uint32_t(a) / std::uint32_t(b);  // several times faster
    return a / b - (a % b != 0 && (a < 0) != (b < 0));
}

inline i64 ceiling_quotient(i64 a, i64 b) { return -floor_quotient(-a, b); }

inline i64 floor_remainder(i64 a, i64 b) { return a - b * floor_quotient(a, b); }

template <class Integer>
Integer raised(Integer base, i64 exponent) {
    Integer result = base;
    for (i64 i = 1; i < exponent; ++i) result *= base;
    return result;
}

// The greatest integer whose power is at most a number that is not negative.
inline i64 floor_root(i64 number, i64 exponent) {
    i64 root = i64(exponent == 2 ? std::sqrt(double(number)) : std::pow(double(number), 1.0 / double(exponent)));
    while (raised(i128(root), exponent) > number) --root;
    while (raised(i128(root + 1), exponent) <= number) ++root;
    return root;
}

// The strong test to these bases is a proof below 2^64 (Sorenson and Webster).
inline bool is_prime_number(i64 number) {
    constexpr i64 kBases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    if (number < 2) return false;
    for (const i64 base : kBases)
        if (number % base == 0) return number == base;
    const int twos = __builtin_ctzll(number - 1);
    for (const i64 base : kBases) {
        if (base == 11 && number < 3215031751) break;  // the least that passes the first four
        u64 value = power_mod(base, (number - 1) >> twos, number);
        if (value == 1) continue;
        for (int i = 1; i < twos && i64(value) != number - 1; ++i) value = times_mod(value, value, number);
        if (i64(value) != number - 1) return false;
    }
    return true;
}

inline Span hull(i64 a, i64 b, i64 c, i64 d) { return {std::min({a, b, c, d}), std::max({a, b, c, d})}; }

inline Span exactly(i64 value) { return {value, value}; }

inline Span table_span(const Gate& gate, Span index) {
    constexpr i64 kLongestScan = 256;  // a longer one costs more than the branches that it may save
    if (index.high - index.low > kLongestScan) return gate.extremes;
    const auto start = gate.numbers.begin();
    const auto [least, most] = std::minmax_element(start + index.low, start + index.high + 1);
    return {*least, *most};
}

inline Span gcd_span(Span a, Span b) {
    if (a.is_point() && b.is_point()) return exactly(std::gcd(a.low, b.low));
    const i64 first = std::max(-a.low, a.high), second = std::max(-b.low, b.high);
    if (a.holds(0)) return b.holds(0) ? Span{0, std::max(first, second)} : Span{1, second};
    return {1, b.holds(0) ? first : std::min(first, second)};
}

template <class At>
Span distinct_span(const Gate& gate, At at) {
    bool are_known = true;
    for (std::size_t i = 0; i < gate.operands.size(); ++i) {
        const Span own = at(gate.operands[i]);
        are_known &= own.is_point();
        for (std::size_t j = 0; j < i && own.is_point(); ++j)
            if (own == at(gate.operands[j])) return {0, 0};
    }
    return {are_known, 1};
}

template <class At>
Span linear_span(const Gate& gate, At at) {
    Span sum = exactly(gate.numbers[0]);
    for (std::size_t i = 0; i < gate.operands.size(); ++i) {
        const Span term = at(gate.operands[i]);
        const i64 first = gate.numbers[i + 1] * term.low, second = gate.numbers[i + 1] * term.high;
        sum.low += std::min(first, second);
        sum.high += std::max(first, second);
    }
    return sum;
}

// Bounds on a gate, where at(operand) gives those of an operand. They are exact if each operand has one value.
template <class At>
[[gnu::always_inline]] inline Span span_of(const Gate& gate, At at) {
    if (gate.operation == kLinear) return linear_span(gate, at);
    Span a = at(gate.operands.front());
    const Span b = at(gate.operands.back());
    switch (gate.operation) {
        case kNonnegative:
            return {a.low >= 0, a.high >= 0};
        case kZero:
            return {a == exactly(0), a.holds(0)};
        case kProduct:
            return hull(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
        case kPower: {
            const i64 first = raised(a.low, gate.numbers[0]), second = raised(a.high, gate.numbers[0]);
            return hull(first, second, first, a.holds(0) ? 0 : first);
        }
        case kQuotient:
            if (b.is_point()) return {floor_quotient(a.low, b.low), floor_quotient(a.high, b.low)};
            return {floor_quotient(a.low, a.low < 0 ? b.low : b.high),
                    floor_quotient(a.high, a.high < 0 ? b.high : b.low)};
        case kRemainder:
            if (b.is_point()) {
                const i64 first = floor_remainder(a.low, b.low);
                if (first + (a.high - a.low) < b.low) return {first, first + (a.high - a.low)};
            }
            return {0, a.low >= 0 ? std::min(a.high, b.high - 1) : b.high - 1};
        case kMaximum:
            for (const int operand : gate.operands)
                a = {std::max(a.low, at(operand).low), std::max(a.high, at(operand).high)};
            return a;
        case kMinimum:
            for (const int operand : gate.operands)
                a = {std::min(a.low, at(operand).low), std::min(a.high, at(operand).high)};
            return a;
        case kElement: {
            Span all = at(gate.operands[1 + a.low]);
            for (i64 index = a.low + 1; index <= a.high; ++index) {
                const Span option = at(gate.operands[1 + index]);
                all = {std::min(all.low, option.low), std::max(all.high, option.high)};
            }
            return all;
        }
        case kTable:
            return table_span(gate, a);
        case kAmong: {
            const auto first = std::lower_bound(gate.numbers.begin(), gate.numbers.end(), a.low);
            const i64 inside = std::upper_bound(first, gate.numbers.end(), a.high) - first;
            return {inside > a.high - a.low, inside > 0};
        }
        case kDistinct:
            return distinct_span(gate, at);
        case kGcd:
            return gcd_span(a, b);
        case kRoot:
            return {floor_root(std::max<i64>(a.low, 0), 2), floor_root(std::max<i64>(a.high, 0), 2)};
        case kPrime:
            return a.is_point() ? exactly(is_prime_number(a.low)) : Span{0, a.high > 1};
        default:  // the other gates are made only for the layers of a diagram, which compute them themselves
            return a;
    }
}

}  // namespace lps::diagrams
