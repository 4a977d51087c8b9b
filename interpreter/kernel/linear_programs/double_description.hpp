// From the inequalities of a cone to its generators, one row at a time. The plain twin is double_description.py.
#pragma once

#include "numbers/table.hpp"
#include "tasks/polling.hpp"

namespace lps {

// The primitive extreme rays, modulo lines, and a basis of the lines of {x : row.x >= 0}.
template <class T>
class DoubleDescription {
public:
    Table<T> rays, lines;

    // The whole space, with room for some inequalities. The budget, if given, is in about nanoseconds.
    DoubleDescription(int dimension, int most_rows, Budget* budget)
        : rays(0, dimension),
          lines(Table<T>::identity(dimension)),
          dimension_(dimension),
          words_(most_rows / 64 + 1),
          budget_(budget) {}

    DoubleDescription(const Table<T>& inequalities, Budget* budget)
        : DoubleDescription(inequalities.width(), inequalities.height(), budget) {
        for (int i = 0; i < inequalities.height(); ++i) add(inequalities[i]);
    }

    // A pointed cone whose extreme rays are known.
    DoubleDescription(const Table<T>& inequalities, Table<T> known, Budget* budget)
        : DoubleDescription(inequalities.width(), inequalities.height(), budget) {
        rays = std::move(known);
        lines.resize(0, dimension_);
        tight_.resize(std::size_t(rays.height()) * words_);
        for (; count_ < inequalities.height(); ++count_) {
            poll(long(dimension_) * rays.height());
            for (int i = 0; i < rays.height(); ++i)
                if (!dot(inequalities[count_], rays[i], dimension_)) mark(tight_, i, count_);
        }
    }

    void add(const T* row) {
        spend(long(kSlowness<T>) * 3 * dimension_ * (rays.height() + lines.height()));
        int crossing = 0;
        while (crossing < lines.height() && !dot(row, lines[crossing], dimension_)) ++crossing;
        if (crossing < lines.height())
            halve_line(row, count_++, crossing);
        else
            cut(row, count_++);
    }

    // The rays that span an edge with one.
    std::vector<int> neighbours(int ray) const {
        const std::vector<int> near = possible_neighbours(ray);
        std::vector<int> adjacent;
        std::copy_if(near.begin(), near.end(), std::back_inserter(adjacent),
                     [&](int other) { return span_an_edge(ray, other, near); });
        return adjacent;
    }

private:
    int dimension_, words_, count_ = 0;
    Budget* budget_;
    std::vector<u64> tight_;  // for each ray, as bits, the inequalities so far that vanish on it

    void spend(long work) const {
        poll(work);
        if (budget_) budget_->spend(work);
    }

    const u64* tight(int ray) const { return &tight_[std::size_t(ray) * words_]; }
    void mark(std::vector<u64>& sets, int ray, int index) const {
        sets[std::size_t(ray) * words_ + index / 64] |= u64(1) << index % 64;
    }

    // Moves `other` along `inside` to the hyperplane above which they have these heights.
    void meet(T* other, const T& other_height, const T* inside, const T& inside_height) const {
        if (!other_height) return;
        const ExactDivisor<T> common(gcd(other_height, inside_height));
        for (int j = 0; j < dimension_; ++j) other[j] = common.cross(inside_height, other[j], other_height, inside[j]);
        make_primitive(other, dimension_);
    }

    void halve_line(const T* row, int index, int crossing) {
        const int last = lines.height() - 1;
        for (int i = crossing; i < last; ++i) lines.swap_rows(i, i + 1);
        T* const inside = lines[last];
        if (sign(dot(row, inside, dimension_)) < 0)
            for (int j = 0; j < dimension_; ++j) inside[j] = -inside[j];
        const T height = dot(row, inside, dimension_);
        for (int i = 0; i < last; ++i) meet(lines[i], dot(row, lines[i], dimension_), inside, height);
        for (int i = 0; i < rays.height(); ++i) {
            meet(rays[i], dot(row, rays[i], dimension_), inside, height);
            mark(tight_, i, index);
        }
        rays.append(inside);
        lines.resize(last, dimension_);
        tight_.resize(tight_.size() + words_);
        for (int earlier = 0; earlier < index; ++earlier) mark(tight_, rays.height() - 1, earlier);
    }

    // Keeps the rays inside, and adds one on each edge that crosses.
    void cut(const T* row, int index) {
        std::vector<T> heights;
        Table<T> kept(0, dimension_);
        std::vector<u64> kept_tight;
        for (int i = 0; i < rays.height(); ++i) {
            heights.push_back(dot(row, rays[i], dimension_));
            if (sign(heights[i]) < 0) continue;
            kept.append(rays[i]);
            kept_tight.insert(kept_tight.end(), tight(i), tight(i) + words_);
            if (!heights[i]) mark(kept_tight, kept.height() - 1, index);
        }
        for (int outer = 0; outer < rays.height(); ++outer) {
            if (sign(heights[outer]) >= 0) continue;
            const std::vector<int> near = possible_neighbours(outer);
            for (int inner : near) {
                if (sign(heights[inner]) <= 0 || !span_an_edge(outer, inner, near)) continue;
                spend(long(kSlowness<T>) * 20 * dimension_);
                kept.append(rays[outer]);
                meet(kept[kept.height() - 1], heights[outer], rays[inner], heights[inner]);
                for (int w = 0; w < words_; ++w) kept_tight.push_back(tight(outer)[w] & tight(inner)[w]);
                mark(kept_tight, kept.height() - 1, index);
            }
        }
        rays = std::move(kept);
        tight_ = std::move(kept_tight);
    }

    // The other rays that share enough inequalities with one to span an edge with it.
    std::vector<int> possible_neighbours(int ray) const {
        spend(3L * rays.height() * words_);
        std::vector<int> near;
        for (int other = 0; other < rays.height(); ++other) {
            int shared = 0;
            for (int w = 0; w < words_; ++w) shared += __builtin_popcountll(tight(ray)[w] & tight(other)[w]);
            if (other != ray && shared >= dimension_ - lines.height() - 2) near.push_back(other);
        }
        return near;
    }

    // Two rays span an edge if no third lies on their least common face.
    bool span_an_edge(int first, int second, const std::vector<int>& near) const {
        spend(long(near.size()));
        return std::none_of(near.begin(), near.end(), [&](int third) {
            for (int w = 0; w < words_; ++w)
                if (tight(first)[w] & tight(second)[w] & ~tight(third)[w]) return false;
            return third != second;
        });
    }
};

}  // namespace lps
