// How completion shares its work among threads, and charges it to a budget.
#pragma once

#include "tasks/tasks.hpp"

namespace lps {

// Passes steps on to a control.Budget in batches, so that a race can give other methods their turn in between.
class Meter {
public:
    const int jobs;

    explicit Meter(py::handle budget) : jobs(control().attr("settings")().attr("jobs").cast<int>()), budget_(budget) {}

    // Counts work, and takes it from the budget, whose unit is a microsecond.
    void spend(std::int64_t nanoseconds) {
        poll(nanoseconds);
        owe(nanoseconds);
    }

    // The same for work that has been counted already.
    void owe(std::int64_t nanoseconds) {
        owed_ += nanoseconds;
        if (owed_ >= kBatch) settle();
    }

    void settle() { budget_.attr("take")(std::exchange(owed_, 0) / kStep); }

private:
    static constexpr std::int64_t kStep = 1000;
    static constexpr std::int64_t kBatch = 200 * kStep;  // beside which a call of Python costs little

    py::handle budget_;
    std::int64_t owed_ = 0;
};

// Goes through a list of items, each of which is examined, which only reads, and then committed, which may write. The
// threads examine a slice of the items together, and the calling thread then commits them in their order.
template <class Scratch, class Finding>
class Slices {
public:
    Slices(Meter& meter, const Scratch& scratch) : meter_(meter), scratches_(meter.jobs, Apart{scratch}) {}

    // examine(item, Scratch&, Finding&) returns its work in about nanoseconds; then comes commit(item, Finding&).
    template <class Examine, class Commit>
    void run(int count, Examine examine, Commit commit) {
        for (int begin = 0; begin < count;) {
            const int size = std::min(count - begin, int(findings_.size()));
            const double work = examine_all(size, [&](int k, int thread) {
                return double(examine(begin + k, scratches_[thread].scratch, findings_[k]));
            });
            for (int k = 0; k < size; ++k) commit(begin + k, findings_[k]);
            meter_.owe(std::int64_t(work));
            begin += size;
            if (meter_.jobs > 1) adapt(size, work);
        }
    }

private:
    static constexpr double kSliceWork = 2e6;  // for each thread; starting it costs a fortieth of this
    static constexpr int kChunksPerThread = 16;

    struct alignas(128) Apart {  // so that no two threads write to one line of the cache
        Scratch scratch;
    };

    Meter& meter_;
    std::vector<Apart> scratches_;
    std::vector<Finding> findings_{1};

    template <class Examine>
    double examine_all(int size, Examine examine) {
        if (size == 1) {
            const double work = examine(0, 0);
            poll(i64(work));
            return work;
        }
        const int chunk = 1 + size / (kChunksPerThread * meter_.jobs);
        std::vector<int> starts;
        for (int start = 0; start < size; start += chunk) starts.push_back(start);
        return run_tasks(starts, meter_.jobs, HUGE_VAL, [&](int start, int thread, std::vector<int>&) {
            double work = 0;
            for (int k = start; k < std::min(start + chunk, size); ++k) work += examine(k, thread);
            return work;
        });
    }

    // Items of one slice do not see each other's results, so a slice is no longer than the threads need.
    void adapt(int size, double work) {
        const double wanted = kSliceWork * meter_.jobs;
        if (work < wanted && size == int(findings_.size())) findings_.resize(2 * size);
        if (work > 4 * wanted && size > kChunksPerThread * meter_.jobs) findings_.resize(size / 2);
    }
};

}  // namespace lps
