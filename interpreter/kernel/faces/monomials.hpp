// Power series in several variables, cut off after the divisors of some monomials. The plain twin is in descent.py.
#pragma once

#include <numeric>

#include "numbers/row_set.hpp"
#include "tasks/polling.hpp"

namespace lps {

class Monomials {
public:
    using Coefficients = std::vector<Big>;  // the constant term comes first

    std::vector<int> wanted;  // the positions of the given monomials

    // Throws TooMany if the divisors are more than `most`.
    Monomials(const Table<Word>& exponents, i64 most) {
        const int width = exponents.width();
        RowSet<Word> found(width);
        std::vector<Word> lower(width);
        for (int i = 0; i < exponents.height(); ++i) found.insert(exponents[i]);
        for (int i = 0; i < found.rows.height(); ++i) {
            poll(i64(width) * width);
            std::copy_n(found.rows[i], width, lower.begin());
            for_each_divisor(lower, [&](int) { found.insert(lower.data()); });
            if (found.rows.height() > most) throw TooMany{};
        }
        const Table<Word> sorted = sorted_rows(found.rows);
        std::vector<int> cursors(width);  // the divisors by one variable increase with the monomials
        for (int i = 0; i < sorted.height(); ++i) {
            poll(i64(width) * width);
            std::copy_n(sorted[i], width, lower.begin());
            for_each_divisor(lower, [&](int variable) {
                while (!std::equal(lower.begin(), lower.end(), sorted[cursors[variable]])) ++cursors[variable];
                steps_.push_back({variable, cursors[variable]});
            });
            ends_.push_back(steps_.size());
        }
        for (int i = 0; i < exponents.height(); ++i) wanted.push_back(position(sorted, exponents[i]));
    }

    std::size_t size() const { return ends_.size(); }

    // Multiplies a series by weight / (1 - place.c).
    void raise(Coefficients& series, const Big& weight, const Big* place) const {
        poll(i64(kSlowness<Big>) * i64(steps_.size()));
        const bool is_weighted = weight != Big(1);
        std::size_t step = 0;
        for (std::size_t i = 0; i < size(); ++i) {
            if (is_weighted) series[i] *= weight;
            for (; step < ends_[i]; ++step)
                if (const Big& factor = place[steps_[step].variable]; factor)
                    series[i] += factor * series[steps_[step].divisor];
        }
    }

private:
    struct Step {
        int variable, divisor;
    };

    std::vector<Step> steps_;        // for each monomial in turn, what is left without each of its variables
    std::vector<std::size_t> ends_;  // of the steps of each monomial

    // Calls visit(variable) while the exponent is lowered in that variable.
    template <class Visit>
    static void for_each_divisor(std::vector<Word>& exponent, Visit visit) {
        for (int variable = 0; variable < int(exponent.size()); ++variable) {
            if (!exponent[variable]) continue;
            exponent[variable] -= 1;
            visit(variable);
            exponent[variable] += 1;
        }
    }

    static int position(const Table<Word>& sorted, const Word* row) {
        int low = 0, high = sorted.height() - 1;
        while (low < high) {
            const int middle = (low + high) / 2, width = sorted.width();
            if (std::lexicographical_compare(sorted[middle], sorted[middle] + width, row, row + width))
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
};

}  // namespace lps
