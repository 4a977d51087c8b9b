// Counting a polytope slice by slice, down to polygons: on threads, in instalments. The plain twin is in slicing.py.
#pragma once

#include <random>
#include <variant>

#include "counting/polygon.hpp"
#include "counting/relaxation.hpp"
#include "tasks/tasks.hpp"

namespace lps {

constexpr std::size_t kMostSliced = 400;      // coordinates, for which a thread holds 320 MB
constexpr double kEntriesOfAllThreads = 1e8;  // fewer threads run where their tableaus would hold more
constexpr double kLongestSweep = 1e5;         // nanoseconds, after which the rest of a strip is shared out

// A polytope of dimension 3 or more with the origin in the middle of its box.
struct CentredPolytope {
    static constexpr i64 kLongest = 40;  // bits of a coordinate that can be walked along

    Table<Big> rows;
    std::vector<Big> low, high;
    Relaxation relaxation;

    CentredPolytope(Table<Big> inequalities, const Box& box) : rows(std::move(inequalities)), relaxation(centre(box)) {}

    int dimension() const { return rows.width() - 1; }
    bool is_short(int level) const { return relaxation.scale[level] <= kLongest; }

private:
    Relaxation centre(const Box& box) {
        for (int j = 0; j < dimension(); ++j) {
            low.push_back(-(box.length[j] / 2));
            high.push_back(low[j] + box.length[j] - 1);
            for (int i = 0; i < rows.height(); ++i) rows[i][0] += rows[i][j + 1] * (box.low[j] - low[j]);
        }
        return Relaxation(rows, low, high);
    }
};

// The exact polygons in the last two coordinates. Constants are updated from the first coordinate that has changed.
template <class T>
class Polygons {
public:
    explicit Polygons(const Table<T>& rows)
        : columns_(rows.transposed()),
          constants_(rows.width() - 2, rows.height()),
          counter_(rows),
          last_(rows.width() - 3) {
        std::copy_n(columns_[0], rows.height(), constants_[0]);
    }

    T count(const std::vector<i64>& fixed, const T& low, const T& high) {
        const int levels = int(last_.size()), height = columns_.width();
        int level = 0;
        while (level < known_ && last_[level] == fixed[level]) ++level;
        for (known_ = level; known_ < levels; ++known_) {
            const T value = last_[known_] = fixed[known_];
            for (int i = 0; i < height; ++i)
                constants_[known_ + 1][i] = constants_[known_][i] + value * columns_[known_ + 1][i];
        }
        return counter_.count(constants_[levels], low, high);
    }

    // The work of the last count.
    double work() const { return kSlowness<T> * (12.0 * columns_.width() + 80.0 * counter_.pieces); }

private:
    Table<T> columns_, constants_;
    PolygonCounter<T> counter_;
    std::vector<i64> last_;
    int known_ = 0;
};

// The slices whose first coordinates are `fixed` and whose next one is in low..high.
struct Strip {
    std::vector<i64> fixed;
    i64 low, high;
};

// One thread's walk through slices.
class alignas(128) Slicer {
public:
    Big count = 0;
    i64 slices = 0;
    double work = 0;

    explicit Slicer(const CentredPolytope& polytope)
        : polytope_(polytope),
          outer_(polytope.relaxation),
          last_(polytope.dimension() - 2),
          fixed_(last_),
          constants_(std::size_t(last_ + 1) * outer_.height) {
        std::copy_n(outer_.column(0), outer_.height, constants_.begin());
        for (int level = 1; level <= last_; ++level)
            for (int side : {1, -1}) ends_.emplace_back(outer_, level, level, side);
    }

    // Counts depth first until the quota of work is used, and then leaves the rest on the pile.
    void sweep(const Strip& strip, double quota, std::vector<Strip>& pile) {
        for (std::size_t level = 0; level < strip.fixed.size(); ++level) fix(int(level), strip.fixed[level]);
        const std::size_t before = pile.size();
        walk(int(strip.fixed.size()), strip.low, strip.high, work + quota, pile);
        std::reverse(pile.begin() + before, pile.end());
    }

    // The work of the whole walk, judged by one random path (Knuth). Slices near the middle are larger, so they are
    // drawn more often, by the sum of two dice.
    double probe(i64 low, i64 high, std::minstd_rand& chance) {
        double estimate = 0, weight = 1;
        for (int level = 0; low <= high; ++level) {
            const i64 length = high - low + 1, first = (length + 1) / 2, second = length + 1 - first;
            i64 offset = i64(double(chance()) / 0x1p31 * double(first));
            offset += i64(double(chance()) / 0x1p31 * double(second));
            weight *= double(first) * double(second) / double(std::min({offset + 1, length - offset, first}));
            const double before = work;
            fix(level, low + offset);
            if (level + 1 == last_) {
                polygon();
                high = low - 1;
            } else
                std::tie(low, high) = range(level + 1);
            estimate += weight * (work - before) * 0.6;  // a walk, unlike a jump, finds the last basis nearly right
        }
        return estimate;
    }

private:
    const CentredPolytope& polytope_;
    const Relaxation& outer_;
    int last_;  // the level of the first coordinate of the polygons
    std::vector<i64> fixed_;
    std::vector<double> constants_;  // of the relaxation, for each level
    std::vector<RangeEnd> ends_;
    std::variant<std::monostate, Polygons<Word>, Polygons<Wide>, Polygons<Big>> polygons_;

