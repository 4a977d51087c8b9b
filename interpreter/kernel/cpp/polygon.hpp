// The number of lattice points of a polygon, by Euclid's algorithm along each edge. The plain twin is polygon.py.
#pragma once

#include "tableau.hpp"

namespace lps {

// The sum of floor((start + step * i) / divisor) for 0 <= i < count, with a positive divisor. Each round takes out the
// whole parts and then counts the same points by rows instead of columns.
template <class T>
T floor_sum(T count, T start, T step, T divisor) {
    T total = 0;
    while (count > T(2)) {
        if constexpr (std::is_same_v<T, Big>) poll(100L * divisor.size());
        const T whole_start = floor_div(start, divisor), whole_step = floor_div(step, divisor);
        total += whole_start * count + whole_step * (count * (count - 1) / 2);
        step -= whole_step * divisor;
        const T top = start - whole_start * divisor + step * count;
        count = top / divisor, start = top - count * divisor;
        std::swap(step, divisor);
    }
    if (count) total += floor_div(start, divisor);
    return count > T(1) ? total + floor_div(start + step, divisor) : total;
}

// The lattice points with low <= x <= high of the polygon whose rows (c, a, b) mean c + a x + b y >= 0.
template <class T>
class PolygonCount {
public:
    T points = 0;
    int edges = 0;

    PolygonCount(const Table<T>& rows, T low, T high) : rows_(rows) {
        for (int i = 0; i < rows.height(); ++i)
            if (!rows[i][2]) clip(rows[i][0], rows[i][1], low, high);
        Edge below{nullptr, 0, low - 1}, above = below;
        while (low <= high) {
            if (below.until < low) below = nearest_edge(1, low, high);
            if (above.until < low) above = nearest_edge(-1, low, high);
            // Everywhere on the polygon the one edge is below the other.
            clip(below.row[0] * above.size + above.row[0] * below.size, below.row[1] * above.size + above.row[1] * below.size, low, high);
            const T last = std::min({below.until, above.until, high});
            if (last < low) continue;
            const T columns = last - low + 1;
            for (const Edge* edge : {&below, &above}) points += floor_sum(columns, edge->row[0] + edge->row[1] * low, edge->row[1], edge->size);
            points += columns, low = last + 1;
        }
    }

private:
    const Table<T>& rows_;

    struct Edge {
        const T* row;
        T size, until;  // |b|, and the last x at which no other row on its side is nearer
    };

    // Narrows low..high to where constant + slope x >= 0.
    static void clip(const T& constant, const T& slope, T& low, T& high) {
        const bool at_low = compare_products(slope, low, constant, T(-1)) >= 0, at_high = compare_products(slope, high, constant, T(-1)) >= 0;
        if (!at_low && !at_high) high = low - 1;
        else if (high < low) return;
        else if (!at_low) low = -floor_div(constant, slope);
        else if (!at_high) high = floor_div(constant, -slope);
    }

    Edge nearest_edge(int side, const T& x, const T& high) {
        poll(10L * rows_.height()), ++edges;
        const T* edge = nullptr;
        T value = 0, divisor = 1;
        for (int i = 0; i < rows_.height(); ++i) {
            const T* const row = rows_[i];
            if (sign(row[2]) != side) continue;
            T here = row[0] + row[1] * x, size = abs(row[2]);
            if (!edge || compare_products(here, divisor, value, size) < 0) edge = row, value = std::move(here), divisor = std::move(size);
        }
        if (!edge) not_bounded();
        T further = high - x;
        for (int i = 0; i < rows_.height() && further; ++i) {
            const T* const row = rows_[i];
            if (sign(row[2]) != side) continue;
            const T size = abs(row[2]), closing = edge[1] * size - row[1] * divisor;
            if (sign(closing) <= 0) continue;
            const T lead = (row[0] + row[1] * x) * divisor - value * size;
            if (compare_products(lead, T(1), closing, further) < 0) further = lead / closing;
        }
        return {edge, std::move(divisor), x + further};
    }
};

}  // namespace lps
