// Finds the points that lie in a box, 64 at a time. The plain twin is divisor_index.py.
//
// Each coordinate has a few cuts, and each cut the set of the points at or above it, as bits. Where the cuts are fewer
// than the distinct entries, a box gives sure and possible points, and the possible ones are compared one by one.
#pragma once

#include "numbers/table.hpp"
#include "tasks/polling.hpp"

namespace lps {

using Bits = std::vector<u64>;

inline void set_bit(Bits& bits, int position) { bits[position / 64] |= u64(1) << position % 64; }
inline void clear_bit(Bits& bits, int position) { bits[position / 64] &= ~(u64(1) << position % 64); }

// The first position at or after the word of `from` whose bit is set, or -1.
inline int first_bit(const Bits& bits, int from = 0) {
    for (std::size_t word = from / 64; word < bits.size(); ++word)
        if (bits[word]) return int(64 * word) + __builtin_ctzll(bits[word]);
    return -1;
}

template <class T>
class RangeIndex {
public:
    Table<T> points;
    Bits alive;               // its length is a multiple of kStride, and that of every subset passed in
    std::int64_t effort = 0;  // roughly the machine operations so far

    explicit RangeIndex(int size) : points(0, size), columns_(size) {}

    void add(const T* point) {
        const int position = points.height();
        points.append(point);
        if (position == 64 * int(alive.size())) alive.resize(alive.size() + kStride);
        set_bit(alive, position);
        if (position == 64 * words_) return rebuild();
        for (int j = 0; j < points.width(); ++j) file(columns_[j], point[j], position);
    }

    // A box is described by these three, after the last `add`.
    void start_box() { sides_.clear(), is_empty_ = false, is_exact_ = true; }
    void at_least(int j, const T& bound) { add_side(j, bound, 0); }
    void at_most(int j, const T& bound) { add_side(j, bound + T(1), ~u64(0)); }

    // The first point of a subset that is in the box and before the position `end`, or -1.
    int first_in_box(const Bits& subset, int end = std::numeric_limits<int>::max()) {
        if (is_empty_) return -1;
        for (int word = 0; word < int(subset.size()) && 64 * word < end; word += kStride) {
            u64 found[kStride];
            if (!narrow(&subset[word], word, &Side::possible, found)) continue;
            for (int k = 0; k < kStride; ++k)
                for (u64 bits = found[k]; bits; bits &= bits - 1) {
                    const int position = 64 * (word + k) + __builtin_ctzll(bits);
                    if (position >= end) return -1;
                    if (is_exact_ || holds(position)) return position;
                }
        }
        return -1;
    }

    // Takes the points in the box out of a subset.
    void remove_box(Bits& subset) {
        if (is_empty_) return;
        for (int word = 0; word < int(subset.size()); word += kStride) {
            u64 found[kStride], sure[kStride];
            if (!narrow(&subset[word], word, &Side::possible, found)) continue;
            if (!is_exact_) {
                narrow(found, word, &Side::sure, sure);
                for (int k = 0; k < kStride; ++k)
                    for (u64 bits = found[k] & ~sure[k]; bits; bits &= bits - 1)
                        if (!holds(64 * (word + k) + __builtin_ctzll(bits))) found[k] ^= bits & -bits;
            }
            for (int k = 0; k < kStride; ++k) subset[word + k] &= ~found[k];
        }
    }

private:
    static constexpr int kStride = 4, kCuts = 48, kMostCuts = 64;

    struct Column {
        std::vector<T> cuts;     // ascending; no entry is below the first
        std::vector<Bits> rows;  // for each cut the points at or above it, and last the empty set
        bool has_every_entry = true;
        T greatest = 0;
    };
    // The points with an entry >= bound, or if `flip` is set the others.
    struct Side {
        const u64 *possible, *sure;
        u64 flip;
        int column;
        T bound;
    };

