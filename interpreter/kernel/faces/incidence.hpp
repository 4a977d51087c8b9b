// Faces as the sets of rays that they hold. The plain twin is incidence.py.
#pragma once

#include <memory>

#include "numbers/set_tree.hpp"
#include "numbers/table.hpp"
#include "tasks/polling.hpp"

namespace lps {

// Calls run(T()) in machine words, and again in long integers after an overflow.
template <class Run>
auto in_words_if_possible(Run run) {
    try {
        return run(Word());
    } catch (const Overflow&) {
        return run(Big());
    }
}

// The values of a row on some vectors, which are given as columns.
template <class T>
void write_values(const T* row, const Table<T>& columns, T* values) {
    const int count = columns.width();
    poll(i64(count) * columns.height());
    std::fill_n(values, count, T(0));
    for (int j = 0; j < columns.height(); ++j) {
        const T factor = row[j];
        if (!factor) continue;
        for (int k = 0; k < count; ++k) values[k] += factor * columns[j][k];
    }
}

// For each row, its values on the others, divided by their common factor.
template <class T>
Table<T> primitive_values(const Table<T>& rows, const Table<T>& others) {
    const Table<T> columns = others.transposed();
    Table<T> values(rows.height(), others.height());
    for (int i = 0; i < rows.height(); ++i) {
        write_values(rows[i], columns, values[i]);
        make_primitive(values[i], others.height());
    }
    return values;
}

// For each row, the others on which it vanishes.
inline BitRows zero_sets(const Table<Big>& rows, const Table<Big>& others) {
    return in_words_if_possible([&](auto zero) {
        using T = decltype(zero);
        const Table<T> left(rows), columns = Table<T>(others).transposed();
        BitRows sets(rows.height(), words_for(others.height()));
        std::vector<T> values(others.height());
        for (int i = 0; i < left.height(); ++i) {
            write_values(left[i], columns, values.data());
            for (int k = 0; k < others.height(); ++k)
                if (!values[k]) include(sets[i], k);
        }
        return sets;
    });
}

// A set, by its row in some table, and its size.
struct Sized {
    int row, size;
};

// Keeps the sets that lie in no other, and of equal ones the first. They stay in the order of their rows.
inline void keep_maximal(const BitRows& sets, std::vector<Sized>& chosen) {
    const auto is_larger = [](Sized a, Sized b) { return a.size != b.size ? a.size > b.size : a.row < b.row; };
    std::sort(chosen.begin(), chosen.end(), is_larger);
    const int words = sets.words();
    auto end = chosen.begin();
    for (const Sized candidate : chosen) {
        const u64* const set = sets[candidate.row];
        if (std::none_of(chosen.begin(), end, [&](Sized kept) { return is_subset(set, sets[kept.row], words); }))
            *end++ = candidate;
        poll(end - chosen.begin());
    }
    chosen.erase(end, chosen.end());
    std::sort(chosen.begin(), chosen.end(), [](Sized a, Sized b) { return a.row < b.row; });
}

// The positions of the facets among valid inequalities, given vectors that generate a cone of a rank; or the dual of
// that.
inline std::vector<int> extreme_rows(const Table<Big>& rows, const Table<Big>& others, int rank) {
    const BitRows sets = zero_sets(rows, others);
    std::vector<int> sizes, chosen, larger;
    for (int i = 0; i < sets.height(); ++i) sizes.push_back(member_count(sets[i], sets.words()));
    const SetTree tree(sets, sets.words());
    for (int i = 0; i < sets.height(); ++i) {
        if (sizes[i] < rank - 1 || sizes[i] == others.height()) continue;
        larger.clear();
        poll(tree.gather(sets[i], sizes[i], larger));
        const auto is_better = [&](int j) { return sizes[j] < others.height() && (sizes[j] > sizes[i] || j < i); };
        if (std::none_of(larger.begin(), larger.end(), is_better)) chosen.push_back(i);
    }
    return chosen;
}

// A face of a pointed cone. Its sets hold positions in `names`, which is shortened when that saves words.
class Face {
public:
    int rank = 0;
    std::vector<int> names;    // rays of the whole cone, increasing
    std::vector<u64> rays;     // its own
    BitRows facets;            // its own
    std::vector<int> sources;  // for each facet, the facet of the face above that cuts it out

    Face() = default;

