// Finds, among many sets, those that have enough in common with another (a bit pattern tree, by Terzer and Stelling).
#pragma once

#include <numeric>

#include "numbers/bit_rows.hpp"

namespace lps {

// Each node holds the union of the sets below it. One that has too little in common is passed over whole.
class SetTree {
public:
    static constexpr int kWorthSets = 256;    // fewer are scanned as quickly
    static constexpr int kWorthQueries = 64;  // building takes about as long as so many scans

    // A copy of the sets, of which only the first words are in use.
    SetTree(const BitRows& sets, int words) : sets_(sets.height(), words), unions_(0, words), rows_(sets.height()) {
        std::iota(rows_.begin(), rows_.end(), 0);
        std::vector<int> tally(64 * words);
        std::vector<int> open;  // nodes whose second child is still to come
        for (int begin = 0, end = sets.height(); begin < sets.height();) {
            const int middle = split(sets, begin, end, tally);
            nodes_.push_back({begin, end, int(nodes_.size()) + 1});
            if (middle < end) {
                open.push_back(int(nodes_.size()) - 1);
                end = middle;
                continue;
            }
            for (; !open.empty() && nodes_[open.back()].end == end; open.pop_back())
                nodes_[open.back()].after = int(nodes_.size());
            begin = end;
            if (!open.empty()) end = nodes_[open.back()].end;
        }
        for (int i = 0; i < sets.height(); ++i) std::copy_n(sets[rows_[i]], words, sets_[i]);
        fill_unions();
    }

    // Appends, in no particular order, the rows that share `enough` members with a set. Returns the work done.
    i64 gather(const u64* set, int enough, std::vector<int>& found) const {
        const int words = sets_.words(), count = int(nodes_.size());
        i64 work = 0;
        for (int index = 0; index < count; work += words) {
            const Node& node = nodes_[index];
            if (common_count(set, unions_[index], words) < enough) {
                index = node.after;
                continue;
            }
            if (node.after > ++index) continue;
            for (int i = node.begin; i < node.end; ++i)
                if (common_count(set, sets_[i], words) >= enough) found.push_back(rows_[i]);
            work += words * (node.end - node.begin);
        }
        return 2 * work;
    }

private:
    static constexpr int kLeaf = 12;    // sets
    static constexpr int kSample = 24;  // sets by which a split is chosen

    // The nodes are in preorder. `after` is the first that is not below this one.
    struct Node {
        int begin, end, after;
    };

    BitRows sets_, unions_;
    std::vector<int> rows_;
    std::vector<Node> nodes_;

    // Parts some sets by a member that about half of them hold. Gives `end` for a leaf.
    int split(const BitRows& sets, int begin, int end, std::vector<int>& tally) {
        if (end - begin <= kLeaf) return end;
        const int words = sets_.words(), taken = std::min(kSample, end - begin), stride = (end - begin) / taken;
        const auto for_sample = [&](auto visit) {
            for (int i = 0; i < taken; ++i) for_each_member(sets[rows_[begin + i * stride]], words, visit);
        };
        int best = 0, balance = 0;
        for_sample([&](int member) { ++tally[member]; });
        for_sample([&](int member) {
            const int smaller = std::min(tally[member], taken - tally[member]);
            tally[member] = 0;
            if (smaller <= balance) return;
            best = member;
            balance = smaller;
        });
        if (!balance) return end;
        const auto holds_best = [&](int row) { return holds(sets[row], best); };
        return int(std::partition(rows_.begin() + begin, rows_.begin() + end, holds_best) - rows_.begin());
    }

    void fill_unions() {
        const int words = sets_.words();
        unions_.resize(int(nodes_.size()));
        for (int index = int(nodes_.size()) - 1; index >= 0; --index) {
            const Node& node = nodes_[index];
            const auto take = [&](const u64* set) {
                for (int w = 0; w < words; ++w) unions_[index][w] |= set[w];
            };
            if (node.after == index + 1) {
                for (int i = node.begin; i < node.end; ++i) take(sets_[i]);
            } else {
                take(unions_[index + 1]);
                take(unions_[nodes_[index + 1].after]);
            }
        }
    }
};

}  // namespace lps