    std::vector<Column> columns_;
    int words_ = 0;  // the length of a row
    std::vector<Side> sides_;
    bool is_empty_ = false, is_exact_ = true;

    void add_side(int j, const T& bound, u64 flip) {
        const Column& column = columns_[j];
        effort += 8;
        if (column.cuts.empty() || bound > column.greatest) return void(is_empty_ |= !flip);
        if (bound <= column.cuts[0]) return void(is_empty_ |= bool(flip));
        const std::size_t k = first_cut_from(column, bound);
        const bool exact = column.has_every_entry || (k < column.cuts.size() && column.cuts[k] == bound);
        const u64 *fewer = column.rows[k].data(), *more = column.rows[k - !exact].data();
        sides_.push_back({flip ? fewer : more, flip ? more : fewer, flip, j, bound});
        is_exact_ &= exact;
    }

    // The number of cuts below a value, by a bisection whose branches need no prediction.
    static std::size_t first_cut_from(const Column& column, const T& value) {
        std::size_t low = 0;
        for (std::size_t size = column.cuts.size(); size > 1; size -= size / 2)
            low += (column.cuts[low + size / 2] < value) * (size / 2);
        return low + (column.cuts[low] < value);
    }

    bool narrow(const u64* subset, int word, const u64* Side::* rows, u64* result) {
        u64 bits[kStride], any = 0;
        for (int k = 0; k < kStride; ++k) any |= bits[k] = subset[k];
        if (any)
            for (const Side& side : sides_)
                for (int k = 0; k < kStride; ++k) bits[k] &= (side.*rows)[word + k] ^ side.flip;
        effort += any ? 2 + 2 * sides_.size() : 1;
        any = 0;
        for (int k = 0; k < kStride; ++k) any |= result[k] = bits[k];
        return any;
    }

    bool holds(int position) {
        effort += 12;
        const T* const point = points[position];
        return std::all_of(sides_.begin(), sides_.end(),
                           [&](const Side& side) { return (point[side.column] < side.bound) == bool(side.flip); });
    }

    void file(Column& column, const T& entry, int position) {
        if (entry > column.greatest) column.greatest = entry;
        std::size_t k = first_cut_from(column, entry);
        if (k < column.cuts.size() && column.cuts[k] == entry) {
            ++k;
        } else if (column.has_every_entry && column.cuts.size() < kMostCuts) {
            column.cuts.insert(column.cuts.begin() + k, entry);
            column.rows.insert(column.rows.begin() + k, Bits(column.rows[k]));
            ++k;
        } else {
            column.has_every_entry = false;
            if (k == 0) column.cuts[k++] = entry;
        }
        while (k > 0) set_bit(column.rows[--k], position);
    }

    // Doubles the room, and puts the cuts at the quantiles.
    void rebuild() {
        const int count = points.height();
        words_ = std::max(2 * words_, kStride);
        for (int j = 0; j < points.width(); ++j) {
            poll(16L * count);
            std::vector<T> entries;
            for (int i = 0; i < count; ++i) entries.push_back(points[i][j]);
            std::sort(entries.begin(), entries.end());
            Column& column = columns_[j] = Column{entries, {}, true, entries.back()};
            const auto drop_repeats = [&] {
                column.cuts.erase(std::unique(column.cuts.begin(), column.cuts.end()), column.cuts.end());
            };
            drop_repeats();
            if (column.cuts.size() > kMostCuts) {
                const std::size_t above_least =
                    std::upper_bound(entries.begin(), entries.end(), entries[0]) - entries.begin();
                column.cuts.resize(1), column.has_every_entry = false;
                for (int k = 0; k < kCuts; ++k)
                    column.cuts.push_back(entries[above_least + (count - above_least) * k / kCuts]);
                drop_repeats();
            }
            column.rows.assign(column.cuts.size() + 1, Bits(words_));
            for (int i = 0; i < count; ++i) file(column, points[i][j], i);
        }
    }
};

}  // namespace lps
