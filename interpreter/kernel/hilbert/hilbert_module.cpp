// The Python face of the methods that list Hilbert and Graver bases. The twins give the contracts.
#include "hilbert/lifting.hpp"
#include "hilbert/parallelepipeds.hpp"
#include "linear_programs/bases.hpp"
#include "numbers/python_integers.hpp"

using namespace lps;

namespace {

// Calls run(T()) in the narrowest type that serves, and gives its table, sorted; None if it grew too long.
template <class Run>
py::object listed(long bits, Run run) {
    try {
        return narrowest(bits, [&](auto zero) -> py::object { return table_to_python(sorted_rows(run(zero))); });
    } catch (const TooMany&) {
        return py::none();
    }
}

py::object py_minimal_vectors(const py::sequence& rows, int ordered, bool both_signs, long most, py::handle budget) {
    const Table<Big> basis = table_from_python(rows, int(py::len(rows[0])));
    if (ordered < basis.height() || ordered > basis.width())
        throw std::invalid_argument("the number of coordinates is wrong");
    for (int i = 0; i < basis.height(); ++i)
        if (sign(basis[i][i]) <= 0) throw std::invalid_argument("the basis is not in Hermite form");
    Meter meter{budget};
    return listed(basis.bits(), [&](auto zero) {
        return minimal_vectors(Table<decltype(zero)>(basis), ordered, both_signs, most, meter);
    });
}

py::list py_simplicial_cones(const py::sequence& forms, py::handle budget) {
    const Table<Big> rows = table_from_python(forms, int(py::len(forms[0])));
    return with_budget(budget, [&](Budget& steps) {
        py::list cones;
        const auto take = [&](const auto& vertex) {
            const std::vector<int> labels = basis_labels(vertex);
            const std::vector<Word> row(labels.begin(), labels.end());
            cones.append(py::make_tuple(to_python(vertex.denominator), row_to_python(row.data(), int(row.size()))));
        };
        BasisWalk walk(rows, false);
        while (const auto vertex = walk.next()) steps.spend(1), std::visit(take, *vertex);
        return cones;
    });
}

py::object py_basis_from_cones(const py::sequence& given_rays, py::handle cones, py::handle given_facets, long most) {
    const int size = int(py::len(given_rays[0]));
    const Table<Big> all_rays = table_from_python(given_rays, size), facets = table_from_python(given_facets, size);
    const Table<Word> labels(table_from_python(cones, size));
    for (Word label : labels.entries())
        if (label.raw < 0 || label.raw >= all_rays.height()) throw std::invalid_argument("there is no such ray");
    return listed(all_rays.bits(), [&](auto zero) {
        using T = decltype(zero);
        Progress progress("Hilbert basis");
        const Table<T> rays(all_rays);
        RowSet<T> candidates(size);
        std::vector<int> chosen(size);
        for (int k = 0; k < labels.height(); ++k) {
            for (int i = 0; i < size; ++i) chosen[i] = int(labels[k][i].raw);
            add_simplicial_basis(rays, chosen, candidates);
            if ((progress.done = candidates.rows.height()) > most) throw TooMany{};
        }
        return narrowest(facets.bits(), [&](auto wide) {
            using U = decltype(wide);
            return Table<Big>(irreducible_points(Table<U>(candidates.rows), Table<U>(facets)));
        });
    });
}

}  // namespace

PYBIND11_MODULE(_hilbert, module) {
    module.def("minimal_vectors", py_minimal_vectors);
    module.def("simplicial_cones", py_simplicial_cones);
    module.def("basis_from_cones", py_basis_from_cones);
}
