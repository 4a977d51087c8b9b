// The graded series of a cone from half-open simplicial cones. The plain twin is half_open.py, with the mathematics.
#pragma once

#include <functional>
#include <map>

#include "faces/incidence.hpp"
#include "tasks/tasks.hpp"

namespace lps {

// Thrown at a simplicial cone whose points would take seconds.
struct IndexTooLarge {};
constexpr int kGreatestIndex = 1 << 28;

// For the sorted degrees of a denominator, the coefficients of the numerator.
using Numerators = std::map<std::vector<int>, std::vector<i64>>;

// A subgroup of (Z / order)^size that has `order` elements, by generators in echelon form.
class Residues {
public:
    void reset(int size, int order) {
        size_ = size;
        order_ = order;
        found_ = 1;
        pivots_.assign(std::size_t(size) * size, 0);
        for (int i = 0; i < size; ++i) pivot(i)[i] = order;
    }

    bool is_complete() const { return found_ == order_; }

    // Takes in an element, which is used up.
    void add(std::vector<int>& element) {
        for (int i = 0; i < size_; ++i) {
            if (!element[i]) continue;
            int* const row = pivot(i);
            const int before = row[i];
            while (element[i]) {
                const i64 times = order_ - row[i] / element[i];
                row[i] = std::exchange(element[i], row[i] % element[i]);
                for (int j = i + 1; j < size_; ++j)
                    if (row[j] || element[j])
                        row[j] = std::exchange(element[j], int((row[j] + times * element[j]) % order_));
            }
            found_ *= before / row[i];
        }
    }

    // Calls visit(element) for each one. The later generators span subgroups, so no carry has to be undone.
    template <class Visit>
    void for_each(Visit visit) {
        wheels_.clear();
        for (int i = size_ - 1; i >= 0; --i)
            if (pivot(i)[i] < order_) wheels_.push_back({pivot(i), order_ / pivot(i)[i], 0});
        current_.assign(size_, 0);
        int* const current = current_.data();
        for (const int size = size_, order = order_;;) {
            visit(current);
            auto wheel = wheels_.begin();
            for (; wheel != wheels_.end() && ++wheel->turns == wheel->period; ++wheel) wheel->turns = 0;
            if (wheel == wheels_.end()) return;
            const int* const step = wheel->step;
            for (int j = 0; j < size; ++j) {
                const int sum = current[j] + step[j];
                current[j] = sum >= order ? sum - order : sum;
            }
        }
    }

private:
    struct Wheel {
        const int* step;
        int period, turns;
    };

    int size_ = 0, order_ = 1, found_ = 1;
    std::vector<int> pivots_, current_;
    std::vector<Wheel> wheels_;

    int* pivot(int i) { return pivots_.data() + std::size_t(i) * size_; }
};

// Adds up simplicial cones. The inverse of each comes from that of the one before, by exchanging the rays that differ.
template <class T>
class SimplexSum {
public:
    Numerators numerators;

    SimplexSum(const Table<T>& rays, const Table<T>& towards)
        : rays_(rays),
          size_(rays.width()),
          weights_(towards),
          basis_(size_, kUnit),
          state_(rays.height(), kAbsent),
          entering_(size_),
          degrees_(size_),
          element_(size_),
          instead_(size_) {
        for (int j = 0; j < size_; ++j) weights_.append()[j] = 1;
    }

    // Makes a simplicial cone the present one, and gives its index.
    int move_to(const std::vector<int>& simplex) {
        for (int ray : simplex)
            if (state_[ray] == kLeaving) state_[ray] = kStaying;
        for (int ray : simplex)
            if (state_[ray] == kAbsent) enter(ray);
        for (int ray : simplex) state_[ray] = kLeaving;
        if (index_ > T(kGreatestIndex)) throw IndexTooLarge{};
        return int(convert<Word>(index_).raw);
    }

    // Adds the points of its half-open parallelepiped.
    void add_points(int index) {
        int open_degree = 0;
        for (int i = 0; i < size_; ++i) {
            int row = 0;
            while (!weights_[row][i]) ++row;
            degrees_[i] = int(convert<Word>(rays_[basis_[i]][0]).raw);
            instead_[i] = sign(weights_[row][i]) < 0 ? index : 0;
            open_degree += instead_[i] ? degrees_[i] : 0;
        }
        i64* const numerator = present_numerator();
        if (index == 1) {
            ++numerator[open_degree];
            return;
        }
        residues_.reset(size_, index);
        for (int row = size_; !residues_.is_complete(); --row) {
            for (int i = 0; i < size_; ++i)
                element_[i] = weights_[row][i] ? int(convert<Word>(floor_mod(weights_[row][i], index_)).raw) : 0;
            residues_.add(element_);
        }
        const double share = 1.0 / index;  // the totals are multiples of the index, and far below 2^52
        residues_.for_each([&](const int* element) {
            u64 total = 0;
            for (int i = 0; i < size_; ++i)
                total += u64(unsigned(element[i] ? element[i] : instead_[i])) * unsigned(degrees_[i]);
            ++numerator[i64(double(i64(total)) * share + 0.5)];
            poll(size_);
        });
    }

private:
    static constexpr int kUnit = -1;  // the first basis is that of the unit vectors
    enum State : char { kAbsent, kLeaving, kStaying };

    const Table<T>& rays_;
    int size_;
    T index_ = 1;
    Table<T> weights_;  // the index times the weights on the basis: of the generic vector, then of each unit vector
    std::vector<int> basis_;
    std::vector<State> state_;
    std::vector<T> entering_;
    std::vector<int> degrees_, element_, instead_, sorted_, used_;
    Residues residues_;

