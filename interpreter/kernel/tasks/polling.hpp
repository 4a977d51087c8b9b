// How a long loop hears of Ctrl-C and the deadline, reports progress, charges its work and keeps to a budget.
// The other side is control.py.
#pragma once

#include <pybind11/pybind11.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>
#include <utility>

#include "numbers/limbs.hpp"

namespace lps {

// Work is counted in steps of about a nanosecond.
constexpr i64 kStepsBetweenLooks = 20'000;              // so that looking at the clock costs nothing
constexpr i64 kLeastCharge = 100'000;                   // so that calling Python costs nothing
constexpr i64 kMostCharge = 20'000'000;                 // so that the rivals in a race do not wait long
constexpr i64 kMostSteps = 1'000'000'000;               // of one poll, so that no wild estimate overflows
constexpr std::chrono::milliseconds kBetweenCalls{20};  // at the longest, so that Ctrl-C is heard at once

namespace py = pybind11;

inline py::module_ control() { return py::module_::import("lps.control"); }

// Thrown by poll() in a thread that was told to stop.
struct Cancelled {};

// The work of one call from Python, on all its threads. It is charged in a fixed series of growing instalments, and
// what is left at the end is dropped. So the charges depend on the total alone, and not on when each thread reports.
struct Account {
    std::atomic<i64> total{0};
    i64 charged = 0, next_due = kLeastCharge;

    i64 take_instalment() {
        const i64 instalment = next_due - std::exchange(charged, next_due);
        next_due += std::clamp(charged / 4, kLeastCharge, kMostCharge);
        return instalment;
    }
};

// What poll() knows about the thread that calls it.
struct Pulse {
    Account* account = nullptr;
    const std::atomic<bool>* stop = nullptr;  // set in threads that the kernel started: they never call Python
    i64 counted = 0;                          // all that this thread has done in this call
    i64 booked = 0;                           // how much of that is in the account
    i64 next_look = kStepsBetweenLooks;       // the count at which poll() calls poll_now()
    const char* phase = nullptr;
    const std::atomic<i64>* done = nullptr;
};

inline thread_local Pulse pulse;
inline thread_local std::chrono::steady_clock::time_point last_call_of_python;

// Outside a counted call, the remainders of all calls add up in one account.
inline Account& account() {
    static thread_local Account lasting;
    return pulse.account ? *pulse.account : lasting;
}

// Moves this thread's latest work into the account, and returns its total.
inline i64 book() {
    pulse.next_look = pulse.counted + kStepsBetweenLooks;
    return account().total += pulse.counted - std::exchange(pulse.booked, pulse.counted);
}

// Calls control.charge for each instalment that is due, and raises what it raises. The clock only decides when to call
// control.poll, which charges nothing. The interpreter lock may be held or not.
[[gnu::noinline]] inline void poll_now() {
    const i64 total = book();
    if (pulse.stop) {
        if (*pulse.stop) throw Cancelled{};
        return;
    }
    Account& own = account();
    const auto now = std::chrono::steady_clock::now();
    const bool is_late = now - last_call_of_python >= kBetweenCalls;
    if (is_late || total >= own.next_due) {
        const py::gil_scoped_acquire lock;
        const py::module_ python = control();
        if (is_late) {
            last_call_of_python = now;
            if (PyErr_CheckSignals()) throw py::error_already_set();
            pulse.phase ? python.attr("poll")(pulse.phase, pulse.done->load()) : python.attr("poll")();
        }
        while (total >= own.next_due) python.attr("charge")(own.take_instalment());
    }
    pulse.next_look = pulse.counted + std::min(kStepsBetweenLooks, own.next_due - total);
}

// Called by every long loop, with roughly the number of arithmetic operations since the last call. Each is a step.
inline void poll(i64 operations = 100) {
    if ((pulse.counted += std::clamp<i64>(operations, 0, kMostSteps)) >= pulse.next_look) poll_now();
}

// While it lives, work goes to a new account. So neither earlier calls nor the one that it interrupts leave a trace.
class OwnAccount {
public:
    OwnAccount() : outer_(std::exchange(pulse, Pulse{&account_})) {}
    OwnAccount(const OwnAccount&) = delete;
    ~OwnAccount() { pulse = outer_; }

private:
    Account account_;
    Pulse outer_;
};

// Marks a method of an exported class as a counted call.
using Counted = py::call_guard<OwnAccount>;

// A module whose functions are all counted calls.
struct Module : py::module_ {
    explicit Module(const py::module_& plain) : py::module_(plain) {}

    template <class Function>
    void def(const char* name, Function&& function) {
        py::module_::def(name, std::forward<Function>(function), Counted());
    }
};

// While it lives, this thread's polls report a phase and the value of `done`.
class Progress {
public:
    explicit Progress(const char* phase) : outer_phase_(pulse.phase), outer_done_(pulse.done) {
        pulse.phase = phase;
        pulse.done = &done;
    }
    ~Progress() {
        pulse.phase = outer_phase_;
        pulse.done = outer_done_;
    }

    std::atomic<i64> done{0};

private:
    const char* outer_phase_;
    const std::atomic<i64>* outer_done_;
};

struct BudgetSpent {};

// A number of steps. Spending more throws BudgetSpent.
struct Budget {
    i64 steps = std::numeric_limits<i64>::max();

    void spend(i64 count = 1) {
        poll();
        if ((steps -= count) < 0) throw BudgetSpent{};
    }
};

// Calls run(Budget&) with the steps of a control.Budget, charges it, and raises BudgetSpentError if they ran out.
template <class Run>
auto with_budget(py::handle python_budget, Run run) {
    Budget budget;
    const py::object steps = python_budget.attr("steps");
    if (!steps.is_none() && steps < py::int_(budget.steps)) budget.steps = steps.cast<i64>();
    const i64 granted = budget.steps;
    try {
        auto result = run(budget);
        python_budget.attr("spend")(granted - budget.steps);
        return result;
    } catch (const BudgetSpent&) {
        python_budget.attr("steps") = budget.steps;
        PyErr_SetNone(control().attr("BudgetSpentError").ptr());
        throw py::error_already_set();
    }
}

}  // namespace lps
