// An integer of any size, so that the kernel needs no library. Small values live in the object itself.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "numbers/limbs.hpp"

namespace lps {

class Big {
public:
    Big() = default;
    Big(i64 value) : size_(value != 0), negative_(value < 0) { local_[0] = value < 0 ? 0 - u64(value) : u64(value); }
    Big(const Big& other) { *this = other; }
    Big(Big&& other) noexcept { *this = std::move(other); }
    ~Big() { release(); }

    Big& operator=(const Big& other) {
        if (this == &other) return *this;
        reserve(other.size_);
        size_ = other.size_;
        negative_ = other.negative_;
        for (int i = 0; i < size_; ++i) data_[i] = other.data_[i];
        return *this;
    }
    Big& operator=(Big&& other) noexcept {
        if (other.data_ == other.local_ || this == &other) return *this = other;
        release();
        data_ = std::exchange(other.data_, other.local_);
        capacity_ = std::exchange(other.capacity_, kLocal);
        size_ = std::exchange(other.size_, 0);
        negative_ = std::exchange(other.negative_, false);
        return *this;
    }

    // The number whose `count` limbs, zero at first, are set by fill(pointer).
    template <class Fill>
    static Big from_limbs(int count, bool negative, Fill fill) {
        Big result;
        result.reserve(count);
        std::fill_n(result.data_, count, u64(0));
        fill(result.data_);
        result.trim(count, negative);
        return result;
    }
    static Big from_wide(i128 value) {
        const u128 size = value < 0 ? 0 - u128(value) : u128(value);
        return from_limbs(2, value < 0, [&](u64* out) {
            out[0] = u64(size);
            out[1] = u64(size >> 64);
        });
    }

    int size() const { return size_; }
    u64 limb(int index) const { return index < size_ ? data_[index] : 0; }
    explicit operator bool() const { return size_ != 0; }
    friend int sign(const Big& a) { return a.negative_ ? -1 : a.size_ != 0; }
    friend i64 bit_length(const Big& a) {
        return a.size_ ? i64(64) * a.size_ - __builtin_clzll(a.data_[a.size_ - 1]) : 0;
    }
    friend int compare(const Big& a, const Big& b) {
        if (a.negative_ != b.negative_) return a.negative_ ? -1 : 1;
        const int order = limbs::compare(a.data_, a.size_, b.data_, b.size_);
        return a.negative_ ? -order : order;
    }
    friend bool operator==(const Big& a, const Big& b) { return compare(a, b) == 0; }
    friend bool operator!=(const Big& a, const Big& b) { return compare(a, b) != 0; }
    friend bool operator<(const Big& a, const Big& b) { return compare(a, b) < 0; }
    friend bool operator>(const Big& a, const Big& b) { return compare(a, b) > 0; }
    friend bool operator<=(const Big& a, const Big& b) { return compare(a, b) <= 0; }
    friend bool operator>=(const Big& a, const Big& b) { return compare(a, b) >= 0; }

    friend Big operator-(Big a) {
        a.negative_ = a.size_ && !a.negative_;
        return a;
    }
    friend Big abs(Big a) {
        a.negative_ = false;
        return a;
    }
    friend Big operator+(const Big& a, const Big& b) { return sum(a, b, b.negative_); }
    friend Big operator-(const Big& a, const Big& b) { return sum(a, b, !b.negative_); }
    friend Big operator*(const Big& a, const Big& b) { return a.size_ < b.size_ ? product(b, a) : product(a, b); }
    // Division rounds towards zero, as for machine words.
    friend Big operator/(const Big& a, const Big& b) { return divide(a, b).first; }
    friend Big operator%(const Big& a, const Big& b) { return divide(a, b).second; }
    Big& operator+=(const Big& other) { return *this = *this + other; }
    Big& operator-=(const Big& other) { return *this = *this - other; }
    Big& operator*=(const Big& other) { return *this = *this * other; }

    // Shifts act on the absolute value.
    Big operator<<(i64 bits) const;
    Big operator>>(i64 bits) const;
    static std::pair<Big, Big> divide(const Big& a, const Big& b);
    // a / odd where that is an integer, from the low limbs up (Jebelean): half the work of a long division.
    static Big divide_by_odd(Big a, const Big& odd);
    i64 trailing_zeros() const {
        int index = 0;
        while (data_[index] == 0) ++index;
        return i64(64) * index + __builtin_ctzll(data_[index]);
    }

private:
    static constexpr int kLocal = 5;
    u64* data_ = local_;
    int size_ = 0, capacity_ = kLocal;
    bool negative_ = false;
    u64 local_[kLocal];

