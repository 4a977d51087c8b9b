// A decision diagram, one layer of states at a time. The plain twin is layers.py, which gives the contract.
//
// A row is a key, then a number of paths or a least gain, then for a sum the total gain. The numbers get as many limbs
// as the layer needs. Threads share the next layer, which is then split into shards by the hash of the key.
#pragma once

#include <deque>

#include "diagrams/batch.hpp"
#include "diagrams/paths.hpp"
#include "diagrams/states.hpp"
#include "tasks/tasks.hpp"

namespace lps::diagrams {

enum class Goal { kCount, kSum, kLeast, kPaths };

// Some rows of one shard.
struct Stretch {
    std::size_t shard, begin, end;
};

struct Front {
    std::size_t level, room;  // in words, for the layer after it
    int limbs;
    std::vector<std::vector<u64>> shards;
    std::vector<Stretch> pending;
};

class Sweep {
public:
    const int words;
    const Goal goal;
    std::atomic<i64> states{0}, edges{0};
    std::vector<Front> ends;
    Paths paths;

    Sweep(std::vector<Layer> layers, int key_words, Goal wanted, std::size_t room)
        : words(key_words), goal(wanted), layers_(std::move(layers)) {
        std::vector<u64> root(width(1));
        root[words] = goal != Goal::kLeast;
        fronts_.push_back({0, room, 1, {root}, {{0, 0, 1}}});
        if (goal == Goal::kPaths) paths.edges.resize(layers_.size());
    }

    bool is_done() const { return fronts_.empty(); }
    int width(int limbs) const { return words + (goal == Goal::kSum ? 2 * limbs : limbs); }

    double advance(double steps, int jobs) {
        double spent = 0;
        while (!is_done() && spent <= steps) {
            Front& front = fronts_.back();
            if (front.level == layers_.size()) {
                ends.push_back(std::move(front));
                fronts_.pop_back();
                continue;
            }
            if (next_.empty()) open_next(front, jobs);
            const double slice = std::min(steps - spent, double(front.room));  // it adds about a word for each step
            const auto step = [&](Stretch stretch, int thread, std::vector<Stretch>& pile) {
                return expand(front, stretch, thread, pile);
            };
            spent += run_tasks(front.pending, next_.size() > 1 ? jobs : 1, slice, step);
            std::size_t held = 0;
            for (const Shard& shard : next_) held += shard.states.words();
            if (goal == Goal::kPaths && held + 2 * edges + sizeof(Big) / 8 * states > front.room)
                throw std::overflow_error("the diagram is too large to keep");
            if (front.pending.empty() || held > front.room) close_next();
        }
        return spent;
    }

private:
    static constexpr std::size_t kWorthThreads = 1 << 13;  // states: fewer take less time than starting a thread
    static constexpr std::size_t kShardsPerThread = 4;     // so that a thread seldom waits for a lock
    static constexpr std::size_t kLongestStretch = 2048;   // states in a task, which takes some 100 microseconds
    static constexpr i64 kMostLanes = 1 << 16;             // and edges, if its states have very many
    static constexpr double kEdgeSteps = 12;               // nanoseconds to merge an edge; a gate takes about 1

    struct alignas(64) Shard {
        States states;
        std::mutex lock;

        Shard(int key_words, int weight_words) : states(key_words, weight_words) {}
    };

    std::vector<Layer> layers_;
    std::vector<Front> fronts_;  // all but the last were cut
    std::deque<Shard> next_;
    int limbs_ = 1;  // of the next layer

    const Symmetry& symmetry_before(std::size_t level) const {
        static const Symmetry none;
        return level < layers_.size() ? layers_[level].symmetry : none;
    }

    void open_next(const Front& front, int jobs) {
        const int size = width(front.limbs);
        std::size_t rows = 0;
        u64 top = 1;
        for (const Stretch& stretch : front.pending) {
            rows += stretch.end - stretch.begin;
            for (std::size_t row = stretch.begin; row < stretch.end; ++row) {
                const u64* weight = front.shards[stretch.shard].data() + row * size + words;
                top |= weight[front.limbs - 1] | weight[size - words - 1];
            }
        }
        const Layer& layer = layers_[front.level];
        const i64 values = layer.values.high - layer.values.low + 1;
        const u64 most_values = layer.symmetry.alike.empty() ? std::min(values, Batch::kMostValues) : values;
        const auto length = [](u64 number) { return 64 - __builtin_clzll(number); };
        const int bits = length(top) + length(rows) + length(most_values) + 64 * (goal == Goal::kSum);
        limbs_ = goal == Goal::kLeast ? 1 : front.limbs - 1 + (bits + 63) / 64;
        const std::size_t shards =
            jobs > 1 && rows >= kWorthThreads && goal != Goal::kPaths ? kShardsPerThread * jobs : 1;
        for (std::size_t i = 0; i < shards; ++i)
            next_.emplace_back(words, width(limbs_) - words).states.reserve(std::min(rows, front.room / 8) / shards);
    }

    void close_next() {
        const Front& source = fronts_.back();
        const bool is_cut = !source.pending.empty();
        Front front{
            source.level + 1, is_cut ? std::max(source.room / 2, kLongestStretch) : source.room, limbs_, {}, {}};
        for (Shard& shard : next_) {
            states += shard.states.size();
            if (shard.states.size()) front.pending.push_back({front.shards.size(), 0, shard.states.size()});
            front.shards.push_back(std::move(shard.states.rows));
        }
        next_.clear();
        if (!is_cut) fronts_.pop_back();
        if (front.pending.empty()) return;
        trim(front);
        fronts_.push_back(std::move(front));
    }

