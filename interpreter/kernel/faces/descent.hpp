// Sums over a triangulation that is never written down. The plain twin is descent.py, which has the mathematics.
#pragma once

#include <string>
#include <unordered_map>

#include "faces/incidence.hpp"
#include "faces/monomials.hpp"
#include "tasks/tasks.hpp"

namespace lps {

using Coefficients = Monomials::Coefficients;

// The sums of the faces that are done, shared by the threads. When it is full, faces are computed again.
class KnownFaces {
public:
    // An entry never moves or changes.
    const Coefficients* find(const std::string& key) {
        Shard& shard = shard_of(key);
        const std::lock_guard lock(shard.mutex);
        const auto found = shard.sums.find(key);
        return found == shard.sums.end() ? nullptr : &found->second;
    }

    void keep(const std::string& key, const Coefficients& sum) {
        Shard& shard = shard_of(key);
        const std::lock_guard lock(shard.mutex);
        if (shard.bytes > kMostBytes / kShards) return;
        shard.bytes += kBytesPerEntry + key.size() + sum.size() * (sizeof(Big) + sizeof(u64) * sum.back().size());
        shard.sums.emplace(key, sum);
    }

private:
    static constexpr std::size_t kMostBytes = std::size_t(1) << 30;  // a modest share of a laptop's memory
    static constexpr std::size_t kBytesPerEntry = 128;               // of the table itself
    static constexpr std::size_t kShards = 61;                       // so that threads seldom wait for each other

    struct Shard {
        std::mutex mutex;
        std::unordered_map<std::string, Coefficients> sums;
        std::size_t bytes = 0;
    };
    Shard shards_[kShards];

    Shard& shard_of(const std::string& key) { return shards_[std::hash<std::string>()(key) % kShards]; }
};

// The absolute determinant, by Bareiss's elimination, which overwrites the matrix. Its rows are independent.
template <class T>
T index_of(Table<T>& matrix) {
    const int size = matrix.height();
    T previous = 1;
    for (int k = 0; k < size; ++k) {
        int row = k;
        while (!matrix[row][k]) ++row;
        matrix.swap_rows(row, k);
        T* const top = matrix[k];
        if (sign(top[k]) < 0)
            for (int j = k; j < size; ++j) top[j] = -top[j];
        const ExactDivisor<T> divisor(previous);
        for (int i = k + 1; i < size; ++i) {
            T* const lower = matrix[i];
            if (!lower[k] && top[k] == previous) continue;
            for (int j = k + 1; j < size; ++j) lower[j] = divisor.cross(top[k], lower[j], lower[k], top[j]);
        }
        previous = top[k];
    }
    return previous;
}

// What is summed: for each simplicial cone its index, times weight / (1 - place.c) for each of its rays.
struct Summand {
    std::vector<Big> weights;
    Table<Big> places;
    Monomials monomials;

    void raise(Coefficients& series, int ray) const { monomials.raise(series, weights[ray], places[ray]); }
};

template <class T>
class Descent {
public:
    Descent(const Table<Big>& rays, const Table<Big>& facets, const Summand& summand)
        : rays_(rays), summand_(summand), top_{Face(rays, facets), Table<T>(facets), std::vector<int>(rays.width())} {
        std::iota(top_.free.begin(), top_.free.end(), 0);
        if (top_.face.words() > words_for(facets.height()))
            facets_at_ = top_.face.facets.transposed(rays.height(), facets.height());
    }

    // The threads share out the pyramids of the whole cone.
    Coefficients sum(int jobs) {
        const int apex = top_.face.apex();
        std::vector<int> pile;
        for (int i = 0; i < top_.face.facets.height(); ++i)
            if (!holds(top_.face.facets[i], apex)) pile.push_back(i);
        std::vector<Worker> workers(jobs);
        std::vector<Coefficients> totals(jobs, Coefficients(summand_.monomials.size()));
        run_tasks(pile, jobs, HUGE_VAL, [&](int facet, int thread, std::vector<int>&) {
            workers[thread].levels.resize(top_.face.rank);
            add_pyramid(workers[thread], top_, apex, facet, totals[thread]);
            return std::exchange(workers[thread].work, 0);
        });
        for (int thread = 1; thread < jobs; ++thread)
            for (std::size_t i = 0; i < totals[0].size(); ++i) totals[0][i] += totals[thread][i];
        summand_.raise(totals[0], apex);
        return std::move(totals[0]);
    }

private:
    static constexpr double kPyramidCost = 500;  // nanoseconds for each monomial, roughly
    static constexpr int kCornerCost = 4, kEntryCost = 6;

