// How a long loop hears of Ctrl-C and the deadline, reports progress and keeps to a budget (see control.py).
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>

namespace lps {

constexpr long kOperationsBetweenLooks = 20000;               // so that looking at the clock costs nothing
constexpr std::chrono::milliseconds kBetweenCheckpoints{20};  // each takes the interpreter lock

namespace py = pybind11;

inline py::module_ control() { return py::module_::import("lps.control"); }

// Thrown by poll() in a thread that was told to stop.
struct Cancelled {};

// What poll() knows about the thread that calls it.
struct Pulse {
    long countdown = 0;
    std::chrono::steady_clock::time_point last_checkpoint;
    const std::atomic<bool>* stop = nullptr;  // set in threads that the kernel started: they never call Python
    const char* phase = nullptr;
    const std::atomic<std::int64_t>* done = nullptr;
};

inline thread_local Pulse pulse;

// Raises what control.checkpoint raises, at intervals. The interpreter lock may be held or not.
[[gnu::noinline]] inline void poll_now() {
    pulse.countdown = kOperationsBetweenLooks;
    if (pulse.stop) {
        if (*pulse.stop) throw Cancelled{};
        return;
    }
    const auto now = std::chrono::steady_clock::now();
    if (now - pulse.last_checkpoint < kBetweenCheckpoints) return;
    pulse.last_checkpoint = now;
    py::gil_scoped_acquire lock;
    if (PyErr_CheckSignals()) throw py::error_already_set();
    if (pulse.phase)
        control().attr("checkpoint")(pulse.phase, pulse.done->load());
    else
        control().attr("checkpoint")();
}

// Called by every long loop, with roughly the number of arithmetic operations since the last call.
inline void poll(long operations = 100) {
    if ((pulse.countdown -= operations) < 0) poll_now();
}

// While it lives, this thread's checkpoints report a phase and the value of `done`.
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

    std::atomic<std::int64_t> done{0};

private:
    const char* outer_phase_;
    const std::atomic<std::int64_t>* outer_done_;
};

struct BudgetSpent {};

// A number of steps. Spending more throws BudgetSpent.
struct Budget {
    std::int64_t steps = std::numeric_limits<std::int64_t>::max();

    void spend(std::int64_t count = 1) {
        poll();
        if ((steps -= count) < 0) throw BudgetSpent{};
    }
};

// Calls run(Budget&) with the steps of a control.Budget, charges it, and raises BudgetSpentError if they ran out.
template <class Run>
auto with_budget(py::handle python_budget, Run run) {
    Budget budget;
    const py::object steps = python_budget.attr("steps");
    if (!steps.is_none() && steps < py::int_(budget.steps)) budget.steps = steps.cast<std::int64_t>();
    const std::int64_t granted = budget.steps;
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
