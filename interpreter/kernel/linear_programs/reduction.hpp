// Lattice reduction (LLL) with exact vectors and Gram-Schmidt in floating point. The floats only choose integer row
// operations, so the rows always remain a basis of the same lattice, however well or badly reduced.
#pragma once

#include "numbers/table.hpp"
#include "tasks/polling.hpp"

namespace lps {

// Reduces the first rows of a table, which are independent, for the norm |(weight_j * row_j)| on its first columns.
// Further columns are carried along. One object serves many tables without allocating.
class Reducer {
public:
    // Without weights, all are 1.
    template <class T>
    [[gnu::noinline]] void reduce(Table<T>& basis, int count, int columns, const Approximation* weights = nullptr) {
        columns_ = columns;
        stride_ = count + 1;
        weights_ = weights;
        orthogonal_.resize(std::size_t(stride_) * columns);
        parts_.resize(std::size_t(stride_) * stride_);
        exponent_.resize(stride_);
        square_.resize(stride_);
        inverse_square_.resize(stride_);
        // Exact arithmetic needs fewer swaps than this; the bound keeps rounding errors from causing an endless loop.
        i64 swaps = i64(8) * count * count * (basis.bits() + weight_range() + 8);
        for (int k = 0; k < count;) {
            size_reduce(basis, k);
            int place = k;
            double rest = square_[k];
            for (; place > 0 && swaps > 0; --place, --swaps) {
                rest += part(k, place - 1) * part(k, place - 1) * square_[place - 1];
                if (scaled(rest, 2 * (exponent_[k] - exponent_[place - 1])) >= kLovasz * square_[place - 1]) break;
            }
            for (int i = k; i > place; --i) basis.swap_rows(i, i - 1);
            k = place < k ? place : k + 1;
        }
    }

    // Shortens row k by the rows before it, which are reduced. After `reduce`, k may be `count` (Babai).
    template <class T>
    void size_reduce(Table<T>& basis, int k) {
        double before = 0;
        i64 exponent_before = 0;
        for (bool first = true;; first = false) {
            poll(i64(columns_) * (k + 1) * (std::is_same_v<T, Big> ? 20 : 1));
            const double square = orthogonalise(basis[k], k);
            if (!first && scaled(square, 2 * (exponent_[k] - exponent_before)) >= before / 4) return;
            before = square;
            exponent_before = exponent_[k];
            if (subtract_nearest(basis, k, square)) return;
        }
    }

private:
    static constexpr double kLovasz = 0.8;  // a stricter one takes more swaps for hardly shorter vectors

    // Row k is 2^exponent_[k] * (orthogonal_k + sum of part(k, j) * orthogonal_j); square_ has the |orthogonal_k|^2.
    std::vector<double> orthogonal_, parts_, square_, inverse_square_;
    std::vector<i64> exponent_;
    const Approximation* weights_ = nullptr;
    int columns_ = 0, stride_ = 0;

    double& part(int k, int j) { return parts_[std::size_t(k) * stride_ + j]; }
    static double scaled(double value, i64 exponent) {
        return exponent ? std::ldexp(value, int(std::clamp(exponent, i64(-4000), i64(4000)))) : value;
    }
    i64 weight_range() const {
        double most = 0;
        for (int j = 0; weights_ && j < columns_; ++j) most = std::max(most, std::fabs(weights_[j].log2()));
        return i64(most);
    }

    // Writes the weighted row as doubles and returns their common exponent.
    template <class T>
    i64 to_floats(const T* row, double* out) const {
        if (!weights_ && !std::is_same_v<T, Big>) {
            for (int j = 0; j < columns_; ++j) out[j] = approximate(row[j]).mantissa;
            return 0;
        }
        const auto weighted = [&](int j) {
            const Approximation entry = approximate(row[j]), weight = weights_ ? weights_[j] : Approximation{1, 0};
            return Approximation{entry.mantissa * weight.mantissa, entry.exponent + weight.exponent};
        };
        i64 exponent = -(i64(1) << 40);
        for (int j = 0; j < columns_; ++j)
            if (row[j]) exponent = std::max(exponent, weighted(j).exponent);
        for (int j = 0; j < columns_; ++j) out[j] = scaled(weighted(j).mantissa, weighted(j).exponent - exponent);
        return exponent;
    }

    // Modified Gram-Schmidt on one row. Returns its squared length.
    template <class T>
    double orthogonalise(const T* row, int k) {
        double* const rest = &orthogonal_[std::size_t(k) * columns_];
        exponent_[k] = to_floats(row, rest);
        const double whole = std::inner_product(rest, rest + columns_, rest, 0.0);
        for (int j = 0; j < k; ++j) {
            const double* const other = &orthogonal_[std::size_t(j) * columns_];
            const double factor = part(k, j) =
                std::inner_product(rest, rest + columns_, other, 0.0) * inverse_square_[j];
            for (int i = 0; i < columns_; ++i) rest[i] -= factor * other[i];
        }
        square_[k] = std::max(std::inner_product(rest, rest + columns_, rest, 0.0), whole * 0x1p-110 + 0x1p-900);
        inverse_square_[k] = 1 / square_[k];
        return whole;
    }

    // One pass of size reduction. Parts that drown in the rounding error of the row are left alone: they hardly add
    // to its length. True if the floats still describe the row well.
    template <class T>
    bool subtract_nearest(Table<T>& basis, int k, double square) {
        bool precise = true;
        for (int j = k - 1; j >= 0; --j) {
            const i64 gap = exponent_[k] - exponent_[j];
            const double quotient = scaled(part(k, j), gap);
            if (std::fabs(quotient) <= 0.51 || part(k, j) * part(k, j) * square_[j] < square * 0x1p-80) continue;
            i64 shift = 0;
            if (std::fabs(quotient) >= 0x1p52) shift = std::ilogb(part(k, j)) + gap - 51;
            const double leading = shift ? scaled(part(k, j), gap - shift) : quotient;
            const i64 digits = i64(leading + (leading < 0 ? -0.5 : 0.5));
            const T multiple = shift ? T(digits) << shift : T(digits);
            T *const row = basis[k], *const other = basis[j];
            for (int i = 0, width = basis.width(); i < width; ++i) row[i] -= multiple * other[i];
            const double taken = scaled(double(digits), shift - gap);
            for (int i = 0; i < j; ++i) part(k, i) -= taken * part(j, i);
            part(k, j) -= taken;
            precise = square_[k] > square * 0x1p-40;
        }
        return precise;
    }
};

}  // namespace lps
