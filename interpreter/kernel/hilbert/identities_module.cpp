// The Graver basis of one equation with small coefficients. The plain twin, with the method, is identities.py.
#include <numeric>

#include "numbers/python_integers.hpp"
#include "numbers/row_set.hpp"
#include "tasks/polling.hpp"

using namespace lps;

namespace {

constexpr int kLargestEntry = 1 << 10;

class Identities {
public:
    Identities(const std::vector<int>& row, i64 most) : row_(row), order_(row.size()), most_(most), found_(0, size()) {
        std::iota(order_.begin(), order_.end(), 0);
        std::sort(order_.begin(), order_.end(), [&](int i, int j) { return std::abs(row[i]) > std::abs(row[j]); });
        for (int j : order_) terms_.push_back(std::abs(row[j]));
        const int greatest = terms_[0];  // no side has more terms than this
        margin_ = greatest / 64 + 2;
        zero_ = 64 * margin_ + greatest * (greatest + 2);
        words_ = 2 * zero_ / 64 + 2;
        sums_.assign(std::size_t(2 * greatest + 2) * words_, 0);
        vector_.assign(size(), Word(0));
    }

    Table<Word> run() {
        Progress progress("Graver basis");
        for (int k = 0; k < size(); ++k, progress.done = found_.height()) descend(sums_.data(), k, k + 1, 0, k, 1);
        return sorted_rows(found_);
    }

private:
    std::vector<int> row_, order_, terms_;
    i64 most_;
    Table<Word> found_;
    int margin_, zero_, words_;  // empty words at each end; the bit of the sum 0; words of one set of sums
    std::vector<u64> sums_;      // one set for each depth
    std::vector<Word> vector_;

    int size() const { return int(row_.size()); }
    void count(int k, int side) { vector_[order_[k]] += Word(row_[order_[k]] > 0 ? side : -side); }

    // Puts the term at position k on a side, and tries each next one.
    void descend(u64* before, int left, int right, int total, int k, int side) {
        u64* const sums = before + words_;
        extend(before, sums, side * terms_[k]);
        total += side * terms_[k];
        count(k, side);
        poll(10 + 2 * words_ + size());
        const int next_side = total > 0 ? -1 : 1;
        for (int next = total > 0 ? right : left; next < size(); ++next) {
            const int term = next_side * terms_[next], opposite = zero_ - term;
            if (total + term == 0)
                keep(next, next_side);
            else if (!(sums[opposite / 64] >> opposite % 64 & 1))
                descend(sums, total > 0 ? left : next, total > 0 ? next : right, total, next, next_side);
        }
        count(k, -side);
    }

    void extend(const u64* before, u64* sums, int term) const {
        const int shift = (term % 64 + 64) % 64, skip = (term - shift) / 64;
        for (int word = margin_; word < words_ - margin_; ++word) {
            const u64* const from = before + word - skip;
            sums[word] = before[word] | from[0] << shift | (shift ? from[-1] >> (64 - shift) : 0);
        }
        sums[(zero_ + term) / 64] |= u64(1) << (zero_ + term) % 64;
    }

    void keep(int k, int side) {
        if (found_.height() + 2 > most_) throw TooMany{};
        poll(40 * size());
        count(k, side);
        found_.append(vector_.data());
        Word* const opposite = found_.append();
        for (int j = 0; j < size(); ++j) opposite[j] = -vector_[j];
        count(k, -side);
    }
};

py::object py_primitive_identities(const py::sequence& given, i64 most) {
    std::vector<int> row;
    for (py::handle entry : given) row.push_back(entry.cast<int>());
    const auto is_wrong = [](int entry) { return !entry || entry > kLargestEntry || entry < -kLargestEntry; };
    if (row.empty() || std::any_of(row.begin(), row.end(), is_wrong))
        throw std::invalid_argument("a coefficient is 0 or too large");
    try {
        return table_to_python(Identities(row, most).run());
    } catch (const TooMany&) {
        return py::none();
    }
}

}  // namespace

PYBIND11_MODULE(_identities, plain) {
    lps::Module module(plain);
    module.def("primitive_identities", py_primitive_identities);
}
