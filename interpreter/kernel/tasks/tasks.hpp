// Runs a pile of tasks that make further tasks, on threads once the work has proved worth them.
//
// Each thread works depth first on a pile of its own, so memory stays flat, and hands the older half to any that has
// run dry. The calling thread takes part, and it alone talks to Python.
#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "tasks/polling.hpp"

namespace lps {

constexpr double kStartOfThread = 1e5;  // nanoseconds, with its cold caches

// Does one task, and counts as much of the work that it returns as it has not counted by polls of its own.
template <class Task, class Step>
double counted_step(Step& step, Task& task, int thread, std::vector<Task>& pile) {
    const std::int64_t before = pulse.counted;
    const double work = step(task, thread, pile);
    poll(i64(std::min(work, double(kMostSteps))) - i64(pulse.counted - before));
    return work;
}

// step(task, number of the thread, pile for new tasks) does one task and returns its work, in about nanoseconds.
template <class Task, class Step>
class Crew {
public:
    Crew(std::vector<Task>& pile, double allowance, Step& step) : shared_(pile), allowance_(allowance), step_(step) {}

    double run(int jobs) {
        std::vector<std::thread> threads;
        threads.reserve(jobs);
        try {
            for (int number = 1; number < jobs; ++number)
                threads.emplace_back([this, number, shared = &account()] {
                    pulse.stop = &failed_;
                    pulse.account = shared;
                    work(number);
                    book();
                });
        } catch (const std::exception&) {  // the system has no more threads: those that started do the work
        }
        work(0);
        for (std::thread& thread : threads) thread.join();
        if (failure_) std::rethrow_exception(failure_);
        poll_now();
        return spent_;
    }

private:
    static constexpr double kReportEvery = 1e5;  // nanoseconds of work between two uses of the shared total

    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<Task>& shared_;
    double allowance_, spent_ = 0;
    Step& step_;
    int busy_ = 0;
    std::exception_ptr failure_;
    std::atomic<bool> hungry_{false}, failed_{false}, over_{false};

    void work(int number) {
        try {
            for (std::vector<Task> own; fetch(own);) {
                double unreported = 0;
                while (!own.empty() && !over_) {
                    Task task = std::move(own.back());
                    own.pop_back();
                    unreported += counted_step(step_, task, number, own);
                    if (unreported > kReportEvery || (hungry_ && own.size() > 1))
                        report(std::exchange(unreported, 0), own, hungry_ ? own.size() / 2 : 0, false);
                }
                report(unreported, own, own.size(), true);
            }
        } catch (...) {
            const std::lock_guard lock(mutex_);
            if (!failure_) failure_ = std::current_exception();
            failed_ = over_ = true;
            changed_.notify_all();
        }
    }

    // Waits for a task; false if there will be none.
    bool fetch(std::vector<Task>& own) {
        std::unique_lock lock(mutex_);
        while (shared_.empty() && busy_ > 0 && !over_) {
            hungry_ = true;
            if (changed_.wait_for(lock, std::chrono::milliseconds(10)) == std::cv_status::no_timeout) continue;
            lock.unlock();
            poll_now();
            lock.lock();
        }
        if (over_ || shared_.empty()) return false;
        own.push_back(std::move(shared_.back()));
        shared_.pop_back();
        ++busy_;
        return true;
    }

    void report(double work, std::vector<Task>& own, std::size_t given, bool idle) {
        const std::lock_guard lock(mutex_);
        std::move(own.begin(), own.begin() + given, std::back_inserter(shared_));
        own.erase(own.begin(), own.begin() + given);
        if ((spent_ += work) > allowance_) over_ = true;
        if (given) hungry_ = false;
        busy_ -= idle;
        if (given || idle) changed_.notify_all();
    }
};

// The sum of a figure over the threads' own objects, of which some may not have been made.
template <class Worker, class Number>
Number total(const std::vector<std::unique_ptr<Worker>>& workers, Number Worker::* figure) {
    Number sum = 0;
    for (const auto& own : workers)
        if (own) sum += (*own).*figure;
    return sum;
}

// Does tasks until none is left or the work passes the allowance, and returns the work done.
template <class Task, class Step>
double run_tasks(std::vector<Task>& pile, int jobs, double allowance, Step step) {
    const double worth_threads = kStartOfThread * (2 + jobs);
    double spent = 0;
    while (!pile.empty() && spent <= allowance) {
        if (jobs > 1 && pile.size() > 1 && spent > worth_threads && allowance > 4 * worth_threads)
            return spent + Crew<Task, Step>(pile, allowance - spent, step).run(jobs);
        Task task = std::move(pile.back());
        pile.pop_back();
        spent += counted_step(step, task, 0, pile);
    }
    return spent;
}

}  // namespace lps
