// The Python face of the walk over a transfer matrix. The twin gives the contract.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "walks/walk.hpp"

namespace py = pybind11;
using lps::walks::Row;
using lps::walks::Walk;

PYBIND11_MODULE(_walks, module) {
    py::class_<Walk>(module, "Walk")
        .def(py::init<const Row&, const std::vector<std::vector<Row>>&, const std::vector<std::int64_t>&, int>())
        .def("next", &Walk::next, py::call_guard<py::gil_scoped_release>());
}
