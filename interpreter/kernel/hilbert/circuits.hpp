// The circuits of a lattice, one coordinate after another. The plain twin is circuits.py.
//
// Given the circuits of the projection to some coordinates, those with one more arise from the pairs u, -v that span an
// edge of an orthant and have opposite signs in the new coordinate. Only one of each two opposite vectors is held.
#pragma once

#include "completion/short_index.hpp"
#include "completion/slices.hpp"
#include "numbers/bit_rows.hpp"
#include "numbers/row_set.hpp"

namespace lps {

template <class T>
class Circuits {
public:
    // Each row is a vector of `size` entries and its coefficients on a basis, which have no common factor. Some columns
    // are zero in all rows but one, and each row has such a column.
    Circuits(Table<T> rows, int size, i64 most, Meter& meter)
        : vectors_(std::move(rows)), rank_(vectors_.height()), waiting_(size), most_(most), meter_(meter) {
        std::iota(waiting_.begin(), waiting_.end(), 0);
    }

    Table<T> run() {
        Progress progress("circuits");
        while (!waiting_.empty()) {
            const int column = take_sparsest();
            combine(column);
            lifted_.push_back(column);
            progress.done = vectors_.height();
        }
        for (int i = 0, count = vectors_.height(); i < count; ++i) {
            T* const opposite = vectors_.append();
            subtract_rows(opposite, opposite, vectors_[i], vectors_.width());
        }
        return std::move(vectors_);
    }

private:
    struct Scratch {
        DivisorIndex<Short>::Probe probe;
        std::vector<Short> face;
        Bits thirds;
    };

    Table<T> vectors_;
    int rank_;
    std::vector<int> waiting_, lifted_;
    i64 most_;
    Meter& meter_;

    int take_sparsest() {
        std::vector<int> counts(vectors_.width());
        for (int i = 0; i < vectors_.height(); ++i)
            for (int j : waiting_) counts[j] += bool(vectors_[i][j]);
        const auto is_sparser = [&](int j, int k) { return counts[j] < counts[k]; };
        const auto best = std::min_element(waiting_.begin(), waiting_.end(), is_sparser);
        const int column = *best;
        waiting_.erase(best);
        return column;
    }

    // Marks where a vector, or its opposite, is positive and negative.
    void mark_signs(int i, int factor, std::vector<Short>& marks) const {
        for (std::size_t k = 0; k < lifted_.size(); ++k)
            if (const int side = factor * sign(vectors_[i][lifted_[k]])) marks[2 * k + (side < 0)] = 1;
    }

    void combine(int column) {
        const int count = vectors_.height(), size = int(lifted_.size()), words = words_for(size);
        std::vector<int> crossing;
        for (int i = 0; i < count; ++i) {
            if (sign(vectors_[i][column]) < 0) negate_row(vectors_[i], vectors_.width());
            if (vectors_[i][column]) crossing.push_back(i);
        }
        if (crossing.size() < 2) return;
        BitRows supports(int(crossing.size()), words), positives = supports;
        for (int a = 0; a < supports.height(); ++a)
            for (int k = 0; k < size; ++k) {
                if (vectors_[crossing[a]][lifted_[k]]) include(supports[a], k);
                if (sign(vectors_[crossing[a]][lifted_[k]]) > 0) include(positives[a], k);
            }
        DivisorIndex<Short> signs(2 * size);  // vector i is at 2i, and its opposite next
        Scratch start;
        start.face.resize(padded<Short>(2 * size));
        for (int position = 0; position < 2 * count; ++position) {
            poll(size);
            std::fill(start.face.begin(), start.face.end(), Short(0));
            mark_signs(position / 2, position % 2 ? -1 : 1, start.face);
            signs.add(start.face.data());
            append_bit(start.thirds, position);
        }
        const auto examine = [&](int a, Scratch& own, std::vector<int>& partners) {
            partners.clear();
            const auto take = [&](int b, int added) {
                if (added == 1 || span_an_edge(crossing[a], crossing[b], signs, own)) partners.push_back(crossing[b]);
            };
            const int most_added = size - rank_ + 2 - member_count(supports[a], words);
            if (words == 1)
                for_each_near(supports, positives, std::integral_constant<int, 1>(), a, most_added, take);
            else
                for_each_near(supports, positives, words, a, most_added, take);
            return i64(a) * words + std::exchange(own.probe.effort, 0);
        };
        Slices<Scratch, std::vector<int>>(meter_, start)
            .run(supports.height(), examine, [&](int a, const std::vector<int>& partners) {
                for (int partner : partners) add_combination(crossing[a], partner, column);
            });
    }

    // Calls take(b, added) for the b < a that share no sign with a, and add few enough places to its support.
    template <class Words, class Take>
    static void for_each_near(const BitRows& supports, const BitRows& positives, Words words, int a, int most_added,
                              Take take) {
        const u64 *const support = supports[0], *const positive = positives[0];
        for (int b = 0; b < a; ++b) {
            int added = 0;
            for (int w = 0; w < words; ++w) added += bit_count(support[b * words + w] & ~support[a * words + w]);
            if (added > most_added) continue;
            u64 agreeing = 0;
            for (int w = 0; w < words; ++w) {
                const int own = a * words + w, other = b * words + w;
                agreeing |= support[own] & support[other] & ~(positive[own] ^ positive[other]);
            }
            if (!agreeing) take(b, added);
        }
    }

    // Whether no third circuit has only signs of u and -v.
    bool span_an_edge(int u, int v, const DivisorIndex<Short>& signs, Scratch& own) const {
        std::fill(own.face.begin(), own.face.end(), Short(0));
        mark_signs(u, 1, own.face);
        mark_signs(v, -1, own.face);
        clear_bit(own.thirds, 2 * u);
        clear_bit(own.thirds, 2 * v + 1);
        const int third = signs.first_divisor(own.face.data(), own.thirds, own.probe);
        set_bit(own.thirds, 2 * u);
        set_bit(own.thirds, 2 * v + 1);
        poll();
        return third < 0;
    }

    void add_combination(int u, int v, int column) {
        if (i64(2) * vectors_.height() >= most_) throw TooMany{};
        T* const result = vectors_.append();
        const T *const first = vectors_[u], *const second = vectors_[v];
        const ExactDivisor<T> common(gcd(first[column], second[column]));
        for (int j = 0; j < vectors_.width(); ++j)
            result[j] = common.cross(second[column], first[j], first[column], second[j]);
        make_primitive(result, vectors_.width());
    }
};

}  // namespace lps