    // Drops the leading limbs that are 0 in every number.
    void trim(Front& front) const {
        const int size = width(front.limbs);
        int needed = 1;
        for (const std::vector<u64>& rows : front.shards)
            for (std::size_t start = 0; start < rows.size() && needed < front.limbs; start += size)
                for (int limb = needed; limb < front.limbs; ++limb)
                    if (rows[start + words + limb] || rows[start + size - front.limbs + limb]) needed = limb + 1;
        if (needed == front.limbs) return;
        for (std::vector<u64>& rows : front.shards) {
            std::size_t end = 0;
            for (std::size_t start = 0; start < rows.size(); start += size) {
                for (int i = 0; i < words + needed; ++i) rows[end++] = rows[start + i];
                for (int i = 0; i < needed && goal == Goal::kSum; ++i)
                    rows[end++] = rows[start + size - front.limbs + i];
            }
            rows.resize(end);
        }
        front.limbs = needed;
    }

    // Follows the edges of the first states of a stretch, puts the others back on the pile, and returns the steps.
    double expand(const Front& front, Stretch stretch, int thread, std::vector<Stretch>& pile) {
        while (stretch.end - stretch.begin > kLongestStretch) {
            const std::size_t middle = (stretch.begin + stretch.end) / 2;
            pile.push_back({stretch.shard, middle, std::exchange(stretch.end, middle)});
        }
        const Layer& layer = layers_[front.level];
        Batch batch(layer);
        Sorter chooser(layer.symmetry, words), sorter(symmetry_before(front.level + 1), words);
        i64 lanes = 0, sorting = 0;
        for (; stretch.begin < stretch.end && lanes < kMostLanes; ++stretch.begin) {
            const u64* state = front.shards[stretch.shard].data() + stretch.begin * width(front.limbs);
            const auto take = [&](i64 value, u64 times) {
                batch.sources[batch.size] = state;
                batch.times[batch.size] = times;
                batch.values()[batch.size] = value;
                if (++batch.size == Batch::kLanes) sorting += merge(front, batch, sorter, thread);
            };
            const Span values = batch.allowed(state);
            if (layer.symmetry.alike.empty()) {
                for (i64 value = values.low; value <= values.high; ++value) take(value, 1);
                lanes += std::max<i64>(values.high - values.low + 1, 1);
            } else {
                chooser.choices(state, values, Batch::kMostValues, [&](i64 value, u64 times) {
                    take(value, times);
                    ++lanes;
                });
            }
        }
        sorting += merge(front, batch, sorter, thread);
        if (stretch.begin < stretch.end) pile.push_back(stretch);
        const double steps =
            sorting + double(lanes) * (kEdgeSteps + 2 * width(limbs_) + layer.loads.size() + layer.gates.size());
        poll(i64(steps));
        return steps;
    }

    // Runs a batch, and adds its edges to the next layer. Returns the steps of sorting their states.
    i64 merge(const Front& front, Batch& batch, Sorter& sorter, int thread) {
        int alive[Batch::kLanes], own[Batch::kLanes];
        u64 hashes[Batch::kLanes];
        const int number = batch.run(alive);
        const int gain = layers_[front.level].gain;
        batch.size = 0;
        edges += number;
        const i64 sorting = sorter.sort(batch.keys.data(), number);
        for (int i = 0; i < number; ++i) hashes[i] = next_[0].states.hash(&batch.keys[i * words]);
        for (std::size_t turn = 0; turn < next_.size(); ++turn) {
            const std::size_t index = (turn + kShardsPerThread * thread) % next_.size();
            int size = 0;
            for (int i = 0; i < number; ++i) {
                own[size] = i;
                size += (hashes[i] >> 32) * next_.size() >> 32 == index;
            }
            const std::lock_guard lock(next_[index].lock);
            States& table = next_[index].states;
            for (int k = 0; k < size; ++k) table.prefetch(hashes[own[k]]);
            for (int k = 0; k < size; ++k) {
                const int lane = alive[own[k]];
                const std::size_t known = table.size();
                const std::size_t place = table.place_of(&batch.keys[own[k] * words], hashes[own[k]]);
                const u64* source = batch.sources[lane];
                const u64 gained = gain < 0 ? 0 : batch.column(gain)[lane];
                if (batch.times[lane] == 1)
                    combine(table.weight(place), place == known, source + words, front.limbs, gained);
                else
                    add_times(table.weight(place), limbs_, source + words, front.limbs, batch.times[lane]);
                if (goal != Goal::kPaths) continue;
                const std::size_t from = (source - front.shards[0].data()) / width(front.limbs);
                paths.edges[front.level].push_back({std::uint32_t(from), std::uint32_t(place), batch.values()[lane]});
            }
        }
        return sorting;
    }

    static void add_times(u64* total, int size, const u64* number, int limbs, u64 times) {
        const u64 carry = limbs::add_multiple(total, number, limbs, times);
        if (size > limbs) limbs::add(total + limbs, total + limbs, size - limbs, &carry, 1);
    }

    void combine(u64* weight, bool is_new, const u64* source, int limbs, u64 gain) const {
        if (goal == Goal::kLeast) {
            *weight = is_new ? *source + gain : std::min(*weight, *source + gain);
        } else if (limbs_ == 1) {
            *weight += *source;
        } else {
            limbs::add(weight, weight, limbs_, source, limbs);
        }
        if (goal != Goal::kSum) return;
        u64* total = weight + limbs_;
        limbs::add(total, total, limbs_, source + limbs, limbs);
        add_times(total, limbs_, source, limbs, gain);
    }
};

}  // namespace lps::diagrams
