// Coordinates that suit a polytope. The plain twin is in slicing.py.
#pragma once

#include <functional>

#include "linear_programs/few_vertices.hpp"
#include "linear_programs/reduction.hpp"

namespace lps {

// A polytope in some lattice coordinates: its inequalities, and after them forms that changes of coordinates carry
// along.
template <class T>
struct System {
    Table<T> rows;
    int inequalities;

    System(Table<T> all, int count) : rows(std::move(all)), inequalities(count) {}
    explicit System(Table<T> all) : rows(std::move(all)), inequalities(rows.height()) {}
    template <class Other>
    explicit System(const System<Other>& other) : rows(other.rows), inequalities(other.inequalities) {}

    int dimension() const { return rows.width() - 1; }

    // A tableau whose forms are the first `count` coordinates.
    Tableau<T> tableau(int count) const {
        return Tableau<T>(rows, inequalities, Tableau<T>::coordinates(count, dimension()));
    }

    // The slice on which a coordinate, counted from 1, has a value.
    System section(int column, const T& value) const {
        Table<T> result(rows.height(), dimension());
        for (int i = 0; i < rows.height(); ++i) {
            std::copy(rows[i] + column + 1, rows[i] + rows.width(), std::copy(rows[i], rows[i] + column, result[i]));
            result[i][0] += value * rows[i][column];
        }
        return System(std::move(result), inequalities);
    }
};

// Divides each inequality by the common factor of its coefficients. The lattice points stay the same.
inline void tighten(Table<Big>& inequalities) {
    for (int i = 0; i < inequalities.height(); ++i) {
        Big* const row = inequalities[i];
        const Big divisor = content(row + 1, inequalities.width() - 1);
        for (int j = 0; j < inequalities.width() && divisor > 1; ++j) row[j] = floor_div(row[j], divisor);
    }
}

// The polytope with the present coordinates as its carried forms.
inline System<Big> carrying_coordinates(Table<Big> inequalities) {
    System<Big> system(std::move(inequalities));
    for (int j = 1; j <= system.dimension(); ++j) system.rows.append()[j] = 1;
    return system;
}

// The weight of a slack with this greatest value: about 1 over it, but at most 8.
template <class T>
Approximation weight_of(const Ratio<T>& span) {
    const double logarithm = std::max(approximate(span.numerator).log2() - approximate(span.denominator).log2(), -3.0);
    const i64 whole = i64(logarithm) / 64 * 64;
    return {std::exp2(double(whole) - logarithm), -whole};
}

// The greatest value of each row on some vertices (q, p).
inline std::vector<Ratio<Big>> greatest_values(const Table<Big>& rows, const Table<Big>& vertices) {
    std::vector<Ratio<Big>> values;
    for (int i = 0; i < rows.height(); ++i) {
        poll(i64(20) * vertices.height() * rows.width());
        for (int v = 0; v < vertices.height(); ++v) {
            Ratio<Big> value{dot(rows[i], vertices[v], rows.width()), vertices[v][0]};
            if (v == 0) values.push_back(value);
            if (compare_products(value.numerator, values[i].denominator, values[i].numerator, value.denominator) > 0)
                values[i] = value;
        }
    }
    return values;
}

// The weight of each slack; none if the polytope is empty.
template <class T>
std::optional<std::vector<Approximation>> slack_weights(const System<T>& system) {
    Tableau<T> tableau = system.tableau(0);
    if (!tableau.make_feasible()) return std::nullopt;
    if (tableau.has_lines()) not_bounded();
    std::vector<Approximation> weights(system.inequalities);
    std::vector<char> wanted(system.inequalities, true);
    for (int done = 0; done < system.inequalities; ++done) {
        int label = tableau.is_tall() ? tableau.nearest_label(wanted, 1) : done;
        if (label == tableau.kNone) label = int(std::find(wanted.begin(), wanted.end(), true) - wanted.begin());
        wanted[label] = false;
        weights[label] = weight_of(bounded(tableau.greatest_slack(label)));
    }
    return weights;
}

// The same system with axes that are LLL-reduced for the weighted slacks, the longest first, and an origin that makes
// the constants small. Without weights, all are 1.
inline System<Big> in_reduced_axes(const System<Big>& system, const Approximation* weights) {
    return narrowest(system.rows.bits(), [&](auto zero) {
        using T = decltype(zero);
        const int dimension = system.dimension(), height = system.rows.height();
        Table<T> axes(dimension + 1, height);  // the columns from last to first: the constants come last
        for (int i = 0; i < height; ++i)
            for (int j = 0; j <= dimension; ++j) axes[dimension - j][i] = convert<T>(system.rows[i][j]);
        Reducer reducer;
        reducer.reduce(axes, dimension, system.inequalities, weights);
        if (dimension) reducer.size_reduce(axes, dimension);
        Table<Big> rows(height, dimension + 1);
        for (int i = 0; i < height; ++i)
            for (int j = 0; j <= dimension; ++j) rows[i][j] = convert<Big>(axes[dimension - j][i]);
        return System<Big>(std::move(rows), system.inequalities);
    });
}

// The same polytope in coordinates with an origin near it, the one in which it is longest last; none if it is empty.
//
// The axes are LLL-reduced for the norm that measures each slack against its greatest value. The centroid has at least
// 1/(d + 1) of each greatest slack, so the ball of that norm has the shape of the polytope up to a factor that does not
// depend on the numbers.
inline std::optional<System<Big>> reduced(const System<Big>& system) {
    Table<Big> inequalities = system.rows;
    inequalities.resize(system.inequalities, inequalities.width());
    if (const auto hull = few_vertices(inequalities)) {
        std::vector<Approximation> weights;
        for (const Ratio<Big>& span : greatest_values(inequalities, hull->vertices)) weights.push_back(weight_of(span));
        return in_reduced_axes(system, weights.data());
    }
    const auto weights =
        narrowest(system.rows.bits(), [&](auto zero) { return slack_weights(System<decltype(zero)>(system)); });
    if (!weights) return std::nullopt;
    return in_reduced_axes(system, weights->data());
}

using Extremes = std::vector<std::optional<Ratio<Big>>>;

// The least and the greatest value of each form in turn; none if there is no point.
inline std::optional<Extremes> ranges(const System<Big>& system, const Table<Big>& forms) {
    return narrowest(std::max(system.rows.bits(), forms.bits()), [&](auto zero) -> std::optional<Extremes> {
        using T = decltype(zero);
        Tableau<T> tableau(Table<T>(system.rows), system.inequalities, Table<T>(forms));
        if (!tableau.make_feasible()) return std::nullopt;
        Extremes extremes(2 * forms.height());
        for (int i = 0; i < 2 * forms.height(); ++i)
            if (const auto value = tableau.extremum(i / 2, i % 2 ? 1 : -1))
                extremes[i] = Ratio<Big>{convert<Big>(value->numerator), convert<Big>(value->denominator)};
        return extremes;
    });
}

// The integers that each coordinate takes on a polytope: `length` of them from `low`.
struct Box {
    std::vector<Big> low, length;

