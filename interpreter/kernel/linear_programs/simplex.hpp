// Exact linear programming on a fraction-free dictionary. The plain twin is simplex.py.
#pragma once

#include <optional>
#include <stdexcept>

#include "numbers/table.hpp"
#include "tasks/polling.hpp"

namespace lps {

template <class T>
struct Ratio {
    T numerator, denominator;  // the denominator is positive

    T floor() const { return floor_div(numerator, denominator); }
    T ceil() const { return ceil_div(numerator, denominator); }
};

[[noreturn]] inline void not_bounded() { throw std::invalid_argument("the polyhedron is not bounded"); }

// The value of a linear program over what was promised to be a polytope.
template <class T>
Ratio<T> bounded(std::optional<Ratio<T>> value) {
    if (!value) not_bounded();
    return std::move(*value);
}

// Each row gives a variable as (row[0] + row[1] t_1 + ...) / denominator in the variables t of the columns, and the
// current point is t = 0. The first `forms` rows are only carried along; the others are slacks, which must not be
// negative. The slack of inequality i has label i. A column that is still kFree is a line of the polyhedron.
template <class T>
struct Tableau {
    static constexpr int kFree = -1, kNone = -1;

    Table<T> rows;
    T denominator = 1;
    int forms = 0;
    std::vector<int> row_label, column_label;

    Tableau() = default;

    // The first `count` rows of `inequalities` are used.
    Tableau(const Table<T>& inequalities, int count, Table<T> carried)
        : rows(std::move(carried)), forms(rows.height()), row_label(forms, kFree), column_label(rows.width(), kFree) {
        for (int label = 0; label < count; ++label) {
            rows.append(inequalities[label]);
            row_label.push_back(label);
        }
        for (int row = count + forms - 1; row >= forms; --row) {
            int column = 1;
            while (column < width() && !(column_label[column] == kFree && rows[row][column])) ++column;
            if (column < width()) pivot(row, column);
        }
    }
    explicit Tableau(const Table<T>& inequalities)
        : Tableau(inequalities, inequalities.height(), Table<T>(0, inequalities.width())) {}

    template <class Other>
    explicit Tableau(const Tableau<Other>& other)
        : rows(other.rows),
          denominator(convert<T>(other.denominator)),
          forms(other.forms),
          row_label(other.row_label),
          column_label(other.column_label) {}

    // The forms x_1, ..., x_count on a space of `dimension`.
    static Table<T> coordinates(int count, int dimension) {
        Table<T> result(count, dimension + 1);
        for (int i = 0; i < count; ++i) result[i][i + 1] = 1;
        return result;
    }

    int height() const { return rows.height(); }
    int width() const { return rows.width(); }
    int row_of(int label) const { return find(row_label, label); }
    int column_of(int label) const { return find(column_label, label); }
    bool has_lines() const { return std::count(column_label.begin(), column_label.end(), kFree) > 1; }

    // Exchanges a row's slack with a column's variable; a free variable leaves the tableau.
    void pivot(int row, int column) {
        exchange(row, column);
        std::swap(row_label[row], column_label[column]);
        if (row_label[row] == kFree) remove_row(row);
    }

    // The arithmetic of a pivot. Every division is exact (Bareiss).
    [[gnu::noinline]] void exchange(int row, int column) {
        const int columns = width();
        T* const leading = rows[row];
        const bool negative = sign(leading[column]) < 0;
        const T next = abs(leading[column]);
        poll(i64(height()) * columns * (1 + bit_length(next) / 8));
        const ExactDivisor<T> old(denominator);
        const bool same_scale = next == denominator;
        for (int i = 0; i < height(); ++i) {
            T* const entries = rows[i];
            if (i == row || (same_scale && !entries[column])) continue;
            T factor = negative ? -entries[column] : entries[column];
            if (same_scale && next == T(1)) {
                for (int j = 0; j < columns; ++j) entries[j] -= factor * leading[j];
            } else {
                for (int j = 0; j < columns; ++j) entries[j] = old.cross(next, entries[j], factor, leading[j]);
            }
            entries[column] = std::move(factor);
        }
        leading[column] = -denominator;
        for (int j = 0; j < columns && !negative; ++j) leading[j] = -leading[j];
        denominator = next;
    }

    void remove_row(int row) {
        rows.swap_rows(row, height() - 1);
        rows.resize(height() - 1, width());
        row_label[row] = row_label.back();
        row_label.pop_back();
    }

    // The face on which the variable of a column has an integer value, without the first `dropped` forms.
    [[gnu::noinline]] Tableau with_column_fixed(int column, const T& value, int dropped = 0) const {
        Tableau face;
        face.rows.resize(height() - dropped, width() - 1);
        for (int i = dropped; i < height(); ++i) {
            T* const entries = face.rows[i - dropped];
            std::copy(rows[i] + column + 1, rows[i] + width(), std::copy(rows[i], rows[i] + column, entries));
            entries[0] += value * rows[i][column];
        }
        face.denominator = denominator;
        face.forms = forms - dropped;
        face.row_label.assign(row_label.begin() + dropped, row_label.end());
        face.column_label = column_label;
        face.column_label.erase(face.column_label.begin() + column);
        return face;
    }

