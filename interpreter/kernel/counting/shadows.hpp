// The lattice points of a polytope from its shadows on the first coordinates. The plain twin is shadows.py.
//
// The points over one point of a shadow differ in one coordinate, so they share the rest of each scalar product.
#pragma once

#include "linear_programs/simplex.hpp"

namespace lps {

template <class T>
class ShadowWalk {
public:
    Big number;
    Table<T> found;

    ShadowWalk(const std::vector<Table<Big>>& shadows, i64 most)
        : found(0, int(shadows.size())), point_(shadows.size() + 1, T(0)), shared_(shadows.size()), most_(most) {
        for (const Table<Big>& rows : shadows) shadows_.emplace_back(rows);
        point_[0] = 1;
        shared_[0].assign(shadows_[0].height(), T(0));
        extend(0);
    }

private:
    std::vector<Table<T>> shadows_;
    std::vector<T> point_;                // 1, and then the coordinates
    std::vector<std::vector<T>> shared_;  // the value of each row of a shadow without its last two coordinates
    i64 most_;

    void extend(int depth) {
        const Table<T>& rows = shadows_[depth];
        std::optional<T> low, high;
        int i = 0;
        for (; i < rows.height() && !(low && high && *high < *low); ++i) {
            const T value = shared_[depth][i] + rows[i][depth] * point_[depth];
            const T& slope = rows[i][depth + 1];
            std::optional<T>& end = sign(slope) > 0 ? low : high;
            if (end && sign(value + slope * *end) >= 0) continue;
            end = sign(slope) > 0 ? -floor_div(value, slope) : floor_div(value, -slope);
        }
        poll(20 + 4 * i64(i));
        if (!low || !high) not_bounded();
        if (*high < *low) return;
        const bool is_last = depth + 1 == int(shadows_.size());
        if (is_last)
            number += convert<Big>(*high - *low) + Big(1);
        else
            share(depth + 1);
        for (T entry = *low; !(*high < entry) && (!is_last || found.height() < most_); entry += T(1)) {
            point_[depth + 1] = entry;
            if (is_last)
                found.append(point_.data() + 1);
            else
                extend(depth + 1);
        }
    }

    void share(int depth) {
        const Table<T>& rows = shadows_[depth];
        poll(i64(rows.height()) * depth);
        shared_[depth].resize(rows.height());
        for (int i = 0; i < rows.height(); ++i) shared_[depth][i] = dot(rows[i], point_.data(), depth);
    }
};

}  // namespace lps
