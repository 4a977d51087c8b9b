// What a simplicial cone of some index is expected to cost. It steers the choice of short vectors, where splitting
// stops, and the planner; no answer depends on it. The unit is about a nanosecond.
#pragma once

#include <cstring>
#include <memory>
#include <tuple>
#include <vector>

#include "numbers/integers.hpp"

namespace lps {

// How cones are finished: those whose index is at most `largest` and divides `order` (any, if that is 0) can be.
struct Finish {
    int dimension, largest;
    u64 order;
    double each_cone, each_element, each_split;

    auto key() const { return std::tie(dimension, largest, order, each_cone, each_element, each_split); }
};

class ConeCosts {
public:
    const Finish finish;

    // A split gives d cones. By Minkowski's theorem their indices add up to about (2 d!)^(1/d) / 2 * index^(1 - 1/d).
    explicit ConeCosts(const Finish& how)
        : finish(how), small_(std::max(how.largest, kLeastTabled) + 1), stops_(small_.size()) {
        const double d = std::max(finish.dimension, 2);
        double log_factorial = 1;
        for (int n = 2; n <= d; ++n) log_factorial += std::log2(n);
        power_ = 1 - 1 / d;
        loss_ = 1 + std::log2(d) - log_factorial / d;
        std::vector<double> sums{0};  // of small_, to average over the indices near an expected one
        for (std::size_t index = 1; index < small_.size(); ++index) {
            const double direct = finish.each_cone + finish.each_element * double(index - 1);
            const bool possible = int(index) <= finish.largest && finish.order % index == 0;
            const double child = std::exp2(child_bits(std::log2(double(index))));
            const std::size_t top = std::size_t(2 * child + 0.5);
            const double split = index > 1 ? finish.each_split + d * sums[top] / double(top + 1) : 0;
            stops_[index] = index == 1 || (possible && direct <= split);
            small_[index] = stops_[index] ? direct : split;
            sums.push_back(sums.back() + small_[index]);
        }
        for (int step = 0; step < kSteps * kTabledBits; ++step) {
            const double index = std::ldexp(1 + (step % kSteps + 0.5) / kSteps, step / kSteps),
                         bits = child_bits(std::log2(index));
            const std::size_t top = std::size_t(std::min(std::exp2(bits + 1) + 0.5, 1e9));
            const double child = top < sums.size() ? sums[top] / double(top + 1) : large_[bucket(std::exp2(bits))];
            large_.push_back(std::clamp(finish.each_split + d * child, step ? large_.back() : 0, kMost));
        }
    }

    // The model for these figures, kept for later counts of this thread.
    static std::shared_ptr<const ConeCosts> shared(const Finish& how) {
        thread_local std::vector<std::shared_ptr<const ConeCosts>> kept;
        for (const auto& costs : kept)
            if (costs->finish.key() == how.key()) return costs;
        if (kept.size() == kMostKept) kept.clear();
        return kept.emplace_back(std::make_shared<const ConeCosts>(how));
    }

    template <class T>
    bool stops_at(const T& index) const {
        return index < T(i64(stops_.size())) && stops_[std::size_t(convert<Word>(index).raw)];
    }

    // The cost of a cone whose index is the size of this number; 0 for 0.
    double of(Word index) const {
        return index.magnitude() < small_.size() ? small_[index.magnitude()]
                                                 : large_[bucket(double(index.magnitude()))];
    }
    template <class T>
    double of(const T& index) const {
        return bit_length(index) < 63 ? of(convert<Word>(index)) : of_bits(approximate(index).log2());
    }
    double of_bits(double bits) const {
        if (bits < 62) return of(Word(i64(std::exp2(bits) + 0.5)));
        if (bits < kTabledBits - 1) return large_[bucket(std::exp2(bits))];
        const double known = kTabledBits - 1, degree = std::log(finish.dimension) / -std::log(power_);
        return std::min(large_[bucket(std::exp2(known))] * std::pow(bits / known, degree), kMost);
    }

private:
    static constexpr int kLeastTabled = 64;        // small indices are too uneven to be interpolated
    static constexpr int kSteps = 8;               // entries for each doubling of a larger index
    static constexpr int kTabledBits = 80;         // beyond these the cost follows a power of the bits
    static constexpr std::size_t kMostKept = 100;  // models, which bounds the memory of a long session
    static constexpr double kMost = 1e280;         // so that sums of costs stay finite

    double power_, loss_;
    std::vector<double> small_, large_;  // by index, and by bucket
    std::vector<char> stops_;

    double child_bits(double bits) const { return std::min(bits * power_ - loss_, bits - 2); }

    // The exponent and the three leading bits of a number that is at least 1.
    static std::size_t bucket(double value) {
        u64 bits;
        std::memcpy(&bits, &value, sizeof bits);
        return (bits >> 49) - 1023 * kSteps;
    }
};

}  // namespace lps
