// Chooses how to count a polytope. The plain twin is planner.py.
//
// Slicing wins where there are few points, cones where there are many, and tangent cones where many facets meet in few
// vertices: each by any factor, and no cost is known in advance. So cones are summed in growing instalments, and the
// others get a turn whenever their estimate is the lower. Work is counted in about nanoseconds, but never timed.
#pragma once

#include "cones/cone_sum.hpp"
#include "counting/factors.hpp"
#include "counting/slice_sum.hpp"

namespace lps {

// What counts have done, for control.record.
struct Tally {
    std::map<const char*, i64> methods;
    i64 cones = 0, slices = 0;
};

// Thrown by a planner whose patience has run out.
struct Postponed {};

class Planner {
public:
    int jobs = 1;
    bool portable = false;
    double patience = HUGE_VAL;
    // Sums the cones of a large polytope elsewhere, given a bound on the bits of its count and whether by rays.
    std::function<Big(const Table<Big>&, i64, bool)> delegate;
    Tally tally;
    double work = 0;

    Big count(const Table<Big>& inequalities) {
        work += kSetUpPerEntry * inequalities.height() * inequalities.width();
        if (inequalities.width() > 3 && inequalities.height() > kTallPerColumn * inequalities.width() + kTallAtLeast) {
            if (const Big points = sliced_at_once(inequalities)) return points;
            if (const Big points = sliced_at_once(in_reduced_axes(System(inequalities), nullptr).rows)) return points;
        }
        const auto rows = full_dimensional(inequalities);
        return rows ? product(factors(*rows)) : 0;
    }

private:
    // Costs.
    static constexpr double kSetUpPerEntry = 500;    // solving the equations and dropping redundant rows
    static constexpr double kProgramsPerEntry = 40;  // the same for each row, where the rows are very many
    static constexpr double kLeastSlice = 150;       // no slice is counted for less
    static constexpr double kWorthSending = 2e7;     // a round trip to a cluster

    // A system is tall, and is first sliced without linear programs, from this many rows on.
    static constexpr int kTallPerColumn = 4;
    static constexpr int kTallAtLeast = 40;
    static constexpr double kGlanceShare = 200;  // that attempt mostly fails, so its estimate must be nearly free
    static constexpr double kGlanceOverrun = 4;  // and such a cheap estimate is rough

    // Turns.
    static constexpr int kFewPolygons = 64;           // these are counted before the first cone would be
    static constexpr double kFirstInstalment = 2e4;   // enough for the cones of a small polytope
    static constexpr double kInstalmentGrowth = 0.5;  // of the work so far, so that the turns are few
    static constexpr double kOverrun = 2;             // a method may pass its estimate by this factor
    static constexpr double kMostLead = 16;           // how far an outlook is trusted beyond the work that it rests on

    // Estimates get one part in kEarlyShare of the work up to about kEarlyWork, and one in kLateShare beyond.
    static constexpr double kEarlyShare = 8;
    static constexpr double kEarlyWork = 1e7;
    static constexpr double kLateShare = 50;
    static constexpr double kEstimatesPerTurn = 3;  // instalments grow by half, so all turns add up to three last ones

    static constexpr unsigned kSeed = 20261;  // any fixed number makes runs repeatable

    // Exact linear programs on very many rows can cost more than all slices. This tries without any; 0 if it fails.
    Big sliced_at_once(const Table<Big>& rows) {
        const auto box = box_near_origin(rows);
        if (!box) return 0;
        const double by_programs = kProgramsPerEntry * rows.height() * rows.height() * rows.width();
        Slicing slicing{rows, *box, jobs};
        if (slicing.estimate(by_programs / kGlanceShare) < by_programs) slicing.advance(kGlanceOverrun * by_programs);
        return slicing.done() ? sliced(slicing) : 0;
    }

    Big product(const std::vector<Table<Big>>& parts) {
        Big result = 1;
        for (std::size_t i = 0; i < parts.size() && result; ++i) result *= count_factor(parts[i]);
        return result;
    }

    Big count_factor(const Table<Big>& rows) {
        const int dimension = rows.width() - 1;
        if (dimension == 1) return by("box: the coordinates are independent", Box(System(rows)).length[0]);
        if (dimension == 2) return by("polygon: Euclid's algorithm along each edge", count_polygon(rows));
        const System<Big> polytope = *reduced(System(rows));
        if (const auto parts = factors(polytope.rows); parts.size() > 1) return product(parts);
        const Box box(polytope);
        const int thinnest = int(std::min_element(box.length.begin(), box.length.end()) - box.length.begin());
        if (!box.length[thinnest]) return by("slices: few points", 0);
        if (box.length[thinnest] == 1) return count(polytope.section(thinnest + 1, box.low[thinnest]).rows);
        Slicing slicing{polytope.rows, box, jobs};
        if (box.size(dimension - 2) < kFewPolygons) {
            slicing.advance(HUGE_VAL);
            return sliced(slicing);
        }
        return race(polytope.rows, bit_length(box.size(dimension)), slicing);
    }

    static Big count_polygon(const Table<Big>& rows) {
        const Box box{System(rows)};
        return narrowest(2 * rows.bits() / 3, [&](auto zero) {
            using T = decltype(zero);
            const Table<T> polygon(rows);
            const T low = convert<T>(box.low[0]), high = low + convert<T>(box.length[0]) - 1;
            return convert<Big>(PolygonCounter<T>(polygon).count(polygon.transposed()[0], low, high));
        });
    }

