// Collects, from several threads, the points of a cone among which its Hilbert basis is.
#pragma once

#include "hilbert/parallelepipeds.hpp"
#include "numbers/row_set.hpp"

namespace lps {

struct GradedCone {
    Table<Big> rays, facets, grading;  // the grading is one row
    bool is_truncated;                 // only points up to 1 on the first facet are wanted
    i64 most;                          // points in a list
    int jobs;
};

template <class T>
class Candidates {
public:
    explicit Candidates(const GradedCone& cone)
        : cone_(cone), facets_(cone.facets), found_(cone.jobs, Own{RowSet<T>(facets_.width())}) {}

    void add(const T* point, int thread) {
        if (!cone_.is_truncated || dot(facets_[0], point, facets_.width()) <= T(1)) found_[thread].points.insert(point);
    }

    void add_all(const Table<T>& points) {
        for (int i = 0; i < points.height(); ++i) add(points[i], 0);
    }

    // Returns the work, in about nanoseconds.
    double add_cone(const Parallelepiped<T>& cell, int thread) {
        const int size = facets_.width();
        double work = convert<Word>(cell.index()).raw * double(kPointWork + size);
        cell.for_each_irreducible([&](const T* point) {
            add(point, thread);
            work += kSlowness<T> * (kPointWork + size * size);
        });
        return work;
    }

    // Drops the points that others reduce, if they have become many. No thread may be adding.
    void thin_out() {
        i64 count = 0;
        for (const Own& own : found_) count += own.points.rows.height();
        if (count < next_thinning_) return;
        const Table<T> kept = take_irreducible();
        add_all(kept);
        next_thinning_ = std::max(next_thinning_, std::min(kThinningGrowth * kept.height(), 2 * cone_.most));
    }

    Table<T> take_all() {
        for (std::size_t thread = 1; thread < found_.size(); ++thread) add_all(take(thread));
        return take(0);
    }

    Table<T> take_irreducible() {
        const Table<T> points = take_all(), grading(cone_.grading);
        Table<T> kept(0, points.width());
        for (int i : Sieve<T>(points, facets_, grading[0], cone_.jobs).run()) kept.append(points[i]);
        if (kept.height() > cone_.most) throw TooMany{};
        return kept;
    }

private:
    static constexpr int kPointWork = 60;      // to sort a point, or to look it up
    static constexpr i64 kThinningGrowth = 4;  // so that judging the kept points again costs a third more at most

    struct alignas(128) Own {
        RowSet<T> points;
    };

    const GradedCone& cone_;
    Table<T> facets_;
    std::vector<Own> found_;
    i64 next_thinning_ = 1 << 19;  // some hundred megabytes in a high dimension

    Table<T> take(int thread) { return std::exchange(found_[thread].points, RowSet<T>(facets_.width())).rows; }
};

}  // namespace lps
