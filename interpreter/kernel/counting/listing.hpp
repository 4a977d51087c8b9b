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
    Lister(Budget& budget, i64 limit) : budget_(budget), limit_(limit) {}

    // At most `limit` points of the polytope, as rows.
    Table<Big> points(const Table<Big>& inequalities) {
        const System<Big> system = carrying_coordinates(inequalities);
        const int dimension = system.dimension();
        if (limit_ <= 0 || !dimension) return Table<Big>(limit_ > 0 && reduced(system), dimension);
        starts_ = steps_ = Table<Big>(0, dimension);
        search(system, false);
        Table<Big> found(int(total()), dimension);
        for (int line = 0, i = 0; line < starts_.height(); ++line) {
            std::copy_n(starts_[line], dimension, found[i]);
            for (++i; i < totals_[line]; ++i) {
                poll(dimension);
                std::transform(found[i - 1], found[i], steps_[line], found[i], std::plus<>());
            }
        }
        return found;
    }

private:
    static constexpr int kShort = 12;  // a reduction costs about as much as this many slices

    Budget& budget_;
    i64 limit_;
    // The points are kept as lines until the end, so that a search which spends its budget has cost little.
    Table<Big> starts_, steps_;
    std::vector<i64> totals_;  // of the points up to the end of each line

    i64 total() const { return totals_.empty() ? 0 : totals_.back(); }
    bool done() const { return total() >= limit_; }

    void search(const System<Big>& system, bool is_reduced) {
        const int before = int(totals_.size());
        narrowest(system.rows.bits(), [&](auto zero) {
            starts_.resize(before, starts_.width());
            steps_.resize(before, steps_.width());
            totals_.resize(before);
            visit(PolytopeSlices(System<decltype(zero)>(system)), is_reduced);
        });
    }

    template <class T>
    void visit(PolytopeSlices<T> slices, bool is_reduced) {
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
    void take_points(const PolytopeSlices<T>& line) {
        if (line.empty()) return;
        const i64 length = convert<Word>(std::min(line.length(), T(limit_ - total()))).raw;
        budget_.spend(length);
        Big *const start = starts_.append(), *const step = steps_.append();
        for (int j = 0; j < starts_.width(); ++j) {
            const T* const form = line.system.rows[line.system.inequalities + j];
            start[j] = convert<Big>(form[0] + line.low * form[1]);
            step[j] = convert<Big>(form[1]);
        }
        totals_.push_back(total() + length);
    }
};

}  // namespace lps
