// The runs of integers on which a polynomial in one variable is not negative, or is zero. The twin is in nest.py.
#pragma once

#include <optional>

#include "curves/paths.hpp"

namespace lps {

// The floor of the square root of a number that is not negative. A floating root proposes, and integers decide.
inline Word square_root(Word square) {
    u64 root = u64(i64(std::sqrt(double(square.raw))));
    while (root * root > u64(square.raw)) --root;
    while ((root + 1) * (root + 1) <= u64(square.raw)) ++root;
    return i64(root);
}

// Newton's method, which falls to the floor from any start above it.
template <class T>
[[gnu::noinline]] T square_root(const T& square) {
    if (bit_length(square) < 63) return convert<T>(square_root(convert<Word>(square)));
    const auto dropped = (bit_length(square) - 61) / 2;
    T root = (square_root(square / (T(1) << 2 * dropped)) + T(1)) << dropped;
    for (T next; (next = (root + square / root) / T(2)) < root;) root = next;
    return root;
}

template <class T>
struct Run {
    T first, last;
};

// The coefficients go from the constant on.
template <class T>
T value_at(const T* coefficients, int degree, const T& x) {
    T total = coefficients[degree];
    while (degree--) total = total * x + coefficients[degree];
    return total;
}

// The run on which c + b x + a x^2 >= 0, for a < 0. The discriminant may need a wider type where the roots do not.
template <class T>
inline Run<T> under_parabola(const T& c, const T& b, const T& a) {
    if constexpr (std::is_same_v<T, Word>) {
        if (double(b.raw) * double(b.raw) + 4 * std::fabs(double(a.raw) * double(c.raw)) > 0x1p62) {
            const Run<Wide> wide = under_parabola<Wide>(c.raw, b.raw, a.raw);
            return {convert<Word>(wide.first), convert<Word>(wide.last)};
        }
    }
    const T square = b * b - T(4) * a * c;
    if (square < T(0)) return {T(1), T(0)};
    const T root = square_root(square), scale = T(-2) * a;
    return {-floor_div(root - b, scale), floor_div(root + b, scale)};
}

// Narrows a run to where c + b x + a x^2 >= 0, and says whether any of it is left. Either a < 0, or a = 0.
template <class T>
inline bool narrow(Run<T>& run, const T& c, const T& b, const T& a) {
    if (a) {
        const Run<T> own = under_parabola(c, b, a);
        run = {std::max(run.first, own.first), std::min(run.last, own.last)};
    } else if (b > T(0)) {
        run.first = std::max(run.first, b == T(1) ? -c : -floor_div(c, b));
    } else if (b) {
        run.last = std::min(run.last, b == T(-1) ? c : floor_div(c, -b));
    } else if (c < T(0)) {
        run.last = run.first - T(1);
    }
    return run.first <= run.last;
}

// Adds a run after those that are there, and joins it to one that it touches.
template <class T>
void append(std::vector<Run<T>>& runs, const T& first, const T& last) {
    if (first > last) return;
    if (!runs.empty() && runs.back().last + T(1) == first)
        runs.back().last = last;
    else
        runs.push_back({first, last});
}

// The same for the part of first..last where a monotone polynomial is >= 0. `hint` remembers where the sign changed.
template <class T>
void append_monotone(std::vector<Run<T>>& runs, const T* p, int degree, const T& first, const T& last, T& hint) {
    if (first > last) return;
    const bool starts = value_at(p, degree, first) >= T(0);
    if (starts == (value_at(p, degree, last) >= T(0))) return starts ? append(runs, first, last) : void();
    hint = last_true<T>([&](const T& x) { return (value_at(p, degree, x) >= T(0)) == starts; }, first, last, hint);
    starts ? append(runs, first, hint) : append(runs, hint + T(1), last);
}

// The same for the parts of a run where any polynomial is >= 0.
template <class T>
[[gnu::noinline]] void append_not_negative(std::vector<Run<T>>& runs, const T* p, int degree, Run<T> run, T& hint) {
    while (degree && !p[degree]) --degree;
    if (degree < 2 || (degree == 2 && p[2] < T(0))) {
        if (narrow(run, p[0], degree ? p[1] : T(0), degree == 2 ? p[2] : T(0))) append(runs, run.first, run.last);
    } else if (degree == 2) {
        Run<T> hole = run;
        if (!narrow(hole, -p[0] - T(1), -p[1], -p[2])) return append(runs, run.first, run.last);
        append(runs, run.first, hole.first - T(1));
        append(runs, hole.last + T(1), run.last);
    } else if (run.first == run.last || (run.first >= T(0) && std::all_of(p + 1, p + degree, [&](const T& c) {
                                             return sign(c) != -sign(p[degree]);
                                         }))) {
        append_monotone(runs, p, degree, run.first, run.last, hint);
    } else {
        std::vector<T> rise(p, p + degree + 1);
        for (int round = 0; round < degree; ++round)
            for (int i = degree - 1; i >= round; --i) rise[i] += rise[i + 1];
        for (int i = 0; i < degree; ++i) rise[i] -= p[i];
        std::vector<Run<T>> rising;
        T start = run.first, near = T(0);
        append_not_negative(rising, rise.data(), degree - 1, {run.first, run.last - T(1)}, near);
        for (const Run<T>& part : rising) {
            append_monotone(runs, p, degree, start, part.first - T(1), hint);
            append_monotone(runs, p, degree, part.first, part.last, hint);
            start = part.last + T(1);
        }
        append_monotone(runs, p, degree, start, run.last, hint);
    }
}

}  // namespace lps
