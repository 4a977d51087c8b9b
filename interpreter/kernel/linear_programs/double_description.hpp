// From the inequalities of a cone to its generators, one row at a time. The plain twin is double_description.py.
#pragma once

#include <functional>
#include <numeric>

#include "linear_programs/adjacency.hpp"
#include "numbers/table.hpp"
#include "tasks/tasks.hpp"

namespace lps {

// Runs step(i) for all i below a count, or until the work that the steps return passes an allowance.
[[gnu::noinline]] inline double run_each(int count, int jobs, double allowance,
                                         const std::function<double(int)>& step) {
    std::vector<int> pile(count);
    std::iota(pile.begin(), pile.end(), 0);
    return run_tasks(pile, jobs, allowance, [&](int i, int, std::vector<int>&) { return step(i); });
}

// The primitive extreme rays, modulo lines, and a basis of the lines of {x : row.x >= 0}.
template <class T>
class DoubleDescription {
public:
    Table<T> rays, lines;
    int jobs = 1;

    // The whole space, with room for some inequalities. The budget, if given, is in about nanoseconds.
    DoubleDescription(int dimension, int most_rows, Budget* budget)
        : rays(0, dimension),
          lines(Table<T>::identity(dimension)),
          dimension_(dimension),
          budget_(budget),
          adjacency_(most_rows) {}

    DoubleDescription(const Table<T>& inequalities, Budget* budget)
        : DoubleDescription(inequalities.width(), inequalities.height(), budget) {
        for (int i = 0; i < inequalities.height(); ++i) add(inequalities[i]);
    }

    // A pointed cone of full dimension whose extreme rays are known.
    DoubleDescription(const Table<T>& inequalities, Table<T> known, Budget* budget)
        : DoubleDescription(inequalities.width(), inequalities.height(), budget) {
        start_from(inequalities, std::move(known), dimension_);
    }

    // In place of the whole space: a pointed cone with known extreme rays, which some rows cut from a space of a rank.
    void start_from(const Table<T>& inequalities, Table<T> known, int rank) {
        rays = std::move(known);
        lines.resize(0, dimension_);
        rank_ = rank;
        adjacency_.inequalities = inequalities.height();
        for (int ray = 0; ray < rays.height(); ++ray) {
            poll(i64(dimension_) * inequalities.height());
            adjacency_.add_ray();
            for (int i = 0; i < inequalities.height(); ++i)
                if (!dot(rays[ray], inequalities[i], dimension_)) adjacency_.mark(ray, i);
        }
    }

    // Whether the row was kept: one that cuts nothing off is forgotten. The rays may change their order.
    bool add(const T* row) {
        const int before = adjacency_.inequalities;
        if (const int crossing = crossing_line(row); crossing < lines.height())
            halve_line(row, crossing);
        else
            cut(row);
        return adjacency_.inequalities > before;
    }

    // Whether one of the kept rows, by its position among them, vanishes on a ray.
    bool is_tight(int ray, int row) const { return adjacency_.is_tight(ray, row); }

    // It needs the room of two inequalities.
    void add_equation(const T* row) {
        if (const int crossing = crossing_line(row); crossing < lines.height()) {
            take_out_line(row, crossing);
            return;
        }
        std::vector<T> opposite(dimension_);
        std::transform(row, row + dimension_, opposite.begin(), std::negate<T>());
        cut(row);
        cut(opposite.data());
    }

    // The rays that span an edge with one.
    std::vector<int> neighbours(int ray) const {
        std::vector<int> near, adjacent;
        const auto take = [&](int other) { adjacent.push_back(other); };
        spend(adjacency_.for_each_neighbour(ray, rank_, std::nullopt, near, [](int) { return true; }, take));
        return adjacent;
    }

private:
    static constexpr int kRaysPerTask = 16;  // whose edges are sought together
    static constexpr int kMeetingCost = 20;  // nanoseconds for each coordinate of a new ray, in machine words
    static constexpr int kHeightCost = 3;    // the same for a scalar product

    // The edges that cross a hyperplane, by their ends, and the rays in which they do.
    struct Crossings {
        std::vector<std::pair<int, int>> ends;
        Table<T> rays;
    };

    int dimension_, rank_ = 0;  // the rank is that of the space less its equations and lines
    Budget* budget_;
    Adjacency adjacency_;

    void spend(i64 work) const {
        poll(work);
        if (budget_) budget_->spend(work);
    }

    int crossing_line(const T* row) const {
        spend(i64(kSlowness<T>) * kHeightCost * dimension_ * (rays.height() + lines.height()));
        int crossing = 0;
        while (crossing < lines.height() && !dot(row, lines[crossing], dimension_)) ++crossing;
        return crossing;
    }

