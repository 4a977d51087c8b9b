// The Python face of cones that move with parameters. The twin moving_cones.py gives the contracts.
#include "cones/moving_cones.hpp"
#include "numbers/python_integers.hpp"
#include "tasks/tasks.hpp"

using namespace lps;

namespace {

constexpr int kMostJobs = 1024;

constexpr double kWorkPerEntry = 300;  // nanoseconds for each entry of a cone's generators

Labels labels_from_python(py::handle sequence) {
    Labels labels;
    for (const py::handle label : sequence) labels.push_back(label.cast<int>());
    return labels;
}

py::tuple labels_to_python(const Labels& labels) {
    const std::vector<Word> row(labels.begin(), labels.end());
    return row_to_python(row.data(), int(row.size()));
}

py::object py_possible_bases(int parameters, int dimension, py::handle inequalities, long most) {
    try {
        const PossibleBases bases(affine_rows(parameters + dimension, inequalities), dimension, most);
        py::list found;
        for (const Labels& basis : bases.found) found.append(labels_to_python(basis));
        return py::make_tuple(found, labels_to_python(bases.order));
    } catch (const TooMany&) {
        return py::none();
    }
}

py::tuple vertex_to_python(const MovingVertex& vertex) {
    py::list cones;
    for (const MovingCone& cone : vertex.cones)
        cones.append(py::make_tuple(cone.sign, table_to_python(cone.generators), table_to_python(cone.bounds)));
    return py::make_tuple(table_to_python(vertex.guard), to_python(vertex.index), cones);
}

py::object py_moving_vertices(int parameters, int dimension, py::handle inequalities, py::handle given_bases,
                              py::handle given_order, long most, long jobs) {
    const Table<Big> rows = affine_rows(parameters + dimension, inequalities);
    const Labels order = labels_from_python(given_order);
    std::vector<Labels> bases;
    for (const py::handle basis : given_bases) bases.push_back(labels_from_python(basis));
    std::vector<std::optional<MovingVertex>> vertices(bases.size());
    try {
        const py::gil_scoped_release unlocked;
        Progress progress("vertices");
        std::atomic<long> allowed{most};
        std::vector<std::size_t> pile(bases.size());
        std::iota(pile.begin(), pile.end(), 0);
        run_tasks(pile, int(std::clamp<long>(jobs, 1, kMostJobs)), HUGE_VAL, [&](std::size_t task, int, auto&) {
            const MovingVertex& vertex = vertices[task].emplace(rows, dimension, bases[task], order, allowed);
            ++progress.done;
            return kWorkPerEntry * dimension * dimension * double(vertex.cones.size());
        });
    } catch (const TooMany&) {
        return py::none();
    }
    py::list result;
    for (std::optional<MovingVertex>& vertex : vertices) {
        poll(long(vertex->cones.size()) * dimension * dimension);
        result.append(vertex_to_python(*vertex));
        vertex.reset();
    }
    return std::move(result);
}

}  // namespace

PYBIND11_MODULE(_moving, module) {
    module.def("possible_bases", py_possible_bases);
    module.def("moving_vertices", py_moving_vertices);
}
