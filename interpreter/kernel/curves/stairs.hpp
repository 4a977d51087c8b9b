// The walk down the stairs under a falling arc of any degree. The twin stairs.py gives the contract.
#pragma once

#include "curves/paths.hpp"

namespace lps {

// Tells on which side of an arc a point lies.
template <class T>
struct Sides {
    struct Term {
        T coefficient;
        int across, up;
    };
    struct Test {
        std::vector<Term> terms;
        bool verdict;
    };
    std::vector<Test> tests;

    [[gnu::noinline]] bool is_under(const T& x, const T& y) const {
        for (const Test& test : tests) {
            T sum = T(0);
            for (const Term& term : test.terms) {
                T value = term.coefficient;
                for (int i = 0; i < term.across; ++i) value *= x;
                for (int i = 0; i < term.up; ++i) value *= y;
                sum += value;
            }
            if (sum <= T(0)) return test.verdict;
        }
        return true;
    }

    template <class To>
    Sides<To> as() const {
        Sides<To> result;
        for (const Test& test : tests) {
            result.tests.push_back({{}, test.verdict});
            for (const Term& term : test.terms)
                result.tests.back().terms.push_back({convert<To>(term.coefficient), term.across, term.up});
        }
        return result;
    }
};

inline Walked walk_stairs(const Sides<Big>& arc, const Orders& orders, const Stretch& stretch) {
    const Big start = last_true<Big>([&](const Big& y) { return arc.is_under(stretch.first, y); }, stretch.bottom,
                                     stretch.top, stretch.bottom);
    return walked(orders, stretch.first, start, [&](auto& trail) {
        using T = typename std::decay_t<decltype(trail)>::Number;
        const Sides<T> sides = arc.as<T>();
        const T last = convert<T>(stretch.last), bottom = convert<T>(stretch.bottom);
        const auto flat = trail.column(0);
        T x = convert<T>(stretch.first), y = convert<T>(start), run = T(1), fall = T(1);
        for (i64 steps = 0;;) {
            const auto goes_on = [&](const T& k) { return ++steps, sides.is_under(x + k - T(1), y); };
            run = last_true<T>(goes_on, T(1), last - x + T(1), run);
            trail.advance(flat, run);
            if ((x += run) > last || steps >= stretch.allowance) return steps;
            const auto is_under = [&](const T& height) { return ++steps, sides.is_under(x, height); };
            fall = y - last_true<T>(is_under, bottom, y - T(1), y - fall);
            trail.fall(fall);
            y -= fall;
        }
    });
}

}  // namespace lps
