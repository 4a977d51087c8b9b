// Between Python's integers, rows and matrices and those of the kernel. The caller holds the interpreter lock.
#pragma once

#include <pybind11/pybind11.h>

#include <stdexcept>
#include <string>

#include "numbers/table.hpp"

namespace lps {

namespace py = pybind11;

inline py::object owned(PyObject* result) {
    if (!result) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(result);
}

inline Big big_from_python(py::handle number) {
    int beyond = 0;
    const long long small = PyLong_AsLongLongAndOverflow(number.ptr(), &beyond);
    if (small == -1 && PyErr_Occurred()) throw py::error_already_set();
    if (!beyond) return Big(i64(small));
    const py::object size = owned(PyNumber_Absolute(owned(PyNumber_Index(number.ptr())).ptr()));
    static const py::handle bit_length = py::type::of(size).attr("bit_length").cast<py::object>().release();
    static const py::handle to_bytes = py::type::of(size).attr("to_bytes").cast<py::object>().release();
    const int count = int((bit_length(size).cast<i64>() + 63) / 64);
    const py::object bytes = to_bytes(size, i64(8) * count, "little");
    const auto* data = reinterpret_cast<const unsigned char*>(PyBytes_AS_STRING(bytes.ptr()));
    return Big::from_limbs(count, beyond < 0, [&](u64* out) {
        for (i64 i = 0; i < i64(8) * count; ++i) out[i / 8] |= u64(data[i]) << 8 * (i % 8);
    });
}

inline py::object to_python(Word number) { return owned(PyLong_FromLongLong(number.raw)); }

inline py::object to_python(const Big& number) {
    if (bit_length(number) < 64) return to_python(convert<Word>(number));
    std::string digits = sign(number) < 0 ? "-" : "";
    for (i64 i = i64(16) * number.size() - 1; i >= 0; --i)
        digits += "0123456789abcdef"[number.limb(int(i / 16)) >> 4 * (i % 16) & 15];
    return owned(PyLong_FromString(digits.c_str(), nullptr, 16));
}

inline py::object to_python(Wide number) { return to_python(convert<Big>(number)); }

template <class T>
py::tuple row_to_python(const T* row, int size) {
    py::tuple result(size);
    for (int i = 0; i < size; ++i) PyTuple_SET_ITEM(result.ptr(), i, to_python(row[i]).release().ptr());
    return result;
}

template <class T>
py::tuple table_to_python(const Table<T>& table) {
    py::tuple result(table.height());
    for (int i = 0; i < table.height(); ++i)
        PyTuple_SET_ITEM(result.ptr(), i, row_to_python(table[i], table.width()).release().ptr());
    return result;
}

// A sequence of rows of `width` integers each.
inline Table<Big> table_from_python(py::handle rows, int width) {
    if (width < 0) throw std::invalid_argument("the dimension is negative");
    const py::object all = owned(PySequence_Fast(rows.ptr(), "a matrix is a sequence of rows"));
    Table<Big> table(int(PySequence_Fast_GET_SIZE(all.ptr())), width);
    for (int i = 0; i < table.height(); ++i) {
        const py::object row = owned(PySequence_Fast(PySequence_Fast_GET_ITEM(all.ptr(), i), "a row is a sequence"));
        if (PySequence_Fast_GET_SIZE(row.ptr()) != width) throw std::invalid_argument("a row has the wrong length");
        for (int j = 0; j < width; ++j) table[i][j] = big_from_python(PySequence_Fast_GET_ITEM(row.ptr(), j));
    }
    return table;
}

// Affine forms on a space of that dimension.
inline Table<Big> affine_rows(int dimension, py::handle rows) {
    if (dimension < 0) throw std::invalid_argument("the dimension is negative");
    return table_from_python(rows, dimension + 1);
}

}  // namespace lps