    // A pointed cone of full dimension.
    Face(const Table<Big>& all_rays, const Table<Big>& all_facets)
        : rank(all_rays.width()), names(all_rays.height()), facets(zero_sets(all_facets, all_rays)) {
        std::iota(names.begin(), names.end(), 0);
        take_all_names();
        build_index();
    }

    int words() const { return facets.words(); }
    bool is_simplicial() const { return member_count(rays.data(), words()) == rank; }
    bool has_simplicial_facet(int facet) const { return member_count(facets[facet], words()) == rank - 1; }

    // Appends the rays of the whole cone that a set stands for.
    void append_names(const u64* set, std::vector<int>& list) const {
        for_each_member(set, words(), [&](int position) { list.push_back(names[position]); });
    }

    // Becomes a facet of another face. The facets of that are its largest intersections with the others.
    void become_facet(const Face& above, int facet) {
        const int size = above.words();
        const u64* const own = above.facets[facet];
        rank = above.rank - 1;
        above.gather_facets(own, rank - 1, cutters_);
        chosen_.clear();
        ridges_.reset(int(cutters_.size()), size);
        for (int i = 0; i < ridges_.height(); ++i) {
            std::transform(own, own + size, above.facets[cutters_[i]], ridges_[i], std::bit_and<u64>());
            if (cutters_[i] != facet) chosen_.push_back({i, member_count(ridges_[i], size)});
        }
        keep_maximal(ridges_, chosen_);
        sources.clear();
        for (const Sized ridge : chosen_) sources.push_back(cutters_[ridge.row]);
        if (words_for(member_count(own, size)) < size)
            take_renamed(above, own);
        else
            take_as_named(above, own);
        build_index();
    }

    // The position of the first ray that lies on the most facets. The rays of a word are counted together, in binary.
    int apex() const {
        int best = 0, most = -1;
        const int digits = int(bit_length(Word(facets.height())));
        for (int w = 0; w < words(); ++w) {
            u64 planes[32];
            std::fill_n(planes, digits, 0);
            for (int i = 0; i < facets.height(); ++i) {
                u64 carry = facets[i][w];
                for (u64* plane = planes; carry; ++plane) carry &= std::exchange(*plane, *plane ^ carry);
            }
            u64 leaders = rays[w];
            int count = 0;
            for (int digit = digits - 1; digit >= 0; --digit) {
                if (!(leaders & planes[digit])) continue;
                leaders &= planes[digit];
                count |= 1 << digit;
            }
            if (!leaders || count <= most) continue;
            best = 64 * w + __builtin_ctzll(leaders);
            most = count;
        }
        return best;
    }

private:
    std::shared_ptr<const SetTree> index_;  // of the facets, if they are many
    BitRows ridges_;                        // these are scratch space
    std::vector<Sized> chosen_;
    std::vector<int> cutters_, renamed_;

    void build_index() {
        index_ = facets.height() < 2 * SetTree::kWorthSets ? nullptr : std::make_shared<SetTree>(facets, words());
    }

    // The facets that share enough rays with a set, increasing.
    void gather_facets(const u64* set, int enough, std::vector<int>& found) const {
        found.clear();
        poll(i64(words()) * facets.height());
        if (index_) {
            index_->gather(set, enough, found);
            return std::sort(found.begin(), found.end());
        }
        for (int i = 0, size = words(); i < facets.height(); ++i)
            if (common_count(set, facets[i], size) >= enough) found.push_back(i);
    }

    void take_as_named(const Face& above, const u64* own) {
        names = above.names;
        rays.assign(own, own + above.words());
        facets.reset(int(chosen_.size()), above.words());
        for (int i = 0; i < facets.height(); ++i) std::copy_n(ridges_[chosen_[i].row], words(), facets[i]);
    }

    void take_all_names() {
        rays.assign(words(), 0);
        for (int i = 0; i < int(names.size()); ++i) include(rays.data(), i);
    }

    void take_renamed(const Face& above, const u64* own) {
        names.clear();
        renamed_.resize(above.names.size());
        for_each_member(own, above.words(), [&](int position) {
            renamed_[position] = int(names.size());
            names.push_back(above.names[position]);
        });
        facets.reset(int(chosen_.size()), words_for(int(names.size())));
        for (int i = 0; i < facets.height(); ++i)
            for_each_member(ridges_[chosen_[i].row], above.words(),
                            [&](int old) { include(facets[i], renamed_[old]); });
        take_all_names();
    }
};

}  // namespace lps
