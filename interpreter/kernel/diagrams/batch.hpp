// Runs the circuit of a layer on many edges at once, gate by gate, so that telling the gates apart costs nothing.
#pragma once

#include <memory>
#include <stdexcept>
#include <utility>

#include "diagrams/sorting.hpp"

namespace lps::diagrams {

// See layers.py.
struct Layer {
    std::vector<Field> loads, stores;
    Span values;
    std::vector<Gate> limits, gates;
    std::vector<int> required;
    int gain;  // -1 if there is none
    std::vector<u64> kept;
    Symmetry symmetry;
};

class Batch {
public:
    static constexpr int kLanes = 256;  // the registers of a usual layer then stay in the first cache
    static constexpr i64 kMostValues = 1 << 20;

    int size = 0;
    const u64* sources[kLanes];
    u64 times[kLanes];      // how many values each edge stands for
    std::vector<u64> keys;  // of the next states

    explicit Batch(const Layer& layer)
        : keys(kLanes * layer.kept.size()),
          layer_(layer),
          variable_(int(layer.loads.size())),
          registers_(new i64[kLanes * (variable_ + 1 + layer.gates.size())]) {}

    i64* column(int reg) { return registers_.get() + std::size_t(reg) * kLanes; }
    i64* values() { return column(variable_); }

    // The values of the variable that the limits allow in a state.
    Span allowed(const u64* state) const {
        Span span = layer_.values;
        for (const Gate& limit : layer_.limits) {
            i64 rest = limit.numbers[0];
            for (std::size_t i = 0; i + 1 < limit.operands.size(); ++i)
                rest += limit.numbers[i + 1] * layer_.loads[limit.operands[i]].of(state);
            const i64 factor = limit.numbers.back();
            if (factor > 0)
                span.low = std::max(span.low, -floor_quotient(rest, factor));
            else
                span.high = std::min(span.high, floor_quotient(rest, -factor));
        }
        if (span.high - span.low >= kMostValues && layer_.symmetry.alike.empty())
            throw std::overflow_error("a state has too many edges");
        return span;
    }

    // Runs the edges in `sources` and `values`. Puts the lanes that are not rejected into `alive`, and counts them.
    int run(int* alive) {
        for (const Field field : layer_.loads) fill(field.reg, [&](int lane) { return field.of(sources[lane]); });
        int reg = variable_;
        for (const Gate& gate : layer_.gates) compute(gate, ++reg);
        int number = size;
        std::iota(alive, alive + size, 0);
        for (const int required : layer_.required) {
            const i64* holds = column(required);
            const int before = std::exchange(number, 0);
            for (int i = 0; i < before; ++i) {
                alive[number] = alive[i];
                number += holds[alive[i]] != 0;
            }
        }
        const std::size_t words = layer_.kept.size();
        for (std::size_t word = 0; word < words; ++word) {
            const u64 kept = layer_.kept[word];
            for (int i = 0; i < number; ++i) keys[i * words + word] = sources[alive[i]][word] & kept;
        }
        for (const Field field : layer_.stores) {
            const i64* stored = column(field.reg);
            u64* word = keys.data() + field.offset / 64;
            for (int i = 0; i < number; ++i) word[i * words] |= u64(stored[alive[i]] - field.low) << field.offset % 64;
        }
        return number;
    }

private:
    const Layer& layer_;
    int variable_;
    std::unique_ptr<i64[]> registers_;

    template <class Value>
    void fill(int reg, Value value) {
        i64* out = column(reg);
        for (int lane = 0, end = size; lane < end; ++lane) out[lane] = value(lane);
    }

    void compute_linear(const Gate& gate, int reg) {
        const i64* sum = column(reg);
        std::fill_n(column(reg), size, gate.numbers[0]);
        for (std::size_t i = 0; i < gate.operands.size(); ++i) {
            const i64* term = column(gate.operands[i]);
            const i64 factor = gate.numbers[i + 1];
            if (factor == 1)
                fill(reg, [=](int lane) { return sum[lane] + term[lane]; });
            else
                fill(reg, [=](int lane) { return sum[lane] + factor * term[lane]; });
        }
    }

    void compute(const Gate& gate, int reg) {
        if (gate.operation == kLinear) return compute_linear(gate, reg);
        const i64* a = column(gate.operands.front());
        const i64* b = column(gate.operands.back());
        switch (gate.operation) {
            case kClamp:
                return fill(reg, [=, ends = gate.extremes](int i) { return std::clamp(a[i], ends.low, ends.high); });
            case kNonnegative:
                return fill(reg, [=](int i) { return i64(a[i] >= 0); });
            case kZero:
                return fill(reg, [=](int i) { return i64(a[i] == 0); });
            case kProduct:
                return fill(reg, [=](int i) { return a[i] * b[i]; });
            case kQuotient:
                return fill(reg, [=](int i) { return floor_quotient(a[i], b[i]); });
            case kBit:
                return fill(reg, [=](int i) { return u64(a[i]) < kMaskBits ? i64(1) << a[i] : 0; });
            case kCommonBits:
                return fill(reg, [=](int i) { return a[i] & b[i]; });
            case kAllBits:
                return fill(reg, [=](int i) { return a[i] | b[i]; });
            case kMaximum:
                if (gate.operands.size() != 2) break;
                return fill(reg, [=](int i) { return std::max(a[i], b[i]); });
            case kMinimum:
                if (gate.operands.size() != 2) break;
                return fill(reg, [=](int i) { return std::min(a[i], b[i]); });
            default:
                break;
        }
        fill(reg, [&](int i) { return span_of(gate, [&](int at) { return exactly(column(at)[i]); }).low; });
    }
};

}  // namespace lps::diagrams
