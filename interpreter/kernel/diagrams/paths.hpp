// A decision diagram that is kept whole, with the number of paths below each state. The plain twin is in layers.py.
#pragma once

#include <vector>

#include "numbers/big.hpp"
#include "tasks/polling.hpp"

namespace lps::diagrams {

class Paths {
public:
    struct Edge {
        std::uint32_t source, target;
        i64 value;
    };

    // For each layer, sorted by their source and then by their value.
    std::vector<std::vector<Edge>> edges;

    // The paths through the first layers that go on to an end. All states after the last layer are ends.
    Big count(std::size_t depth) {
        depth_ = depth;
        below_.assign(edges.size(), {});
        for (std::size_t level = edges.size(); level--;) {
            below_[level].resize(edges[level].empty() ? 0 : edges[level].back().source + 1);
            for (const Edge& edge : edges[level]) {
                poll(10);
                Big& paths = below_[level][edge.source];
                if (level < depth || !paths) paths += paths_from(level + 1, edge.target);
            }
        }
        return paths_from(0, 0);
    }

    // Calls take(values) for some of the paths that were counted, in lexicographic order.
    template <class Take>
    void list(Big skipped, i64 number, Take take) const {
        std::vector<i64> values(depth_);
        for (; number > 0 && skipped < paths_from(0, 0); --number) {
            poll(100 * i64(edges.size()));
            Big index = skipped;
            std::uint32_t state = 0;
            for (std::size_t level = 0; level < depth_; ++level) {
                const auto is_before = [&](const Edge& edge) { return edge.source < state; };
                auto edge = std::partition_point(edges[level].begin(), edges[level].end(), is_before);
                for (; index >= paths_from(level + 1, edge->target); ++edge)
                    index -= paths_from(level + 1, edge->target);
                values[level] = edge->value;
                state = edge->target;
            }
            take(values);
            skipped += 1;
        }
    }

private:
    std::size_t depth_ = 0;
    std::vector<std::vector<Big>> below_;
    const Big none_ = 0, one_ = 1;

    const Big& paths_from(std::size_t level, std::size_t state) const {
        if (level == edges.size()) return one_;
        return state < below_[level].size() ? below_[level][state] : none_;
    }
};

}  // namespace lps::diagrams
