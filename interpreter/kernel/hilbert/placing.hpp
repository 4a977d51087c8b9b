// A partial placing triangulation, a piece of work at a time. The plain twin, with the proof, is placing.py.
#pragma once

#include "hilbert/candidates.hpp"
#include "linear_programs/double_description.hpp"

namespace lps {

template <class T>
class Placing {
public:
    struct Simplex {
        T index;
        std::vector<int> rays;
    };

    Candidates<T> candidates;                 // from the simplicial cones of small index
    std::vector<std::vector<Simplex>> large;  // the others, by thread

    // The rays are placed in their order.
    Placing(const GradedCone& cone, i64 small_index)
        : candidates(cone), large(cone.jobs), rays_(cone.rays), small_index_(small_index), jobs_(cone.jobs), pile_(1) {
        pile_[0].waiting.resize(rays_.height());
        std::iota(pile_[0].waiting.rbegin(), pile_[0].waiting.rend(), 0);
    }

    bool is_finished() const { return pile_.empty(); }

    // Works until the allowance is passed, and returns the work. Both are in about nanoseconds.
    double advance(double allowance) {
        const auto step = [&](Pyramid& task, int thread, std::vector<Pyramid>& pile) {
            if (!task.hull && int(task.waiting.size()) == size()) return take_simplex(task.waiting, thread);
            return place_next(task, pile);
        };
        const double work = run_tasks(pile_, jobs_, allowance, step);
        candidates.thin_out();
        return work;
    }

private:
    // The facets of the cone over the rays that have been placed.
    struct Hull {
        Budget budget;
        DoubleDescription<T> dual;
        std::vector<int> placed;

        Hull(int size, int most_rays) : dual(size, most_rays, &budget) {}
    };
    struct Pyramid {
        std::vector<int> waiting;  // the last is placed first
        std::unique_ptr<Hull> hull;
    };

    static constexpr int kTaskWork = 1000;  // mostly to allocate

    Table<T> rays_;
    i64 small_index_;
    int jobs_;
    std::vector<Pyramid> pile_;

    int size() const { return rays_.width(); }

    double take_simplex(const std::vector<int>& chosen, int thread) {
        const Parallelepiped<T> cell(rays_, chosen);
        const double work = kTaskWork + kSlowness<T> * size() * size() * size();
        if (cell.index() <= T(small_index_)) return work + candidates.add_cone(cell, thread);
        large[thread].push_back({cell.index(), chosen});
        return work;
    }

    // Places the first independent rays, which make a simplicial cone.
    void start(Pyramid& task, std::vector<Pyramid>& pile) const {
        task.hull = std::make_unique<Hull>(size(), int(task.waiting.size()));
        const Table<T>& lines = task.hull->dual.lines;
        for (int k = int(task.waiting.size()) - 1; lines.height() > 0; --k) {
            if (k < 0) throw std::invalid_argument("the cone is not of full dimension");
            bool is_independent = false;
            for (int i = 0; i < lines.height() && !is_independent; ++i)
                is_independent = bool(dot(rays_[task.waiting[k]], lines[i], size()));
            if (!is_independent) continue;
            task.hull->dual.add(rays_[task.waiting[k]]);
            task.hull->placed.push_back(task.waiting[k]);
            task.waiting.erase(task.waiting.begin() + k);
        }
        pile.push_back({task.hull->placed, nullptr});
    }

    double place_next(Pyramid& task, std::vector<Pyramid>& pile) const {
        std::vector<Pyramid> parts;
        if (!task.hull) start(task, parts);
        Hull& hull = *task.hull;
        const int apex = task.waiting.back();
        task.waiting.pop_back();
        for (int facet = 0; facet < hull.dual.rays.height(); ++facet) {
            if (dot(rays_[apex], hull.dual.rays[facet], size()) >= T(-1)) continue;
            std::vector<int>& corners = parts.emplace_back().waiting;
            for (int k = int(hull.placed.size()) - 1; k >= 0; --k)
                if (hull.dual.is_tight(facet, k)) corners.push_back(hull.placed[k]);
            corners.push_back(apex);
        }
        hull.budget.spend(kTaskWork + i64(kSlowness<T>) * size() * hull.dual.rays.height());
        if (!task.waiting.empty() && hull.dual.add(rays_[apex])) hull.placed.push_back(apex);
        const double work = double(Budget().steps - std::exchange(hull.budget, Budget()).steps);
        if (!task.waiting.empty()) pile.push_back(std::move(task));  // below its parts, so that the pile stays small
        std::move(parts.begin(), parts.end(), std::back_inserter(pile));
        return work;
    }
};

}  // namespace lps
