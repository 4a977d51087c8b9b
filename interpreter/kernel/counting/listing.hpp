// The lattice points of a polytope, one by one (after Lenstra). The plain twin is in slicing.py.
//
// Slices are taken from the middle outwards, and one that is long in its first coordinate is reduced again. A reduced
// polytope has few slices, or else a lattice point in the middle one; so in a fixed dimension the time to the first
// point is polynomial in the number of digits.
#pragma once

#include "counting/slicing.hpp"

namespace lps {

class Lister {
public:
    Lister(Budget& budget, long limit) : budget_(budget), limit_(limit) {}

    // At most `limit` points of the polytope, as rows.
    Table<Big> points(const Table<Big>& inequalities) {
        const System<Big> system = carrying_coordinates(inequalities);
        found_ = Table<Big>(0, system.dimension());
        if (limit_ > 0 && system.dimension() > 0)
            search(system, false);
        else if (limit_ > 0 && reduced(system))
            found_.append();
        return std::move(found_);
    }

private:
    static constexpr int kShort = 12;  // a reduction costs about as much as this many slices

    Budget& budget_;
    long limit_;
    Table<Big> found_;

    bool done() const { return found_.height() >= limit_; }

    void search(const System<Big>& system, bool is_reduced) {
        const int before = found_.height();
        narrowest(system.rows.bits(), [&](auto zero) {
            found_.resize(before, found_.width());
            visit(Slices(System<decltype(zero)>(system)), is_reduced);
        });
    }

    template <class T>
    void visit(Slices<T> slices, bool is_reduced) {
        budget_.spend();
        const T length = slices.length();
        if (slices.system.dimension() == 1) return take_points(slices);
        if (length > T(kShort) && !is_reduced) return search(*reduced(System<Big>(slices.system)), true);
        T value = slices.low + (length - 1) / 2;
        for (T step = 0; step < length && !done(); step += 1) {
            value += step % 2 ? step : -step;
            visit(slices.at(value), false);
        }
    }

    template <class T>
    void take_points(const Slices<T>& line) {
        for (T value = line.low; value <= line.high && !done(); value += 1) {
            budget_.spend();
            Big* const point = found_.append();
            for (int j = 0; j < found_.width(); ++j) {
                const T* const form = line.system.rows[line.system.inequalities + j];
                point[j] = convert<Big>(form[0] + value * form[1]);
            }
        }
    }
};

}  // namespace lps
