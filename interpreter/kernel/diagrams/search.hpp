// Depth-first search with propagation. The plain twin is search.py, which gives the contract.
#pragma once

#include <atomic>

#include "diagrams/network.hpp"
#include "diagrams/states.hpp"

namespace lps::diagrams {

enum class Quest { kCount, kSum, kLeast, kValues, kFirst };

struct Branch {
    std::vector<Domain> domains;
    std::vector<char> open;  // for each rule, whether it may still fail; empty if nothing was propagated yet
    double share;
    int changed = -1;  // the variable whose new domain is yet to be propagated
};

// One thread's part in a search, and what it has found.
class alignas(64) Searcher {
public:
    Big points, total;
    States values;

    // The threads share the bound of a search for the least value.
    Searcher(const Network& network, Quest quest, std::atomic<i64>& bound)
        : values(int(network.outputs.size()), 0),
          net_(network),
          quest_(quest),
          bound_(bound),
          wanted_(int(network.rules.size()) - 1),
          spans_(network.gates.size()),
          possible_(network.gates.size()),
          is_queued_(network.rules.size()) {}

    bool is_satisfied() const { return quest_ == Quest::kFirst && i64(values.size()) >= bound_; }

    // Searches a branch for a while, puts what is left of it on the pile, and returns the steps.
    double search(Branch& start, std::vector<Branch>& pile, i64 steps) {
        steps_ = 0;
        depth_ = 0;
        push() = std::move(start);
        while (depth_ && steps_ <= steps && !is_satisfied()) {
            steps_ += kBranchSteps + 2 * net_.variables;
            Branch& branch = stack_[depth_ - 1];
            domains_ = branch.domains.data();
            if (!propagate(branch)) {
                --depth_;
            } else if (const int variable = to_split(); variable >= 0) {
                split(variable);
            } else {
                take_leaf();
                --depth_;
            }
        }
        std::move(stack_.begin(), stack_.begin() + depth_, std::back_inserter(pile));
        poll(steps_);
        return double(steps_);
    }

private:
    // In about nanoseconds.
    static constexpr i64 kBranchSteps = 20, kArcSteps = 2, kOperandSteps = 5;
    // Narrowing can creep through a long domain one value at a time, as for x < y < x. Splitting is then faster.
    static constexpr int kRevisionsPerRule = 8;

    const Network& net_;
    const Quest quest_;
    std::atomic<i64>& bound_;
    const int wanted_;  // the rule of the outputs
    std::vector<Span> spans_, possible_;
    std::vector<Branch> stack_;
    std::vector<int> fixed_, queue_;
    std::vector<char> is_queued_;
    std::vector<u64> row_;
    std::size_t depth_ = 0;
    i64 steps_ = 0;
    Domain* domains_ = nullptr;
    char* open_ = nullptr;

    Branch& push() {
        if (depth_ == stack_.size()) stack_.emplace_back();
        return stack_[depth_++];
    }

    void enqueue(int rule) {
        if (open_[rule] && !std::exchange(is_queued_[rule], true)) queue_.push_back(rule);
    }

    void note_change(int variable) {
        if (domains_[variable].is_fixed()) fixed_.push_back(variable);
        for (const int rule : net_.watchers[variable]) enqueue(rule);
    }

    bool propagate(Branch& branch) {
        const bool is_new = branch.open.empty();
        if (is_new) branch.open.assign(net_.rules.size(), true);
        open_ = branch.open.data();
        open_[wanted_] = quest_ == Quest::kLeast;
        for (int variable = 0; is_new && variable < net_.variables; ++variable) note_change(variable);
        for (int rule = 0; is_new && rule < wanted_; ++rule) enqueue(rule);
        if (!is_new) note_change(branch.changed);
        enqueue(wanted_);
        bool holds = follow_arcs();
        const std::size_t patience = kRevisionsPerRule * net_.rules.size();
        for (std::size_t next = 0; next < queue_.size(); ++next) {
            const int rule = queue_[next];
            is_queued_[rule] = false;
            holds = holds && revise(rule, next < patience) && follow_arcs();
        }
        queue_.clear();
        fixed_.clear();
        return holds;
    }

    bool follow_arcs() {
        while (!fixed_.empty()) {
            const int variable = fixed_.back();
            fixed_.pop_back();
            const i64 index = domains_[variable].low - net_.declared(variable).low;
            steps_ += kArcSteps * net_.arcs[variable].size();
            for (const Arc& arc : net_.arcs[variable]) {
                const i64 shift = domains_[arc.other].low - arc.other_low;
                if (!keep(arc.other, net_.supports[arc.start + index] >> shift)) return false;
            }
        }
        return true;
    }

    bool keep(int variable, u64 bits) {
        if (!(domains_[variable].bits & ~bits)) return true;
        if (!domains_[variable].keep(bits)) return false;
        note_change(variable);
        return true;
    }

    Span evaluate(const Rule& rule) {
        for (const int variable : rule.variables) spans_[variable] = {domains_[variable].low, domains_[variable].high};
        net_.evaluate(rule, spans_.data());
        steps_ += kOperandSteps * (rule.variables.size() + rule.gates.size());
        return spans_[rule.root];
    }

