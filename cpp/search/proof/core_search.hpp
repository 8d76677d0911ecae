// The search for a proof: core-guided MaxSAT (the OLL algorithm), with small cores first, and a local search among sets
// of cores by ruin and recreate.
//
// Large cores use up many pairs and make all later ones hard, and an engine that is given the whole order finds small
// ones only by luck. So each step is the seed of a scope: a suborder around it, which grows while no core is found in
// it. The smallest scope is always searched first, and the whole order last.
#pragma once

#include <functional>
#include <optional>
#include <queue>
#include <vector>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/random.hpp"
#include "common/stop.hpp"
#include "search/proof/core_finder.hpp"
#include "search/proof/ledger.hpp"

namespace diametral {

class CoreSearch {
public:
    // It takes the steps to be true. New cores may assume that the first extension has a before b, for each (a, b) of
    // the `assumed` precedences. The signal must outlive it.
    CoreSearch(const Matrix& matrix, const Ints& weights, const std::vector<StatedStep>& steps, Arcs assumed, Word seed,
               const Stop& signal);
    CoreSearch(const CoreSearch&) = delete;
    CoreSearch& operator=(const CoreSearch&) = delete;

    // Begins a pass, which adds cores until no scope has one within so many conflicts.
    void fill(Count in_a_scope, Count in_the_whole);
    // Begins a round, which withdraws a few steps and fills again. It is undone if the proof has become worse.
    void ruin(Count conflicts);
    // After an optimum: begins to seek another.
    void pass_over_optimum() { finder.pass_over_optimum(); }
    // Goes on for about so much work, and returns whether what was begun has ended. A floor of `enough` ends it.
    bool advance(Count more_work, Count enough);

    Count floor() const { return ledger.floor; }
    Count bulk() const { return ledger.bulk; }
    Count work() const { return finder.work() + own_work; }
    std::vector<StatedStep> steps() const { return ledger.stated(); }
    std::optional<Pair> optimum() const { return finder.optimum; }

private:
    struct Seed {
        float size;  // Of its next scope.
        int step;

        auto operator<=>(const Seed&) const = default;
    };
    // What a round began with.
    struct Round {
        Ints withdrawn;
        int steps;
        Count floor, bulk;
    };

    Exclusions order;
    Ledger ledger;
    Random random;
    const Stop& stop;
    CoreFinder finder;
    Arcs precedences;
    Count clauses;  // About those of the whole order's formula.
    Count scope_conflicts = 0, whole_conflicts = 0, own_work = 0;

    // The scopes of a pass or a round, in their sequence.
    Ints freed;  // Elements among which cores of pairs alone are sought.
    std::priority_queue<Seed, std::vector<Seed>, std::greater<>> seeds;
    bool is_whole_due = false;

    std::vector<float> next_size;  // For each step. A seed with a smaller size is out of date.
    float largest_scope = 0;
    std::optional<Round> round;

    // The scope at hand.
    int seed_step = -1;
    Ints steps_inside;
    float likeness = 0;  // The chance that the scope of another step inside would be much the same.
    bool is_in_whole = false;

    Ints overlap;  // For each step, with the scope that is being grown; otherwise 0.
    std::vector<char> is_inside;

    void prepare(Count in_a_scope, Count in_the_whole, float most_elements);
    void sow(int step, float size);
    bool begin_next_scope(bool is_one_core_enough);
    Scope grow(int step);
    void end_scope();
    Ints victims();
    bool is_hopeless() const;
    void end_round();
};

}  // namespace diametral
