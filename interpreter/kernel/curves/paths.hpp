// Paths through the columns of the plane, and their moments. The twin paths.py gives the contracts.
#pragma once

#include <vector>

#include "numbers/integers.hpp"

namespace lps {

// A reference to a function of a number. Behind it a search is compiled once for each type, and not for each caller.
template <class T>
class Predicate {
public:
    template <class Function>
    Predicate(const Function& function)
        : function_(&function),
          call_([](const void* own, const T& x) -> bool { return (*static_cast<const Function*>(own))(x); }) {}
    bool operator()(const T& x) const { return call_(function_, x); }

private:
    const void* function_;
    bool (*call_)(const void*, const T&);
};

// The last number in low..high for which something holds, searched outwards from a guess.
template <class T>
[[gnu::noinline]] T last_true(Predicate<T> holds, T low, T high, T guess) {
    guess = std::max(low, std::min(high, guess));
    T stride = T(1);
    if (guess == low || holds(guess)) {
        for (low = guess; low + stride <= high && holds(low + stride); stride += stride) low += stride;
        high = std::min(high, low + stride - T(1));
    } else {
        for (high = guess - T(1); high - stride >= low && !holds(high - stride + T(1)); stride += stride)
            high -= stride;
        low = std::max(low, high - stride + T(1));
    }
    while (low < high) {
        const T middle = low + (high - low + T(1)) / T(2);
        if (holds(middle))
            low = middle;
        else
            high = middle - T(1);
    }
    return low;
}

struct Orders {
    int across, up, total;

    int size() const { return (across + 1) * (up + 1); }
    int place(int a, int b) const { return a * (up + 1) + b; }
    bool is_plain() const { return across == 0 && up == 1; }
};

// Turns the moments of some points into those of the points moved by (dx, dy).
template <class M>
void move_moments(std::vector<M>& moments, const Orders& orders, const M& dx, const M& dy) {
    for (int b = 0; b <= orders.up && dx; ++b)
        for (int top = std::min(orders.across, orders.total - b), round = 1; round <= top; ++round)
            for (int a = top; a >= round; --a) moments[orders.place(a, b)] += dx * moments[orders.place(a - 1, b)];
    for (int a = 0; a <= orders.across && dy; ++a)
        for (int top = std::min(orders.up, orders.total - a), round = 1; round <= top; ++round)
            for (int b = top; b >= round; --b) moments[orders.place(a, b)] += dy * moments[orders.place(a, b - 1)];
}

// A trail from (0, 0) that keeps all moments, as numbers of type M. Its coordinates are of type T.
template <class T, class M>
class WeightedTrail {
public:
    using Number = T;
    struct Path {
        T dx, dy;
        std::vector<M> moments;
    };

    explicit WeightedTrail(Orders orders) : orders_(orders), whole_{T(0), T(0), std::vector<M>(orders.size(), M(0))} {}

    Path column(int dy) const {
        Path path{T(1), T(dy), std::vector<M>(orders_.size(), M(0))};
        path.moments[0] = M(1);
        return path;
    }
    [[gnu::noinline]] Path joined(const Path& first, Path second) const {
        move_moments(second.moments, orders_, convert<M>(first.dx), convert<M>(first.dy));
        for (int i = 0; i < orders_.size(); ++i) second.moments[i] += first.moments[i];
        return {first.dx + second.dx, first.dy + second.dy, std::move(second.moments)};
    }
    [[gnu::noinline]] Path repeated(const Path& path, const T& times) const {
        if (times == T(1)) return path;
        const Path half = repeated(path, times / T(2));
        return times % T(2) ? joined(joined(half, half), path) : joined(half, half);
    }
    void advance(const Path& edge, const T& times) { whole_ = joined(whole_, repeated(edge, times)); }
    void fall(const T& depth) { whole_.dy -= depth; }
    std::vector<Big> moments() const {
        std::vector<Big> result;
        for (const M& moment : whole_.moments) result.push_back(convert<Big>(moment));
        return result;
    }

private:
    Orders orders_;
    Path whole_;
};

// A trail that keeps only the sum of its heights. That under a primitive edge has a closed form, by Pick's theorem.
template <class T>
class PlainTrail {
public:
    using Number = T;
    struct Path {
        T dx, dy;
    };

    explicit PlainTrail(Orders) {}

    static Path column(int dy) { return {T(1), T(dy)}; }
    static Path joined(const Path& first, const Path& second) { return {first.dx + second.dx, first.dy + second.dy}; }
    static Path repeated(const Path& path, const T& times) { return {path.dx * times, path.dy * times}; }
    void advance(const Path& edge, const T& times) {
        const Path whole = repeated(edge, times);
        doubled_ += convert<Wider<T>>(whole.dx * (y_ + y_ + whole.dy - T(1)) - whole.dy + times);
        x_ += whole.dx;
        y_ += whole.dy;
    }
    void fall(const T& depth) { y_ -= depth; }
    std::vector<Big> moments() const { return {convert<Big>(x_), convert<Big>(doubled_) / Big(2)}; }

private:
    T x_ = T(0), y_ = T(0);
    Wider<T> doubled_ = Wider<T>(0);
};

// The columns first..last of an arc, whose highest points have heights in bottom..top.
struct Stretch {
    Big first, last, bottom, top;
    i64 allowance;
};

struct Walked {
    Big next;
    std::vector<Big> moments;
    i64 steps = 0;
};

// Calls walk(trail) with the cheapest trail that does not overflow. It returns its steps, and starts at (x, y).
template <class Walk>
Walked walked(const Orders& orders, const Big& x, const Big& y, Walk walk) {
    const auto along = [&](auto trail) {
        const i64 steps = walk(trail);
        std::vector<Big> moments = trail.moments();
        move_moments(moments, orders, x, y);
        return Walked{x + moments[0], moments, steps};
    };
    if (orders.is_plain()) return narrowest(0, [&](auto zero) { return along(PlainTrail<decltype(zero)>(orders)); });
    try {
        return along(WeightedTrail<Word, Wide>(orders));
    } catch (const Overflow&) {
    }
    return along(WeightedTrail<Big, Big>(orders));
}

}  // namespace lps
