// Finds the points of N^size below or above a given one, many at a time. The plain twin is divisor_index.py.
//
// Each coordinate has a few cuts, and each cut the set of the points at or above it, as bits. Where the cuts are fewer
// than the distinct entries, a bound gives sure and possible points, and the possible ones are compared one by one.
// Negative entries count as 0 throughout. Threads may ask at the same time, each with a Probe of its own.
#pragma once

#include "completion/bits.hpp"
#include "numbers/table.hpp"
#include "tasks/polling.hpp"

namespace lps {

constexpr int kNoEnd = std::numeric_limits<int>::max();

template <class T>
class DivisorIndex {
    // The points on one side of a bound. The rows hold those at or above it.
    struct Side {
        const u64 *possible, *sure;
        int column;
        T bound;
    };

public:
    struct Probe {
        std::int64_t effort = 0;  // the work so far, in about nanoseconds
        std::vector<Side> sides;
        bool is_exact = true;
    };

    explicit DivisorIndex(int size) : points_(0, size), columns_(size) {}

    // Gives a point the next position.
    void add(const T* point) {
        const int position = points_.height();
        T* const entries = points_.append();
        for (int j = 0; j < points_.width(); ++j)
            if (sign(point[j]) > 0) entries[j] = point[j];
        if (position == 64 * words_) return rebuild();
        for (int j = 0; j < points_.width(); ++j) file(columns_[j], entries[j], position);
    }

    // The first member of a subset that is <= point and comes before the position `end`, or -1.
    int first_divisor(const T* point, const Bits& subset, Probe& probe, int end = kNoEnd) const {
        start(probe);
        for (int j = 0; j < points_.width(); ++j) {
            const Column& column = columns_[j];
            if (column.cuts.empty()) return -1;
            if (point[j] >= column.greatest) continue;
            T bound = sign(point[j]) > 0 ? point[j] + T(1) : T(1);
            if (bound <= column.cuts[0]) return -1;
            add_side<true>(j, std::move(bound), probe);
        }
        end = std::min(end, points_.height());
        for (int word = 0; word < int(subset.size()) && 64 * word < end; word += kStride) {
            u64 found[kStride];
            if (!narrow<true>(&subset[word], word, &Side::possible, found, probe)) continue;
            for (int k = 0; k < kStride; ++k)
                for (u64 bits = found[k]; bits; bits &= bits - 1) {
                    const int position = 64 * (word + k) + __builtin_ctzll(bits);
                    if (position >= end) return -1;
                    if (probe.is_exact || holds<true>(position, probe)) return position;
                }
        }
        return -1;
    }

    // Takes the points >= point out of a subset.
    void remove_multiples(const T* point, Bits& subset, Probe& probe) const {
        start(probe);
        for (int j = 0; j < points_.width(); ++j) {
            if (sign(point[j]) <= 0) continue;
            if (point[j] > columns_[j].greatest) return;
            if (point[j] > columns_[j].cuts[0]) add_side<false>(j, point[j], probe);
        }
        for (int word = 0; word < int(subset.size()); word += kStride) {
            u64 found[kStride], sure[kStride];
            if (!narrow<false>(&subset[word], word, &Side::possible, found, probe)) continue;
            if (!probe.is_exact) {
                narrow<false>(found, word, &Side::sure, sure, probe);
                for (int k = 0; k < kStride; ++k)
                    for (u64 bits = found[k] & ~sure[k]; bits; bits &= bits - 1)
                        if (!holds<false>(64 * (word + k) + __builtin_ctzll(bits), probe)) found[k] ^= bits & -bits;
            }
            for (int k = 0; k < kStride; ++k) subset[word + k] &= ~found[k];
        }
    }

private:
    static constexpr int kStride = 4;        // words that go through all sides together, in registers
    static constexpr int kMostCuts = 64;     // more would make `add` dearer than the comparisons that they save
    static constexpr int kQuantiles = 48;    // the cuts of a column that has too many distinct entries
    static constexpr int kSideEffort = 16;   // to find the rows of a bound
    static constexpr int kPointEffort = 20;  // to compare one point, which mostly fails early

