// The number of lattice points of a polygon, by Euclid's algorithm along each edge. The plain twin is polygon.py.
#pragma once

#include "linear_programs/simplex.hpp"

namespace lps {

// The sum of floor((start + step * i) / divisor) for 0 <= i < count, with a positive divisor. Each round takes out the
// whole parts and then counts the same points by rows instead of columns.
template <class T>
T floor_sum(T count, T start, T step, T divisor) {
    T total = 0;
    while (count > T(2)) {
        if constexpr (std::is_same_v<T, Big>) poll(i64(100) * divisor.size());
        const T whole_start = floor_div(start, divisor), whole_step = floor_div(step, divisor);
        total += whole_start * count + whole_step * (count * (count - 1) / 2);
        step -= whole_step * divisor;
        const T top = start - whole_start * divisor + step * count;
        count = top / divisor;
        start = top - count * divisor;
        std::swap(step, divisor);
    }
    if (count) total += floor_div(start, divisor);
    return count > T(1) ? total + floor_div(start + step, divisor) : total;
}

// Counts polygons whose rows (c, a, b) mean c + a x + b y >= 0, and which differ only in their constants.
template <class T>
class PolygonCounter {
public:
    int pieces = 0;  // stretches of x between corners in the last count

    // Row i of `rows` ends in a and b.
    explicit PolygonCounter(const Table<T>& rows) {
        for (int i = 0; i < rows.height(); ++i) {
            const T* const end = rows[i] + rows.width();
            (sign(end[-1]) > 0 ? below_ : end[-1] ? above_ : upright_).push_back({i, end[-2], abs(end[-1])});
        }
        if (below_.empty() || above_.empty()) not_bounded();
        for (auto* side : {&below_, &above_})
            std::sort(side->begin(), side->end(),
                      [](const Line& p, const Line& q) { return compare_products(p.a, q.b, q.a, p.b) > 0; });
    }

    // The lattice points with low <= x <= high.
    T count(const T* constants, T low, T high) {
        pieces = 0;
        for (const Line& line : upright_) clip(constants[line.row], line.a, low, high);
        if (high < low) return 0;
        envelope(below_, constants, low, high, floor_);
        envelope(above_, constants, low, high, roof_);
        T points = 0;
        for (auto under = floor_.begin(), over = roof_.begin(); low <= high;) {
            while ((under + 1)->start <= low) ++under;
            while ((over + 1)->start <= low) ++over;
            const Line &p = *under->line, &q = *over->line;
            // Everywhere on the polygon the one line is below the other.
            clip(constants[p.row] * q.b + constants[q.row] * p.b, p.a * q.b + q.a * p.b, low, high);
            const T end = std::min({(under + 1)->start, (over + 1)->start, high + 1});
            if (end <= low) continue;
            for (const Line* line : {&p, &q})
                points += floor_sum(end - low, constants[line->row] + line->a * low, line->a, line->b);
            points += end - low;
            low = end;
            ++pieces;
        }
        return points;
    }

private:
    // y or -y is at most (c + a x) / b, with b > 0; or c + a x >= 0.
    struct Line {
        int row;
        T a, b;
    };
    struct Edge {
        const Line* line;
        T start;
    };

    std::vector<Line> below_, above_, upright_;  // the first two by falling slope
    std::vector<Edge> floor_, roof_;

    static bool holds(const T& constant, const T& slope, const T& x) {
        return compare_products(slope, x, constant, T(-1)) >= 0;
    }

    // Narrows low..high to where constant + slope x >= 0.
    static void clip(const T& constant, const T& slope, T& low, T& high) {
        if (high < low) return;
        const bool at_low = holds(constant, slope, low), at_high = holds(constant, slope, high);
        if (!at_low && !at_high)
            high = low - 1;
        else if (!at_low)
            low = -floor_div(constant, slope);
        else if (!at_high)
            high = floor_div(constant, -slope);
    }

    // The lines that are least on the integers low..high, each from its start on, and an end mark.
    static void envelope(const std::vector<Line>& lines, const T* constants, const T& low, const T& high,
                         std::vector<Edge>& edges) {
        poll(i64(10 * kSlowness<T>) * i64(lines.size()));
        edges.clear();
        for (const Line& line : lines) {
            for (; !edges.empty(); edges.pop_back()) {
                const Line& last = *edges.back().line;  // the new line wins where lead + gain x >= 0
                const T lead = constants[last.row] * line.b - constants[line.row] * last.b,
                        gain = last.a * line.b - line.a * last.b;
                if (holds(lead, gain, edges.back().start)) continue;
                if (holds(lead, gain, high)) edges.push_back({&line, -floor_div(lead, gain)});
                break;
            }
            if (edges.empty()) edges.push_back({&line, low});
        }
        edges.push_back({nullptr, high + 1});
    }
};

}  // namespace lps