    bool revise(int index, bool may_narrow) {
        if (!open_[index]) return true;
        const Rule& rule = net_.rules[index];
        if (rule.is_linear && index != wanted_ && may_narrow) return revise_linear(rule, open_[index]);
        const Span found = evaluate(rule);
        Span wanted = found;
        if (!(index == wanted_ ? cut(wanted, -kFar, bound_ - 1) : cut(wanted, 1, 1))) return false;
        open_[index] = !(wanted == found);
        if (!open_[index] || !may_narrow) return true;
        for (const int gate : rule.gates) possible_[gate] = spans_[gate];
        spans_[rule.root] = wanted;
        steps_ += kOperandSteps * (rule.variables.size() + rule.gates.size());
        for (auto gate = rule.gates.rbegin(); gate != rule.gates.rend(); ++gate)
            if (!(spans_[*gate] == possible_[*gate]) && !narrow(net_.gates[*gate], spans_[*gate], spans_.data()))
                return false;
        int unknown = 0, last = 0;
        for (const int variable : rule.variables) {
            Domain& domain = domains_[variable];
            if (domain.is_fixed()) continue;
            ++unknown;
            last = variable;
            if (spans_[variable] == Span{domain.low, domain.high}) continue;
            if (!domain.cut(spans_[variable])) return false;
            note_change(variable);
        }
        if (unknown != 1 || is_queued_[index] || !domains_[last].is_short()) return true;
        open_[index] = false;
        return keep(last, values_within(rule, last, wanted));
    }

    // The same for the commonest rule, straight on the domains.
    bool revise_linear(const Rule& rule, char& is_open) {
        const Gate& sum = net_.gates[rule.gates[0]];
        const Span found = linear_span(sum, [&](int at) { return Span{domains_[at].low, domains_[at].high}; });
        const i64 fall = found.high, rise = net_.gates[rule.root].operation == kZero ? -found.low : kFar;
        steps_ += kOperandSteps * sum.operands.size();
        if (rise < 0 || fall < 0) return false;
        is_open = found.low < 0 || (rise != kFar && fall > 0);
        for (std::size_t i = 0; i < sum.operands.size() && is_open; ++i) {
            Domain& domain = domains_[sum.operands[i]];
            Span span{domain.low, domain.high};
            if (!is_too_wide(span, sum.numbers[i + 1], rise, fall)) continue;
            if (!narrow_term(span, sum.numbers[i + 1], rise, fall) || !domain.cut(span)) return false;
            note_change(sum.operands[i]);
        }
        return true;
    }

    // Tries each value of the one variable of a rule that has several.
    u64 values_within(const Rule& rule, int variable, Span wanted) {
        u64 found = 0;
        for (u64 rest = domains_[variable].bits; rest; rest &= rest - 1) {
            const int place = __builtin_ctzll(rest);
            spans_[variable] = exactly(domains_[variable].low + place);
            net_.evaluate(rule, spans_.data());
            steps_ += 2 * kOperandSteps * rule.gates.size();
            found |= u64(wanted.holds(spans_[rule.root].low)) << place;
        }
        return found;
    }

    bool matters(int variable) const {
        for (const int rule : net_.watchers[variable])
            if (open_[rule] || rule == wanted_) return true;
        for (const Arc& arc : net_.arcs[variable])
            if (!domains_[arc.other].is_fixed()) return true;
        return false;
    }

    // The variable with the fewest values among those that still matter; -1 if none does.
    int to_split() const {
        int best = -1;
        i64 fewest = kFar;
        for (int variable = 0; variable < net_.variables && fewest > 2; ++variable) {
            if (domains_[variable].is_fixed()) continue;
            if (quest_ == Quest::kFirst) return variable;
            const i64 size = domains_[variable].size();
            if (size >= fewest || !matters(variable)) continue;
            best = variable;
            fewest = size;
        }
        return best;
    }

    // The lower part comes first, unless the upper one promises a lesser output. A table acts only on a single value.
    void split(int variable) {
        const Domain whole = domains_[variable];
        const i64 middle = net_.arcs[variable].empty() ? whole.low + (whole.high - whole.low) / 2 : whole.low;
        Domain lower = whole, upper = whole;
        lower.cut({whole.low, middle});
        upper.cut({middle + 1, whole.high});
        if (quest_ == Quest::kLeast && promise(variable, upper) < promise(variable, lower)) std::swap(lower, upper);
        Branch& first = push();
        Branch& second = stack_[depth_ - 2];
        second.changed = variable;
        first = second;
        first.domains[variable] = lower;
        second.domains[variable] = upper;
        first.share *= double(lower.size()) / double(whole.size());
        second.share -= first.share;
    }

    i64 promise(int variable, Domain part) {
        domains_[variable] = part;
        return evaluate(net_.rules[wanted_]).low;
    }

    void take_leaf() {
        const i64 output = quest_ == Quest::kCount ? 0 : evaluate(net_.rules[wanted_]).low;
        if (quest_ == Quest::kLeast) {
            for (i64 known = bound_; output < known && !bound_.compare_exchange_weak(known, output);) continue;
        } else if (quest_ == Quest::kCount || quest_ == Quest::kSum) {
            const Big size = volume();
            points += size;
            if (output) total += size * output;
        } else {
            row_.clear();
            for (const int gate : net_.outputs) row_.push_back(u64(spans_[gate].low));
            values.place_of(row_.data(), values.hash(row_.data()));
        }
    }

    Big volume() const {
        Big large = 1;
        i64 small = 1;
        for (int variable = 0; variable < net_.variables; ++variable) {
            if (domains_[variable].is_fixed()) continue;
            const i64 size = domains_[variable].size();
            if (i128(small) * size > kFar) large *= std::exchange(small, 1);
            small *= size;
        }
        return large * small;
    }
};

}  // namespace lps::diagrams
