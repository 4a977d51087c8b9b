// Sets of positions, as bits.
#pragma once

#include <vector>

#include "numbers/integers.hpp"

namespace lps {

// Its length is a multiple of kBlockWords, which make one line of the cache.
using Bits = std::vector<u64>;
constexpr int kBlockWords = 8, kBlockBits = 64 * kBlockWords;

inline int words_in_blocks(int positions) { return (positions + kBlockBits - 1) / kBlockBits * kBlockWords; }

inline bool has_bit(const Bits& bits, int position) { return bits[position / 64] >> position % 64 & 1; }
inline void clear_bit(Bits& bits, int position) { bits[position / 64] &= ~(u64(1) << position % 64); }
inline void set_bit(Bits& bits, int position) { bits[position / 64] |= u64(1) << position % 64; }

// As set_bit, for a position that may lie beyond the end.
inline void append_bit(Bits& bits, int position) {
    if (position >= 64 * int(bits.size())) bits.resize(words_in_blocks(position + 1));
    set_bit(bits, position);
}

// Makes `part` the members below a position.
inline void copy_bits_below(Bits& part, const Bits& bits, int end) {
    part.assign(words_in_blocks(end), 0);
    std::copy_n(bits.begin(), end / 64, part.begin());
    if (end % 64) part[end / 64] = bits[end / 64] & ((u64(1) << end % 64) - 1);
}

inline void remove_bits(Bits& bits, const Bits& removed) {
    const std::size_t words = std::min(bits.size(), removed.size());
    for (std::size_t word = 0; word < words; ++word) bits[word] &= ~removed[word];
}

// The first member of both sets at or after the word of `from`, or -1. The second set is no shorter than the first.
inline int first_common_bit(const Bits& bits, const Bits& others, int from = 0) {
    for (std::size_t word = from / 64; word < bits.size(); ++word)
        if (const u64 common = bits[word] & others[word]) return int(64 * word) + __builtin_ctzll(common);
    return -1;
}

inline int first_bit(const Bits& bits, int from = 0) { return first_common_bit(bits, bits, from); }

template <class Visit>
void for_each_bit(const Bits& bits, Visit visit) {
    for (std::size_t word = 0; word < bits.size(); ++word)
        for (u64 left = bits[word]; left; left &= left - 1) visit(int(64 * word) + __builtin_ctzll(left));
}

}  // namespace lps
