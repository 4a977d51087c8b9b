// Which extreme rays of a cone span an edge, told from the inequalities that vanish on each.
#pragma once

#include <optional>

#include "numbers/set_tree.hpp"

namespace lps {

// For each ray, the set of its tight inequalities.
class Adjacency {
public:
    int inequalities = 0;  // so many are in use

    explicit Adjacency(int most_inequalities) : tight_(0, most_inequalities / 64 + 1) {}

    void add_ray() { tight_.append(); }
    void mark(int ray, int inequality) { include(tight_[ray], inequality); }
    bool is_tight(int ray, int inequality) const { return holds(tight_[ray], inequality); }

    // A ray inside the edge between two others.
    void add_ray_between(int first, int second) {
        u64* const common = tight_.append();
        for (int w = 0; w < words(); ++w) common[w] = tight_[first][w] & tight_[second][w];
    }

    // The last ray takes the place of the one that goes.
    void remove_ray(int ray) {
        const int last = tight_.height() - 1;
        if (ray != last) std::copy_n(tight_[last], words(), tight_[ray]);
        tight_.resize(last);
    }

    // An index of the present rays, if it pays for so many searches.
    std::optional<SetTree> index_for(int searches) const {
        if (tight_.height() < SetTree::kWorthSets || searches < SetTree::kWorthQueries) return std::nullopt;
        return SetTree(tight_, words());
    }

    // Calls take(other) for each wanted neighbour of a ray, in a cone of that rank. Returns the work, in nanoseconds.
    template <class Wanted, class Take>
    i64 for_each_neighbour(int ray, int rank, const std::optional<SetTree>& index, std::vector<int>& near,
                           Wanted wanted, Take take) const {
        near.clear();
        i64 work = index ? index->gather(tight_[ray], rank - 2, near) : gather(ray, rank - 2, near);
        const bool is_plain = is_simple(ray, rank);
        int witness = ray;
        for (int other : near)
            if (other != ray && wanted(other))
                if (is_plain || is_simple(other, rank) || spans_edge(ray, other, near, witness, work)) take(other);
        return work;
    }

private:
    static constexpr int kFewWords = 4;  // in longer sets the empty words are passed over

    BitRows tight_;

    int words() const { return words_for(inequalities); }

    // Then its inequalities are independent, and any of them but one leave an edge.
    bool is_simple(int ray, int rank) const { return member_count(tight_[ray], words()) == rank - 1; }

    // The rays that share enough inequalities with one to span an edge with it.
    i64 gather(int ray, int enough, std::vector<int>& near) const {
        const u64* const own = tight_[ray];
        const int used = words(), rays = tight_.height();
        if (used <= kFewWords) {
            for (int other = 0; other < rays; ++other)
                if (common_count(own, tight_[other], used) >= enough) near.push_back(other);
            return i64(2) * rays * used;
        }
        std::vector<int> filled;
        for (int w = 0; w < used; ++w)
            if (own[w]) filled.push_back(w);
        for (int other = 0; other < rays; ++other) {
            int shared = 0;
            for (int w : filled) shared += bit_count(own[w] & tight_[other][w]);
            if (shared >= enough) near.push_back(other);
        }
        return i64(2) * rays * i64(filled.size());
    }

    // Two near rays span an edge if no third lies on their least common face. The last such third one is tried first.
    bool spans_edge(int first, int second, const std::vector<int>& near, int& witness, i64& work) const {
        const int used = words();
        const u64 *const a = tight_[first], *const b = tight_[second];
        const auto is_on_face = [&](int third) {
            const u64* const c = tight_[third];
            for (int w = 0; w < used; ++w)
                if (a[w] & b[w] & ~c[w]) return false;
            return third != first && third != second;
        };
        if (is_on_face(witness)) return false;
        const auto found = std::find_if(near.begin(), near.end(), is_on_face);
        work += found - near.begin();
        if (found != near.end()) witness = *found;
        return found == near.end();
    }
};

}  // namespace lps
