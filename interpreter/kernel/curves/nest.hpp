// Nested loops in which each variable runs between roots of polynomials. The twin nest.py gives the contract.
//
// When a variable gets a value, the coefficients of all polynomials in the later variables are brought up to date by
// Horner's rule. So an inner loop pays only for the terms that hold its own variable.
#pragma once

#include <map>

#include "curves/runs.hpp"
#include "numbers/table.hpp"

namespace lps {

// The polynomials of a nest, as a program on numbered registers. Register 0 holds zero.
class NestProgram {
public:
    using Registers = std::vector<int>;  // the coefficients of the powers of one variable, from the constant on
    struct Update {
        int target;
        Registers source;
    };
    struct Constraint {
        Registers source;
        bool is_equation;
    };
    struct Level {
        Big low, high;
        std::vector<Constraint> constraints;
        std::vector<Update> updates;
    };

    std::vector<Level> levels;
    std::vector<Big> registers{Big(0)};
    Registers primitive;  // empty for a count
    int longest = 3;      // the most coefficients of a constraint or of the primitive

    // Adds a polynomial in the variables up to `last`, and returns its coefficients as one in that variable.
    Registers add(const Table<Big>& terms, int last) {
        std::map<std::vector<int>, int> open;  // the register of each monomial in the variables to come
        for (int i = 0; i < terms.height(); ++i) {
            std::vector<int> exponents;
            for (int j = 0; j <= last; ++j) exponents.push_back(int(convert<Word>(terms[i][j + 1]).raw));
            open[exponents] = fresh(terms[i][0]);
        }
        for (int level = 0;; ++level) {
            std::map<std::vector<int>, Registers> groups;
            for (const auto& [exponents, place] : open) {
                Registers& group = groups[{exponents.begin() + 1, exponents.end()}];
                group.resize(exponents[0] + 1);
                group.back() = place;
            }
            if (level == last) {
                const Registers result = groups.empty() ? Registers{0} : groups.begin()->second;
                longest = std::max(longest, int(result.size()));
                return result;
            }
            open.clear();
            for (const auto& [rest, group] : groups) {
                open[rest] = group.size() == 1 ? group[0] : fresh(Big(0));
                if (group.size() > 1) levels[level].updates.push_back({open[rest], group});
            }
        }
    }

private:
    int fresh(const Big& value) {
        registers.push_back(value);
        return int(registers.size()) - 1;
    }
};

struct NestResult {
    Big total;
    std::vector<std::vector<Big>> listed, left;
    i64 steps = 0;
};

template <class T>
class Nest {
public:
    Nest(const NestProgram& program, bool is_listed, i64 allowance)
        : program_(program), is_listed_(is_listed), allowance_(allowance), own_(program.longest, T(0)) {
        for (const Big& value : program.registers) registers_.push_back(convert<T>(value));
        for (const auto& level : program.levels)
            states_.push_back({{convert<T>(level.low), convert<T>(level.high)},
                               T(0),
                               {},
                               std::vector<T>(2 * level.constraints.size(), T(0))});
    }

    NestResult run(const std::vector<Big>& task) {
        const int fixed = int(task.size()) - 2;
        for (int level = 0; level < fixed; ++level) assign(level, convert<T>(task[level]));
        descend(fixed, {convert<T>(task[fixed]), convert<T>(task[fixed + 1])});
        result_.total = convert<Big>(total_);
        return std::move(result_);
    }

private:
    struct State {
        Run<T> bounds;
        T value;
        std::vector<Run<T>> runs;
        std::vector<T> hints;
    };

    const NestProgram& program_;
    bool is_listed_;
    i64 allowance_;
    std::vector<T> registers_, own_;
    std::vector<State> states_;
    std::vector<Run<T>> spare_;
    Wider<T> total_ = Wider<T>(0);
    NestResult result_;

    T horner(const NestProgram::Registers& source, const T& x) const {
        auto place = source.rbegin();
        T total = registers_[*place];
        while (++place != source.rend()) total = total * x + registers_[*place];
        return total;
    }

    void assign(int level, const T& value) {
        states_[level].value = value;
        for (const auto& update : program_.levels[level].updates)
            registers_[update.target] = horner(update.source, value);
    }

    // Finds the runs of a level within a run. Most constraints only narrow it, and those that do not should come last.
    void admit(int level, Run<T> run) {
        State& state = states_[level];
        const auto& constraints = program_.levels[level].constraints;
        state.runs.clear();
        ++result_.steps;
        if (run.first > run.last) return;
        std::size_t next = 0;
        for (; next < constraints.size(); ++next) {
            const auto& [source, is_equation] = constraints[next];
            if (source.size() > 3) break;
            const T& a = registers_[source.size() > 2 ? source[2] : 0];
            const T &b = registers_[source.size() > 1 ? source[1] : 0], &c = registers_[source[0]];
            if (is_equation && a && next + 1 == constraints.size()) {
                const T p[] = {c, b, a};
                return append_roots(state.runs, p, run);
            }
            if (is_equation ? bool(a) : a > T(0)) break;
            if (!narrow(run, c, b, a)) return;
            if (is_equation && !narrow(run, -c, -b, a)) return;
        }
        state.runs.push_back(run);
        for (; next < constraints.size(); ++next) sift(state, constraints[next], &state.hints[2 * next]);
    }

    [[gnu::noinline]] void sift(State& state, const NestProgram::Constraint& constraint, T* hints) {
        const int degree = int(constraint.source.size()) - 1;
        for (int side = 0; side <= constraint.is_equation && !state.runs.empty(); ++side) {
            for (int i = 0; i <= degree; ++i) own_[i] = side ? -own_[i] : registers_[constraint.source[i]];
            spare_.clear();
            for (const Run<T>& run : state.runs) append_not_negative(spare_, own_.data(), degree, run, hints[side]);
            state.runs.swap(spare_);
        }
    }

    [[gnu::noinline]] void note(std::vector<std::vector<Big>>& tasks, int level, const T& first, const T& last) {
        tasks.emplace_back();
        for (int i = 0; i < level; ++i) tasks.back().push_back(convert<Big>(states_[i].value));
        tasks.back().push_back(convert<Big>(first));
        tasks.back().push_back(convert<Big>(last));
    }

    void descend(int level, const Run<T>& bounds) {
        admit(level, bounds);
        const bool is_last = level + 1 == int(states_.size());
        for (const Run<T>& run : states_[level].runs) {
            if (is_last) {
                const auto& primitive = program_.primitive;
                const T before = run.first - T(1);
                total_ += convert<Wider<T>>(
                    primitive.empty() ? run.last - before : horner(primitive, run.last) - horner(primitive, before));
                if (is_listed_) note(result_.listed, level, run.first, run.last);
                continue;
            }
            for (T value = run.first; value <= run.last; value += T(1)) {
                if (result_.steps > allowance_) {
                    note(result_.left, level, value, run.last);
                    break;
                }
                assign(level, value);
                descend(level + 1, states_[level + 1].bounds);
            }
        }
    }
};

}  // namespace lps
