// The walk along the convex hull of the lattice points under an arc of a conic. The twin hull.py gives the method.
//
// The conic is kept relative to the present vertex, where its value is small. So 64 bits serve far beyond the radius
// whose square they can hold.
#pragma once

#include <array>
#include <stdexcept>

#include "curves/paths.hpp"

namespace lps {

// a x^2 + b xy + c y^2 + across x + rise y + value
template <class T>
struct Conic {
    T a, b, c, across, rise, value;

    // The same conic with the origin at (dx, dy).
    Conic seen_from(const T& dx, const T& dy) const {
        const T half_across = across + a * dx + b * dy, half_rise = rise + c * dy;
        return {a, b, c, half_across + a * dx, half_rise + c * dy + b * dx, value + dx * half_across + dy * half_rise};
    }
    bool is_origin_under() const {
        return c < T(0) ? (value >= T(0)) | (rise >= T(0)) : (value >= T(0)) & (rise < T(0));
    }
    // Whether the conic is negative at the origin, and falls from there along (dx, dy) for ever.
    bool falls_along(const T& dx, const T& dy) const {
        return across * dx + rise * dy <= T(0) && value < T(0) && dx * (a * dx + b * dy) + c * dy * dy <= T(0);
    }
    template <class To>
    Conic<To> as() const {
        return {convert<To>(a),      convert<To>(b),    convert<To>(c),
                convert<To>(across), convert<To>(rise), convert<To>(value)};
    }
};

template <class Trail>
class HullWalk {
    using T = typename Trail::Number;
    using Path = typename Trail::Path;

public:
    // The origin of the conic is the highest point of the first column, and `room` more columns follow.
    HullWalk(const Conic<Big>& conic, const Big& room, Trail& trail)
        : conic_(conic.as<T>()), room_(convert<T>(room)), trail_(trail) {}

    i64 run(i64 allowance) {
        stack_ = {trail_.column(-1), trail_.column(0)};
        if (is_under(T(1), T(0))) advance();
        while (room_ && steps_ < allowance) {
            turn();
            advance();
        }
        trail_.advance(trail_.column(0), T(1));
        return steps_;
    }

private:
    static constexpr int kSingleSteps = 4;

    Conic<T> conic_;
    T room_;
    Trail& trail_;
    std::vector<Path> stack_;
    i64 steps_ = 0;

    bool is_under(const T& dx, const T& dy) {
        ++steps_;
        return dx <= room_ && conic_.seen_from(dx, dy).is_origin_under();
    }

    [[gnu::noinline]] T reach(const T& dx, const T& dy, const Path& way) {
        return last_true<T>([&](const T& k) { return is_under(dx + k * way.dx, dy + k * way.dy); }, T(1), room_, T(1));
    }

    [[gnu::noinline]] T detour(const Path& high, const Path& low) {
        const auto is_open = [&](const T& times) {
            const T dx = high.dx + times * low.dx, dy = high.dy + times * low.dy;
            return !is_under(dx, dy) && dx <= room_ && !conic_.seen_from(dx, dy).falls_along(low.dx, low.dy);
        };
        return last_true<T>(is_open, T(1), room_, T(1));
    }

    void advance() {
        const Path& edge = stack_.back();
        const T times = is_under(edge.dx + edge.dx, edge.dy + edge.dy) ? reach(edge.dx, edge.dy, edge) + T(1) : T(1);
        trail_.advance(edge, times);
        conic_ = conic_.seen_from(times * edge.dx, times * edge.dy);
        room_ -= times * edge.dx;
    }

    void turn() {
        Path high;
        do {
            if (stack_.size() == 1) throw std::invalid_argument("the arc is too steep");
            high = std::move(stack_.back());
            stack_.pop_back();
        } while (!is_under(stack_.back().dx, stack_.back().dy));
        for (int rises = 0, falls = 0;;) {
            const Path& low = stack_.back();
            const T dx = low.dx + high.dx, dy = low.dy + high.dy;
            ++steps_;
            if (dx > room_) return;
            const Conic<T> there = conic_.seen_from(dx, dy);
            if (there.is_origin_under()) {
                falls = 0;
                if (++rises > kSingleSteps) {
                    Path far = trail_.joined(low, trail_.repeated(high, reach(low.dx, low.dy, high)));
                    stack_.push_back(high);
                    stack_.push_back(std::move(far));
                } else {
                    stack_.push_back(trail_.joined(low, high));
                }
            } else if (there.falls_along(low.dx, low.dy)) {
                return;
            } else {
                rises = 0;
                high = ++falls > kSingleSteps ? trail_.joined(trail_.repeated(low, detour(high, low)), high)
                                              : trail_.joined(low, std::move(high));
            }
        }
    }
};

inline Walked walk_hull(const Conic<Big>& conic, const Orders& orders, const Stretch& stretch) {
    const auto is_under = [&](const Big& y) { return conic.seen_from(stretch.first, y).is_origin_under(); };
    const Big y = last_true<Big>(is_under, stretch.bottom, stretch.top, stretch.bottom);
    const Conic<Big> seen = conic.seen_from(stretch.first, y);
    return walked(orders, stretch.first, y, [&](auto& trail) {
        return HullWalk(seen, stretch.last - stretch.first, trail).run(stretch.allowance);
    });
}

}  // namespace lps