    void enter(int ray) {
        poll(i64(size_) * size_);
        T* const entering = entering_.data();
        std::fill_n(entering, size_, T(0));
        for (int j = 0; j < size_; ++j) {
            const T factor = rays_[ray][j];
            if (!factor) continue;
            const T* const row = weights_[j + 1];
            for (int i = 0; i < size_; ++i) entering[i] += factor * row[i];
        }
        int place = 0;
        while (!entering[place] || (basis_[place] != kUnit && state_[basis_[place]] == kStaying)) ++place;
        if (basis_[place] != kUnit) state_[basis_[place]] = kAbsent;
        basis_[place] = ray;
        state_[ray] = kStaying;
        exchange(place);
    }

    // While the index stays, only the weights of the rays that the entering one uses can change.
    void exchange(int place) {
        const T* const entering = entering_.data();
        const T index = abs(entering[place]);
        const bool is_turned = sign(entering[place]) < 0, keeps_index = index == index_;
        used_.clear();
        for (int i = 0; i < size_; ++i)
            if (i != place && (entering[i] || !keeps_index)) used_.push_back(i);
        const ExactDivisor<T> divisor(index_);
        for (int j = 0; j <= size_; ++j) {
            T* const row = weights_[j];
            if (keeps_index && !row[place]) continue;
            if (is_turned) row[place] = -row[place];
            const T pivot = row[place];
            for (int i : used_) row[i] = divisor.cross(index, row[i], entering[i], pivot);
        }
        index_ = index;
    }

    i64* present_numerator() {
        sorted_ = degrees_;
        std::sort(sorted_.begin(), sorted_.end());
        std::vector<i64>& numerator = numerators[sorted_];
        if (numerator.empty()) numerator.resize(std::accumulate(sorted_.begin(), sorted_.end(), std::size_t(1)));
        return numerator.data();
    }
};

// spend(nanoseconds) is called on the first thread alone, and before the work that it pays for.
template <class T>
class HalfOpenCones {
public:
    HalfOpenCones(const Table<Big>& rays, const Table<Big>& towards, int jobs, std::function<void(i64)> spend)
        : rays_(rays), spend_(std::move(spend)) {
        const Worker fresh{SimplexSum<T>(rays_, Table<T>(towards)), std::vector<Face>(rays.width()), {}};
        for (int thread = 0; thread < jobs; ++thread) workers_.push_back(std::make_unique<Worker>(fresh));
    }

    Numerators sum(Face cone) {
        std::vector<Pyramid> pile;
        split(std::make_shared<const Face>(std::move(cone)), {}, pile);
        run_tasks(pile, int(workers_.size()), HUGE_VAL, [&](Pyramid task, int thread, std::vector<Pyramid>& more) {
            Worker& own = *workers_[thread];
            if (task.apexes.size() < kSharedLevels && !task.above->has_simplicial_facet(task.facet)) {
                auto base = std::make_shared<Face>();
                base->become_facet(*task.above, task.facet);
                split(std::move(base), std::move(task.apexes), more);
            } else {
                own.simplex = std::move(task.apexes);
                add_pyramid(own, *task.above, task.facet);
            }
            return double(std::exchange(own.work, 0));
        });
        spend_(owed_.exchange(0));
        Numerators total;
        for (const auto& own : workers_)
            for (const auto& [degrees, part] : own->sum.numerators) {
                std::vector<i64>& numerator = total[degrees];
                numerator.resize(part.size());
                std::transform(part.begin(), part.end(), numerator.begin(), numerator.begin(), std::plus<i64>());
            }
        return total;
    }

private:
    static constexpr std::size_t kSharedLevels = 6;  // pyramids so deep are enough tasks for all threads
    static constexpr i64 kSimplexCost = 1000;        // nanoseconds, in machine words
    static constexpr i64 kPointCost = 10;
    static constexpr i64 kInstalment = 200000;  // the work that is paid for at once

    // The cone over a facet of a face and some further rays.
    struct Pyramid {
        std::shared_ptr<const Face> above;
        int facet;
        std::vector<int> apexes;
    };

    struct Worker {
        SimplexSum<T> sum;
        std::vector<Face> faces;  // by rank
        std::vector<int> simplex;
        i64 work = 0;
    };

    const Table<T> rays_;
    std::function<void(i64)> spend_;
    std::vector<std::unique_ptr<Worker>> workers_;
    std::atomic<i64> owed_{0};

    static void split(const std::shared_ptr<const Face>& face, std::vector<int> apexes, std::vector<Pyramid>& pile) {
        const int apex = face->apex();
        apexes.push_back(face->names[apex]);
        for (int i = 0; i < face->facets.height(); ++i)
            if (!holds(face->facets[i], apex)) pile.push_back({face, i, apexes});
    }

    void add_pyramid(Worker& own, const Face& above, int facet) {
        const std::size_t apexes = own.simplex.size();
        if (above.has_simplicial_facet(facet)) {
            above.append_names(above.facets[facet], own.simplex);
            const int index = own.sum.move_to(own.simplex);
            charge(own, i64(kSlowness<T>) * kSimplexCost + kPointCost * index);
            own.sum.add_points(index);
        } else {
            Face& base = own.faces[above.rank - 1];
            base.become_facet(above, facet);
            const int apex = base.apex();
            own.simplex.push_back(base.names[apex]);
            for (int i = 0; i < base.facets.height(); ++i)
                if (!holds(base.facets[i], apex)) add_pyramid(own, base, i);
        }
        own.simplex.resize(apexes);
    }

    void charge(Worker& own, i64 work) {
        own.work += work;
        if (owed_.fetch_add(work, std::memory_order_relaxed) + work > kInstalment && &own == workers_[0].get())
            spend_(owed_.exchange(0));
    }
};

}  // namespace lps
