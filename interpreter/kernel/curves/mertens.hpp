// Partial sums of Moebius's function. The twin mertens.py gives the contracts.
#pragma once

#include <string>
#include <unordered_map>

#include "curves/runs.hpp"
#include "numbers/table.hpp"
#include "tasks/polling.hpp"

namespace lps {

inline std::string moebius_values(i64 limit) {
    constexpr char kUnseen = 3;
    std::string values(limit + 1, kUnseen);
    std::vector<i64> primes;
    values[0] = 1;
    if (limit > 0) values[1] = 2;
    for (i64 d = 2; d <= limit; ++d) {  // each composite number is met once, by its least prime
        if (values[d] == kUnseen) {
            values[d] = 0;
            primes.push_back(d);
        }
        for (const i64 prime : primes) {
            if (prime * d > limit) break;
            values[prime * d] = d % prime ? 2 - values[d] : 1;
            if (d % prime == 0) break;
        }
    }
    return values;
}

template <class T>
class Mertens {
public:
    Mertens(int power, const Table<Big>& progressions, const Big& denominator, i64 sieved)
        : modulus_(progressions.height()),
          degree_(progressions.width() - 1),
          sieved_(sieved),
          denominator_(convert<T>(denominator)) {
        for (int r = 0; r < modulus_; ++r)
            for (int i = 0; i <= degree_; ++i) progressions_.push_back(convert<T>(progressions[r][i]));
        const std::string values = moebius_values(sieved);
        std::vector<T> running(modulus_, T(0));
        table_.reserve((sieved + 1) * modulus_);
        for (i64 d = 0; d <= sieved; ++d) {
            T term = T(values[d] - 1);
            for (int i = 0; i < power; ++i) term *= T(d);
            running[d % modulus_] += term;
            table_.insert(table_.end(), running.begin(), running.end());
        }
    }

    // One sum for each residue.
    const T* sums(i64 x) {
        if (x <= sieved_) return &table_[x * modulus_];
        if (const auto found = known_.find(x); found != known_.end()) return found->second.data();
        std::vector<T> result(modulus_, T(0)), before(modulus_, T(0));
        result[1 % modulus_] = T(1);
        for (int k = 0; k < modulus_; ++k) before[k] = powers_up_to(1, k);
        for (i64 last = 1; last < x;) {
            poll(5 * modulus_ * modulus_);
            const i64 quotient = x / (last + 1);
            const T* inner = sums(quotient);
            last = x / quotient;
            for (int k = 0; k < modulus_; ++k) {
                const T after = powers_up_to(last, k), weight = after - std::exchange(before[k], after);
                for (int r = 0; r < modulus_ && weight; ++r) result[k * r % modulus_] -= weight * inner[r];
            }
        }
        return (known_[x] = std::move(result)).data();
    }

private:
    int modulus_, degree_;
    i64 sieved_;
    T denominator_;
    std::vector<T> progressions_, table_;
    std::unordered_map<i64, std::vector<T>> known_;

    T powers_up_to(i64 x, int r) const {
        const T length = T(modulus_ == 1 ? x + 1 : (x - r + modulus_) / modulus_);
        return value_at(&progressions_[r * (degree_ + 1)], degree_, length) / denominator_;
    }
};

}  // namespace lps