    // A sum of slices that is set up only when it has a chance.
    struct Slicing {
        const Table<Big>& rows;
        const Box& box;
        int jobs;
        std::optional<SliceSum> sum = std::nullopt;
        double spent = 0;

        bool done() const { return sum && sum->done(); }
        double least() const {
            return SliceSum::suits(box) ? std::max(approximate(box.length[0]).mantissa * kLeastSlice, kOverrun * spent)
                                        : HUGE_VAL;
        }
        double estimate(double allowance) {
            return least() < HUGE_VAL ? std::max(least(), started().estimate(allowance)) : HUGE_VAL;
        }
        void advance(double allowance) { spent += started().advance(allowance); }
        SliceSum& started() { return sum ? *sum : sum.emplace(rows, box, jobs); }
    };

    // What may go into estimates beside this much work. They run on one thread, so their part shrinks in a long count.
    double aside(double main_work) const {
        return std::min(main_work / kEarlyShare, kEarlyWork + main_work / (kLateShare * jobs));
    }

    Big race(const Table<Big>& rows, i64 bits, Slicing& slicing) {
        ConeSum cones = cone_sum(rows, bits, 0);
        TangentSurvey tangents(rows);
        bool by_rays = false;
        double spent = 0;
        for (double instalment = kFirstInstalment;; instalment = spent * kInstalmentGrowth) {
            spent += cones.advance(instalment);
            if (cones.done()) break;
            // The outlook can be far too gloomy, so the others get at most a fixed multiple of what cones have had.
            const double outlook = spent + cones.outlook(), share = std::min(outlook, kMostLead * spent);
            const double by_slices =
                slicing.least() < outlook ? slicing.estimate(aside(spent) / kEstimatesPerTurn) : slicing.least();
            if (by_slices < share) {
                if (by_slices > patience) throw Postponed{};
                slicing.advance(kOverrun * by_slices - slicing.spent);
                if (slicing.done()) {
                    work += spent;
                    return sliced(slicing);
                }
            }
            if (spent > patience) throw Postponed{};
            const bool sending =
                delegate && spent > kWorthSending / kMostLead && outlook > kWorthSending && by_slices > outlook;
            const double for_survey = std::max(tangents.has_few_vertices() ? spent : 0,
                                               sending ? aside(outlook) : std::min(aside(outlook), share));
            if (cones.is_degenerate() && tangents.is_cheaper(outlook, for_survey, cones.primal_costs())) {
                by_rays = true;
                break;
            }
            if (sending) return by("cones: many points, summed by the cluster", delegate(rows, bits, false));
        }
        work += spent;
        if (by_rays) return by_tangent_cones(rows, bits, tangents, slicing);
        const char* const method = cones.is_mostly_primal() ? "primal cones: many points" : "dual cones: many points";
        const auto value = cones.value();
        tally.cones += cones.cones();
        return by(method, value ? *value : whole_sum(rows, bits, 1));
    }

    Big by_tangent_cones(const Table<Big>& rows, i64 bits, const TangentSurvey& tangents, Slicing& slicing) {
        const double cost = tangents.cost(),
                     by_slices = slicing.least() < cost ? slicing.estimate(cost / kLateShare) : HUGE_VAL;
        if (std::min(cost, by_slices) > patience) throw Postponed{};
        if (by_slices < cost) slicing.advance(kOverrun * cost);
        if (slicing.done()) return sliced(slicing);
        if (delegate && cost > kWorthSending)
            return by("tangent cones: many points, summed by the cluster", delegate(rows, bits, true));
        work += cost;
        return by("tangent cones: many facets meet in few vertices", whole_sum(tangents.cones, bits, 0));
    }

    // Tries again, with other primes and another direction, for as long as a denominator vanishes.
    template <class Source>
    Big whole_sum(const Source& source, i64 bits, std::size_t attempt) {
        for (;; ++attempt) {
            ConeSum cones = cone_sum(source, bits, attempt);
            cones.advance(HUGE_VAL);
            tally.cones += cones.cones();
            if (const auto value = cones.value()) return *value;
        }
    }

    Big by(const char* method, Big count) {
        ++tally.methods[method];
        return count;
    }

    Big sliced(const Slicing& slicing) {
        tally.slices += slicing.sum->slices();
        work += slicing.spent;
        return by("slices: few points", slicing.sum->value());
    }

    // A sum modulo enough primes for a count of that many bits.
    template <class Source>
    ConeSum cone_sum(const Source& source, i64 bits, std::size_t attempt) const {
        const std::size_t primes = kLanes * std::size_t(bits / (kLanes * (kPrimeBits - 1)) + 1);
        std::minstd_rand chance(unsigned(attempt + kSeed));
        std::vector<i64> direction(dimension_of(source));
        for (i64& entry : direction) {
            entry = i64(chance()) << 16;
            entry ^= i64(chance());
        }
        return ConeSum(source, nth_primes(attempt * primes, primes), std::move(direction), jobs, portable);
    }

    static int dimension_of(const Table<Big>& rows) { return rows.width() - 1; }
    static int dimension_of(const std::vector<TangentCone>& cones) { return dimension_of(cones[0].rays); }
};

}  // namespace lps
