// The Python face of linear programming, vertices, listing and cones. The wrappers in polyhedra/ give the contracts.
#include "cones/signed_cones.hpp"
#include "counting/listing.hpp"
#include "linear_programs/double_description.hpp"
#include "linear_programs/redundancy.hpp"
#include "numbers/python_integers.hpp"

using namespace lps;

namespace {

constexpr int kManyRows = 100;  // from here on a cone may have far fewer rays than rows, which another method suits
constexpr long kStepsPerEntry = 50;  // for each row: about what that method would cost

bool py_is_feasible(int dimension, py::handle inequalities) {
    const Table<Big> rows = affine_rows(dimension, inequalities);
    return narrowest(rows.bits(), [&](auto zero) { return Tableau(Table<decltype(zero)>(rows)).make_feasible(); });
}

py::object py_irredundant(int dimension, const py::sequence& inequalities) {
    const auto result = irredundant(affine_rows(dimension, inequalities));
    if (!result) return py::none();
    const auto chosen = [&](const std::vector<int>& labels) {
        py::tuple rows(labels.size());
        for (std::size_t i = 0; i < labels.size(); ++i) rows[i] = py::tuple(inequalities[labels[i]]);
        return rows;
    };
    return py::make_tuple(chosen(result->inequalities), chosen(result->equations));
}

py::object py_ranges(int dimension, py::handle inequalities, py::handle forms) {
    const auto extremes = ranges(System<Big>(affine_rows(dimension, inequalities)), affine_rows(dimension, forms));
    if (!extremes) return py::none();
    const auto ratio = [](const std::optional<Ratio<Big>>& value) -> py::object {
        if (!value) return py::none();
        return py::make_tuple(to_python(value->numerator), to_python(value->denominator));
    };
    py::list result;
    for (std::size_t i = 0; i < extremes->size(); i += 2)
        result.append(py::make_tuple(ratio((*extremes)[i]), ratio((*extremes)[i + 1])));
    return std::move(result);
}

py::list py_list_points(int dimension, py::handle inequalities, py::handle budget, long limit) {
    const Table<Big> rows = affine_rows(dimension, inequalities);
    return py::list(
        table_to_python(with_budget(budget, [&](Budget& steps) { return Lister(steps, limit).points(rows); })));
}

py::tuple py_flat_directions(int dimension, py::handle inequalities) {
    return table_to_python(flat_directions(affine_rows(dimension, inequalities)));
}

py::tuple generators_within(const Table<Big>& rows, Budget budget) {
    return narrowest(rows.bits(), [&](auto zero) -> py::tuple {
        const DoubleDescription cone(Table<decltype(zero)>(rows), &budget);
        return py::make_tuple(table_to_python(cone.rays), table_to_python(cone.lines));
    });
}

// A cone whose section at x_1 = 1 is a polytope of full dimension is the cone over that.
py::tuple py_cone_generators(int dimension, py::handle inequalities) {
    const Table<Big> rows = table_from_python(inequalities, dimension);
    try {
        return rows.height() < kManyRows
                   ? generators_within(rows, {})
                   : generators_within(rows, {kStepsPerEntry * rows.height() * rows.height() * dimension});
    } catch (const BudgetSpent&) {
        if (const auto hull = few_vertices(rows)) return py::make_tuple(table_to_python(hull->vertices), py::tuple());
        return generators_within(rows, {});
    }
}

py::tuple next_basis(BasisWalk& walk) {
    const auto vertex = walk.next();
    if (!vertex) throw py::stop_iteration();
    const std::vector<int> labels = std::visit([](const auto& tableau) { return basis_labels(tableau); }, *vertex);
    const std::vector<Word> row(labels.begin(), labels.end());
    return row_to_python(row.data(), int(row.size()));
}

py::list py_unimodular_cones(int dimension, py::handle inequalities) {
    py::list cones;
    UnimodularCones(affine_rows(dimension, inequalities), [&](int sign, const std::vector<Big>& apex,
                                                              const Table<Big>& rays) {
        cones.append(py::make_tuple(sign, row_to_python(apex.data(), dimension), table_to_python(rays.transposed())));
    });
    return cones;
}

}  // namespace

PYBIND11_MODULE(_cones, module) {
    module.def("is_feasible", py_is_feasible);
    module.def("irredundant", py_irredundant);
    module.def("ranges", py_ranges);
    module.def("list_points", py_list_points);
    module.def("flat_directions", py_flat_directions);
    module.def("cone_generators", py_cone_generators);
    py::class_<BasisWalk>(module, "walk_bases", py::module_local())
        .def(py::init([](int dimension, py::handle inequalities) {
            return BasisWalk(affine_rows(dimension, inequalities), false);
        }))
        .def("__iter__", [](py::object self) { return self; })
        .def("__next__", next_basis);
    module.def("unimodular_cones", py_unimodular_cones);
}
