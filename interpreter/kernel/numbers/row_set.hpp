// A matrix that takes each row only once.
#pragma once

#include "numbers/table.hpp"

namespace lps {

// Thrown when a list passes the length that the caller allowed.
struct TooMany {};

inline u64 low_bits(Word a) { return u64(a.raw); }
inline u64 low_bits(Wide a) { return u64(a.raw) ^ u64(a.raw >> 64); }
inline u64 low_bits(const Big& a) { return a.limb(0) + 3 * a.limb(a.size() / 2) + u64(sign(a)); }

template <class T>
class RowSet {
public:
    Table<T> rows;

    explicit RowSet(int width) : rows(0, width), slots_(16, kFree) {}

    bool contains(const T* row) const { return slots_[slot_for(row)] != kFree; }

    // Appends a row that is not one of `rows` itself; false if it was there already.
    bool insert(const T* row) {
        int& slot = slots_[slot_for(row)];
        if (slot != kFree) return false;
        slot = rows.height();
        rows.append(row);
        if (2 * std::size_t(rows.height()) > slots_.size()) {
            slots_.assign(4 * slots_.size(), kFree);
            for (int i = 0; i < rows.height(); ++i) slots_[slot_for(rows[i])] = i;
        }
        return true;
    }

private:
    static constexpr int kFree = -1;
    std::vector<int> slots_;  // open addressing

    std::size_t slot_for(const T* row) const {
        u64 hash = 0;
        for (int j = 0; j < rows.width(); ++j)
            hash = ((hash << 23 | hash >> 41) + low_bits(row[j])) * 0x9e3779b97f4a7c15;
        const std::size_t mask = slots_.size() - 1;
        std::size_t slot = (hash ^ hash >> 32) & mask;
        while (slots_[slot] != kFree && !std::equal(row, row + rows.width(), rows[slots_[slot]]))
            slot = (slot + 1) & mask;
        return slot;
    }
};

// The rows in lexicographic order.
template <class T>
Table<T> sorted_rows(const Table<T>& table) {
    const int width = table.width();
    std::vector<const T*> order;
    for (int i = 0; i < table.height(); ++i) order.push_back(table[i]);
    std::sort(order.begin(), order.end(),
              [&](const T* u, const T* v) { return std::lexicographical_compare(u, u + width, v, v + width); });
    Table<T> sorted(0, width);
    for (const T* row : order) sorted.append(row);
    return sorted;
}

}  // namespace lps