    struct Column {
        std::vector<T> cuts;     // ascending; no entry is below the first
        std::vector<Bits> rows;  // for each cut the points at or above it, and last the empty set
        bool has_every_entry = true;
        T greatest = 0;
    };

    Table<T> points_;
    std::vector<Column> columns_;
    int words_ = 0;  // the length of a row

    void start(Probe& probe) const {
        probe.sides.clear();
        probe.is_exact = true;
        probe.effort += kSideEffort * points_.width();
    }

    // The bound is above the first cut.
    template <bool kBelow>
    void add_side(int j, T bound, Probe& probe) const {
        const Column& column = columns_[j];
        const std::size_t k = first_cut_from(column, bound);
        const bool exact = column.has_every_entry || (k < column.cuts.size() && column.cuts[k] == bound);
        const u64 *fewer = column.rows[k].data(), *more = column.rows[k - !exact].data();
        probe.sides.push_back({kBelow ? fewer : more, kBelow ? more : fewer, j, std::move(bound)});
        probe.is_exact &= exact;
    }

    // The number of cuts below a value, by a bisection whose branches need no prediction.
    static std::size_t first_cut_from(const Column& column, const T& value) {
        std::size_t low = 0;
        for (std::size_t size = column.cuts.size(); size > 1; size -= size / 2)
            low += (column.cuts[low + size / 2] < value) * (size / 2);
        return low + (column.cuts[low] < value);
    }

    // Writes the members of some words of a subset that pass all sides; false if there is none.
    template <bool kBelow>
    static bool narrow(const u64* subset, int word, const u64* Side::* rows, u64* result, Probe& probe) {
        u64 bits[kStride], any = 0;
        std::copy_n(subset, kStride, bits);
        for (u64 some : bits) any |= some;
        if (any)
            for (const Side& side : probe.sides)
                for (int k = 0; k < kStride; ++k) bits[k] &= kBelow ? ~(side.*rows)[word + k] : (side.*rows)[word + k];
        probe.effort += any ? 2 + 2 * probe.sides.size() : 1;
        any = 0;
        for (u64 some : bits) any |= some;
        std::copy_n(bits, kStride, result);
        return any;
    }

    template <bool kBelow>
    bool holds(int position, Probe& probe) const {
        probe.effort += kPointEffort;
        const T* const point = points_[position];
        return std::all_of(probe.sides.begin(), probe.sides.end(),
                           [&](const Side& side) { return (point[side.column] < side.bound) == kBelow; });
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
        const int count = points_.height();
        words_ = std::max(2 * words_, kStride);
        for (int j = 0; j < points_.width(); ++j) {
            poll(i64(kPointEffort) * count);
            std::vector<T> entries;
            for (int i = 0; i < count; ++i) entries.push_back(points_[i][j]);
            std::sort(entries.begin(), entries.end());
            Column& column = columns_[j];
            column = Column{entries, {}, true, entries.back()};
            const auto drop_repeats = [&] {
                column.cuts.erase(std::unique(column.cuts.begin(), column.cuts.end()), column.cuts.end());
            };
            drop_repeats();
            if (column.cuts.size() > kMostCuts) {
                const std::size_t above_least =
                    std::upper_bound(entries.begin(), entries.end(), entries[0]) - entries.begin();
                column.cuts.resize(1);
                column.has_every_entry = false;
                for (int k = 0; k < kQuantiles; ++k)
                    column.cuts.push_back(entries[above_least + (count - above_least) * k / kQuantiles]);
                drop_repeats();
            }
            column.rows.assign(column.cuts.size() + 1, Bits(words_));
            for (int i = 0; i < count; ++i) file(column, points_[i][j], i);
        }
    }
};

}  // namespace lps
