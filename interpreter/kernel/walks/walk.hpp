// The terms start * M^n * ends for a product M of sparse matrices. walk.py gives the contract.
//
// Between two carries the digits of a number do not meet. So a few digits at a time go through all layers, which keeps
// the vectors in the cache and lets the compiler add them side by side.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace lps::walks {

constexpr int kDigits = 8;  // of a block
using Block = std::array<std::int64_t, kDigits>;
using Row = std::vector<std::pair<int, std::int64_t>>;

// A sparse matrix, with its rows one after another.
class Layer {
public:
    explicit Layer(const std::vector<Row>& rows) {
        for (const Row& row : rows) {
            entries_.insert(entries_.end(), row.begin(), row.end());
            ends_.push_back(entries_.size());
        }
    }

    void multiply(const std::vector<Block>& vector, std::vector<Block>& product) const {
        product.resize(ends_.size());
        std::size_t next = 0;
        for (std::size_t row = 0; row < ends_.size(); ++row) {
            Block sum{};
            for (; next < ends_[row]; ++next) {
                const auto [column, factor] = entries_[next];
                const Block& block = vector[column];
                if (factor == 1)
                    for (int k = 0; k < kDigits; ++k) sum[k] += block[k];
                else
                    for (int k = 0; k < kDigits; ++k) sum[k] += factor * block[k];
            }
            product[row] = sum;
        }
    }

private:
    Row entries_;
    std::vector<std::size_t> ends_;
};

class Walk {
public:
    Walk(const Row& start, const std::vector<std::vector<Row>>& layers, const std::vector<std::int64_t>& ends, int bits)
        : start_(std::vector<Row>{start}), layers_(layers.rbegin(), layers.rend()), bits_(bits), blocks_(1) {
        for (const std::int64_t end : ends) blocks_[0].push_back(Block{end});
    }

    std::vector<std::int64_t> next() {
        std::vector<std::int64_t> digits, carries(blocks_[0].size());
        for (std::vector<Block>& vector : blocks_) {
            start_.multiply(vector, first_);
            digits.insert(digits.end(), first_[0].begin(), first_[0].end());
            first_ = vector;
            for (const Layer& layer : layers_) {
                layer.multiply(first_, second_);
                first_.swap(second_);
            }
            carry(first_, carries, vector);
        }
        if (std::any_of(carries.begin(), carries.end(), [](std::int64_t carry) { return carry != 0; })) {
            blocks_.emplace_back(carries.size());
            carry(blocks_.back(), carries, blocks_.back());
        }
        return digits;
    }

private:
    // Brings each digit to between -2^(bits - 1) and 2^(bits - 1), so that negative numbers end too.
    void carry(const std::vector<Block>& sums, std::vector<std::int64_t>& carries, std::vector<Block>& vector) const {
        const std::int64_t base = std::int64_t(1) << bits_;
        for (std::size_t state = 0; state < carries.size(); ++state)
            for (int k = 0; k < kDigits; ++k) {
                const std::int64_t sum = sums[state][k] + carries[state];
                carries[state] = (sum + base / 2) >> bits_;
                vector[state][k] = sum - carries[state] * base;
            }
    }

    Layer start_;
    std::vector<Layer> layers_;  // the last one first
    int bits_;
    std::vector<std::vector<Block>> blocks_;  // for each few digits, the whole vector
    std::vector<Block> first_, second_;
};

}  // namespace lps::walks
