// A dense matrix of integers, row by row.
#pragma once

#include <vector>

#include "numbers/integers.hpp"

namespace lps {

template <class T>
class Table {
public:
    Table() = default;
    Table(int height, int width) : height_(height), width_(width), entries_(std::size_t(height) * width, T(0)) {}

    // The same matrix in another type; Overflow if an entry does not fit.
    template <class Other>
    explicit Table(const Table<Other>& other) : height_(other.height()), width_(other.width()) {
        entries_.reserve(other.entries().size());
        for (const Other& entry : other.entries()) entries_.push_back(convert<T>(entry));
    }

    static Table identity(int size) {
        Table result(size, size);
        for (int i = 0; i < size; ++i) result[i][i] = 1;
        return result;
    }

    int height() const { return height_; }
    int width() const { return width_; }
    const std::vector<T>& entries() const { return entries_; }
    T* operator[](int row) { return entries_.data() + std::size_t(row) * width_; }
    const T* operator[](int row) const { return entries_.data() + std::size_t(row) * width_; }

    Table transposed() const {
        Table result(width_, height_);
        for (int i = 0; i < height_; ++i)
            for (int j = 0; j < width_; ++j) result[j][i] = (*this)[i][j];
        return result;
    }

    // The bit length of the largest entry.
    i64 bits() const {
        i64 most = 0;
        for (const T& entry : entries_) most = std::max(most, bit_length(entry));
        return most;
    }

    // Keeps the entries if the width stays; new ones are 0.
    void resize(int height, int width) {
        entries_.resize(std::size_t(height) * width, T(0));
        height_ = height;
        width_ = width;
    }
    // Adds a row of zeros and returns it.
    T* append() {
        resize(height_ + 1, width_);
        return (*this)[height_ - 1];
    }
    // Adds a copy of a row of another table.
    void append(const T* row) {
        entries_.insert(entries_.end(), row, row + width_);
        ++height_;
    }
    void swap_rows(int first, int second) {
        if (first != second) std::swap_ranges((*this)[first], (*this)[first] + width_, (*this)[second]);
    }

private:
    int height_ = 0, width_ = 0;
    std::vector<T> entries_;
};

template <class T>
T dot(const T* u, const T* v, int size) {
    T total = 0;
    for (int i = 0; i < size; ++i)
        if (u[i]) total += u[i] * v[i];
    return total;
}

// The greatest common divisor of some numbers; 0 if all are.
template <class T>
T content(const T* entries, int size) {
    T divisor = 0;
    for (int i = 0; i < size && divisor != T(1); ++i)
        if (entries[i]) divisor = gcd(entries[i], divisor);
    return divisor;
}

template <class T>
void make_primitive(T* entries, int size) {
    const T divisor = content(entries, size);
    if (divisor > T(1))
        for (int i = 0; i < size; ++i) entries[i] = entries[i] / divisor;
}

}  // namespace lps
