// The Python face of Groebner bases, staircases and residue tables. The twins give the contracts.
#include "completion/project_and_lift.hpp"
#include "completion/residues.hpp"
#include "completion/staircase.hpp"
#include "numbers/python_integers.hpp"

using namespace lps;

namespace {

Table<Big> one_row(py::handle row) { return table_from_python(py::make_tuple(row), int(py::len(row))); }

std::vector<int> coordinates(py::handle given, int size) {
    std::vector<int> result;
    for (py::handle j : given) {
        result.push_back(j.cast<int>());
        if (result.back() < 0 || result.back() >= size) throw std::invalid_argument("there is no such coordinate");
    }
    return result;
}

// Calls run(T(), Budget&) in the narrowest type that serves. Attempts that overflow are not charged.
template <class Run>
py::object budgeted(py::handle budget, i64 bits, Run run) {
    return with_budget(budget, [&](Budget& steps) {
        const Budget granted = steps;
        return narrowest(bits, [&](auto zero) -> py::object {
            steps = granted;
            return run(zero, steps);
        });
    });
}

py::object py_complete(py::handle moves, py::handle constrained, py::handle bounded, py::handle weights,
                       py::handle costs, bool only_minimal, py::handle limits, py::handle budget) {
    const int size = int(py::len(weights));
    const Table<Big> start = table_from_python(moves, size);
    Completion task{coordinates(constrained, size), coordinates(bounded, size), std::vector<int>(size),
                    table_from_python(costs, size), one_row(weights),           only_minimal};
    task.limits = table_from_python(limits, size + 1);
    std::iota(task.ranking.begin(), task.ranking.end(), 0);
    Meter meter(budget);
    const Table<Big> basis = shortest(start.bits(), [&](auto zero) {
        using T = decltype(zero);
        return Table<Big>(sorted_rows(Buchberger<T>(task, meter).run(Table<Degree<T>>(start))));
    });
    meter.settle();
    return table_to_python(basis);
}

py::object py_project_and_lift(py::handle rows, py::handle grading, py::handle limits, py::handle budget) {
    const Table<Big> weights = one_row(grading), basis = table_from_python(rows, weights.width());
    Meter meter(budget);
    try {
        return table_to_python(
            ProjectAndLift(basis, weights, table_from_python(limits, weights.width() + 1), meter).run());
    } catch (const Overflow&) {
        return py::none();
    }
}

py::object py_conic_combination(py::handle rows, int width) {
    if (width < 1) throw std::invalid_argument("there is no target");
    const Table<Big> system = table_from_python(rows, width);
    return narrowest(system.bits(), [&](auto zero) -> py::object {
        const auto found = conic_combination(Table<decltype(zero)>(system));
        if (!found) return py::none();
        py::dict weights;
        for (const auto& [column, weight] : found->terms) weights[py::int_(column)] = to_python(weight);
        return py::make_tuple(to_python(found->scale), weights);
    });
}

py::object py_staircase(py::handle given, int size, py::handle budget) {
    const Table<Big> corners = table_from_python(given, size);
    return budgeted(budget, corners.bits(), [&](auto zero, Budget& steps) {
        using T = decltype(zero);
        py::list boxes;
        Staircase<T>(size, steps).cut_into_boxes(Table<T>(corners), [&](const auto& low, const auto& high) {
            py::tuple ends(size);
            for (int j = 0; j < size; ++j) ends[j] = sign(high[j]) < 0 ? py::none() : to_python(high[j]);
            boxes.append(py::make_tuple(row_to_python(low.data(), size), ends));
        });
        return boxes;
    });
}

// Twice the sum, and the greatest.
py::object py_weight_under(py::handle given, py::handle given_weights, py::handle budget) {
    const Table<Big> weights = one_row(given_weights), corners = table_from_python(given, weights.width());
    return budgeted(budget, corners.bits(), [&](auto zero, Budget& steps) {
        using T = decltype(zero);
        Progress progress("staircase");
        Big doubled, greatest;
        Staircase<T>(weights.width(), steps).cut_into_boxes(Table<T>(corners), [&](const auto& low, const auto& high) {
            Big points = 1, bottom, top;
            for (int j = 0; j < weights.width(); ++j) {
                if (sign(high[j]) < 0) throw std::invalid_argument("the staircase has no end");
                points *= convert<Big>(high[j] - low[j] + T(1));
                bottom += weights[0][j] * convert<Big>(low[j]);
                top += weights[0][j] * convert<Big>(high[j]);
            }
            doubled += points * (bottom + top);
            greatest = std::max(greatest, top);
            ++progress.done;
        });
        return py::make_tuple(to_python(doubled), to_python(greatest));
    });
}

py::object py_hilbert_numerator(py::handle given, int size, py::handle budget) {
    const Table<Big> corners = table_from_python(given, size);
    return budgeted(budget, corners.bits(), [&](auto zero, Budget& steps) {
        Staircase<decltype(zero)> stairs(size, steps);
        stairs.find_numerator(Table<decltype(zero)>(corners));
        py::dict terms;
        for (const auto& [exponent, coefficient] : stairs.numerator)
            terms[row_to_python(exponent.data(), size)] = coefficient;
        return terms;
    });
}

py::list py_least_in_each_class(i64 modulus, py::handle generators, py::handle starts, py::handle beyond) {
    if (modulus < 1) throw std::invalid_argument("the modulus is not positive");
    const Big mark = big_from_python(beyond);
    return narrowest(bit_length(mark), [&](auto zero) {
        using T = decltype(zero);
        const T none = convert<T>(mark);
        py::list table;
        for (const T& least : least_in_each_class(modulus, Table<T>(one_row(generators)).entries(),
                                                  Table<T>(one_row(starts)).entries(), none))
            table.append(least == none ? py::none() : to_python(least));
        return table;
    });
}

}  // namespace

PYBIND11_MODULE(_completion, plain) {
    lps::Module module(plain);
    module.def("complete", py_complete);
    module.def("project_and_lift", py_project_and_lift);
    module.def("conic_combination", py_conic_combination);
    module.def("staircase", py_staircase);
    module.def("weight_under", py_weight_under);
    module.def("hilbert_numerator", py_hilbert_numerator);
    module.def("least_in_each_class", py_least_in_each_class);
}
