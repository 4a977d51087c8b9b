// The points of N^size above none of some corners, as boxes or as a Hilbert numerator. The plain twin is staircase.py.
#pragma once

#include <functional>
#include <map>

#include "numbers/row_set.hpp"
#include "tasks/polling.hpp"

namespace lps {

template <class T>
class Staircase {
public:
    using Row = std::vector<T>;
    using Take = std::function<void(const Row& low, const Row& high)>;  // -1 stands for no end

    std::map<Row, i64> numerator;

    Staircase(int size, Budget& budget) : size_(size), budget_(budget), origin_(size, T(0)) {}

    void cut_into_boxes(const Table<T>& corners, const Take& take) {
        boxes(minimal(corners), origin_, Row(size_, T(-1)), take);
    }
    void find_numerator(const Table<T>& corners) { add_numerator(minimal(corners), origin_, 1); }

private:
    int size_;
    Budget& budget_;
    Row origin_;

    Table<T> minimal(const Table<T>& corners) { return quotient(corners, corners.height(), origin_.data()); }

    bool is_below(const T* u, const T* v) const {
        for (int j = 0; j < size_; ++j)
            if (u[j] > v[j]) return false;
        return true;
    }

    // The minimal values of max(corner - by, 0) over the first `count` corners, sorted.
    Table<T> quotient(const Table<T>& corners, int count, const T* by) {
        budget_.spend(1 + count / 16);
        Table<T> kept(0, size_);
        Row rest(size_);
        for (int i = 0; i < count; ++i) {
            poll(kept.height());
            for (int j = 0; j < size_; ++j) rest[j] = std::max(corners[i][j], by[j]) - by[j];
            int below = 0;
            while (below < kept.height() && !is_below(kept[below], rest.data())) ++below;
            if (below < kept.height()) {
                kept.swap_rows(below, below / 2);  // what was below one corner is likely to be below the next
                continue;
            }
            int height = kept.height();
            for (int k = height - 1; k >= 0; --k)
                if (is_below(rest.data(), kept[k])) kept.swap_rows(k, --height);
            kept.resize(height, size_);
            kept.append(rest.data());
        }
        return kept.height() > 1 ? sorted_rows(kept) : kept;
    }

    bool is_everything(const Table<T>& corners) const {
        return corners.height() && is_below(corners[0], origin_.data());
    }

    // Sorts the corners along the first coordinate that the fewest of them involve, but at least one, and returns it.
    int sweep(Table<T>& corners) const {
        int axis = 0, fewest = corners.height() + 1;
        for (int j = 0; j < size_; ++j) {
            int involved = 0;
            for (int i = 0; i < corners.height(); ++i) involved += bool(corners[i][j]);
            if (involved && involved < fewest) {
                axis = j;
                fewest = involved;
            }
        }
        std::vector<int> order(corners.height());
        std::iota(order.begin(), order.end(), 0);
        std::sort(order.begin(), order.end(),
                  [&](int a, int b) { return std::tie(corners[a][axis], a) < std::tie(corners[b][axis], b); });
        Table<T> swept(0, size_);
        for (int i : order) swept.append(corners[i]);
        corners = std::move(swept);
        return axis;
    }

    Row shifted(Row point, const T* by) const {
        for (int j = 0; j < size_; ++j) point[j] += by[j];
        return point;
    }

    void boxes(Table<T> corners, const Row& low, const Row& high, const Take& take) {
        for (; corners.height(); corners = minimal(corners)) {
            if (is_everything(corners)) return;
            const int axis = sweep(corners);
            for (int i = 0; i < corners.height(); ++i) {
                const T reach = std::exchange(corners[i][axis], T(0));
                if (!reach) continue;
                Row stopped = high;
                stopped[axis] = low[axis] + reach - T(1);
                boxes(quotient(corners, i, corners[i]), shifted(low, corners[i]), stopped, take);
            }
        }
        take(low, high);
    }

    void add_numerator(Table<T> corners, const Row& shift, int coefficient) {
        if (is_everything(corners)) return;
        const auto term = numerator.try_emplace(shift, 0).first;
        if ((term->second += coefficient) == 0) numerator.erase(term);
        sweep(corners);
        for (int i = 0; i < corners.height(); ++i)
            add_numerator(quotient(corners, i, corners[i]), shifted(shift, corners[i]), -coefficient);
    }
};

}  // namespace lps