    // A column along which direction * row grows: the steepest in the first steps of a search, then that of least
    // label, which never cycles (Bland).
    int improving_column(int row, int direction, int step) const {
        const T* const entries = rows[row];
        int best = kNone;
        for (int j = 1; j < width(); ++j) {
            if (sign(entries[j]) != direction) continue;
            if (best == kNone || (step > 2 * width() ? column_label[j] < column_label[best]
                                                     : (entries[j] > entries[best]) == (direction > 0)))
                best = j;
        }
        return best;
    }

    // The satisfied slack that first reaches 0 as direction * column grows. Ties go to the least label, never to
    // the row `last`.
    [[gnu::noinline]] int blocking_row(int column, int direction = 1, int last = kNone) const {
        int best = kNone;
        for (int i = forms; i < height(); ++i) {
            if (sign(rows[i][column]) != -direction || sign(rows[i][0]) < 0) continue;
            const int sooner = best == kNone ? 1
                                             : direction * compare_products(rows[i][0], rows[best][column],
                                                                            rows[best][0], rows[i][column]);
            if (sooner > 0 || (sooner == 0 && i != last && (best == last || row_label[i] < row_label[best]))) best = i;
        }
        return best;
    }

    // Moves to a point of the polyhedron, raising one violated slack after another; false if there is none.
    [[gnu::noinline]] bool make_feasible() {
        for (int row = forms; row < height(); ++row)
            for (int step = 0; sign(rows[row][0]) < 0; ++step) {
                const int column = improving_column(row, 1, step);
                if (column == kNone) return false;
                const int blocking = blocking_row(column);
                const bool reached = blocking == kNone || compare_products(rows[row][0], rows[blocking][column],
                                                                           rows[blocking][0], rows[row][column]) <= 0;
                pivot(reached ? row : blocking, column);
            }
        return true;
    }

    // The greatest (direction 1) or least (-1) value of a form or the greatest of a slack; none if there is no bound.
    [[gnu::noinline]] std::optional<Ratio<T>> extremum(int row, int direction) {
        for (int j = 1; j < width(); ++j)
            if (column_label[j] == kFree && rows[row][j]) return std::nullopt;
        for (int step = 0, column; (column = improving_column(row, direction, step)) != kNone; ++step) {
            const int blocking = blocking_row(column);
            if (blocking == kNone) return std::nullopt;
            pivot(blocking, column);
        }
        return Ratio<T>{rows[row][0], denominator};
    }

    std::optional<Ratio<T>> greatest_slack(int label) {
        if (const int column = column_of(label); column != kNone) {
            const int blocking = blocking_row(column);
            if (blocking == kNone) return std::nullopt;
            pivot(blocking, column);
        }
        return extremum(row_of(label), 1);
    }

    // The least and the greatest integer in the range of a form on a polytope; in the wrong order if there is none.
    std::pair<T, T> integer_range(int form) {
        T low = bounded(extremum(form, -1)).ceil();
        return {std::move(low), bounded(extremum(form, 1)).floor()};
    }

    // Whether it pays to choose the order of one linear program for each slack.
    bool is_tall() const { return height() > 4 * width() + 20; }

    // The wanted slack that is least (direction -1) or greatest (1) against its rates of change, so that its extreme is
    // likely to be few pivots away; kNone if no row is wanted.
    int nearest_label(const std::vector<char>& wanted, int direction) const {
        int best = kNone;
        double best_score = 0;
        for (int i = forms; i < height(); ++i) {
            if (!wanted[row_label[i]]) continue;
            double rates = 1e-300;
            for (int j = 1; j < width(); ++j)
                rates += sign(rows[i][j]) == direction ? std::fabs(to_double(rows[i][j])) : 0;
            const double score = direction * to_double(rows[i][0]) / rates;
            if (best == kNone || score > best_score) {
                best = row_label[i];
                best_score = score;
            }
        }
        return best;
    }

private:
    static double to_double(const T& value) {
        const Approximation rough = approximate(value);
        return rough.exponent ? std::ldexp(rough.mantissa, int(std::min(rough.exponent, i64(800)))) : rough.mantissa;
    }
    static int find(const std::vector<int>& labels, int label) {
        const auto place = std::find(labels.begin(), labels.end(), label);
        return place == labels.end() ? kNone : int(place - labels.begin());
    }
};

// The inverse of a square matrix of linear forms (with constants, which are ignored) of determinant 1 or -1.
template <class T>
Table<T> unimodular_inverse(const Table<T>& forms) {
    const int size = forms.height();
    const Tableau<T> tableau(forms, size, Tableau<T>::coordinates(size, size));
    Table<T> inverse(size, size);
    for (int i = 0; i < size; ++i)
        for (int j = 1; j <= size; ++j) inverse[i][tableau.column_label[j]] = tableau.rows[i][j];
    return inverse;
}

}  // namespace lps
