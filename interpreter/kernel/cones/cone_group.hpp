// The finite group of a simplicial cone: its lattice (see splitting.hpp) modulo the cone's own generators.
//
// For a cone of rays its elements are the points of the fundamental parallelepiped. For a cone of normals they are the
// characters that pick the possible slacks out of N^d.
#pragma once

#include "numbers/table.hpp"

namespace lps {

class ConeGroup {
public:
    static constexpr int kLargestOrder = 32767;
    using Entry = std::uint16_t;

    // Negation fixes the elements before `paired_begin` as a set, and those from `paired_end` on.
    int order = 0, count = 0, paired_begin = 0, paired_end = 0;

    // One coordinate, in 0..order - 1, of each of the `count` elements listed.
    const Entry* column(int j) const { return &elements_[std::size_t(j) * stride_]; }

    // The points of the parallelepiped, less the lower bounds in the last row of the table.
    template <class T>
    void list_points(const Table<T>& cone, int index) {
        find_generators(cone, index);
        list(dimension_, false, [&](int j) { return (order - bounds_[j]) % order; });
    }

    // The characters k, without the negatives of the paired ones. Two more columns have k.bounds and sum(k) - k.bounds.
    template <class T>
    void list_characters(const Table<T>& cone, int index) {
        find_generators(cone, index);
        for (const Digit& digit : digits_) {
            unsigned* const k = row(digit.row);
            u64 phase = 0, total = 0;
            for (int j = 0; j < dimension_; ++j) {
                phase += k[j] * bounds_[j];
                total += k[j];
            }
            k[dimension_] = unsigned(phase % unsigned(order));
            k[dimension_ + 1] = unsigned(total + order - k[dimension_]) % unsigned(order);
        }
        list(dimension_ + 2, true, [](int) { return 0; });
    }

private:
    static constexpr int kBlock = 16;  // entries that are written at once

    // Each element is one combination of these rows, with a coefficient below `radix` for each.
    struct Digit {
        int row, radix;
    };

    int dimension_ = 0, stride_ = 0;
    std::vector<unsigned> rows_, bounds_;
    std::vector<Digit> digits_;
    std::vector<Entry> elements_;

    unsigned* row(int i) { return &rows_[std::size_t(i) * (dimension_ + 2)]; }

    template <class T>
    unsigned residue(const T& value) const {
        if (value < T(order) && value > T(-order)) {
            const i64 small = convert<Word>(value).raw;
            return unsigned(small < 0 ? small + order : small);
        }
        return unsigned(convert<Word>(floor_mod(value, T(order))).raw);
    }

    // An echelon form modulo the order, for as many columns as it takes to account for all elements.
    template <class T>
    void find_generators(const Table<T>& cone, int index) {
        order = index;
        dimension_ = cone.width();
        rows_.resize(std::size_t(2 * dimension_) * (dimension_ + 2));
        bounds_.resize(dimension_);
        digits_.clear();
        for (int j = 0; j < dimension_; ++j) bounds_[j] = residue(cone[dimension_][j]);
        for (int j = 0, rest = order, loaded = 0; rest > 1; ++j) {
            unsigned* const pivot = row(dimension_ + j);
            std::fill_n(pivot, dimension_, 0);
            int leading = order;
            for (int i = 0; i < dimension_ && leading * rest != order; ++i) {
                if (i == loaded)
                    std::transform(cone[i], cone[i] + dimension_, row(loaded++),
                                   [&](const T& x) { return residue(x); });
                if (row(i)[j]) leading = eliminate(pivot, leading, row(i), j, rest);
            }
            if (leading < order) {
                digits_.push_back({dimension_ + j, order / leading});
                rest /= order / leading;
            }
        }
    }

    // Leaves the greatest common divisor of a column in `pivot`, and 0 in `other` unless the form is then complete.
    int eliminate(unsigned* pivot, int leading, unsigned* other, int column, int rest) const {
        int a = leading, b = int(other[column]), p = 1, q = 0, r = 0, s = 1;
        while (b) {
            const int quotient = a / b;
            a = std::exchange(b, a - quotient * b);
            p = std::exchange(r, p - quotient * r);
            q = std::exchange(s, q - quotient * s);
        }
        const auto natural = [&](int x) { return unsigned(x < 0 ? x + order : x); };
        const unsigned modulus = unsigned(order), np = natural(p), nq = natural(q), nr = natural(r), ns = natural(s);
        for (int j = column; j < dimension_; ++j) {
            const unsigned x = pivot[j], y = other[j];
            pivot[j] = (np * x + nq * y) % modulus;
            if (a * rest != order) other[j] = (nr * x + ns * y) % modulus;
        }
        return a;
    }

    // Fills each column by doubling. The first digit varies slowest, and the later ones span a subgroup.
    template <class Start>
    void list(int columns, bool halved, Start start) {
        const int radix = digits_.empty() ? 1 : digits_[0].radix, subgroup = order / radix;
        count = halved ? subgroup * (radix / 2 + 1) : order;
        paired_begin = subgroup;
        paired_end = subgroup * ((radix + 1) / 2);
        stride_ = count + 2 * kBlock;  // readers too may run over
        if (elements_.size() < std::size_t(columns) * stride_) elements_.resize(std::size_t(columns) * stride_);
        for (int j = 0; j < columns; ++j) {
            Entry* const entries = &elements_[std::size_t(j) * stride_];
            entries[0] = Entry(start(j));
            int filled = 1;
            for (auto digit = digits_.rbegin(); digit != digits_.rend(); ++digit) {
                const int end = std::min(filled * digit->radix, count);
                for (unsigned step = row(digit->row)[j]; filled < end; step = std::min(2 * step, 2 * step - order)) {
                    const int length = std::min(filled, end - filled);
                    copy_shifted(entries, entries + filled, length, Entry(step));
                    filled += length;
                }
            }
        }
    }

    // May write up to a block too much, which is overwritten or never read.
    void copy_shifted(const Entry* from, Entry* to, int length, Entry step) const {
        const Entry modulus = Entry(order);
        const auto shifted = [&](Entry x) { return std::min(Entry(x + step), Entry(x + step - modulus)); };
        if (length < kBlock / 2) return void(std::transform(from, from + length, to, shifted));
        for (int i = 0; i < length; i += kBlock) {
            Entry block[kBlock];
            std::transform(from + i, from + i + kBlock, block, shifted);
            std::copy_n(block, kBlock, to + i);
        }
    }
};

}  // namespace lps
