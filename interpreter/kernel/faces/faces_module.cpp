// The Python face of the double description and of the walks down a cone's faces. The twins give the contracts.
#include "faces/descent.hpp"
#include "faces/face_counts.hpp"
#include "faces/half_open.hpp"
#include "linear_programs/few_vertices.hpp"
#include "numbers/python_integers.hpp"

using namespace lps;

namespace {

constexpr int kMostJobs = 1024;
constexpr int kManyRows = 100;      // from so many inequalities on, a cone may have far fewer rays
constexpr i64 kStepsPerEntry = 50;  // what the double description may spend before that is tried, for each row

int threads(i64 jobs) { return int(std::clamp<i64>(jobs, 1, kMostJobs)); }

Table<Big> table_like_first_row(const py::sequence& rows) { return table_from_python(rows, int(py::len(rows[0]))); }

template <class T>
void impose(DoubleDescription<T>& cone, const Table<Big>& inequalities, const Table<Big>& equations, i64 jobs) {
    const Table<T> first(equations), then(inequalities);
    cone.jobs = threads(jobs);
    for (int i = 0; i < first.height(); ++i) cone.add_equation(first[i]);
    for (int i = 0; i < then.height(); ++i) cone.add(then[i]);
}

py::tuple generators_within(const Table<Big>& inequalities, const Table<Big>& equations, i64 jobs, Budget budget) {
    return narrowest(std::max(inequalities.bits(), equations.bits()), [&](auto zero) -> py::tuple {
        DoubleDescription<decltype(zero)> cone(inequalities.width(), inequalities.height(), &budget);
        impose(cone, inequalities, equations, jobs);
        return py::make_tuple(table_to_python(cone.rays), table_to_python(cone.lines));
    });
}

// A cone whose section at x_1 = 1 is a polytope of full dimension is the cone over that.
py::tuple py_cone_generators(int dimension, py::handle inequalities, py::handle equation_rows, i64 jobs) {
    const Table<Big> rows = table_from_python(inequalities, dimension);
    const Table<Big> equations = table_from_python(equation_rows, dimension);
    if (rows.height() < kManyRows || equations.height()) return generators_within(rows, equations, jobs, {});
    try {
        return generators_within(rows, equations, jobs, {kStepsPerEntry * rows.height() * rows.height() * dimension});
    } catch (const BudgetSpent&) {
        if (const auto hull = few_vertices(rows)) return py::make_tuple(table_to_python(hull->vertices), py::tuple());
        return generators_within(rows, equations, jobs, {});
    }
}

py::tuple py_cut_rays(int dimension, py::handle known, int rank, py::handle sides, py::handle inequalities,
                      py::handle equation_rows, i64 jobs) {
    const Table<Big> rays = table_from_python(known, dimension), facets = table_from_python(sides, dimension);
    const Table<Big> cuts = table_from_python(inequalities, dimension);
    const Table<Big> equations = table_from_python(equation_rows, dimension);
    return narrowest(rays.bits(), [&](auto zero) {
        using T = decltype(zero);
        DoubleDescription<T> cone(dimension, facets.height() + cuts.height() + 2 * equations.height(), nullptr);
        cone.start_from(Table<T>(facets), Table<T>(rays), rank);
        impose(cone, cuts, equations, jobs);
        return table_to_python(cone.rays);
    });
}

py::list py_extreme_rows(const py::sequence& rows, const py::sequence& others, int rank) {
    py::list positions;
    if (!py::len(rows)) return positions;
    const Table<Big> table = table_like_first_row(rows);
    for (int row : extreme_rows(table, table_from_python(others, table.width()), rank)) positions.append(row);
    return positions;
}

py::tuple py_primitive_values(py::handle forms, const py::sequence& vectors) {
    const Table<Big> others = table_like_first_row(vectors), rows = table_from_python(forms, others.width());
    return in_words_if_possible([&](auto zero) {
        using T = decltype(zero);
        return table_to_python(primitive_values(Table<T>(rows), Table<T>(others)));
    });
}

py::list py_face_counts(const py::sequence& given, py::handle facets, i64 jobs) {
    const Table<Big> rays = table_like_first_row(given);
    const std::vector<Word> counts = face_counts(rays, table_from_python(facets, rays.width()), threads(jobs));
    return py::list(row_to_python(counts.data(), int(counts.size())));
}

py::object py_simplex_sums(const py::sequence& given, py::handle sides, const py::sequence& weights,
                           const py::sequence& places, const py::sequence& exponents, i64 most, i64 jobs) {
    const Table<Big> rays = table_like_first_row(given), facets = table_from_python(sides, rays.width());
    const Table<Word> powers(table_like_first_row(exponents));
    if (py::len(places) != py::len(given)) throw std::invalid_argument("each ray needs a place");
    try {
        const Summand summand{table_from_python(py::make_tuple(weights), rays.height()).entries(),
                              table_from_python(places, powers.width()), Monomials(powers, most)};
        const Coefficients sum = in_words_if_possible(
            [&](auto zero) { return Descent<decltype(zero)>(rays, facets, summand).sum(threads(jobs)); });
        py::list result;
        for (int position : summand.monomials.wanted) result.append(to_python(sum[position]));
        return std::move(result);
    } catch (const TooMany&) {
        return py::none();
    }
}

py::object py_half_open_numerators(const py::sequence& given, py::handle facets, py::handle generic, py::handle budget,
                                   i64 jobs) {
    const Table<Big> rays = table_like_first_row(given);
    const Table<Big> towards = table_from_python(py::make_tuple(generic), rays.width());
    const Face cone(rays, table_from_python(facets, rays.width()));
    const auto spend = [&](i64 nanoseconds) { budget.attr("take")(nanoseconds); };
    try {
        const Numerators numerators = in_words_if_possible(
            [&](auto zero) { return HalfOpenCones<decltype(zero)>(rays, towards, threads(jobs), spend).sum(cone); });
        py::dict result;
        for (const auto& [degrees, numerator] : numerators) {
            const std::vector<Word> below(degrees.begin(), degrees.end()), above(numerator.begin(), numerator.end());
            result[row_to_python(below.data(), int(below.size()))] = row_to_python(above.data(), int(above.size()));
        }
        return std::move(result);
    } catch (const IndexTooLarge&) {
        return py::none();
    }
}

}  // namespace

PYBIND11_MODULE(_faces, plain) {
    lps::Module module(plain);
    module.def("cone_generators", py_cone_generators);
    module.def("cut_rays", py_cut_rays);
    module.def("extreme_rows", py_extreme_rows);
    module.def("primitive_values", py_primitive_values);
    module.def("face_counts", py_face_counts);
    module.def("simplex_sums", py_simplex_sums);
    module.def("half_open_numerators", py_half_open_numerators);
}
