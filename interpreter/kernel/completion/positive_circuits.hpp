// A vector as a non-negative combination of independent columns. The plain twin is positive_circuits.py.
#pragma once

#include <numeric>
#include <optional>

#include "numbers/table.hpp"
#include "tasks/polling.hpp"

namespace lps {

// scale * target is the sum of weight * column over the terms, which are sorted.
template <class T>
struct ConicCombination {
    T scale;
    std::vector<std::pair<int, T>> terms;
};

// The row that first stops the entering variable; of several, the one whose basic variable is least.
template <class T>
int leaving_row(const Table<T>& rows, const std::vector<int>& basic, int entering) {
    const int last = rows.width() - 1;
    int best = -1;
    for (int i = 0; i < rows.height(); ++i) {
        if (sign(rows[i][entering]) <= 0) continue;
        const int order =
            best < 0 ? -1 : compare_products(rows[i][last], rows[best][entering], rows[best][last], rows[i][entering]);
        if (order < 0 || (order == 0 && basic[i] < basic[best])) best = i;
    }
    return best;
}

// The target is the last column. This is the first phase of the simplex method, with Bland's rule.
template <class T>
std::optional<ConicCombination<T>> conic_combination(Table<T> rows) {
    const int height = rows.height(), last = rows.width() - 1;
    for (int i = 0; i < height; ++i)
        if (sign(rows[i][last]) < 0) std::transform(rows[i], rows[i] + last + 1, rows[i], std::negate<>());
    std::vector<int> basic(height);  // negative: an artificial variable
    std::iota(basic.begin(), basic.end(), -height);
    const auto gain = [&](int column) {
        T total = 0;
        for (int i = 0; i < height; ++i)
            if (basic[i] < 0) total += rows[i][column];
        return sign(total);
    };
    ConicCombination<T> found{T(1), {}};
    while (gain(last) > 0) {
        poll(i64(height) * last);
        int entering = 0;
        while (entering < last && gain(entering) <= 0) ++entering;
        if (entering == last) return std::nullopt;
        const int leaving = leaving_row(rows, basic, entering);
        const T* const pivot = rows[leaving];
        const ExactDivisor<T> divisor(found.scale);
        for (int i = 0; i < height; ++i) {
            const T factor = rows[i][entering];
            if (i == leaving || (!factor && pivot[entering] == found.scale)) continue;
            for (int j = 0; j <= last; ++j) rows[i][j] = divisor.cross(rows[i][j], pivot[entering], factor, pivot[j]);
        }
        basic[leaving] = entering;
        found.scale = pivot[entering];
    }
    for (int column = 0; column < last; ++column)
        for (int i = 0; i < height; ++i)
            if (basic[i] == column && rows[i][last]) found.terms.emplace_back(column, rows[i][last]);
    return found;
}

}  // namespace lps
