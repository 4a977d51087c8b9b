// Fast outer bounds on the coordinates of a polytope's slices.
//
// The polytope is enlarged a little, to one with entries of 30 bits. A dual simplex method in floating point picks
// multipliers for its rows; the bound is then read from their combination in exact integers. So poor floats can only
// make a range longer than it need be.
#pragma once

#include "linear_programs/shape.hpp"

namespace lps {

constexpr int kPivotsBeforeRestart = 200;  // rounding errors add up, so the basis is then set up anew
constexpr int kPivotsPerColumn = 20;
constexpr int kRoundsPerColumn = 10;  // a bound is valid at any round, so a search that cycles is cut off
constexpr int kLeastRounds = 20;

// An enlarged polytope in the coordinates u_j = x_j / 2^scale[j], which are at most 1 in size on its lattice points.
struct Relaxation {
    static constexpr int kBits = 29;

    int dimension, height;
    std::vector<i64> scale;
    std::vector<i64> rows;        // the sizes in a row add up to less than 2^31; rows 2j and 2j + 1 are the box
    std::vector<double> columns;  // the same over 2^kBits, column by column

    // The lattice points have low[j] <= x_j <= high[j].
    Relaxation(const Table<Big>& inequalities, const std::vector<Big>& low, const std::vector<Big>& high)
        : dimension(inequalities.width() - 1), height(inequalities.height() + 2 * dimension) {
        for (int j = 0; j < dimension; ++j) scale.push_back(std::max(bit_length(low[j]), bit_length(high[j])));
        for (int i = 0; i < 2 * dimension; ++i) {
            std::vector<Big> side(dimension + 1);
            side[0] = i % 2 ? high[i / 2] : -low[i / 2];
            side[1 + i / 2] = i % 2 ? -1 : 1;
            add(side.data(), scale[i / 2]);
        }
        for (int i = 0; i < inequalities.height(); ++i) {
            Big size = abs(inequalities[i][0]);
            for (int j = 0; j < dimension; ++j) size += abs(inequalities[i][j + 1]) << scale[j];
            add(inequalities[i], bit_length(size));
        }
        for (int j = 0; j <= dimension; ++j)
            for (int i = 0; i < height; ++i) columns.push_back(std::ldexp(double(row(i)[j]), -kBits));
    }

    const i64* row(int i) const { return &rows[std::size_t(i) * (dimension + 1)]; }
    const double* column(int j) const { return &columns[std::size_t(j) * height]; }

private:
    // The row times 2^(kBits - bits). Each entry loses less than 1, which the constant makes up for.
    void add(const Big* exact, i64 bits) {
        for (int j = 0; j <= dimension; ++j) {
            const Big scaled = exact[j] << (kBits + (j ? scale[j - 1] : 0));
            rows.push_back(convert<Word>(scaled >> bits).raw + (j ? 0 : dimension + 1));
        }
    }
};

// One end of the range of a coordinate when the first `level` ones are fixed. Slices differ only in their constants, so
// the basis of one is a valid start for the next, and is often optimal already.
class RangeEnd {
public:
    // Side 1 is the lower end, -1 the upper.
    RangeEnd(const Relaxation& polytope, int level, int coordinate, int side)
        : polytope_(polytope),
          level_(level),
          coordinate_(coordinate),
          side_(side),
          n_(polytope.dimension - level),
          basis_(n_),
          inverse_(std::size_t(n_) * n_),
          multipliers_(n_),
          point_(n_),
          rates_(n_),
          slacks_(polytope.height),
          combination_(polytope.dimension + 1) {
        restart();
    }

    // Narrows low..high for the slice with these first coordinates and these constants. Returns the work done.
    double narrow(const i64* fixed, const double* constants, i64& low, i64& high) {
        if (pivots_ > kPivotsBeforeRestart + kPivotsPerColumn * n_) restart();
        int rounds = 1, entering;
        for (; (entering = most_violated(constants)) >= 0 && rounds < kRoundsPerColumn * n_ + kLeastRounds; ++rounds) {
            if (pivot(entering)) continue;
            for (double& rate : rates_) rate = -rate;  // with these, the row adds up to a negative constant
            combine(rates_, entering);
            apply(fixed, low, high);
            is_combined_ = false;
            break;
        }
        if (low <= high && !is_combined_) {
            combine(multipliers_, -1);
            is_combined_ = true;
        }
        if (low <= high) apply(fixed, low, high);
        return 20 + rounds * (20 + 0.35 * polytope_.height * (n_ + 3) + 2.0 * n_ * n_);
    }

private:
    static constexpr double kTolerance = 1e-9;

    const Relaxation& polytope_;
    int level_, coordinate_, side_, n_, pivots_ = 0;
    std::vector<int> basis_;
    std::vector<double> inverse_;  // row i is the edge on which only the slack of basis_[i] grows
    std::vector<double> multipliers_, point_, rates_, slacks_;
    std::vector<i64> combination_;
    bool is_combined_ = false;

    double* edge(int i) { return &inverse_[std::size_t(i) * n_]; }
    const double* column(int j) const { return polytope_.column(1 + level_ + j); }

