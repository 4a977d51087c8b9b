// A polytope cut along its first coordinate, again and again. Each slice starts from the tableau of the one above.
#pragma once

#include "linear_programs/shape.hpp"

namespace lps {

// A polytope of dimension 1 or more, and the integers low..high that its first coordinate takes on real points.
template <class T>
class PolytopeSlices {
public:
    System<T> system;
    T low = 1, high = 0;

    explicit PolytopeSlices(System<T> whole) : system(std::move(whole)) {
        if (system.dimension() > 1) tableau_ = system.tableau(system.dimension() - 1);
        find_range();
    }

    bool empty() const { return high < low; }
    T length() const { return empty() ? T(0) : high - low + 1; }

    // The slice at a value in low..high, for a dimension of 2 or more.
    PolytopeSlices at(const T& value) {
        if (system.dimension() == 2) return PolytopeSlices(system.section(1, value));
        if (!column_) isolate_coordinate();
        return column_ < 0 ? PolytopeSlices(system.section(1, value))
                           : PolytopeSlices(system.section(1, value), tableau_.with_column_fixed(column_, value, 1));
    }

private:
    Tableau<T> tableau_;  // its forms are all coordinates but the last
    int column_ = 0;      // of the first coordinate, once it has one; -1 if it is constant

    PolytopeSlices(System<T> slice, Tableau<T> tableau) : system(std::move(slice)), tableau_(std::move(tableau)) {
        find_range();
    }

    void find_range() {
        if (system.dimension() == 1) return find_interval();
        if (tableau_.make_feasible()) std::tie(low, high) = tableau_.integer_range(0);
    }

    void find_interval() {
        const T *lower = nullptr, *upper = nullptr;
        for (int i = 0; i < system.inequalities; ++i) {
            const T* const row = system.rows[i];
            const int side = sign(row[1]);
            if (side == 0 && sign(row[0]) < 0) return;
            const T*& best = side > 0 ? lower : upper;
            if (side && (!best || side * compare_products(row[0], best[1], best[0], row[1]) < 0)) best = row;
        }
        if (!lower || !upper) not_bounded();
        low = -floor_div(lower[0], lower[1]);
        high = floor_div(upper[0], -upper[1]);
    }

    // Makes the first coordinate the variable of a column. The slack that it displaces becomes a row.
    void isolate_coordinate() {
        column_ = tableau_.width() - 1;
        while (column_ > 0 && !tableau_.rows[0][column_]) --column_;
        if (column_ == 0) return void(column_ = -1);
        tableau_.exchange(0, column_);
        T* const slack = tableau_.rows.append();
        std::copy_n(tableau_.rows[0], tableau_.width(), slack);
        tableau_.row_label.push_back(tableau_.column_label[column_]);
    }
};

}  // namespace lps
