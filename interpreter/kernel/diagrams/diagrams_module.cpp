// The Python face of decision diagrams and of the depth-first search. The twins give the contracts.
#include "diagrams/layers.hpp"
#include "diagrams/search.hpp"
#include "numbers/python_integers.hpp"

using namespace lps;
using namespace lps::diagrams;

namespace {

// The steps that a thread searches before it shares what is left, and looks for an interruption.
constexpr i64 kTaskSteps = 200000;

template <class Item, class Convert>
std::vector<Item> each(py::handle items, Convert convert) {
    std::vector<Item> result;
    for (const py::handle item : items) result.push_back(convert(item));
    return result;
}

template <class Number>
std::vector<Number> numbers_from(py::handle items) {
    return each<Number>(items, [](py::handle item) { return item.cast<Number>(); });
}

// The place of a name in a list.
template <class Names>
int position(py::handle name, const Names& names) {
    const auto found = std::find(std::begin(names), std::end(names), name.cast<std::string>());
    if (found == std::end(names)) throw std::invalid_argument("there is no such name");
    return int(found - std::begin(names));
}

Gate gate_from(py::handle given) {
    const auto parts = given.cast<py::tuple>();
    Gate gate{Operation(position(parts[0], kOperationNames)), numbers_from<int>(parts[1]), numbers_from<i64>(parts[2])};
    if (gate.numbers.empty()) return gate;
    const auto [least, most] = std::minmax_element(gate.numbers.begin(), gate.numbers.end());
    gate.extremes = {*least, *most};
    return gate;
}

Field field_from(py::handle given) {
    const std::vector<i64> parts = numbers_from<i64>(given);
    return {int(parts[0]), int(parts[1]), int(parts[2]), parts[3]};
}

std::vector<Field> fields_from(py::handle given) { return each<Field>(given, field_from); }

std::vector<Span> spans_from(py::handle given) {
    return each<Span>(given, [](py::handle span) {
        const std::vector<i64> ends = numbers_from<i64>(span);
        return Span{ends[0], ends[1]};
    });
}

Family family_from(py::handle given) {
    Family family{{}, 0, 0, spans_from(given.attr("values"))};
    for (const auto& block : each<std::vector<Field>>(given.attr("blocks"), fields_from)) {
        family.fields.insert(family.fields.end(), block.begin(), block.end());
        family.width = block.size();
        ++family.blocks;
    }
    return family;
}

Symmetry symmetry_from(py::handle given) {
    return {each<Family>(given.attr("families"), family_from),
            given.attr("rounds").cast<int>(),
            fields_from(given.attr("holders")),
            each<std::vector<Field>>(given.attr("masks"), fields_from),
            given.attr("base").cast<i64>(),
            spans_from(given.attr("alike"))};
}

Layer layer_from(py::handle given, int words) {
    const py::object gain = given.attr("gain");
    Layer layer{fields_from(given.attr("loads")),
                fields_from(given.attr("stores")),
                {given.attr("low").cast<i64>(), given.attr("high").cast<i64>()},
                each<Gate>(given.attr("limits"), gate_from),
                each<Gate>(given.attr("gates"), gate_from),
                numbers_from<int>(given.attr("required")),
                gain.is_none() ? -1 : gain.cast<int>(),
                {},
                symmetry_from(given.attr("symmetry"))};
    const Big kept = big_from_python(given.attr("kept"));
    for (int word = 0; word < words; ++word) layer.kept.push_back(kept.limb(word));
    return layer;
}

py::object natural(const u64* limbs, int size) {
    return to_python(Big::from_limbs(size, false, [&](u64* out) { std::copy_n(limbs, size, out); }));
}

template <class Number>
py::tuple point_from(const Number* values, std::size_t size) {
    py::tuple point(size);
    for (std::size_t i = 0; i < size; ++i) point[i] = i64(values[i]);
    return point;
}

std::unique_ptr<Sweep> new_sweep(py::handle layers, int words, py::handle goal, std::size_t room) {
    constexpr const char* kGoals[] = {"count", "sum", "least", "paths"};
    const auto convert = [&](py::handle layer) { return layer_from(layer, words); };
    return std::make_unique<Sweep>(each<Layer>(layers, convert), words, Goal(position(goal, kGoals)), room);
}

i64 advance(Sweep& sweep, double steps, int jobs) {
    const py::gil_scoped_release unlocked;
    return i64(sweep.advance(steps, jobs));
}

py::list ends_of(const Sweep& sweep) {
    py::list ends;
    for (const Front& front : sweep.ends)
        for (const std::vector<u64>& rows : front.shards)
            for (std::size_t start = 0; start < rows.size(); start += sweep.width(front.limbs)) {
                const u64* weight = &rows[start + sweep.words];
                const py::object state = natural(&rows[start], sweep.words), first = natural(weight, front.limbs);
                const py::object total = natural(weight + front.limbs, sweep.goal == Goal::kSum ? front.limbs : 0);
                const bool is_least = sweep.goal == Goal::kLeast;
                ends.append(py::make_tuple(state, is_least ? to_python(Word(1)) : first, is_least ? first : total));
            }
    return ends;
}

py::list paths_of(Sweep& sweep, py::handle skipped, i64 number) {
    py::list points;
    const auto take = [&](const std::vector<i64>& values) { points.append(point_from(values.data(), values.size())); };
    sweep.paths.list(big_from_python(skipped), number, take);
    return points;
}

std::unique_ptr<Network> new_network(py::handle gates, py::handle conditions, py::handle outputs) {
    return std::make_unique<Network>(each<Gate>(gates, gate_from), numbers_from<int>(conditions),
                                     numbers_from<int>(outputs));
}

Branch branch_from(py::handle given) {
    const auto parts = given.cast<py::tuple>();
    py::object bytes = parts[0];
    if (!py::isinstance<py::bytes>(bytes))
        bytes = py::module_::import("lps.kernel.diagrams.search").attr("packed")(bytes);
    const auto packed = bytes.cast<std::string_view>();
    Branch branch{std::vector<Domain>(packed.size() / sizeof(Domain)), {}, parts[1].cast<double>()};
    std::copy(packed.begin(), packed.end(), reinterpret_cast<char*>(branch.domains.data()));
    return branch;
}

py::list branches_to_python(const std::vector<Branch>& pile) {
    py::list branches;
    for (const auto& [domains, open, share, changed] : pile) {
        const py::bytes packed(reinterpret_cast<const char*>(domains.data()), domains.size() * sizeof(Domain));
        branches.append(py::make_tuple(packed, share));
    }
    return branches;
}

// Thrown when the first points are all found.
struct Satisfied {};

py::tuple explore(const Network& network, py::handle branches, py::handle goal, i64 given_bound, i64 steps, int jobs) {
    constexpr const char* kQuests[] = {"count", "sum", "least", "values", "first"};
    const Quest quest = Quest(position(goal, kQuests));
    std::vector<Branch> pile = each<Branch>(branches, branch_from);
    std::atomic<i64> bound{given_bound};
    std::vector<std::unique_ptr<Searcher>> searchers(quest == Quest::kFirst ? 1 : jobs);
    double spent = 0;
    try {
        const py::gil_scoped_release unlocked;
        const auto step = [&](Branch& branch, int thread, std::vector<Branch>& own) {
            if (!searchers[thread]) searchers[thread] = std::make_unique<Searcher>(network, quest, bound);
            const double taken = searchers[thread]->search(branch, own, std::min(steps, kTaskSteps));
            if (searchers[thread]->is_satisfied()) throw Satisfied{};
            return taken;
        };
        spent = run_tasks(pile, int(searchers.size()), double(steps), step);
    } catch (const Satisfied&) {
    }
    spent += double(pile.size() * sizeof(Domain) * network.variables);  // to hand them over and back
    py::list values;
    const std::size_t size = network.outputs.size();
    for (const auto& searcher : searchers)
        for (std::size_t row = 0; searcher && row < searcher->values.size(); ++row)
            values.append(point_from(searcher->values.rows.data() + row * size, size));
    const bool is_least = quest == Quest::kLeast;
    const Big points = is_least ? Big(bound < given_bound) : total(searchers, &Searcher::points);
    const Big sum = is_least ? Big(bound.load()) : total(searchers, &Searcher::total);
    return py::make_tuple(to_python(points), to_python(sum), values, branches_to_python(pile), i64(spent));
}

}  // namespace

PYBIND11_MODULE(_diagrams, plain) {
    lps::Module module(plain);
    py::class_<Sweep>(module, "Sweep")
        .def(py::init(&new_sweep))
        .def("advance", advance, Counted())
        .def("count_paths", [](Sweep& sweep, int depth) { return to_python(sweep.paths.count(depth)); })
        .def("paths", paths_of, Counted())
        .def_property_readonly("ends", ends_of)
        .def_property_readonly("is_done", &Sweep::is_done)
        .def_property_readonly("states", [](const Sweep& sweep) { return sweep.states.load(); })
        .def_property_readonly("edges", [](const Sweep& sweep) { return sweep.edges.load(); });
    py::class_<Network>(module, "Network").def(py::init(&new_network)).def("explore", explore, Counted());
}
