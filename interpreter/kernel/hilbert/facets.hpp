// Which of the many facets of a cone shows that the difference of two points lies outside.
//
// Where all partial sums stay below 2^24, floats are exact, and a processor multiplies them several at a time.
#pragma once

#include "numbers/table.hpp"

namespace lps {

template <class T>
class Facets {
public:
    struct Scratch {
        std::vector<T> difference;
        std::vector<std::pair<int, float>> terms;  // its entries that are not zero
        int group = 0;                             // that refused the last point, and is tried first
    };

    explicit Facets(const Table<T>& rows)
        : rows_(rows), groups_((rows.height() + kGroup - 1) / kGroup), greatest_(size()), columns_(groups_ * size()) {
        for (int k = 0; k < rows.height(); ++k)
            for (int j = 0; j < size(); ++j) {
                const float entry = clamped(rows[k][j]);
                greatest_[j] = std::max(greatest_[j], double(std::fabs(entry)));
                columns_[k / kGroup * size() + j].parts[k % kGroup / kLanes][k % kLanes] = entry;
            }
    }

    // A facet that is negative on x - y, or -1.
    int refusing_difference(const T* x, const T* y, Scratch& own) const {
        own.difference.resize(size());
        own.terms.clear();
        double bound = 0;
        for (int j = 0; j < size(); ++j) {
            own.difference[j] = x[j] - y[j];
            if (!own.difference[j]) continue;
            own.terms.emplace_back(j, clamped(own.difference[j]));
            bound += std::fabs(own.terms.back().second) * greatest_[j];
        }
        for (int tried = 0; tried < groups_; ++tried) {
            const int facet = bound < kExact ? refusing_in_floats(own) : refusing_in_integers(own);
            if (facet >= 0) return facet;
            if (++own.group == groups_) own.group = 0;
        }
        return -1;
    }

private:
    static constexpr int kExactBits = 24, kLanes = 4;
    static constexpr int kGroup = 32;  // facets whose sums fill the registers
    static constexpr float kExact = 1 << kExactBits;

    using Floats = float __attribute__((vector_size(4 * kLanes)));
    struct Column {
        Floats parts[kGroup / kLanes] = {};
    };

    const Table<T>& rows_;
    int groups_;
    std::vector<double> greatest_;  // size of an entry in each column
    std::vector<Column> columns_;   // group by group

    int size() const { return rows_.width(); }

    // A number that is too large makes the bound so too, unless it is multiplied only by zeros.
    static float clamped(const T& number) {
        return bit_length(number) > kExactBits ? kExact : float(convert<Word>(number).raw);
    }

    int refusing_in_floats(const Scratch& own) const {
        Column sums;
        for (const auto& [j, factor] : own.terms)
            for (int part = 0; part < kGroup / kLanes; ++part)
                sums.parts[part] += factor * columns_[own.group * size() + j].parts[part];
        Floats least = sums.parts[0];
        for (const Floats& part : sums.parts) least = part < least ? part : least;
        const float lowest = std::min({least[0], least[1], least[2], least[3]});
        if (lowest >= 0) return -1;
        int k = 0;
        while (sums.parts[k / kLanes][k % kLanes] != lowest) ++k;
        return own.group * kGroup + k;
    }

    int refusing_in_integers(const Scratch& own) const {
        for (int k = own.group * kGroup; k < std::min((own.group + 1) * kGroup, rows_.height()); ++k)
            if (sign(dot(own.difference.data(), rows_[k], size())) < 0) return k;
        return -1;
    }
};

}  // namespace lps
