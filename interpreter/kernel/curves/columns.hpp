// Counts the points in a few columns of a plane, under constraints of degree 2 at most in each variable.
//
// One bound for all columns replaces the checks for overflow, and each constraint has a short loop over them. So the
// processor works on several columns at once.
#pragma once

#include "curves/runs.hpp"

namespace lps {

class Columns {
public:
    static constexpr int kMost = 128;

    // A polynomial in x.
    struct Coefficient {
        i64 c, b, a;

        i64 at(i64 x) const { return (a * x + b) * x + c; }
        double bound(double x) const {
            return (std::fabs(double(a)) * x + std::fabs(double(b))) * x + std::fabs(double(c));
        }
    };

    Columns(i64 x, int size, const Run<Word>& bounds) : x_(x), size_(size), bounds_(bounds) {}

    // Adds c + b y + a y^2 >= 0, or = 0. False if that is past this class: long numbers, or an equation or a parabola
    // that opens upwards before the last constraint.
    bool constrain(const Coefficient& c, const Coefficient& b, i64 a, bool is_equation, bool is_last) {
        constexpr double kRoom = 0x1p61;
        const double x = std::fabs(double(x_)) + size_, most_b = b.bound(x), most_c = c.bound(x) + 1;
        if ((a ? most_b * most_b + 4 * std::fabs(double(a)) * most_c : most_b + most_c) > kRoom) return false;
        if (!a) {
            by_line(c, b, 1);
            if (is_equation) by_line(c, b, -1);
        } else if (!is_equation && a < 0) {
            by_parabola(c, b, a, 1, 0);
        } else if (!is_last) {
            return false;
        } else if (is_equation) {
            by_roots(c, b, a);
        } else {
            const i128 whole = count();
            by_parabola(c, b, a, -1, 1);
            known_ = whole - count();
        }
        return true;
    }

    i128 count() const {
        if (known_ >= 0) return known_;
        i128 sum = 0;
        for (int i = 0; i < size_; ++i) sum += std::max<i128>(i128(last(i)) - first(i) + 1, 0);
        return sum;
    }

private:
    i64 x_;
    int size_;
    Run<Word> bounds_;
    bool is_narrowed_ = false;  // until then, each column has the bounds
    i128 known_ = -1;
    i64 first_[kMost], last_[kMost];

    i64 first(int i) const { return is_narrowed_ ? first_[i] : bounds_.first.raw; }
    i64 last(int i) const { return is_narrowed_ ? last_[i] : bounds_.last.raw; }
    static i64 floor_by(i64 above, i64 positive) { return above / positive - (above % positive < 0); }

    void by_line(const Coefficient& c, const Coefficient& b, i64 side) {
        for (int i = 0; i < size_; ++i) {
            const i64 level = side * c.at(x_ + i), slope = side * b.at(x_ + i);
            const i64 reach = std::abs(slope) > 1 ? floor_by(level, std::abs(slope)) : level;
            const bool is_empty = !slope && level < 0;
            first_[i] = is_empty ? 1 : slope > 0 ? std::max(first(i), -reach) : first(i);
            last_[i] = is_empty ? 0 : slope < 0 ? std::min(last(i), reach) : last(i);
        }
        is_narrowed_ = true;
    }

    // Narrows to where the polynomial times a side, which opens downwards, is at least a level.
    void by_parabola(const Coefficient& c, const Coefficient& b, i64 a, i64 side, i64 level) {
        const i64 scale = -2 * side * a;
        for (int i = 0; i < size_; ++i) {
            const i64 slope = side * b.at(x_ + i), square = slope * slope + 2 * scale * (side * c.at(x_ + i) - level);
            const i64 root = square < 0 ? -1 : square_root(Word(square)).raw;
            first_[i] = std::max(first(i), -floor_by(root - slope, scale));
            last_[i] = std::min(last(i), floor_by(root + slope, scale));
        }
        is_narrowed_ = true;
    }

    void by_roots(const Coefficient& c, const Coefficient& b, i64 a) {
        known_ = 0;
        for (int i = 0; i < size_; ++i) {
            const i64 slope = b.at(x_ + i), square = slope * slope - 4 * a * c.at(x_ + i);
            const i64 root = square_root(Word(std::abs(square))).raw;
            if (root * root != square) continue;
            for (int side = root ? -1 : 1; side <= 1; side += 2) {
                const i64 above = side * root - slope, y = above / (2 * a);
                known_ += y * 2 * a == above && first(i) <= y && y <= last(i);
            }
        }
    }
};

}  // namespace lps
