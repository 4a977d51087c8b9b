// DivisorIndex for small entries. Every value is a cut, so the row for a bound is found without a search, and is exact.
//
// The points come in blocks of kBlockBits. For a column j and each t up to its top, which no entry exceeds, a block has
// the row bases[j] + t: its points with an entry above t. Too many rows are an Overflow, so that Word takes over.
#pragma once

#include "completion/divisor_index.hpp"
#include "completion/short_rows.hpp"

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define LPS_WITH_AVX2_CLONE [[gnu::target_clones("avx2", "default")]]
#else
#define LPS_WITH_AVX2_CLONE
#endif

namespace lps {

struct alignas(8 * kBlockWords) BlockRow {
    using Half = u64 __attribute__((vector_size(4 * kBlockWords)));
    Half low, high;
};

[[gnu::always_inline]] inline bool is_empty(const BlockRow& row) {
    const BlockRow::Half either = row.low | row.high;
    return !(either[0] | either[1] | either[2] | either[3]);
}

// The first member of a subset, within some blocks of `height` rows each, that is in none of the chosen rows; or -1.
LPS_WITH_AVX2_CLONE static int first_in_no_row(const BlockRow* rows, int height, int blocks, const Short* chosen,
                                               int count, const u64* subset) {
    for (int block = 0; block < blocks; ++block) {
        const BlockRow* const own = rows + std::size_t(block) * height;
        BlockRow left;
        std::memcpy(&left, subset + block * kBlockWords, sizeof left);
        if (is_empty(left)) continue;
        BlockRow::Half low{}, high{};
#pragma GCC unroll 4
        for (int k = 0; k < count; ++k) {
            low |= own[chosen[k].raw].low;
            high |= own[chosen[k].raw].high;
        }
        left.low &= ~low;
        left.high &= ~high;
        if (is_empty(left)) continue;
        u64 words[kBlockWords];
        std::memcpy(words, &left, sizeof left);
        for (int word = 0;; ++word)
            if (words[word]) return block * kBlockBits + 64 * word + __builtin_ctzll(words[word]);
    }
    return -1;
}

// Takes out of a subset the members that are in all the chosen rows.
LPS_WITH_AVX2_CLONE static void remove_in_all_rows(const BlockRow* rows, int height, int blocks, const Short* chosen,
                                                   int count, u64* subset) {
    for (int block = 0; block < blocks; ++block) {
        const BlockRow* const own = rows + std::size_t(block) * height;
        BlockRow left;
        std::memcpy(&left, subset + block * kBlockWords, sizeof left);
        if (is_empty(left)) continue;
        BlockRow::Half low = left.low, high = left.high;
        for (int k = 0; k < count; ++k) {
            low &= own[chosen[k].raw].low;
            high &= own[chosen[k].raw].high;
        }
        left.low ^= low;
        left.high ^= high;
        std::memcpy(subset + block * kBlockWords, &left, sizeof left);
    }
}

template <>
class DivisorIndex<Short> {
public:
    struct Probe {
        std::int64_t effort = 0;
        std::vector<Short> chosen;
    };

    explicit DivisorIndex(int size) : size_(size), tops_(padded<Short>(size), Short(0)), bases_(tops_) {
        lay_out(tops_);
    }

    void add(const Short* point) {
        if (!std::equal(point, point + size_, tops_.begin(), std::less_equal<>())) make_room(point);
        if (count_ % kBlockBits == 0) {
            require_room(height_);
            rows_.resize(rows_.size() + height_, BlockRow{});
        }
        BlockRow* const own = rows_.data() + rows_.size() - height_;
        const int word = count_ % kBlockBits / 64;
        const auto half = word < kBlockWords / 2 ? &BlockRow::low : &BlockRow::high;
        const u64 bit = u64(1) << count_ % 64;
        for_each_positive(point, size_, [&](int j) {
            for (int t = 0; t < point[j].raw; ++t) (own[bases_[j].raw + t].*half)[word % (kBlockWords / 2)] |= bit;
        });
        ++count_;
    }

    int first_divisor(const Short* point, const Bits& subset, Probe& probe, int end = kNoEnd) const {
        probe.chosen.resize(tops_.size());
        for (int j = 0; j < size_; j += kPackSize)
            store(&probe.chosen[j], load(&bases_[j]) + lesser(greater(load(point + j), Pack{}), load(&tops_[j])));
        const int blocks = std::min(int(subset.size()), words_in_blocks(std::min(end, count_))) / kBlockWords;
        const int found = first_in_no_row(rows_.data(), height_, blocks, probe.chosen.data(), size_, subset.data());
        probe.effort += kCallEffort + size_ * (found < 0 ? blocks : found / kBlockBits + 1);
        return found < end ? found : -1;
    }

    void remove_multiples(const Short* point, Bits& subset, Probe& probe) const {
        probe.chosen.resize(tops_.size());
        int count = 0;
        for_each_positive(point, size_, [&](int j) {
            probe.chosen[count++].raw = bases_[j].raw + std::min<int>(point[j].raw - 1, tops_[j].raw);
        });
        const int blocks = int(subset.size()) / kBlockWords;
        remove_in_all_rows(rows_.data(), height_, blocks, probe.chosen.data(), count, subset.data());
        probe.effort += kCallEffort + (count + 2) * blocks;
    }

private:
    // More rows than these for each column are allowed only while all blocks together stay in the cache.
    static constexpr int kMostRowsPerColumn = 128;
    static constexpr i64 kCachedRows = 1 << 17;
    static constexpr int kBlocksAhead = 16;  // so that a start is not made with no room to grow
    static constexpr int kCallEffort = 20;

    int size_, count_ = 0, height_ = 0;
    std::vector<Short> tops_, bases_;
    std::vector<BlockRow> rows_;

    void require_room(i64 height) const {
        if (height > kMostRowsPerColumn * size_ && height * (count_ / kBlockBits + kBlocksAhead) > kCachedRows)
            overflow();
    }

    // Leaves half as much again to spare, so that the rows are seldom moved.
    void make_room(const Short* point) {
        std::vector<Short> tops = tops_;
        for (int j = 0; j < size_; ++j)
            if (point[j] > tops[j]) tops[j] = point[j] + point[j] / Short(2);
        lay_out(tops);
    }

    void lay_out(const std::vector<Short>& tops) {
        std::vector<Short> bases = bases_;
        Short height = 0;
        for (int j = 0; j < size_; ++j) {
            bases[j] = height;
            height += tops[j] + Short(1);
        }
        require_room(height.raw);
        const std::size_t blocks = words_in_blocks(count_) / kBlockWords;
        std::vector<BlockRow> rows(blocks * height.raw, BlockRow{});
        for (std::size_t block = 0; block < blocks; ++block)
            for (int j = 0; j < size_; ++j)
                std::copy_n(&rows_[block * height_ + bases_[j].raw], tops_[j].raw,
                            &rows[block * height.raw + bases[j].raw]);
        rows_ = std::move(rows);
        tops_ = tops;
        bases_ = std::move(bases);
        height_ = height.raw;
    }
};

}  // namespace lps
