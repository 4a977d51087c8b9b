// The points that are no sum of others, among distinct non-zero points that generate all lattice points of a cone.
#pragma once

#include "completion/bits.hpp"
#include "completion/short_rows.hpp"
#include "hilbert/facets.hpp"
#include "tasks/tasks.hpp"

namespace lps {

// Some points, numbered from 0, by their heights over one facet.
template <class T>
class Heights {
public:
    explicit Heights(std::vector<std::pair<T, int>> heights) : sorted_(std::move(heights)) {
        std::sort(sorted_.begin(), sorted_.end());
        const int count = int(sorted_.size());
        stride_ = std::max(kLeastStride, count / kMostRows);
        Bits lowest(words_in_blocks(count));
        for (int k = 0; k < count; ++k) {
            set_bit(lowest, sorted_[k].second);
            if ((k + 1) % stride_ == 0 || k + 1 == count) rows_.push_back(lowest);
        }
    }

    // Takes out of a subset most of the points above a height, and at least the given one.
    void remove_above(const T& height, int given, Bits& subset) const {
        const auto is_below = [](const T& bound, const auto& entry) { return bound < entry.first; };
        const int first = int(std::upper_bound(sorted_.begin(), sorted_.end(), height, is_below) - sorted_.begin());
        const Bits& row = rows_[first / stride_];
        for (std::size_t word = given / 64, words = subset.size(); word < words; ++word) subset[word] &= row[word];
        if (!has_bit(subset, given)) return;
        for (int k = first; k < std::min(int(sorted_.size()), (first / stride_ + 1) * stride_); ++k)
            if (sorted_[k].second < 64 * int(subset.size())) clear_bit(subset, sorted_[k].second);
    }

private:
    static constexpr int kMostRows = 128;  // which then take as much memory as the sorted list
    static constexpr int kLeastStride = 4;

    std::vector<std::pair<T, int>> sorted_;
    int stride_;
    std::vector<Bits> rows_;  // row k has the lowest (k + 1) * stride_ points
};

// x is a sum if x - y is in the cone for a y of at most half its degree. So all points of less than twice the least
// degree that is left can be judged at the same time. If a facet refuses x - y, all y that are higher over it than x
// are struck out at once, and a few facets leave none.
template <class T>
class Sieve {
public:
    // The grading is positive on the cone.
    Sieve(const Table<T>& points, const Table<T>& facets, const T* grading, int jobs)
        : points_(points), rows_(facets), facets_(facets), jobs_(jobs), scratches_(jobs), reducers_(0, size()) {
        for (int i = 0; i < points.height(); ++i) order_.emplace_back(dot(points[i], grading, size()), i);
        std::sort(order_.begin(), order_.end());
    }

    // The positions of the irreducible points.
    std::vector<int> run() {
        const int count = int(order_.size());
        std::vector<char> is_sum(count);
        for (int begin = 0, end = 0; begin < count; begin = end) {
            const T beyond = order_[begin].first + order_[begin].first;
            while (end < count && order_[end].first < beyond) ++end;
            add_reducers(order_[end - 1].first);
            std::vector<int> starts;
            for (int start = begin; start < end && !doubled_.empty(); start += kChunk) starts.push_back(start);
            run_tasks(starts, jobs_, HUGE_VAL, [&](int start, int thread, std::vector<int>&) {
                for (int k = start; k < std::min(start + kChunk, end); ++k)
                    is_sum[k] = has_reducer(order_[k], scratches_[thread]);
                poll(kChunkWork);
                return double(kChunkWork);
            });
            for (int k = begin; k < end; ++k)
                if (!is_sum[k]) kept_.push_back(k);
        }
        for (int& k : kept_) k = order_[k].second;
        return std::move(kept_);
    }

private:
    static constexpr int kChunk = 64;                 // points that are one task for a thread
    static constexpr int kChunkWork = 1000 * kChunk;  // in about nanoseconds

    struct alignas(128) Scratch {
        typename Facets<T>::Scratch test;
        Bits untried;
    };
    // Made by the first thread that needs it.
    struct LazyHeights {
        std::mutex mutex;
        std::unique_ptr<Heights<T>> heights;
        std::atomic<bool> is_made{false};
    };

    const Table<T>& points_;
    const Table<T>& rows_;
    Facets<T> facets_;
    int jobs_;
    std::vector<Scratch> scratches_;
    std::vector<std::pair<T, int>> order_;  // degrees and positions, ascending
    std::vector<int> kept_;                 // as places in the order; the first are the reducers
    Table<T> reducers_;
    Bits all_;
    std::vector<T> doubled_;  // the degrees of the reducers
    std::unique_ptr<LazyHeights[]> by_facet_;

    int size() const { return points_.width(); }

    void add_reducers(const T& greatest_degree) {
        const int known = reducers_.height();
        for (int k = known; k < int(kept_.size()); ++k) {
            const auto& [degree, position] = order_[kept_[k]];
            if (degree + degree > greatest_degree) break;
            reducers_.append(points_[position]);
            append_bit(all_, k);
            doubled_.push_back(degree + degree);
        }
        if (reducers_.height() > known) by_facet_ = std::make_unique<LazyHeights[]>(rows_.height());
    }

    const Heights<T>& heights_over(int facet) const {
        LazyHeights& own = by_facet_[facet];
        if (own.is_made) return *own.heights;
        poll(i64(size()) * reducers_.height());
        const std::lock_guard lock(own.mutex);
        if (!own.is_made) {
            std::vector<std::pair<T, int>> heights;
            for (int k = 0; k < reducers_.height(); ++k)
                heights.emplace_back(dot(reducers_[k], rows_[facet], size()), k);
            own.heights = std::make_unique<Heights<T>>(std::move(heights));
            own.is_made = true;
        }
        return *own.heights;
    }

    bool has_reducer(const std::pair<T, int>& entry, Scratch& own) const {
        const T* const point = points_[entry.second];
        const int end = int(std::upper_bound(doubled_.begin(), doubled_.end(), entry.first) - doubled_.begin());
        copy_bits_below(own.untried, all_, end);
        for (int k = 0; (k = first_bit(own.untried, k)) >= 0;) {
            const int facet = facets_.refusing_difference(point, reducers_[k], own.test);
            if (facet < 0) return true;
            heights_over(facet).remove_above(dot(point, rows_[facet], size()), k, own.untried);
        }
        return false;
    }
};

// The same for N^width and a few thousand rows below 2^14, where an index would cost more than it saves.
inline std::vector<int> irreducible_among_few(const Table<Short>& values) {
    const int width = values.width();
    std::vector<u64> order;  // the degree above the position
    for (int i = 0; i < values.height(); ++i) {
        u64 degree = 0;
        for (int j = 0; j < width; ++j) degree += values[i][j].raw;
        order.push_back(degree << 32 | u64(i));
    }
    std::sort(order.begin(), order.end());
    std::vector<int> kept;
    std::vector<u64> degrees;
    Table<Short> reducers(0, width);
    for (u64 entry : order) {
        const int i = int(std::uint32_t(entry));
        while (reducers.height() < int(kept.size()) && 2 * degrees[reducers.height()] <= entry >> 32)
            reducers.append(values[kept[reducers.height()]]);
        int k = 0;
        for (; k < reducers.height(); ++k) {
            Pack differences{};
            for (int j = 0; j < width; j += kPackSize) differences |= load(values[i] + j) - load(reducers[k] + j);
            if (!any_negative(differences)) break;
        }
        if (k < reducers.height()) continue;
        poll(k);
        kept.push_back(i);
        degrees.push_back(entry >> 32);
    }
    return kept;
}

}  // namespace lps