    // A face in its shadow on the free coordinates, with a form on those for each of its facets.
    struct Shadow {
        Face face;
        Table<T> forms;
        std::vector<int> free;
    };

    struct Level {
        Shadow shadow;
        std::string key;
        Coefficients sum;
    };

    struct Worker {
        std::vector<Level> levels;  // by rank
        std::vector<int> corners;
        std::vector<u64> key;
        Table<T> matrix;
        double work = 0;
    };

    const Table<T> rays_;
    const Summand& summand_;
    Shadow top_;
    BitRows facets_at_;  // for each ray, if a face has a shorter name by its facets than by its rays
    KnownFaces known_;

    // Adds the sum of a facet, times the height of a ray above it.
    void add_pyramid(Worker& own, const Shadow& above, int apex, int facet, Coefficients& total) {
        const T* const form = above.forms[facet];
        int lost = 0;
        while (!form[lost]) ++lost;
        T height = 0;
        for (int j = lost; j < above.face.rank; ++j)
            if (form[j]) height += form[j] * rays_[apex][above.free[j]];
        const T common = gcd(height, form[lost]);
        const Big factor = convert<Big>(abs(height) / common), divisor = convert<Big>(abs(form[lost]) / common);
        const Coefficients& base = sum_of_facet(own, above, facet, lost);
        const bool is_whole = divisor == Big(1);
        for (std::size_t i = 0; i < total.size(); ++i) total[i] += (is_whole ? base[i] : base[i] / divisor) * factor;
        own.work += kPyramidCost * double(total.size());
    }

    const Coefficients& sum_of_facet(Worker& own, const Shadow& above, int facet, int lost) {
        auto& [shadow, key, sum] = own.levels[above.face.rank - 1];
        own.corners.clear();
        above.face.append_names(above.face.facets[facet], own.corners);
        write_key(own, key);
        poll(i64(kPyramidCost) * summand_.monomials.size() + kCornerCost * own.corners.size());
        if (const Coefficients* const found = known_.find(key)) return *found;
        shadow.free = above.free;
        shadow.free.erase(shadow.free.begin() + lost);
        sum.assign(summand_.monomials.size(), Big());
        if (above.face.has_simplicial_facet(facet)) {
            sum[0] = convert<Big>(index_of_corners(own, shadow.free));
            for (int ray : own.corners) summand_.raise(sum, ray);
        } else {
            shadow.face.become_facet(above.face, facet);
            restrict_forms(above, facet, lost, shadow);
            poll(i64(shadow.forms.height()) * (kEntryCost * shadow.face.rank + own.corners.size()));
            const int position = shadow.face.apex(), apex = shadow.face.names[position];
            for (int i = 0; i < shadow.face.facets.height(); ++i)
                if (!holds(shadow.face.facets[i], position)) add_pyramid(own, shadow, apex, i, sum);
            summand_.raise(sum, apex);
        }
        known_.keep(key, sum);
        return sum;
    }

    void write_key(Worker& own, std::string& key) const {
        if (facets_at_.height()) {
            own.key.assign(facets_at_.words(), ~u64(0));
            for (int ray : own.corners)
                for (int w = 0; w < facets_at_.words(); ++w) own.key[w] &= facets_at_[ray][w];
        } else {
            own.key.assign(top_.face.words(), 0);
            for (int ray : own.corners) include(own.key.data(), ray);
        }
        key.assign(reinterpret_cast<const char*>(own.key.data()), sizeof(u64) * own.key.size());
    }

    T index_of_corners(Worker& own, const std::vector<int>& free) const {
        const int size = int(free.size());
        poll(i64(size) * size * size);
        own.matrix.resize(size, size);
        for (int i = 0; i < size; ++i)
            for (int j = 0; j < size; ++j) own.matrix[i][j] = rays_[own.corners[i]][free[j]];
        return index_of(own.matrix);
    }

    // The forms of a facet's facets, on its hyperplane and without the lost coordinate.
    static void restrict_forms(const Shadow& above, int facet, int lost, Shadow& below) {
        const int size = below.face.rank;
        const T* const form = above.forms[facet];
        below.forms.resize(below.face.facets.height(), size);
        for (int i = 0; i < below.forms.height(); ++i) {
            const T* const other = above.forms[below.face.sources[i]];
            T* const result = below.forms[i];
            std::copy_n(other, lost, result);
            std::copy_n(other + lost + 1, size - lost, result + lost);
            if (!other[lost]) continue;
            const ExactDivisor<T> common(gcd(form[lost], other[lost]));
            for (int j = 0; j < size; ++j)
                result[j] = common.cross(form[lost], result[j], other[lost], form[j + (j >= lost)]);
            make_primitive(result, size);
        }
    }
};

}  // namespace lps
