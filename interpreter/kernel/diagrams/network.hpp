// The conditions of a search, sorted by how they are propagated. The plain twin is in search.py.
//
// A condition on two variables with few values becomes a table of bits, and so does each pair of a `distinct`. Any
// other is a rule, which is evaluated on spans.
#pragma once

#include <map>

#include "diagrams/narrowing.hpp"
#include "tasks/polling.hpp"

namespace lps::diagrams {

// The values that a variable still has. Where they span at most 64, bit i tells whether low + i is among them.
struct Domain {
    i64 low, high;
    u64 bits;

    static Domain whole(i64 low, i64 high) {
        return {low, high, high - low >= 63 ? ~u64(0) : (2ULL << (high - low)) - 1};
    }

    bool is_fixed() const { return low == high; }
    bool is_short() const { return high - low < 64; }
    i64 size() const { return is_short() ? __builtin_popcountll(bits) : high - low + 1; }

    // For a short domain. False if no value is left.
    bool keep(u64 wanted) {
        if (!(wanted &= bits)) return false;
        const int skipped = __builtin_ctzll(wanted);
        *this = {low + skipped, low + 63 - __builtin_clzll(wanted), wanted >> skipped};
        return true;
    }

    // To a span within its own. False if no value is left.
    bool cut(Span span) {
        if (is_short()) return keep(whole(span.low, span.high).bits << (span.low - low));
        *this = whole(span.low, span.high);
        return true;
    }
};

// A gate with all that it depends on.
struct Rule {
    int root;
    std::vector<int> variables, gates;  // in the order of the circuit
    bool is_linear = false;             // whether it only compares a sum of variables with 0
};

// Once a variable has its i-th value, the other keeps the bits of supports[start + i].
struct Arc {
    int other;
    i64 other_low;  // the value of bit 0
    std::size_t start;
};

class Network {
public:
    std::vector<Gate> gates;
    int variables = 0;
    std::vector<Rule> rules;                 // the last is that of the outputs
    std::vector<std::vector<int>> watchers;  // the rules of each variable
    std::vector<std::vector<Arc>> arcs;
    std::vector<u64> supports;
    std::vector<int> outputs;

    Network(std::vector<Gate> circuit, const std::vector<int>& conditions, std::vector<int> wanted)
        : gates(std::move(circuit)), outputs(std::move(wanted)), spans_(gates.size()), marks_(gates.size(), -1) {
        while (variables < int(gates.size()) && gates[variables].operation == kVariable) ++variables;
        watchers.resize(variables);
        arcs.resize(variables);
        for (const int condition : conditions) {
            Rule rule = rule_of({condition});
            if (!tabulate_pair(rule) && !tabulate_distinct(gates[condition])) rules.push_back(std::move(rule));
        }
        rules.push_back(rule_of(outputs));
        for (std::size_t index = 0; index < rules.size(); ++index)
            for (const int variable : rules[index].variables) watchers[variable].push_back(int(index));
    }

    Span declared(int variable) const { return {gates[variable].numbers[0], gates[variable].numbers[1]}; }

    // Fills in the spans of a rule's gates from those of its variables.
    void evaluate(const Rule& rule, Span* spans) const {
        for (const int gate : rule.gates) spans[gate] = span_of(gates[gate], [&](int at) { return spans[at]; });
    }

private:
    static constexpr std::size_t kMostSupports = 1 << 22;  // 32 MB; further conditions stay rules

    std::vector<Span> spans_;
    std::vector<int> marks_;
    int visit_ = 0;
    std::map<std::pair<int, int>, std::size_t> starts_;

    Rule rule_of(std::vector<int> pending) {
        Rule rule{pending.empty() ? 0 : pending[0], {}, {}};
        for (++visit_; !pending.empty();) {
            const int gate = pending.back();
            pending.pop_back();
            if (std::exchange(marks_[gate], visit_) == visit_) continue;
            (gate < variables ? rule.variables : rule.gates).push_back(gate);
            pending.insert(pending.end(), gates[gate].operands.begin(), gates[gate].operands.end());
        }
        std::sort(rule.variables.begin(), rule.variables.end());
        std::sort(rule.gates.begin(), rule.gates.end());
        const bool compares = rule.gates.size() == 2 &&
                              (gates[rule.root].operation == kZero || gates[rule.root].operation == kNonnegative);
        rule.is_linear = compares && gates[rule.gates[0]].operation == kLinear;
        return rule;
    }

    i64 values_of(int variable) const { return declared(variable).high - declared(variable).low + 1; }

    bool has_short_variables(const Rule& rule, std::size_t number) const {
        const auto is_short = [&](int variable) { return values_of(variable) <= 64; };
        return rule.variables.size() == number && std::all_of(rule.variables.begin(), rule.variables.end(), is_short);
    }

    std::size_t start_of(int variable, int other) {
        const auto [place, is_new] = starts_.try_emplace({variable, other}, supports.size());
        if (is_new) {
            arcs[variable].push_back({other, declared(other).low, supports.size()});
            supports.resize(supports.size() + values_of(variable), ~u64(0));
        }
        return place->second;
    }

    // Forbids the i-th value of one variable with the j-th of another, unless allows(i, j).
    template <class Allows>
    void add_table(int first, int second, Allows allows) {
        const std::size_t forward = start_of(first, second), backward = start_of(second, first);
        const i64 rows = values_of(first), columns = values_of(second);
        poll(rows * columns);
        for (i64 i = 0; i < rows; ++i)
            for (i64 j = 0; j < columns; ++j) {
                if (allows(i, j)) continue;
                supports[forward + i] &= ~(u64(1) << j);
                supports[backward + j] &= ~(u64(1) << i);
            }
    }

    bool tabulate_pair(const Rule& rule) {
        if (!has_short_variables(rule, 2) || supports.size() > kMostSupports) return false;
        const int first = rule.variables[0], second = rule.variables[1];
        add_table(first, second, [&](i64 i, i64 j) {
            spans_[first] = exactly(declared(first).low + i);
            spans_[second] = exactly(declared(second).low + j);
            evaluate(rule, spans_.data());
            return spans_[rule.root].low != 0;
        });
        return true;
    }

    // If each operand depends on one short variable of its own.
    bool tabulate_distinct(const Gate& gate) {
        const std::size_t size = gate.operands.size();
        if (gate.operation != kDistinct || supports.size() + 64 * size * size > kMostSupports) return false;
        std::vector<int> owners;
        std::vector<std::vector<i64>> values(size);
        for (std::size_t k = 0; k < size; ++k) {
            const Rule rule = rule_of({gate.operands[k]});
            if (!has_short_variables(rule, 1) || std::count(owners.begin(), owners.end(), rule.variables[0]))
                return false;
            owners.push_back(rule.variables[0]);
            for (i64 i = 0; i < values_of(owners[k]); ++i) {
                spans_[owners[k]] = exactly(declared(owners[k]).low + i);
                evaluate(rule, spans_.data());
                values[k].push_back(spans_[rule.root].low);
            }
        }
        for (std::size_t k = 0; k < size; ++k)
            for (std::size_t l = 0; l < k; ++l)
                add_table(owners[k], owners[l], [&](i64 i, i64 j) { return values[k][i] != values[l][j]; });
        return true;
    }
};

}  // namespace lps::diagrams
