// Shortest paths over the residues modulo one number. The plain twin is residues.py.
#pragma once

#include "numbers/table.hpp"
#include "tasks/polling.hpp"

namespace lps {

// Lowers the least number of each class by sums of one more generator. `beyond` marks a class with no number.
template <class T>
void add_generator(std::vector<T>& least, const T& generator, const T& beyond) {
    const i64 modulus = i64(least.size()), stride = convert<Word>(generator % T(modulus)).raw,
              cycles = std::gcd(modulus, stride);
    poll(4 * modulus);
    for (i64 first = 0; first < cycles; ++first) {
        i64 residue = first;
        for (i64 other = first; other < modulus; other += cycles)
            if (least[other] < least[residue]) residue = other;
        T value = least[residue];
        if (value == beyond) continue;
        for (i64 left = modulus / cycles - 1; left > 0; --left) {
            residue += stride - (residue + stride >= modulus ? modulus : 0);
            least[residue] = value = std::min(least[residue], value + generator);
        }
    }
}

template <class T>
std::vector<T> least_in_each_class(i64 modulus, const std::vector<T>& generators, const std::vector<T>& starts,
                                   const T& beyond) {
    Progress progress("residue table");
    std::vector<T> least(modulus, beyond);
    const auto entry = [&](const T& number) -> T& { return least[convert<Word>(floor_mod(number, T(modulus))).raw]; };
    for (const T& start : starts) entry(start) = std::min(entry(start), start);
    for (const T& generator : generators) {
        ++progress.done;
        if (starts.size() != 1 || entry(starts[0] + generator) > starts[0] + generator)
            add_generator(least, generator, beyond);
    }
    return least;
}

}  // namespace lps