    // A corner of the box. The objective leans a little on the other coordinates, against cycling.
    void restart() {
        std::fill(inverse_.begin(), inverse_.end(), 0);
        for (int i = 0; i < n_; ++i) {
            basis_[i] = 2 * (level_ + i);
            edge(i)[i] = 1;
            multipliers_[i] = 1e-7 * (1 + std::fmod(i * 0.618034, 1));
        }
        const int own = coordinate_ - level_;
        basis_[own] += side_ < 0;
        edge(own)[own] = side_;
        multipliers_[own] = 1;
        pivots_ = 0;
        is_combined_ = false;
    }

    int most_violated(const double* constants) {
        const int height = polytope_.height;
        std::fill(point_.begin(), point_.end(), 0);
        for (int i = 0; i < n_; ++i) add_multiple(point_.data(), -constants[basis_[i]], edge(i), n_);
        std::copy_n(constants, height, slacks_.data());
        for (int j = 0; j < n_; ++j) add_multiple(slacks_.data(), point_[j], column(j), height);
        int worst = -1;
        double least = -kTolerance;
        for (int i = 0; i < height; ++i)
            if (slacks_[i] < least) {
                least = slacks_[i];
                worst = i;
            }
        return worst;
    }

    static void add_multiple(double* __restrict to, double factor, const double* __restrict from, int size) {
        for (int i = 0; i < size; ++i) to[i] += factor * from[i];
    }

    // Brings a row into the basis; false if no edge raises it.
    bool pivot(int entering) {
        for (int j = 0; j < n_; ++j) point_[j] = column(j)[entering];
        int leaving = -1;
        for (int i = 0; i < n_; ++i) {
            rates_[i] = std::inner_product(point_.begin(), point_.end(), edge(i), 0.0);
            if (rates_[i] > 1e-7 &&
                (leaving < 0 || multipliers_[i] * rates_[leaving] < multipliers_[leaving] * rates_[i]))
                leaving = i;
        }
        if (leaving < 0) return false;
        const double inverse_rate = 1 / rates_[leaving];
        for (int j = 0; j < n_; ++j) edge(leaving)[j] *= inverse_rate;
        multipliers_[leaving] *= inverse_rate;
        for (int i = 0; i < n_; ++i) {
            if (i == leaving) continue;
            add_multiple(edge(i), -rates_[i], edge(leaving), n_);
            multipliers_[i] = std::max(multipliers_[i] - rates_[i] * multipliers_[leaving], 0.0);
        }
        basis_[leaving] = entering;
        ++pivots_;
        is_combined_ = false;
        return true;
    }

    // Adds up the basis with about these weights, and one more row with weight 1 if given. The integer weights add up
    // to at most 2^30, so no sum passes 2^62. The other free coordinates are at most 1 in size and go into the
    // constant.
    void combine(const std::vector<double>& weights, int extra) {
        double total = 1e-30 + (extra >= 0);
        for (double weight : weights) total += weight > 0 ? weight : 0;
        std::fill(combination_.begin(), combination_.end(), 0);
        const auto add = [&](int i, double weight) {
            const double share = weight / total;
            if (!(share > 0 && share <= 1)) return;
            const i64 times = i64(share * 0x1p30), *const row = polytope_.row(i);
            for (std::size_t j = 0; j < combination_.size(); ++j) combination_[j] += times * row[j];
        };
        for (int i = 0; i < n_; ++i) add(basis_[i], weights[i]);
        if (extra >= 0) add(extra, 1);
        for (int j = level_; j < polytope_.dimension; ++j)
            combination_[0] += j == coordinate_ ? 0 : std::abs(combination_[j + 1]);
    }

    // The combination says constant + slope * x / 2^scale >= 0, and |x| < 2^scale.
    void apply(const i64* fixed, i64& low, i64& high) const {
        i64 constant = combination_[0] + level_;  // each shift below loses less than 1
        for (int j = 0; j < level_; ++j) constant += i64(i128(combination_[j + 1]) * fixed[j] >> polytope_.scale[j]);
        const i64 slope = combination_[coordinate_ + 1], size = std::abs(slope);
        if (constant >= size) return;
        if (constant <= -size) return void(high = low - 1);
        const i64 reach = i64(u128(constant + size) * (u64(1) << polytope_.scale[coordinate_]) / u64(size)) -
                          (i64(1) << polytope_.scale[coordinate_]);
        if (slope > 0)
            low = std::max(low, -reach);
        else
            high = std::min(high, reach);
    }
};

// A box around the part of a polyhedron near the origin, if that part keeps away from the border of "near". If the box
// holds any point of the polyhedron, then by convexity it holds all lattice points.
inline std::optional<Box> box_near_origin(const Table<Big>& inequalities) {
    constexpr i64 kNear = (1 << 13) - 1;  // slices beyond this are too many to walk along
    const int dimension = inequalities.width() - 1;
    const Relaxation near(inequalities, std::vector<Big>(dimension, -kNear), std::vector<Big>(dimension, kNear));
    Box box;
    for (int j = 0; j < dimension; ++j) {
        i64 low = -kNear, high = kNear;
        for (int side : {1, -1}) poll(i64(RangeEnd(near, 0, j, side).narrow(nullptr, near.column(0), low, high)));
        if (high < low || low == -kNear || high == kNear) return std::nullopt;
        box.low.push_back(low);
        box.length.push_back(high - low + 1);
    }
    return box;
}

}  // namespace lps