    Box() = default;
    // The polytope is not empty.
    explicit Box(const System<Big>& polytope) {
        const int dimension = polytope.dimension();
        const Extremes extremes = *ranges(polytope, Tableau<Big>::coordinates(dimension, dimension));
        for (int j = 0; j < dimension; ++j) {
            low.push_back(bounded(extremes[2 * j]).ceil());
            length.push_back(bounded(extremes[2 * j + 1]).floor() - low[j] + 1);
        }
    }

    // The number of lattice points in its first coordinates.
    Big size(int coordinates) const {
        return std::accumulate(length.begin(), length.begin() + coordinates, Big(1), std::multiplies<>());
    }
};

// The linear forms that are the reduced coordinates, by increasing width.
inline Table<Big> flat_directions(const Table<Big>& inequalities) {
    const int dimension = inequalities.width() - 1;
    const auto system = reduced(carrying_coordinates(inequalities));
    if (!system) return Table<Big>::identity(dimension);
    Table<Big> originals(0, dimension + 1);
    for (int j = 0; j < dimension; ++j) originals.append(system->rows[system->inequalities + j]);
    const Table<Big> forms = narrowest(
        originals.bits(), [&](auto zero) { return Table<Big>(unimodular_inverse(Table<decltype(zero)>(originals))); });
    const Extremes extremes = *ranges(*system, Tableau<Big>::coordinates(dimension, dimension));
    std::vector<Ratio<Big>> widths;
    for (int j = 0; j < dimension; ++j) {
        const Ratio<Big> low = bounded(extremes[2 * j]), high = bounded(extremes[2 * j + 1]);
        widths.push_back(
            {high.numerator * low.denominator - low.numerator * high.denominator, low.denominator * high.denominator});
    }
    std::vector<int> order(dimension);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int i, int j) {
        return compare_products(widths[i].numerator, widths[j].denominator, widths[j].numerator,
                                widths[i].denominator) < 0;
    });
    Table<Big> sorted(0, dimension);
    for (int j : order) sorted.append(forms[j]);
    return sorted;
}

}  // namespace lps
