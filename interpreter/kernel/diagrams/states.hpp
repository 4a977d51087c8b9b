// A table of rows that are a key and a weight, each of a fixed number of words, in the order of their arrival.
#pragma once

#include <algorithm>
#include <vector>

#include "numbers/limbs.hpp"

namespace lps::diagrams {

class States {
public:
    std::vector<u64> rows;

    States(int key_words, int weight_words) : key_(key_words), width_(key_words + weight_words), slots_(16) {}

    std::size_t size() const { return size_; }
    std::size_t words() const { return rows.capacity() + slots_.size(); }
    u64* weight(std::size_t place) { return rows.data() + place * width_ + key_; }

    // Its low 32 bits choose the slot.
    u64 hash(const u64* key) const {
        u64 mixed = 0;
        for (int i = 0; i < key_; ++i) {
            const u128 wide = u128(mixed ^ key[i]) * 0x9e3779b97f4a7c15;
            mixed = u64(wide) ^ u64(wide >> 64);
        }
        return mixed;
    }

    void prefetch(u64 hash) const { __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]); }

    // The number of the row with a key. A new one has the weight 0.
    std::size_t place_of(const u64* key, u64 hash) {
        const std::size_t mask = slots_.size() - 1;
        std::size_t slot = hash & mask;
        for (; slots_[slot]; slot = (slot + 1) & mask) {
            const std::size_t place = (slots_[slot] >> 32) - 1;
            if (std::uint32_t(slots_[slot]) == std::uint32_t(hash) && has_key(place, key)) return place;
        }
        slots_[slot] = u64(++size_) << 32 | std::uint32_t(hash);
        for (int i = 0; i < width_; ++i) rows.push_back(i < key_ ? key[i] : 0);
        if (2 * size_ > slots_.size()) reserve(2 * size_);
        return size_ - 1;
    }

    // Makes slots for so many rows.
    void reserve(std::size_t expected) {
        std::size_t size = slots_.size();
        while (size < 2 * expected) size *= 2;
        std::vector<u64> slots(size);
        for (const u64 entry : slots_) {
            if (!entry) continue;
            std::size_t slot = entry & (size - 1);
            while (slots[slot]) slot = (slot + 1) & (size - 1);
            slots[slot] = entry;
        }
        slots_ = std::move(slots);
    }

private:
    int key_, width_;
    std::size_t size_ = 0;
    std::vector<u64> slots_;  // open addressing: 0, or the number of a row plus 1 above half of its hash

    bool has_key(std::size_t place, const u64* key) const {
        for (int i = 0; i < key_; ++i)
            if (rows[place * width_ + i] != key[i]) return false;
        return true;
    }
};

}  // namespace lps::diagrams