    void release() {
        if (data_ != local_) delete[] data_;
    }
    void reserve(int count) {  // the value is lost
        if (count <= capacity_) return;
        u64* fresh = new u64[count];
        release();
        data_ = fresh;
        capacity_ = count;
    }
    void trim(int count, bool negative) {
        while (count > 0 && data_[count - 1] == 0) --count;
        size_ = count;
        negative_ = negative && count;
    }
    static Big sum(const Big& a, const Big& b, bool b_negative);
    static Big product(const Big& longer, const Big& shorter);
};

[[gnu::noinline]] inline Big Big::sum(const Big& a, const Big& b, bool b_negative) {
    const bool swapped = limbs::compare(a.data_, a.size_, b.data_, b.size_) < 0;
    const Big &large = swapped ? b : a, &small = swapped ? a : b;
    Big result;
    result.reserve(large.size_ + 1);
    u64 carry = 0;
    if (a.negative_ == b_negative)
        carry = limbs::add(result.data_, large.data_, large.size_, small.data_, small.size_);
    else
        limbs::subtract(result.data_, large.data_, large.size_, small.data_, small.size_);
    result.data_[large.size_] = carry;
    result.trim(large.size_ + 1, swapped ? b_negative : a.negative_);
    return result;
}

[[gnu::noinline]] inline Big Big::product(const Big& longer, const Big& shorter) {
    if (!shorter) return Big();
    return from_limbs(longer.size_ + shorter.size_, longer.negative_ != shorter.negative_, [&](u64* out) {
        for (int i = 0; i < shorter.size_; ++i)
            out[i + longer.size_] = limbs::add_multiple(out + i, longer.data_, longer.size_, shorter.data_[i]);
    });
}

[[gnu::noinline]] inline Big Big::operator<<(i64 bits) const {
    const int whole = int(bits / 64), part = int(bits % 64);
    return from_limbs(size_ + whole + 1, negative_, [&](u64* out) {
        for (int i = 0; i < size_; ++i) {
            const u128 moved = u128(data_[i]) << part;
            out[i + whole] |= u64(moved);
            out[i + whole + 1] = u64(moved >> 64);
        }
    });
}

[[gnu::noinline]] inline Big Big::operator>>(i64 bits) const {
    const int whole = int(bits / 64), count = std::max(size_ - whole, 0);
    return from_limbs(count, negative_, [&](u64* out) {
        for (int i = 0; i < count; ++i) out[i] = u64((u128(limb(i + whole + 1)) << 64 | data_[i + whole]) >> bits % 64);
    });
}

[[gnu::noinline]] inline std::pair<Big, Big> Big::divide(const Big& a, const Big& b) {
    if (a.size_ < b.size_) return {Big(), a};
    const int shift = __builtin_clzll(b.data_[b.size_ - 1]);
    const Big divisor = b << shift;
    Big rest = a << shift;  // with room for one more limb than a, which is zero if unused
    Big quotient = from_limbs(a.size_ - b.size_ + 1, a.negative_ != b.negative_,
                              [&](u64* out) { limbs::divide(out, rest.data_, a.size_, divisor.data_, b.size_); });
    rest.trim(b.size_, a.negative_);
    return {std::move(quotient), rest >> shift};
}

[[gnu::noinline]] inline Big Big::divide_by_odd(Big a, const Big& odd) {
    const int count = std::max(a.size_ - odd.size_ + 1, 0);
    const u64 inverse = limbs::odd_inverse(odd.data_[0]);
    for (int i = 0; i < count; ++i) {
        const u64 digit = a.data_[i] * inverse;
        const int reach = std::min(odd.size_, count - i);
        u64 borrow = limbs::subtract_multiple(a.data_ + i, odd.data_, reach, digit);
        for (int j = i + reach; borrow && j < count; ++j)
            borrow = __builtin_sub_overflow(a.data_[j], borrow, a.data_ + j);
        a.data_[i] = digit;
    }
    a.trim(count, a.negative_ != odd.negative_);
    return a;
}

// The greatest common divisor, by Lehmer's method: runs of Euclid's steps are read off the leading words.
[[gnu::noinline]] inline Big gcd(const Big& first, const Big& second) {
    Big a = abs(first), b = abs(second);
    if (a < b) std::swap(a, b);
    while (b && a.size() > 1) {
        const i64 shift = bit_length(a) - 62;
        i64 x = i64((a >> shift).limb(0)), y = i64((b >> shift).limb(0)), p = 1, q = 0, r = 0, s = 1;
        while (y + r > 0 && y + s > 0) {
            const i64 digit = (x + p) / (y + r);
            if (digit != (x + q) / (y + s)) break;
            p = std::exchange(r, p - digit * r);
            q = std::exchange(s, q - digit * s);
            x = std::exchange(y, x - digit * y);
        }
        Big next = q ? a * r + b * s : a % b;
        a = q ? a * p + b * q : std::move(b);
        b = std::move(next);
    }
    return b ? Big::from_wide(std::gcd(a.limb(0), b.limb(0))) : a;
}

}  // namespace lps
