// The Python face of cells. The twins in this folder give the contracts.
#include "cells/fibre_products.hpp"
#include "cells/merging.hpp"
#include "cells/shifts.hpp"
#include "numbers/python_integers.hpp"
#include "tasks/tasks.hpp"

using namespace lps;
using namespace lps::cells;

namespace {

constexpr i64 kMostJobs = 1024;
constexpr double kWorkPerEntry = 2000;  // nanoseconds that a piece takes for each entry of its inequalities, roughly

int variables_of(py::handle cell) { return cell[py::int_(0)].cast<int>(); }

Rows inequalities_of(py::handle cell) { return affine_rows(variables_of(cell), cell[py::int_(1)]); }

Cell cell_of(py::handle cell) { return {inequalities_of(cell), affine_rows(variables_of(cell), cell[py::int_(2)])}; }

std::optional<Cell> maybe_cell_of(py::handle cell) {
    if (cell.is_none()) return std::nullopt;
    return cell_of(cell);
}

std::vector<Cell> cells_of(py::handle cells) {
    std::vector<Cell> found;
    for (const py::handle cell : cells) found.push_back(cell_of(cell));
    return found;
}

// Forms in the variables of a cell.
Rows forms_of(py::handle cell, py::handle forms) { return affine_rows(variables_of(cell), forms); }

py::object exported(const Rows& rows) { return table_to_python(rows); }

py::object exported(const Cell& cell) {
    static const py::handle type = py::object(py::module_::import("lps.kernel.cells.cell").attr("Cell")).release();
    static const py::handle make = py::object(py::type::of(py::tuple()).attr("__new__")).release();
    return make(type, py::make_tuple(cell.variables(), exported(cell.inequalities), exported(cell.mapping)));
}

py::object exported(const Span& span) {
    return py::make_tuple(span.low ? to_python(*span.low) : py::float_(-HUGE_VAL),
                          span.high ? to_python(*span.high) : py::float_(HUGE_VAL));
}

py::object exported(const Direction& direction) {
    return py::make_tuple(row_to_python(direction.form.data() + 1, int(direction.form.size()) - 1),
                          to_python(direction.low), to_python(direction.values));
}

py::object exported(const Attempt& found);

template <class Item>
py::object exported(const std::optional<Item>& item);

template <class Item>
py::object exported(const std::vector<Item>& items) {
    py::list list;
    for (const Item& item : items) list.append(exported(item));
    return std::move(list);
}

template <class Item>
py::object exported(const std::optional<Item>& item) {
    return item ? exported(*item) : py::none();
}

py::object exported(const Attempt& found) { return py::make_tuple(exported(found.body), exported(found.cells)); }

// The results of a function of one piece, which are worked out on threads once there is enough to do.
template <class Function>
py::object for_each_piece(py::handle given, i64 jobs, Function function) {
    const std::vector<Cell> pieces = cells_of(given);
    std::vector<decltype(function(pieces[0]))> results(pieces.size());
    std::vector<std::size_t> pile(pieces.size());
    std::iota(pile.begin(), pile.end(), 0);
    {
        const py::gil_scoped_release unlocked;
        Progress progress("projection");
        const int threads = int(std::clamp(std::min(jobs, i64(pieces.size())), i64(1), kMostJobs));
        run_tasks(pile, threads, HUGE_VAL, [&](std::size_t i, int, std::vector<std::size_t>&) {
            results[i] = function(pieces[i]);
            ++progress.done;
            return kWorkPerEntry * double(pieces[i].inequalities.entries().size());
        });
    }
    return exported(results);
}

py::object py_bounded_part(int dimension, py::handle inequalities) {
    static const py::handle type =
        py::object(py::module_::import("lps.kernel.cells.points").attr("BoundedPart")).release();
    const BoundedPart part = bounded_part(affine_rows(dimension, inequalities));
    return type(exported(part.inequalities), exported(part.axes), exported(part.coordinates), exported(part.unbounded));
}

bool py_has_point(int dimension, py::handle inequalities, py::handle budget) {
    const Rows rows = affine_rows(dimension, inequalities);
    return with_budget(budget, [&](Budget& steps) { return has_point(rows, steps); });
}

py::object py_within(py::handle cell, py::handle walls) {
    const Cell given = cell_of(cell);
    return exported(constrained(given, compose(affine_rows(given.mapping.height(), walls), given.mapping)));
}

py::tuple py_divided(py::handle cell, py::handle rows) {
    const Division parts = divided(cell_of(cell), forms_of(cell, rows));
    return py::make_tuple(exported(parts.common), exported(parts.rest));
}

py::tuple py_partitioned(py::handle cell, py::handle given) {
    std::vector<Rows> holes;
    for (const py::handle rows : given) holes.push_back(forms_of(cell, rows));
    const Partition parts = partitioned(cell_of(cell), holes);
    return py::make_tuple(exported(parts.inside), exported(parts.outside));
}

py::object py_first_points(py::handle piece, py::handle body, py::handle budget) {
    const Cell given = cell_of(piece), moves = cell_of(body);
    return exported(with_budget(budget, [&](Budget& steps) { return first_points(given, moves, steps); }));
}

}  // namespace

PYBIND11_MODULE(_cells, plain) {
    lps::Module module(plain);
    using Given = py::handle;
    module.def("bounded_part", py_bounded_part);
    module.def("is_bounded", [](int dimension, Given rows) { return is_bounded(affine_rows(dimension, rows)); });
    module.def("has_point", py_has_point);
    module.def("restricted",
               [](Given cell, Given rows) { return exported(restricted(cell_of(cell), forms_of(cell, rows))); });
    module.def("full_dimensional", [](Given cell) { return exported(full_dimensional(maybe_cell_of(cell))); });
    module.def("normalised", [](Given cell) { return exported(normalised(maybe_cell_of(cell))); });
    module.def("pruned", [](Given cell) { return exported(pruned(maybe_cell_of(cell))); });
    module.def("spans",
               [](Given cell, Given forms) { return exported(spans(inequalities_of(cell), forms_of(cell, forms))); });
    module.def("conditions", [](Given cell) { return exported(conditions(cell_of(cell))); });
    module.def("constrained",
               [](Given cell, Given rows) { return exported(constrained(cell_of(cell), forms_of(cell, rows))); });
    module.def("within", py_within);
    module.def("divided", py_divided);
    module.def("partitioned", py_partitioned);
    module.def("thin_directions", [](Given cell) { return exported(thin_directions(inequalities_of(cell))); });
    module.def("sliced",
               [](Given cell, int most, int keep) { return exported(sliced(maybe_cell_of(cell), most, keep)); });
    module.def("joined", [](Given cell, Given forms, Given other, bool is_piece) {
        return exported(joined(cell_of(cell), forms_of(cell, forms), cell_of(other), is_piece));
    });
    module.def("overlap", [](Given cell, Given other) { return exported(overlap(cell_of(cell), cell_of(other))); });
    module.def("merged", [](Given cells) { return exported(merged(cells_of(cells))); });
    module.def("fibre_lattice", [](Given piece) { return exported(fibre_lattice(cell_of(piece))); });
    module.def("each_eliminated", [](Given pieces, i64 jobs) { return for_each_piece(pieces, jobs, eliminated); });
    module.def("differences", [](Given piece) { return exported(differences(cell_of(piece))); });
    module.def("first_points", py_first_points);
    module.def("each_attempt", [](Given pieces, i64 steps, i64 jobs) {
        return for_each_piece(pieces, jobs, [=](const Cell& piece) { return attempt(piece, Budget{steps}); });
    });
}