    void fix(int level, i64 value) {
        fixed_[level] = value;
        const double u = double(value) / double(i64(1) << outer_.scale[level]), *const column =
                                                                                    outer_.column(level + 1);
        double* const constants = &constants_[std::size_t(level) * outer_.height];
        for (int i = 0, height = outer_.height; i < height; ++i) constants[height + i] = constants[i] + u * column[i];
    }

    std::pair<i64, i64> range(int level) {
        i64 low = convert<Word>(polytope_.low[level]).raw, high = convert<Word>(polytope_.high[level]).raw;
        const double before = work, *const constants = &constants_[std::size_t(level) * outer_.height];
        for (int end = 2 * level - 2; end < 2 * level && low <= high; ++end)
            work += ends_[end].narrow(fixed_.data(), constants, low, high);
        poll(i64(work - before));
        return {low, high};
    }

    void walk(int level, i64 low, i64 high, double limit, std::vector<Strip>& pile) {
        for (i64 value = low; value <= high; ++value) {
            fix(level, value);
            ++slices;
            if (level + 1 == last_) {
                if (const Big points = polygon()) count += points;
            } else {
                const auto [first, final] = range(level + 1);
                walk(level + 1, first, final, limit, pile);
            }
            if (work < limit) continue;
            const i64 middle = value + (high - value + 1) / 2;
            if (value < middle) pile.push_back({{fixed_.begin(), fixed_.begin() + level}, value + 1, middle});
            if (middle < high) pile.push_back({{fixed_.begin(), fixed_.begin() + level}, middle + 1, high});
            return;
        }
    }

    Big polygon() {
        if (!polytope_.is_short(last_)) return count_polygon<Word>(polytope_.low[last_], polytope_.high[last_]);
        const auto [low, high] = range(last_);
        return low <= high ? count_polygon<Word>(Word(low), Word(high)) : Big(0);
    }

    // After an overflow the wider type stays in use.
    template <class T, class Bound>
    Big count_polygon(const Bound& low, const Bound& high) {
        try {
            if (polygons_.index() == 0 || polygons_.valueless_by_exception())
                polygons_ = Polygons<T>(Table<T>(polytope_.rows));
            if (auto* const polygons = std::get_if<Polygons<T>>(&polygons_)) {
                const T points = polygons->count(fixed_, convert<T>(low), convert<T>(high));
                work += polygons->work();
                return convert<Big>(points);
            }
        } catch (const Overflow&) {
            if (std::holds_alternative<Polygons<T>>(polygons_)) polygons_ = std::monostate();
        }
        return count_polygon<Wider<T>>(low, high);
    }
};

class SliceSum {
public:
    // Whether all coordinates but the last two can be walked along, and a thread's 5 d^3 bytes are bearable.
    static bool suits(const Box& box) {
        return box.length.size() <= kMostSliced &&
               std::all_of(box.length.begin(), box.length.end() - 2,
                           [](const Big& length) { return bit_length(length) < CentredPolytope::kLongest; });
    }

    SliceSum(const Table<Big>& inequalities, const Box& box, int jobs)
        : polytope_(inequalities, box),
          low_(convert<Word>(polytope_.low[0]).raw),
          high_(convert<Word>(polytope_.high[0]).raw),
          workers_(
              std::size_t(std::clamp(kEntriesOfAllThreads / std::pow(inequalities.width(), 3), 1.0, double(jobs)))),
          pile_{{{}, low_, high_}} {}

    bool done() const { return pile_.empty(); }
    Big value() const { return total(workers_, &Slicer::count); }
    i64 slices() const { return total(workers_, &Slicer::slices); }

    // Works for about the allowance, and returns the work done.
    double advance(double allowance) {
        Progress progress("slices");
        progress.done = slices();
        return run_tasks(pile_, int(workers_.size()), allowance,
                         [&](const Strip& strip, int number, std::vector<Strip>& pile) {
                             Slicer& own = worker(number);
                             const double work = own.work;
                             const i64 slices = own.slices;
                             own.sweep(strip, std::min(allowance, kLongestSweep), pile);
                             progress.done += own.slices - slices;
                             return own.work - work;
                         });
    }

    // The expected work for all slices. Adds random paths for about the allowance.
    double estimate(double allowance) {
        Slicer& own = worker(0);
        for (const double limit = own.work + allowance; paths_ < 2 || (own.work < limit && paths_ < kMostPaths);
             ++paths_)
            estimates_ += own.probe(low_, high_, chance_);
        return estimates_ / paths_;
    }

private:
    static constexpr int kMostPaths = 10000;  // further random paths hardly sharpen an estimate

    CentredPolytope polytope_;
    i64 low_, high_;
    std::vector<std::unique_ptr<Slicer>> workers_;
    std::vector<Strip> pile_;
    std::minstd_rand chance_{20261};
    double estimates_ = 0;
    int paths_ = 0;

    Slicer& worker(int number) {
        if (!workers_[number]) workers_[number] = std::make_unique<Slicer>(polytope_);
        return *workers_[number];
    }
};

}  // namespace lps
