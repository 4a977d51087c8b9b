// What bounds on a gate say about its operands. The plain twin is narrowing.py.
#pragma once

#include "diagrams/gates.hpp"

namespace lps::diagrams {

// Beyond the value of any gate.
inline constexpr i64 kFar = i64(1) << 62;

// False if no value is left.
inline bool cut(Span& span, i64 low, i64 high) {
    span = {std::max(span.low, low), std::min(span.high, high)};
    return span.low <= span.high;
}

inline i64 saturated(i128 value) { return i64(std::clamp<i128>(value, -kFar, kFar)); }

// Whether a term of a sum can move further than the sum may rise above its least value, or fall below its greatest.
inline bool is_too_wide(Span term, i64 factor, i64 rise, i64 fall) {
    return std::abs(factor) * (term.high - term.low) > std::min(rise, fall);
}

inline bool narrow_term(Span& term, i64 factor, i64 rise, i64 fall) {
    const i64 up = floor_quotient(factor > 0 ? rise : fall, std::abs(factor));
    const i64 down = floor_quotient(factor > 0 ? fall : rise, std::abs(factor));
    return cut(term, term.high - down, term.low + up);
}

inline bool narrow_linear(const Gate& gate, Span wanted, Span* spans) {
    const Span sum = linear_span(gate, [&](int operand) { return spans[operand]; });
    const i64 rise = wanted.high - sum.low, fall = sum.high - wanted.low;
    if (rise < 0 || fall < 0) return false;
    for (std::size_t i = 0; i < gate.operands.size(); ++i) {
        Span& term = spans[gate.operands[i]];
        const i64 factor = gate.numbers[i + 1];
        if (is_too_wide(term, factor, rise, fall) && !narrow_term(term, factor, rise, fall)) return false;
    }
    return true;
}

inline bool narrow_factor(Span& factor, Span other, Span wanted) {
    if (other.holds(0)) return true;
    if (other.low < 0) return narrow_factor(factor, {-other.high, -other.low}, {-wanted.high, -wanted.low});
    return cut(factor, ceiling_quotient(wanted.low, wanted.low < 0 ? other.low : other.high),
               floor_quotient(wanted.high, wanted.high < 0 ? other.high : other.low));
}

inline bool narrow_base(Span& base, i64 exponent, Span wanted) {
    const auto least_reaching = [&](i64 value) {
        return value > 0 ? floor_root(value - 1, exponent) + 1 : -floor_root(-value, exponent);
    };
    if (exponent % 2) return cut(base, least_reaching(wanted.low), -least_reaching(-wanted.high));
    const i64 outer = floor_root(wanted.high, exponent), inner = least_reaching(wanted.low);
    return cut(base, base.low > -inner ? inner : -outer, base.high < inner ? -inner : outer);
}

// If one operand alone can give the extreme its value, it has to.
inline bool narrow_extreme(const Gate& gate, Span wanted, Span* spans) {
    const bool is_maximum = gate.operation == kMaximum;
    Span* giver = nullptr;
    int givers = 0;
    for (const int operand : gate.operands) {
        Span& own = spans[operand];
        if (!cut(own, is_maximum ? -kFar : wanted.low, is_maximum ? wanted.high : kFar)) return false;
        if (own.high < wanted.low || own.low > wanted.high) continue;
        giver = &own;
        ++givers;
    }
    return givers > 1 || (giver && cut(*giver, wanted.low, wanted.high));
}

inline bool narrow_element(const Gate& gate, Span wanted, Span* spans) {
    const auto fits = [&](i64 at) {
        const Span option = spans[gate.operands[1 + at]];
        return option.low <= wanted.high && option.high >= wanted.low;
    };
    Span& index = spans[gate.operands[0]];
    while (index.low <= index.high && !fits(index.low)) ++index.low;
    if (index.low > index.high) return false;
    while (!fits(index.high)) --index.high;
    return !index.is_point() || cut(spans[gate.operands[1 + index.low]], wanted.low, wanted.high);
}

// Cuts the spans of a gate's operands, losing no values that put it in the wanted span, which is a proper part of its
// own. False if none are left.
inline bool narrow(const Gate& gate, Span wanted, Span* spans) {
    if (gate.operation == kLinear) return narrow_linear(gate, wanted, spans);
    Span& a = spans[gate.operands.front()];
    Span& b = spans[gate.operands.back()];
    switch (gate.operation) {
        case kNonnegative:
            return wanted.low ? cut(a, 0, kFar) : cut(a, -kFar, -1);
        case kZero:
            return wanted.low ? cut(a, 0, 0) : cut(a, a.low + (a.low == 0), a.high - (a.high == 0));
        case kProduct:
            return narrow_factor(a, b, wanted) && narrow_factor(b, a, wanted);
        case kPower:
            return narrow_base(a, gate.numbers[0], wanted);
        case kQuotient:
            return cut(a, saturated(i128(wanted.low) * (wanted.low < 0 ? b.high : b.low)),
                       saturated(i128(wanted.high + 1) * (wanted.high < 0 ? b.low : b.high) - 1));
        case kRemainder:
            if (!wanted.is_point() || !b.is_point()) return cut(b, wanted.low + 1, kFar);
            return cut(a, a.low + floor_remainder(wanted.low - a.low, b.low),
                       a.high - floor_remainder(a.high - wanted.low, b.low));
        case kMaximum:
        case kMinimum:
            return narrow_extreme(gate, wanted, spans);
        case kElement:
            return narrow_element(gate, wanted, spans);
        case kAmong: {
            if (!wanted.low) return true;
            const auto first = std::lower_bound(gate.numbers.begin(), gate.numbers.end(), a.low);
            const auto end = std::upper_bound(first, gate.numbers.end(), a.high);
            return first != end && cut(a, *first, end[-1]);
        }
        case kRoot:
            return cut(a, wanted.low ? wanted.low * wanted.low : -kFar, (wanted.high + 1) * (wanted.high + 1) - 1);
        default:
            return true;
    }
}

}  // namespace lps::diagrams
