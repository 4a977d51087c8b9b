// The points that are no sum of others, among distinct non-zero points that generate a normal monoid.
#pragma once

#include "completion/short_index.hpp"
#include "tasks/tasks.hpp"

namespace lps {

// The positions of those points. write_values(i, row) gives the values of point i on the facets, which are of type K
// and add up to its degree. A sum has a term of at most half its degree, so all points of less than twice the least
// degree that is left can be judged at the same time.
template <class K, class D, class WriteValues>
std::vector<int> irreducible(const std::vector<D>& degrees, int facets, int jobs, WriteValues write_values) {
    constexpr int kChunk = 64;  // points that are one task for a thread
    struct alignas(128) Scratch {
        typename DivisorIndex<K>::Probe probe;
        std::vector<K> values;
    };
    std::vector<int> order(degrees.size()), kept;
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int i, int j) { return degrees[i] < degrees[j]; });
    std::vector<Scratch> scratches(jobs, Scratch{{}, std::vector<K>(padded<K>(facets), K(0))});
    std::vector<char> is_sum(order.size());
    DivisorIndex<K> reducers(facets);
    Bits all;
    std::vector<D> doubled;  // the degrees of the reducers
    for (int begin = 0, end = 0; begin < int(order.size()); begin = end) {
        const D beyond = degrees[order[begin]] + degrees[order[begin]];
        while (end < int(order.size()) && degrees[order[end]] < beyond) ++end;
        for (int k = int(doubled.size()); k < int(kept.size()); ++k) {
            if (degrees[kept[k]] + degrees[kept[k]] > degrees[order[end - 1]]) break;
            poll(facets);
            write_values(kept[k], scratches[0].values.data());
            reducers.add(scratches[0].values.data());
            append_bit(all, k);
            doubled.push_back(degrees[kept[k]] + degrees[kept[k]]);
        }
        std::vector<int> starts;
        for (int start = begin; start < end && !doubled.empty(); start += kChunk) starts.push_back(start);
        run_tasks(starts, jobs, HUGE_VAL, [&](int start, int thread, std::vector<int>&) {
            Scratch& own = scratches[thread];
            for (int k = start; k < std::min(start + kChunk, end); ++k) {
                const auto last = std::upper_bound(doubled.begin(), doubled.end(), degrees[order[k]]);
                write_values(order[k], own.values.data());
                is_sum[k] = reducers.first_divisor(own.values.data(), all, own.probe, int(last - doubled.begin())) >= 0;
            }
            poll(own.probe.effort);
            return double(std::exchange(own.probe.effort, 0));
        });
        for (int k = begin; k < end; ++k)
            if (!is_sum[k]) kept.push_back(order[k]);
    }
    return kept;
}

// The same for a few thousand rows of values below 2^14, where an index would cost more than it saves.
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

// Those of some points that are irreducible in the cone {x : facets.x >= 0}.
template <class T>
Table<T> irreducible_points(const Table<T>& points, const Table<T>& facets, int jobs) {
    const int size = points.width(), count = facets.height();
    std::vector<T> total(size, T(0)), degrees;
    for (int k = 0; k < count; ++k) add_rows(total.data(), total.data(), facets[k], size);
    for (int i = 0; i < points.height(); ++i) degrees.push_back(dot(points[i], total.data(), size));
    std::vector<int> kept;
    try {
        // No partial sum overflows if `bound` does not.
        Table<Short> columns(size, padded<Short>(count));
        std::vector<T> greatest(size, T(0));
        for (int k = 0; k < count; ++k)
            for (int j = 0; j < size; ++j) {
                columns[j][k] = convert<Short>(facets[k][j]);
                greatest[j] = std::max(greatest[j], abs(facets[k][j]));
            }
        kept = irreducible<Short>(degrees, count, jobs, [&](int i, Short* values) {
            Short bound = 0;
            std::fill_n(values, columns.width(), Short(0));
            for (int j = 0; j < size; ++j) {
                if (!points[i][j]) continue;
                const Short entry = convert<Short>(points[i][j]);
                bound += abs(entry) * convert<Short>(greatest[j]);
                for (int k = 0; k < count; k += kPackSize)
                    store(values + k, load(values + k) + entry.raw * load(columns[j] + k));
            }
        });
    } catch (const Overflow&) {
        kept = irreducible<T>(degrees, count, jobs, [&](int i, T* values) {
            for (int k = 0; k < count; ++k) values[k] = dot(points[i], facets[k], size);
        });
    }
    Table<T> basis(0, size);
    for (int i : kept) basis.append(points[i]);
    return basis;
}

}  // namespace lps
