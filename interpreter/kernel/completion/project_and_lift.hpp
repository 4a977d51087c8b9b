// Moves that connect all fibres of a lattice with a positive grading. project_and_lift.py has the contract.
//
// The moves connect the fibres of the projection to some coordinates, which bound each other. `rest` is a basis of the
// vectors that vanish there. A coordinate that vanishes on them too is lifted by one completion. If there is none, a
// positive circuit of `rest` joins: all its coordinates but one are independent, and need just a triangular basis.
#pragma once

#include "completion/buchberger.hpp"
#include "completion/positive_circuits.hpp"

namespace lps {

class ProjectAndLift {
public:
    ProjectAndLift(const Table<Big>& basis, const Table<Big>& weights, const Table<Big>& limits, Meter& meter)
        : rest_(basis),
          moves_(0, basis.width()),
          weights_(weights),
          limits_(limits),
          waiting_(basis.width()),
          meter_(meter) {
        std::iota(waiting_.begin(), waiting_.end(), 0);
    }

    Table<Word> run() {
        while (!waiting_.empty()) {
            const int next = cheapest_determined();
            if (next < 0)
                add_circuit();
            else if (moves_that_lower(next) == 0)
                settle({next});
            else
                lift(next, {});
        }
        return moves_;
    }

private:
    Table<Word> rest_, moves_;
    const Table<Big>&weights_, &limits_;
    std::vector<int> waiting_, bounded_;
    Meter& meter_;

    int width() const { return moves_.width(); }

    int moves_that_lower(int column) const {
        int count = 0;
        for (int i = 0; i < moves_.height(); ++i) count += moves_[i][column].raw > 0;
        return count;
    }

    // Of the waiting coordinates that vanish on the rest, the one that the fewest moves lower; -1 if there is none.
    int cheapest_determined() const {
        int best = -1, least = std::numeric_limits<int>::max();
        for (int j : waiting_) {
            bool vanishes = true;
            for (int i = 0; i < rest_.height() && vanishes; ++i) vanishes = !rest_[i][j];
            if (!vanishes || moves_that_lower(j) >= least) continue;
            best = j;
            least = moves_that_lower(j);
        }
        return best;
    }

    void settle(const std::vector<int>& coordinates) {
        for (int j : coordinates) {
            waiting_.erase(std::find(waiting_.begin(), waiting_.end(), j));
            bounded_.push_back(j);
        }
    }

    void lift(int lifted, const std::vector<int>& partners) {
        Completion task{bounded_, bounded_, {lifted}, Table<Big>(0, width()), Table<Big>(1, width())};
        task.limits = limits_;
        task.constrained.insert(task.constrained.end(), partners.begin(), partners.end());
        task.ranking.insert(task.ranking.end(), task.constrained.rbegin(), task.constrained.rend());
        for (int j : task.ranking) task.weights[0][j] = weights_[0][j];
        try {
            moves_ = Buchberger<Short>(task, meter_).run(moves_);
        } catch (const Overflow&) {
            moves_ = Buchberger<Word>(task, meter_).run(moves_);
        }
        settle(partners);
        settle({lifted});
    }

    void add_circuit() {
        const int lifted = waiting_[0], others = int(waiting_.size()) - 1;
        Table<Word> system(rest_.height(), others + 1);
        for (int i = 0; i < rest_.height(); ++i) {
            for (int k = 0; k < others; ++k) system[i][k] = rest_[i][waiting_[k + 1]];
            system[i][others] = -rest_[i][lifted];
        }
        const auto circuit = conic_combination(std::move(system));
        if (!circuit) throw std::invalid_argument("the lattice has no positive grading");
        std::vector<int> partners;
        for (const auto& term : circuit->terms) partners.push_back(waiting_[term.first + 1]);
        const Table<Word> basis = rest_, triangular = split_off(partners);
        const bool spans_all = rest_.height() == 0;
        const Table<Word>& added = spans_all ? basis : triangular;
        for (int i = 0; i < added.height(); ++i) moves_.append(added[i]);
        if (spans_all) {  // the given basis is likely to be far shorter, and needs just one positive vector beside it
            Word* const sum = moves_.append();
            for (int i = 0; i < triangular.height(); ++i) add_rows(sum, sum, triangular[i], width());
        }
        lift(lifted, partners);
    }

    // Takes from the rest rows that are triangular and non-negative on some independent columns. The rows that stay
    // vanish there.
    Table<Word> split_off(const std::vector<int>& columns) {
        Table<Word> taken(0, width());
        for (int j : columns) {
            const int last = rest_.height() - 1;
            rest_.swap_rows(eliminate(j), last);
            if (sign(rest_[last][j]) < 0) negate_row(rest_[last], width());
            for (int i = 0; i < taken.height(); ++i) reduce_entry(taken[i], rest_[last], j);
            taken.append(rest_[last]);
            rest_.resize(last, width());
        }
        return taken;
    }

    // Euclid's algorithm on a column of the rest. Returns the one row in which it is then not zero.
    int eliminate(int j) {
        while (true) {
            poll(i64(rest_.height()) * width());
            int least = -1, count = 0;
            for (int i = 0; i < rest_.height(); ++i) {
                if (!rest_[i][j]) continue;
                ++count;
                if (least < 0 || abs(rest_[i][j]) < abs(rest_[least][j])) least = i;
            }
            if (count == 1) return least;
            for (int i = 0; i < rest_.height(); ++i)
                if (i != least) reduce_entry(rest_[i], rest_[least], j);
        }
    }

    void reduce_entry(Word* row, const Word* pivot, int j) const {
        const Word times = floor_div(row[j], pivot[j]);
        for (int k = 0; times && k < width(); ++k) row[k] -= times * pivot[k];
    }
};

}  // namespace lps