    // Moves `other` along `inside` to the hyperplane above which they have these heights.
    void meet(T* other, const T& other_height, const T* inside, const T& inside_height) const {
        if (!other_height) return;
        const ExactDivisor<T> common(gcd(other_height, inside_height));
        for (int j = 0; j < dimension_; ++j) other[j] = common.cross(inside_height, other[j], other_height, inside[j]);
        make_primitive(other, dimension_);
    }

    // Moves all else along a line into a hyperplane, and gives the half of the line that lies above it.
    std::vector<T> take_out_line(const T* row, int crossing) {
        std::vector<T> inside(lines[crossing], lines[crossing] + dimension_);
        for (int i = crossing; i + 1 < lines.height(); ++i) lines.swap_rows(i, i + 1);
        lines.resize(lines.height() - 1, dimension_);
        if (sign(dot(row, inside.data(), dimension_)) < 0)
            for (T& entry : inside) entry = -entry;
        const T height = dot(row, inside.data(), dimension_);
        for (Table<T>* moved : {&lines, &rays})
            for (int i = 0; i < moved->height(); ++i)
                meet((*moved)[i], dot(row, (*moved)[i], dimension_), inside.data(), height);
        return inside;
    }

    void halve_line(const T* row, int crossing) {
        const std::vector<T> inside = take_out_line(row, crossing);
        const int index = adjacency_.inequalities++, added = rays.height();
        for (int ray = 0; ray < added; ++ray) adjacency_.mark(ray, index);
        rays.append(inside.data());
        adjacency_.add_ray();
        for (int earlier = 0; earlier < index; ++earlier) adjacency_.mark(added, earlier);
        ++rank_;
    }

    // Keeps the rays inside, and adds one on each edge that crosses.
    void cut(const T* row) {
        const int before = rays.height();
        std::vector<T> heights(before);
        std::vector<int> outer, inner;
        for (int ray = 0; ray < before; ++ray) {
            heights[ray] = dot(row, rays[ray], dimension_);
            if (heights[ray]) (sign(heights[ray]) < 0 ? outer : inner).push_back(ray);
        }
        if (outer.empty()) return;
        for (const Crossings& part : all_crossings(outer.size() <= inner.size() ? outer : inner, heights))
            for (int i = 0; i < part.rays.height(); ++i) {
                rays.append(part.rays[i]);
                adjacency_.add_ray_between(part.ends[i].first, part.ends[i].second);
            }
        const int index = adjacency_.inequalities++;
        for (int ray = 0; ray < rays.height(); ++ray)
            if (ray >= before || !heights[ray]) adjacency_.mark(ray, index);
        for (auto ray = outer.rbegin(); ray != outer.rend(); ++ray) {
            rays.swap_rows(*ray, rays.height() - 1);
            rays.resize(rays.height() - 1, dimension_);
            adjacency_.remove_ray(*ray);
        }
    }

    // The crossings of the edges that start at the rays of one side.
    std::vector<Crossings> all_crossings(const std::vector<int>& side, const std::vector<T>& heights) const {
        const int count = int(side.size());
        std::vector<Crossings> parts((count + kRaysPerTask - 1) / kRaysPerTask, {{}, Table<T>(0, dimension_)});
        const std::optional<SetTree> index = adjacency_.index_for(count);
        const auto step = [&](int task) {
            std::vector<int> near;
            i64 work = 0;
            for (int i = task * kRaysPerTask; i < std::min(count, (task + 1) * kRaysPerTask); ++i)
                work += add_crossings(side[i], heights, index, near, parts[task]);
            poll(work);
            return double(work);
        };
        const double allowance = budget_ ? double(budget_->steps) : HUGE_VAL;
        const double work = parts.size() == 1 ? step(0) : run_each(int(parts.size()), jobs, allowance, step);
        if (budget_) budget_->spend(i64(work));
        return parts;
    }

    i64 add_crossings(int ray, const std::vector<T>& heights, const std::optional<SetTree>& index,
                      std::vector<int>& near, Crossings& found) const {
        const int side = sign(heights[ray]), before = found.rays.height();
        const auto is_across = [&](int other) { return sign(heights[other]) == -side; };
        const i64 work = adjacency_.for_each_neighbour(ray, rank_, index, near, is_across, [&](int other) {
            const int outer = side < 0 ? ray : other, inner = side < 0 ? other : ray;
            found.ends.emplace_back(outer, inner);
            found.rays.append(rays[outer]);
            meet(found.rays[found.rays.height() - 1], heights[outer], rays[inner], heights[inner]);
        });
        return work + i64(kSlowness<T>) * kMeetingCost * dimension_ * (found.rays.height() - before);
    }
};

}  // namespace lps
