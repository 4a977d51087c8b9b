// Nested loops in which each variable runs between roots of polynomials. The twin nest.py gives the contract.
//
// When a variable gets a value, the coefficients of all polynomials in the later variables are brought up to date by
// Horner's rule. So an inner loop pays only for the terms that hold its own variable.
#pragma once

#include <map>

#include "curves/columns.hpp"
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
    // The target becomes c + b x + a x^2; or that polynomial is a constraint, and an equation if the target is not 0.
    struct Quadratic {
        int target, c, b, a;

        Quadratic(int own_target, Registers source) : target(own_target) {
            source.resize(3);
            c = source[0], b = source[1], a = source[2];
        }
    };
    // What has degree 2 at most in the variable of a level is kept apart, as the loops for it are short.
    struct Level {
        Big low, high;
        std::vector<Quadratic> low_constraints, low_updates;
        std::vector<Constraint> constraints;
        std::vector<Update> updates;
    };

    // A constraint of the last level, with its coefficients as polynomials in the variable before.
    struct Curve {
        bool is_equation;
        Quadratic c, b, a;
    };

    std::vector<Level> levels;
    std::vector<Curve> plane;  // those of degree 2 at most in both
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
                if (group.size() > 3)
                    levels[level].updates.push_back({open[rest], group});
                else if (group.size() > 1)
                    levels[level].low_updates.emplace_back(open[rest], group);
            }
        }
    }

    void constrain(int level, const Table<Big>& terms, bool is_equation) {
        Level& own = levels[level];
        own.constraints.push_back({add(terms, level), is_equation});
        if (own.constraints.back().source.size() > 3 || own.low_constraints.size() + 1 < own.constraints.size()) return;
        const Quadratic& low = own.low_constraints.emplace_back(is_equation, own.constraints.back().source);
        if (level && level + 1 == int(levels.size()) && levels[level - 1].updates.empty())
            plane.push_back({is_equation, before(low.c), before(low.b), before(low.a)});
    }

private:
    // A register of the last level, in those of the level before.
    Quadratic before(int target) const {
        for (const Quadratic& update : levels[levels.size() - 2].low_updates)
            if (update.target == target) return update;
        return {target, {target}};
    }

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
        : program_(program),
          is_listed_(is_listed),
          is_quick_(!is_listed && program.primitive.empty() &&
                    program.plane.size() == program.levels.back().constraints.size()),
          allowance_(allowance),
          own_(program.longest, T(0)) {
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
    bool is_listed_, is_quick_;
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
        const auto& own = program_.levels[level];
        states_[level].value = value;
        T* const r = registers_.data();
        for (const auto& [target, c, b, a] : own.low_updates) r[target] = (r[a] * value + r[b]) * value + r[c];
        for (const auto& update : own.updates) r[update.target] = horner(update.source, value);
    }

    // Narrows a run by the first constraints of a level, as long as each leaves one run. Returns how many it has used.
    std::size_t narrow_by(const NestProgram::Level& level, Run<T>& run) const {
        const T* const r = registers_.data();
        std::size_t used = 0;
        for (const auto& [is_equation, c, b, a] : level.low_constraints) {
            if (is_equation ? bool(r[a]) : r[a] > T(0)) break;
            narrow(run, r[c], r[b], r[a]);
            if (is_equation) narrow(run, -r[c], -r[b], r[a]);
            ++used;
        }
        return used;
    }

    // Finds the runs of a level within a run.
    void admit(int level, Run<T> run) {
        State& state = states_[level];
        const auto& own = program_.levels[level];
        std::size_t next = narrow_by(own, run);
        state.runs.clear();
        if (run.first <= run.last) state.runs.push_back(run);
        for (; next < own.constraints.size(); ++next) sift(state, own.constraints[next], &state.hints[2 * next]);
    }

    // Counts the points over a run of the last variable but one. Returns the first value that it has not dealt with.
    [[gnu::flatten]] Word count_plane(Run<Word> run) {
        const Word* const r = registers_.data();
        const auto of = [r](const NestProgram::Quadratic& p) {
            return Columns::Coefficient{r[p.c].raw, r[p.b].raw, r[p.a].raw};
        };
        run.last = std::min(run.last, run.first + Word(allowance_ - result_.steps));
        while (run.first <= run.last) {
            const int size = int(std::min(run.last - run.first + Word(1), Word(Columns::kMost)).raw);
            Columns columns(run.first.raw, size, states_.back().bounds);
            for (const auto& curve : program_.plane)
                if (curve.a.b || curve.a.a ||
                    !columns.constrain(of(curve.c), of(curve.b), r[curve.a.c].raw, curve.is_equation,
                                       &curve == &program_.plane.back()))
                    return run.first;
            total_ += Wide(columns.count());
            result_.steps += size;
            run.first += Word(size);
        }
        return run.first;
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
        ++result_.steps;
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
            T value = run.first;
            if constexpr (std::is_same_v<T, Word>)
                if (level + 2 == int(states_.size()) && is_quick_) value = count_plane(run);
            for (; value <= run.last; value += T(1)) {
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
