// The numbers of faces of a pointed cone. The plain twin is face_counts.py.
//
// The walk goes depth first and stores no face (Kliem and Stump). Once all faces of a facet are counted, the facet is
// put on a list, and whatever lies in a face of that list is passed over.
#pragma once

#include "faces/incidence.hpp"
#include "tasks/tasks.hpp"

namespace lps {

class FaceWalk {
public:
    std::vector<i64> counts;  // by rank

    FaceWalk(const BitRows& facets, int rank) : counts(rank + 1), facets_(facets), levels_(rank + 1) {}

    // Counts the faces of one facet of the cone that lie in no earlier facet. Returns the work, in nanoseconds.
    double count_new_faces(int facet) {
        work_ = 0;
        done_.clear();
        for (int i = 0; i < facet; ++i) done_.push_back(facets_[i]);
        visit(facets_, facet, int(counts.size()) - 2);
        return work_;
    }

private:
    struct Level {
        BitRows ridges, faces;
        std::vector<Sized> chosen;
    };

    const BitRows& facets_;
    std::vector<Level> levels_;
    std::vector<const u64*> done_;
    double work_ = 0;

    // Visits one of the new facets of a face. Its own new facets are intersections with the later ones.
    void visit(const BitRows& siblings, int position, int rank) {
        ++counts[rank];
        const int words = siblings.words(), later = siblings.height() - position - 1;
        if (!later || !rank) return;
        Level& level = levels_[rank];
        const u64* const own = siblings[position];
        level.ridges.reset(later, words);
        level.chosen.clear();
        for (int i = 0; i < later; ++i) {
            u64* const ridge = level.ridges[i];
            std::transform(own, own + words, siblings[position + 1 + i], ridge, std::bit_and<u64>());
            const int size = member_count(ridge, words);
            const auto covers = [&](const u64* face) { return is_subset(ridge, face, words); };
            if (size >= rank - 1 && std::none_of(done_.rbegin(), done_.rend(), covers))
                level.chosen.push_back({i, size});
        }
        const i64 work = i64(later) * (words + i64(done_.size()));
        poll(work);
        work_ += double(work);
        keep_maximal(level.ridges, level.chosen);
        level.faces.reset(int(level.chosen.size()), words);
        for (int i = 0; i < level.faces.height(); ++i)
            std::copy_n(level.ridges[level.chosen[i].row], words, level.faces[i]);
        const std::size_t kept = done_.size();
        for (int i = 0; i < level.faces.height(); ++i) {
            visit(level.faces, i, rank - 1);
            done_.push_back(level.faces[i]);
        }
        done_.resize(kept);
    }
};

// For each rank from 0 on, the number of faces of a pointed cone of full dimension.
inline std::vector<Word> face_counts(const Table<Big>& rays, const Table<Big>& facets, int jobs) {
    const BitRows sets = zero_sets(facets, rays);
    std::vector<FaceWalk> walks(jobs, FaceWalk(sets, rays.width()));
    std::vector<int> pile(sets.height());
    std::iota(pile.begin(), pile.end(), 0);
    run_tasks(pile, jobs, HUGE_VAL,
              [&](int facet, int thread, std::vector<int>&) { return walks[thread].count_new_faces(facet); });
    std::vector<Word> counts(rays.width() + 1, Word(0));
    counts.back() = 1;
    for (const FaceWalk& walk : walks)
        for (std::size_t rank = 0; rank < counts.size(); ++rank) counts[rank] += walk.counts[rank];
    return counts;
}

}  // namespace lps
