// Sets of small numbers, as rows of bits of one length.
#pragma once

#include <algorithm>
#include <vector>

#include "numbers/limbs.hpp"

namespace lps {

#if defined(__x86_64__) && !defined(__POPCNT__)
// A portable build must not assume the instruction, and the library's stand-in is five times slower.
inline const bool kCountsBits = [] {
    __builtin_cpu_init();
    return __builtin_cpu_supports("popcnt");
}();

inline int bit_count(u64 word) {
    if (__builtin_expect(!kCountsBits, 0)) return __builtin_popcountll(word);
    asm("popcnt %0, %0" : "+r"(word) : : "cc");
    return int(word);
}
#else
inline int bit_count(u64 word) { return __builtin_popcountll(word); }
#endif

inline int words_for(int members) { return (members + 63) / 64; }
inline bool holds(const u64* set, int member) { return set[member >> 6] >> (member & 63) & 1; }
inline void include(u64* set, int member) { set[member >> 6] |= u64(1) << (member & 63); }
inline void exclude(u64* set, int member) { set[member >> 6] &= ~(u64(1) << (member & 63)); }

inline int common_count(const u64* first, const u64* second, int words) {
    int count = 0;
    for (int w = 0; w < words; ++w) count += bit_count(first[w] & second[w]);
    return count;
}

inline int member_count(const u64* set, int words) { return common_count(set, set, words); }

inline bool is_subset(const u64* small, const u64* large, int words) {
    for (int w = 0; w < words; ++w)
        if (small[w] & ~large[w]) return false;
    return true;
}

// Calls visit(member) in increasing order.
template <class Visit>
void for_each_member(const u64* set, int words, Visit visit) {
    for (int w = 0; w < words; ++w)
        for (u64 rest = set[w]; rest; rest &= rest - 1) visit(64 * w + __builtin_ctzll(rest));
}

class BitRows {
public:
    explicit BitRows(int height = 0, int words = 0) { reset(height, words); }

    int height() const { return height_; }
    int words() const { return words_; }
    u64* operator[](int row) { return bits_.data() + std::size_t(row) * words_; }
    const u64* operator[](int row) const { return bits_.data() + std::size_t(row) * words_; }

    // Empties all sets.
    void reset(int height, int words) {
        height_ = height;
        words_ = words;
        bits_.assign(std::size_t(height) * words, 0);
    }

    // Keeps the sets; new ones are empty.
    void resize(int height) {
        height_ = height;
        bits_.resize(std::size_t(height) * words_);
    }

    // Adds an empty set and returns it.
    u64* append() {
        resize(height_ + 1);
        return (*this)[height_ - 1];
    }

    // For each of the first numbers the rows that hold it, with room for so many rows.
    BitRows transposed(int members, int room) const {
        BitRows result(members, words_for(room));
        for (int i = 0; i < height_; ++i)
            for_each_member((*this)[i], words_, [&](int member) { include(result[member], i); });
        return result;
    }

private:
    int height_ = 0, words_ = 0;
    std::vector<u64> bits_;
};

}  // namespace lps
