// The Python face of linear programming, vertices, listing and cones. The wrappers in polyhedra/ give the contracts.
#include "cones/corner_sums.hpp"
#include "cones/signed_cones.hpp"
#include "counting/listing.hpp"
#include "counting/shadows.hpp"
#include "linear_programs/redundancy.hpp"
#include "numbers/python_integers.hpp"

using namespace lps;

namespace {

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

py::list py_list_points(int dimension, py::handle inequalities, py::handle budget, i64 limit) {
    const Table<Big> rows = affine_rows(dimension, inequalities);
    return py::list(
        table_to_python(with_budget(budget, [&](Budget& steps) { return Lister(steps, limit).points(rows); })));
}

py::tuple py_flat_directions(int dimension, py::handle inequalities) {
    return table_to_python(flat_directions(affine_rows(dimension, inequalities)));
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

py::object py_corner_sums(int dimension, py::handle rows, py::handle given, int jobs) {
    std::vector<u64> primes;
    for (py::handle prime : given) primes.push_back(prime.cast<u64>());
    const auto sums = corner_sums(affine_rows(dimension, rows), primes, jobs);
    if (!sums) return py::none();
    py::list result;
    for (u64 sum : *sums) result.append(sum);
    return std::move(result);
}

py::tuple py_lifted_points(const py::sequence& given, i64 most) {
    std::vector<Table<Big>> shadows;
    i64 bits = 0;
    for (py::handle rows : given) {
        shadows.push_back(affine_rows(int(shadows.size()) + 1, rows));
        bits = std::max(bits, shadows.back().bits());
        for (int i = 0; i < shadows.back().height(); ++i)
            if (!shadows.back()[i][shadows.size()])
                throw std::invalid_argument("a row does not use the last coordinate");
    }
    if (shadows.empty()) throw std::invalid_argument("there is no coordinate");
    return narrowest(bits, [&](auto zero) -> py::tuple {
        const ShadowWalk<decltype(zero)> walk(shadows, most);
        return py::make_tuple(to_python(walk.number), table_to_python(walk.found));
    });
}

}  // namespace

PYBIND11_MODULE(_cones, plain) {
    lps::Module module(plain);
    module.def("is_feasible", py_is_feasible);
    module.def("irredundant", py_irredundant);
    module.def("ranges", py_ranges);
    module.def("list_points", py_list_points);
    module.def("flat_directions", py_flat_directions);
    py::class_<BasisWalk>(module, "walk_bases", py::module_local())
        .def(py::init([](int dimension, py::handle inequalities) {
            return BasisWalk(affine_rows(dimension, inequalities), false);
        }))
        .def("__iter__", [](py::object self) { return self; })
        .def("__next__", next_basis, Counted());
    module.def("lifted_points", py_lifted_points);
    module.def("corner_sums", py_corner_sums);
    module.def("unimodular_cones", py_unimodular_cones);
}
