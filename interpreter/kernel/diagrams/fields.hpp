// The bit fields of a state. The plain twin is fields.py.
#pragma once

#include "numbers/limbs.hpp"

namespace lps::diagrams {

struct Field {
    int reg, offset, bits;
    i64 low;

    u64 raw(const u64* key) const {
        return key[unsigned(offset) / 64] >> unsigned(offset) % 64 & ((u64(1) << bits) - 1);
    }
    i64 of(const u64* key) const { return i64(raw(key)) + low; }
    void replace(u64* key, u64 value) const {
        key[unsigned(offset) / 64] ^= (raw(key) ^ value) << unsigned(offset) % 64;
    }
};

}  // namespace lps::diagrams
