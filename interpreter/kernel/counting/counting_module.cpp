// The Python face of counting. The twins in planner.py and todd.py give the contracts.
#include "counting/planner.hpp"
#include "numbers/python_integers.hpp"

using namespace lps;

namespace {

constexpr double kPatiencePerCell = 2e7;  // nanoseconds; a cell that takes longer waits, and then gets all threads

constexpr int kMostJobs = 1024;

bool wants_portable() {
    const char* const choice = std::getenv("LPS_KERNEL");
    return choice && std::string(choice) == "portable";
}

Planner planner_for(i64 jobs) {
    Planner planner;
    planner.jobs = int(std::clamp<i64>(jobs, 1, kMostJobs));
    planner.portable = wants_portable();
    return planner;
}

void record(const Tally& tally) {
    const py::object work = control().attr("settings")().attr("work");
    if (work.is_none()) return;
    const auto add = [&](const char* counter, const char* name, i64 amount) {
        if (amount) work.attr(counter).attr("update")(py::dict(py::arg(name) = amount));
    };
    for (const auto& [method, times] : tally.methods) add("methods", method, times);
    add("sizes", "cones", tally.cones);
    add("sizes", "slices", tally.slices);
}

py::object py_count_points(int dimension, py::handle inequalities, i64 jobs, py::handle delegate) {
    const Table<Big> rows = affine_rows(dimension, inequalities);
    Planner planner = planner_for(jobs);
    if (!delegate.is_none())
        planner.delegate = [&](const Table<Big>& polytope, i64 bits, bool by_rays) {
            const py::gil_scoped_acquire lock;
            return big_from_python(delegate(polytope.width() - 1, table_to_python(polytope), bits, by_rays));
        };
    Big count;
    {
        const py::gil_scoped_release unlocked;
        count = planner.count(rows);
    }
    record(planner.tally);
    return to_python(count);
}

// Many polytopes go to the threads whole. Those that turn out large wait, and then get all threads in turn.
std::vector<Big> count_each(const std::vector<Table<Big>>& polytopes, std::vector<Planner>& planners) {
    const int jobs = int(planners.size());
    std::vector<std::optional<Big>> known(polytopes.size());
    Progress progress("cells");
    if (jobs > 1 && polytopes.size() >= 2 * planners.size()) {
        std::vector<std::size_t> pile(polytopes.size());
        std::iota(pile.begin(), pile.end(), 0);
        for (Planner& planner : planners) {
            planner.jobs = 1;
            planner.patience = kPatiencePerCell * double(polytopes.size()) / jobs;
        }
        run_tasks(pile, jobs, HUGE_VAL, [&](std::size_t i, int number, std::vector<std::size_t>&) {
            try {
                known[i] = planners[number].count(polytopes[i]);
                ++progress.done;
            } catch (const Postponed&) {
            }
            return std::exchange(planners[number].work, 0);
        });
    }
    planners[0].jobs = jobs;
    planners[0].patience = HUGE_VAL;
    std::vector<Big> counts;
    for (std::size_t i = 0; i < polytopes.size(); ++i) {
        counts.push_back(known[i] ? *known[i] : planners[0].count(polytopes[i]));
        progress.done += !known[i];
    }
    return counts;
}

py::list py_count_all(const py::sequence& polytopes, i64 jobs) {
    std::vector<Table<Big>> tables;
    for (const py::handle polytope : polytopes)
        tables.push_back(affine_rows(polytope[py::int_(0)].cast<int>(), polytope[py::int_(1)]));
    const Planner first = planner_for(jobs);
    std::vector<Planner> planners(first.jobs, first);
    std::vector<Big> counts;
    {
        const py::gil_scoped_release unlocked;
        counts = count_each(tables, planners);
    }
    for (const Planner& planner : planners)
        if (!planner.tally.methods.empty()) record(planner.tally);
    return py::list(row_to_python(counts.data(), int(counts.size())));
}

py::object py_cone_sum(const py::iterable& cones, const py::sequence& prime_list, const py::sequence& along, i64 jobs) {
    std::vector<u64> primes;
    std::vector<i64> direction;
    for (const py::handle prime : prime_list) primes.push_back(prime.cast<u64>());
    for (const py::handle entry : along) direction.push_back(entry.cast<i64>());
    const auto suits = [](u64 prime) { return prime >> (kPrimeBits - 1) == 1 && prime % 2 && is_prime(prime); };
    if (primes.empty() || !std::all_of(primes.begin(), primes.end(), suits))
        throw std::invalid_argument("primes of 47 bits are needed");
    if (std::any_of(direction.begin(), direction.end(), [](i64 entry) { return bit_length(Word(entry)) > kPrimeBits; }))
        throw std::invalid_argument("the direction has more than 47 bits");
    while (primes.size() % kLanes) primes.push_back(primes[0]);
    const int dimension = int(direction.size());
    ConeSum sum(primes, direction, planner_for(jobs).jobs, wants_portable());
    for (const py::handle cone : cones)
        sum.add_cone(cone[py::int_(0)].cast<int>(), affine_rows(dimension, cone[py::int_(1)]));
    {
        const py::gil_scoped_release unlocked;
        sum.advance(HUGE_VAL);
    }
    const auto value = sum.value();
    return value ? py::object(py::make_tuple(to_python(*value), sum.cones())) : py::none();
}

}  // namespace

PYBIND11_MODULE(_counting, plain) {
    lps::Module module(plain);
    module.def("count_points", py_count_points);
    module.def("count_all", py_count_all);
    module.def("cone_sum", py_cone_sum);
}
