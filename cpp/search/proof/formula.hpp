// Two linear extensions of a suborder, and the flaws within it, as a propositional formula.
//
// Each incomparable pair has three variables: its direction in each extension, and its flaw. Clauses pass directions
// along covers, and totalizers count the flaws of steps. Transitivity among three incomparable elements is left out
// until a model violates it. So the formula admits every pair of extensions, and what it refutes is refuted.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/random.hpp"
#include "common/stop.hpp"
#include "search/proof/ledger.hpp"
#include "search/proof/sat.hpp"

namespace diametral {

class Formula {
public:
    Ints elements;        // Those of the suborder, in ascending order.
    Triangles triangles;  // Those that are forbidden as cycles.
    Sat sat;

    // Both must outlive it.
    Formula(const Exclusions& whole, const Ledger& steps) : order(whole), ledger(steps) {}

    // Begins anew. In the first extension, each of the `precedences` (a, b) within the suborder has a before b. If it
    // is stopped, clauses are missing, and no question may be asked.
    void build(Ints suborder, const Arcs& precedences, Random& random, const Stop& stop);
    // The pairs that have weight left.
    Flaws open_pairs() const;
    void forbid(const Triangles& cycles);

    // Asks `sat` whether all these flaws can be absent. Only for a `whole_model` are all directions decided.
    void ask(const Flaws& flaws, bool whole_model);
    // After NO: some of them that cannot all be absent, in their sequence.
    Flaws to_blame(const Flaws& flaws);
    // After YES with a whole model: its cycles of three. Without any, the model is the extensions that `pair` gets.
    Triangles cycles(Pair& pair);

    // Of two pairs that differ by swapping the extensions, keeps only one. They have the same flaws, so that refutes
    // nothing more. It does nothing if there are precedences.
    void break_swap();
    // Rules out a pair of extensions, and its swap.
    void exclude(const Pair& pair);

private:
    // A totalizer counts true literals. It is a tree of these, and has only the outputs that were asked for.
    struct Counter {
        int left, right, inputs;
        Ints at_least;  // For 1, 2 and so on, a literal that must be true if so many inputs are.
    };
    struct Counted {
        int counter;
        Ints pairs;  // The numbers of its support.
    };

    const Exclusions& order;
    const Ledger& ledger;
    Ints place;                 // For each element of the suborder, its place in `elements`.
    Arcs pairs;                 // By places.
    std::vector<Ints> numbers;  // numbers[a][b - a - 1] is the number of the pair of the places a < b, or -1.
    std::vector<Counter> counters;
    std::unordered_map<int, Counted> counted;  // By step.
    bool is_swappable = false;

    int number(int a, int b) const;
    Literal before(int side, int a, int b) const;
    Literal occurs(Flaw flaw);
    void pass_along_covers(const Stop& stop);
    const Counted& count(int step);
    int add_counter(std::span<const Literal> inputs);
    Literal at_least(int counter, int how_many);
};

}  // namespace diametral
