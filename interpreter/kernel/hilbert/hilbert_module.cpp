// The Python face of the methods that list Hilbert and Graver bases. The twins give the contracts.
#include <variant>

#include "hilbert/circuits.hpp"
#include "hilbert/lifting.hpp"
#include "hilbert/placing.hpp"
#include "numbers/python_integers.hpp"

using namespace lps;

namespace {

// The value of run(), or None if a list grew too long.
template <class Run>
py::object unless_too_long(Run run) {
    try {
        return run();
    } catch (const TooMany&) {
        return py::none();
    }
}

// The given columns of a table, with its rows sorted.
template <class T>
py::object sorted_to_python(const Table<T>& table, int begin, int end) {
    Table<Degree<T>> part(table.height(), end - begin);
    for (int i = 0; i < table.height(); ++i)
        std::transform(table[i] + begin, table[i] + end, part[i], convert<Degree<T>, T>);
    return table_to_python(sorted_rows(part));
}

py::object py_minimal_vectors(const py::sequence& given, int ordered, bool both_signs, bool is_truncated, i64 most,
                              py::handle budget) {
    const Table<Big> rows = table_from_python(given, int(py::len(given[0])));
    if (ordered < rows.height() || ordered > rows.width())
        throw std::invalid_argument("the number of coordinates is wrong");
    for (int i = 0; i < rows.height(); ++i)
        if (sign(rows[i][i]) <= 0) throw std::invalid_argument("the basis is not in Hermite form");
    const Basis basis = both_signs ? Basis::kGraver : is_truncated ? Basis::kTruncated : Basis::kHilbert;
    Meter meter(budget);
    return unless_too_long([&] {
        return shortest(rows.bits(), [&](auto zero) {
            using T = decltype(zero);
            Table<T> start(rows.height(), padded<T>(rows.width()));
            for (int i = 0; i < rows.height(); ++i)
                std::transform(rows[i], rows[i] + rows.width(), start[i], convert<T, Big>);
            const Table<T> found = Lifting<T>(start, ordered, basis, most, meter).run();
            meter.settle();
            return sorted_to_python(found, ordered, rows.width());
        });
    });
}

py::object py_circuits(const py::sequence& given, int size, i64 most, py::handle budget) {
    const Table<Big> rows = table_from_python(given, size + int(py::len(given)));
    Meter meter(budget);
    return unless_too_long([&] {
        return narrowest(rows.bits(), [&](auto zero) {
            using T = decltype(zero);
            return sorted_to_python(Circuits<T>(Table<T>(rows), size, most, meter).run(), 0, size);
        });
    });
}

// It starts in machine words, and after an overflow starts again with numbers of any size.
class PyPlacing {
public:
    PyPlacing(py::handle rays, py::handle facets, const py::tuple& grading, bool is_truncated, i64 small_index,
              i64 most, int jobs)
        : cone_{table_from_python(rays, int(grading.size())),
                table_from_python(facets, int(grading.size())),
                table_from_python(py::make_tuple(grading), int(grading.size())),
                is_truncated,
                most,
                jobs},
          small_index_(small_index) {
        if (jobs < 1 || cone_.facets.height() == 0) throw std::invalid_argument("there is no thread or no facet");
        try {
            placing_ = std::make_unique<Placing<Word>>(cone_, small_index_);
        } catch (const Overflow&) {
            widen();
        }
    }

    bool is_finished() const {
        return std::visit([](const auto& placing) { return placing->is_finished(); }, placing_);
    }

    py::object advance(double steps) {
        Progress progress("Hilbert basis");
        const auto run = [&](auto& placing) { return py::int_(i64(placing->advance(steps * kStep) / kStep)); };
        try {
            return unless_too_long([&] { return std::visit(run, placing_); });
        } catch (const Overflow&) {
            widen();
            return py::int_(0);
        }
    }

    py::list take_large_cones() {
        py::list cones;
        const auto run = [&](auto& placing) {
            for (auto& found : placing->large)
                for (const auto& simplex : std::exchange(found, {})) {
                    const std::vector<Word> labels(simplex.rays.begin(), simplex.rays.end());
                    cones.append(py::make_tuple(to_python(simplex.index), row_to_python(labels.data(), size())));
                }
        };
        std::visit(run, placing_);
        return cones;
    }

    py::object basis(py::handle given_points, py::handle cones) {
        const Table<Big> points = table_from_python(given_points, size());
        const Table<Word> labels(table_from_python(cones, size()));
        for (Word label : labels.entries())
            if (label.raw < 0 || label.raw >= points.height()) throw std::invalid_argument("there is no such ray");
        const auto earlier = [](auto& placing) { return Table<Big>(placing->candidates.take_all()); };
        const Table<Big> known = std::visit(earlier, placing_);
        return unless_too_long([&] {
            return narrowest(points.bits(), [&](auto zero) {
                using T = decltype(zero);
                return table_to_python(sorted_rows(basis_with(Table<T>(known), Table<T>(points), labels)));
            });
        });
    }

private:
    static constexpr double kStep = 1000;      // nanoseconds
    static constexpr double kBatchWork = 1e8;  // between two looks at the number of candidates

    GradedCone cone_;
    i64 small_index_;
    std::variant<std::unique_ptr<Placing<Word>>, std::unique_ptr<Placing<Big>>> placing_;

    int size() const { return cone_.rays.width(); }
    void widen() { placing_ = std::make_unique<Placing<Big>>(cone_, small_index_); }

    template <class T>
    Table<T> basis_with(const Table<T>& known, const Table<T>& points, const Table<Word>& cones) const {
        Progress progress("Hilbert basis");
        Candidates<T> candidates(cone_);
        candidates.add_all(known);
        candidates.add_all(points);
        std::vector<int> pile(cones.height());
        std::iota(pile.begin(), pile.end(), 0);
        for (; !pile.empty(); candidates.thin_out())
            run_tasks(pile, cone_.jobs, kBatchWork, [&](int k, int thread, std::vector<int>&) {
                std::vector<int> chosen(size());
                for (int i = 0; i < size(); ++i) chosen[i] = int(cones[k][i].raw);
                ++progress.done;
                return candidates.add_cone(Parallelepiped<T>(points, chosen), thread);
            });
        return candidates.take_irreducible();
    }
};

}  // namespace

PYBIND11_MODULE(_hilbert, plain) {
    lps::Module module(plain);
    module.def("minimal_vectors", py_minimal_vectors);
    module.def("circuits", py_circuits);
    py::class_<PyPlacing>(module, "Placing")
        .def(py::init<py::handle, py::handle, const py::tuple&, bool, i64, i64, int>())
        .def("is_finished", &PyPlacing::is_finished)
        .def("advance", &PyPlacing::advance, Counted())
        .def("take_large_cones", &PyPlacing::take_large_cones)
        .def("basis", &PyPlacing::basis, Counted());
}
