// Which extreme rays of a cone span an edge, told from the inequalities that vanish on each.
#pragma once

#include "numbers/bit_rows.hpp"

namespace lps {

// For each ray the set of its tight inequalities. Once the rays are many, also for each inequality that of its rays.
class Adjacency {
public:
    int inequalities = 0;  // so many are in use

    explicit Adjacency(int most_inequalities) : tight_(0, most_inequalities / 64 + 1) {}

    void add_ray() {
        tight_.append();
        if (tight_.height() < kManyRays || tight_.height() <= 64 * rays_on_.words()) return;
        const int room = 64 * kBlock * (2 * tight_.height() / (64 * kBlock));  // twice as much, in whole blocks
        rays_on_ = tight_.transposed(64 * tight_.words(), room);
    }

    // A ray inside the edge between two others.
    void add_ray_between(int first, int second) {
        add_ray();
        const int ray = tight_.height() - 1;
        for (int w = 0; w < words(); ++w) tight_[ray][w] = tight_[first][w] & tight_[second][w];
        if (is_indexed()) for_each_member(tight_[ray], words(), [&](int row) { include(rays_on_[row], ray); });
    }

    bool is_tight(int ray, int inequality) const { return holds(tight_[ray], inequality); }

    void mark(int ray, int inequality) {
        include(tight_[ray], inequality);
        if (is_indexed()) include(rays_on_[inequality], ray);
    }

    // The last ray takes the place of the one that goes.
    void remove_ray(int ray) {
        const int last = tight_.height() - 1;
        if (is_indexed()) {
            for_each_member(tight_[ray], words(), [&](int row) { exclude(rays_on_[row], ray); });
            for_each_member(tight_[last], words(), [&](int row) {
                include(rays_on_[row], ray);
                exclude(rays_on_[row], last);
            });
        }
        if (ray != last) std::copy_n(tight_[last], words(), tight_[ray]);
        tight_.resize(last);
    }

    // Calls take(other) for each wanted neighbour of a ray, in a cone of that rank. Returns the work, in nanoseconds.
    template <class Wanted, class Take>
    long for_each_neighbour(int ray, int rank, std::vector<int>& near, Wanted wanted, Take take) const {
        const int count = member_count(tight_[ray], words()), spare = count - (rank - 2);
        const long by_rows = long(tight_.height()) * words();
        const long by_columns = long(words_for(tight_.height())) * count * (spare + 1);
        const bool uses_columns = is_indexed() && rank > 2 && spare < kMostSpare && by_columns < 2 * by_rows;
        near.clear();
        if (uses_columns)
            gather_by_columns(ray, spare, near);
        else
            gather_by_rows(ray, rank - 2, near);
        long work = uses_columns ? by_columns : by_rows;
        int witness = ray;
        for (int other : near)
            if (wanted(other) && (spare == 1 || spans_edge(ray, other, rank, near, witness, work))) take(other);
        return work;
    }

private:
    static constexpr int kManyRays = 256;  // fewer are scanned sooner than an index is kept
    static constexpr int kMostSpare = 64;  // beyond that the columns are never the quicker way
    static constexpr int kBlock = 4;       // words of a column that are handled together, in vector registers

    BitRows tight_, rays_on_;

    int words() const { return words_for(inequalities); }
    bool is_indexed() const { return rays_on_.height() > 0; }

    // The other rays that share enough inequalities with one to span an edge with it.
    void gather_by_rows(int ray, int enough, std::vector<int>& near) const {
        const u64* const own = tight_[ray];
        const int used = words(), rays = tight_.height();
        for (int other = 0; other < rays; ++other)
            if (common_count(own, tight_[other], used) >= enough && other != ray) near.push_back(other);
    }

    // The same: those that miss at most `spare` of its inequalities, counted for a block of rays at once.
    void gather_by_columns(int ray, int spare, std::vector<int>& near) const {
        std::vector<const u64*> columns;
        for_each_member(tight_[ray], words(), [&](int row) { columns.push_back(rays_on_[row]); });
        for (int start = 0; 64 * start < tight_.height(); start += kBlock) {
            u64 within[kMostSpare][kBlock];  // the rays with at most so many misses
            std::fill_n(within[0], (spare + 1) * kBlock, ~u64(0));
            for (const u64* column : columns) {
                u64 on[kBlock], alive = 0;
                std::copy_n(column + start, kBlock, on);
                for (int misses = spare; misses > 0; --misses)
                    for (int w = 0; w < kBlock; ++w)
                        within[misses][w] = (within[misses][w] & on[w]) | within[misses - 1][w];
                for (int w = 0; w < kBlock; ++w) within[0][w] &= on[w];
                for (int w = 0; w < kBlock; ++w) alive |= within[spare][w];
                if (!alive) break;
            }
            for_each_member(within[spare], kBlock, [&](int offset) {
                if (64 * start + offset != ray) near.push_back(64 * start + offset);
            });
        }
    }

    // Two near rays span an edge if one is simple, or no third lies on their least common face.
    // The last such third one, the witness, is tried first.
    bool spans_edge(int first, int second, int rank, const std::vector<int>& near, int& witness, long& work) const {
        const int used = words();
        const u64 *const a = tight_[first], *const b = tight_[second];
        if (member_count(b, used) == rank - 1) return true;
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
