// The Python face of cones that move with parameters. The twins moving_cones.py and constant_terms.py give the
// contracts.
#include "cones/constant_terms.hpp"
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

py::object py_possible_bases(int parameters, int dimension, py::handle inequalities, i64 most) {
    try {
        const PossibleBases bases(affine_rows(parameters + dimension, inequalities), dimension, most);
        py::list found;
        for (const Labels& basis : bases.found) found.append(labels_to_python(basis));
        return py::make_tuple(found, labels_to_python(bases.order));
    } catch (const TooManyCones&) {
        return py::none();
    }
}

py::tuple vertex_to_python(const MovingVertex& vertex) {
    py::list cones;
    for (const MovingCone& cone : vertex.cones)
        cones.append(py::make_tuple(cone.sign, table_to_python(cone.generators), table_to_python(cone.bounds)));
    return py::make_tuple(table_to_python(vertex.guard), to_python(vertex.index), cones);
}

// Calls step(k) for each k below `size`, on threads. It returns how many cones it dealt with.
void for_each(std::size_t size, int dimension, i64 jobs, const char* phase,
              const std::function<std::size_t(std::size_t)>& step) {
    const py::gil_scoped_release unlocked;
    Progress progress(phase);
    std::vector<std::size_t> pile(size);
    std::iota(pile.begin(), pile.end(), 0);
    run_tasks(pile, int(std::clamp<i64>(jobs, 1, kMostJobs)), HUGE_VAL, [&](std::size_t task, int, auto&) {
        const std::size_t cones = step(task);
        ++progress.done;
        return kWorkPerEntry * dimension * dimension * double(cones);
    });
}

// Counting cones is several times quicker than holding them, so a refusal comes soon and takes no memory.
bool has_too_many_cones(const Table<Big>& rows, int dimension, const std::vector<Labels>& bases, i64 most, i64 jobs) {
    std::atomic<i64> allowed{most};
    try {
        for_each(bases.size(), dimension, jobs, "vertices", [&](std::size_t k) {
            std::size_t cones = 0;
            each_cone(normals_of(rows, dimension, bases[k]), [&](int, const BigRow&, const Table<Big>&) {
                ++cones;
                if (--allowed < 0) throw TooManyCones{};
            });
            return cones;
        });
    } catch (const TooManyCones&) {
        return true;
    }
    return false;
}

py::object py_moving_vertices(int parameters, int dimension, py::handle inequalities, py::handle given_bases,
                              py::handle given_order, i64 most, i64 jobs) {
    const Table<Big> rows = affine_rows(parameters + dimension, inequalities);
    const Labels order = labels_from_python(given_order);
    std::vector<Labels> bases;
    for (const py::handle basis : given_bases) bases.push_back(labels_from_python(basis));
    if (has_too_many_cones(rows, dimension, bases, most, jobs)) return py::none();
    std::vector<std::optional<MovingVertex>> vertices(bases.size());
    for_each(bases.size(), dimension, jobs, "vertices",
             [&](std::size_t k) { return vertices[k].emplace(rows, dimension, bases[k], order).cones.size(); });
    py::list result;
    for (std::optional<MovingVertex>& vertex : vertices) {
        poll(i64(vertex->cones.size()) * dimension * dimension);
        result.append(vertex_to_python(*vertex));
        vertex.reset();
    }
    return std::move(result);
}

BigRow row_from_python(py::handle sequence) {
    BigRow row;
    for (const py::handle entry : sequence) row.push_back(big_from_python(entry));
    return row;
}

py::tuple term_to_python(const ConstantTerm& term) {
    const auto row = [](const BigRow& entries) { return row_to_python(entries.data(), int(entries.size())); };
    py::list floors;
    for (const auto& [floor, factor] : term.floors)
        if (factor) floors.append(py::make_tuple(to_python(floor.first), row(floor.second), to_python(factor)));
    return py::make_tuple(row(term.row), floors, row(term.numerators), to_python(term.denominator));
}

py::list py_constant_terms(const py::sequence& vertices, py::handle direction, py::handle cumulants, i64 jobs) {
    const int dimension = int(py::len(direction));
    const MovingTerms terms(row_from_python(direction), row_from_python(cumulants));
    std::vector<std::pair<MovingCone, Big>> cones;
    for (const py::handle vertex : vertices) {
        const Big index = big_from_python(vertex[py::int_(1)]);
        for (const py::handle given : vertex[py::int_(2)]) {
            const auto [sign, generators, bounds] = given.cast<std::tuple<int, py::sequence, py::sequence>>();
            const int width = int(py::len(bounds[0]));
            cones.push_back(
                {{sign, table_from_python(generators, dimension), table_from_python(bounds, width)}, index});
        }
    }
    std::vector<ConstantTerm> found(cones.size());
    for_each(cones.size(), dimension, jobs, "cones", [&](std::size_t k) {
        found[k] = terms.of(cones[k].first, cones[k].second);
        return 1;
    });
    py::list result;
    for (const ConstantTerm& term : found) result.append(term_to_python(term));
    return result;
}

}  // namespace

PYBIND11_MODULE(_moving, plain) {
    lps::Module module(plain);
    module.def("possible_bases", py_possible_bases);
    module.def("moving_vertices", py_moving_vertices);
    module.def("constant_terms", py_constant_terms);
}
