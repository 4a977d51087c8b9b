// The Python face of the loops for curved regions. The twins beside this file give the contracts.
#include <functional>

#include "curves/hull.hpp"
#include "curves/mertens.hpp"
#include "curves/nest.hpp"
#include "curves/stairs.hpp"
#include "numbers/python_integers.hpp"
#include "tasks/tasks.hpp"

using namespace lps;

namespace {

constexpr int kMostJobs = 1024;
constexpr double kNanosecondsPerStep = 10;

std::vector<Big> numbers(py::handle sequence) {
    std::vector<Big> result;
    for (const py::handle number : sequence) result.push_back(big_from_python(number));
    return result;
}

py::tuple to_tuple(const std::vector<Big>& row) { return row_to_python(row.data(), int(row.size())); }

py::list to_list(const std::vector<std::vector<Big>>& rows) {
    py::list result;
    for (const auto& row : rows) result.append(to_tuple(row));
    return result;
}

// Calls work(i), which returns its steps, for each i below a count.
void on_threads(std::size_t count, i64 jobs, const std::function<i64(std::size_t)>& work) {
    std::vector<std::size_t> pile(count);
    std::iota(pile.begin(), pile.end(), 0);
    const py::gil_scoped_release unlocked;
    run_tasks(pile, int(std::clamp<i64>(jobs, 1, kMostJobs)), HUGE_VAL,
              [&](std::size_t i, int, std::vector<std::size_t>&) { return kNanosecondsPerStep * double(work(i)); });
}

py::list walk_each(py::sequence heights, py::sequence wanted, py::handle tasks, i64 allowance, i64 jobs,
                   const std::function<Walked(const Orders&, const Stretch&)>& walk) {
    const Orders orders{wanted[0].cast<int>(), wanted[1].cast<int>(), wanted[2].cast<int>()};
    const Big bottom = big_from_python(heights[0]), top = big_from_python(heights[1]);
    const Table<Big> columns = table_from_python(tasks, 2);
    std::vector<Walked> results(columns.height());
    on_threads(results.size(), jobs, [&](std::size_t i) {
        results[i] = walk(orders, {columns[int(i)][0], columns[int(i)][1], bottom, top, allowance});
        return results[i].steps;
    });
    py::list answer;
    for (const Walked& result : results) {
        std::vector<Big> moments;
        for (int a = 0; a <= orders.across; ++a)
            for (int b = 0; b <= std::min(orders.up, orders.total - a); ++b)
                moments.push_back(result.moments[orders.place(a, b)]);
        answer.append(py::make_tuple(to_python(result.next), to_tuple(moments), result.steps));
    }
    return answer;
}

py::list py_walk_hull(py::handle coefficients, py::sequence heights, py::sequence orders, py::handle tasks,
                      i64 allowance, i64 jobs) {
    const std::vector<Big> f = numbers(coefficients);
    const Conic<Big> conic{f.at(0), f.at(1), f.at(2), f.at(3), f.at(4), f.at(5)};
    return walk_each(heights, orders, tasks, allowance, jobs,
                     [&](const Orders& wanted, const Stretch& stretch) { return walk_hull(conic, wanted, stretch); });
}

py::list py_walk_stairs(py::handle tests, py::sequence heights, py::sequence orders, py::handle tasks, i64 allowance,
                        i64 jobs) {
    Sides<Big> arc;
    for (const py::handle test : tests) {
        arc.tests.push_back({{}, test[py::int_(1)].cast<bool>()});
        for (const py::handle item : test[py::int_(0)]) {
            const auto term = item.cast<py::sequence>();
            arc.tests.back().terms.push_back({big_from_python(term[0]), term[1].cast<int>(), term[2].cast<int>()});
        }
    }
    return walk_each(heights, orders, tasks, allowance, jobs,
                     [&](const Orders& wanted, const Stretch& stretch) { return walk_stairs(arc, wanted, stretch); });
}

NestProgram program_of(py::sequence levels, py::handle primitive) {
    NestProgram program;
    const int size = int(levels.size());
    program.levels.resize(size);
    for (int i = 0; i < size; ++i) {
        const auto level = levels[i].cast<py::sequence>();
        program.levels[i].low = big_from_python(level[0]);
        program.levels[i].high = big_from_python(level[1]);
        for (const py::handle item : level[2]) {
            const auto constraint = item.cast<py::sequence>();
            program.constrain(i, affine_rows(size, constraint[0]), constraint[1].cast<bool>());
        }
    }
    if (!primitive.is_none()) program.primitive = program.add(affine_rows(size, primitive), size - 1);
    return program;
}

py::list py_run_nest(py::sequence levels, py::handle primitive, bool is_listed, py::handle given, i64 allowance,
                     i64 jobs) {
    const NestProgram program = program_of(levels, primitive);
    std::vector<std::vector<Big>> tasks;
    for (const py::handle task : given) {
        tasks.push_back(numbers(task));
        if (tasks.back().size() < 2 || tasks.back().size() > levels.size() + 1)
            throw std::invalid_argument("a task has the wrong length");
    }
    std::vector<NestResult> results(tasks.size());
    on_threads(tasks.size(), jobs, [&](std::size_t i) {
        results[i] =
            narrowest(0, [&](auto zero) { return Nest<decltype(zero)>(program, is_listed, allowance).run(tasks[i]); });
        return results[i].steps;
    });
    py::list answer;
    for (const NestResult& result : results)
        answer.append(
            py::make_tuple(to_python(result.total), to_list(result.listed), to_list(result.left), result.steps));
    return answer;
}

py::tuple py_mertens_sums(py::sequence ends, int power, py::sequence rows, py::handle denominator, i64 sieved) {
    const Table<Big> progressions = table_from_python(rows, int(py::len(rows[0])));
    const auto in_type = [&](auto zero) {
        Mertens<decltype(zero)> mertens(power, progressions, big_from_python(denominator), sieved);
        py::tuple result(ends.size());
        for (std::size_t i = 0; i < result.size(); ++i)
            result[i] = row_to_python(mertens.sums(ends[i].cast<i64>()), progressions.height());
        return result;
    };
    try {
        return in_type(Word());
    } catch (const Overflow&) {
        return in_type(Big());
    }
}

}  // namespace

PYBIND11_MODULE(_curves, plain) {
    Module module(plain);
    module.def("walk_hull", py_walk_hull);
    module.def("walk_stairs", py_walk_stairs);
    module.def("run_nest", py_run_nest);
    module.def("mertens_sums", py_mertens_sums);
    module.def("moebius_values", [](i64 limit) { return py::bytes(moebius_values(limit)); });
}
