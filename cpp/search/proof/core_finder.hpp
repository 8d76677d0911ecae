// Finds disjoint cores within a suborder, shrinks them, and enters them in the ledger.
//
// A core is a set of flaws that cannot all be absent. Only a finished call of the engine makes one.
#pragma once

#include <cstdint>
#include <optional>

#include "common/arrays.hpp"
#include "common/random.hpp"
#include "common/stop.hpp"
#include "search/proof/formula.hpp"
#include "search/proof/ledger.hpp"

namespace diametral {

// Where cores are sought: among the pairs of some elements that have weight left, and some counts within them.
struct Scope {
    Ints elements;
    Flaws counts;
    Arcs precedences;
    Count conflicts = 0;    // For each core.
    bool is_whole = false;  // Whether it has all flaws with weight left.
};

class CoreFinder {
public:
    // Extensions that have no flaw with weight left, and so cost the floor. Only a whole scope gives them.
    std::optional<Pair> optimum;

    // All four must outlive it.
    CoreFinder(const Exclusions& order, Ledger& steps, Random& source, const Stop& signal)
        : ledger(steps), random(source), stop(signal), formula(order, steps), small(order, steps) {}

    void begin(Scope given);
    // After an optimum: begins to seek another, which is neither one of those before nor its swap.
    void pass_over_optimum();
    // Takes a short step.
    void advance();
    void give_up() { state = State::IDLE; }

    bool is_idle() const { return state == State::IDLE; }
    bool has_found() const { return length(ledger.steps) > steps_before; }
    // What a core that is still being shrunk adds to the floor.
    Count pending() const;
    // Enters that core as it is.
    void enter();
    Count work() const { return formula.sat.work + small.sat.work; }

private:
    enum class State : std::uint8_t { IDLE, SEEKING, SHRINKING };

    Ledger& ledger;
    Random& random;
    const Stop& stop;
    Formula formula, small;  // The second is for shrinking a core that has far fewer elements than the scope.
    Formula* shrinking_in = nullptr;
    State state = State::IDLE;
    Scope scope;
    Flaws open, core;
    Count used = 0;  // Conflicts for the core that is sought.
    int steps_before = 0;
    int kept = 0;        // The first so many flaws of the core stay.
    int unanswered = 0;  // The attempts to shrink it that ran out of conflicts, since it last shrank.
    bool wants_whole_model = false;
    bool has_excluded_pairs = false;  // What the formula refutes is then no core.

    void ask();
    void seek();
    void take_model();
    void begin_shrinking();
    void shrink();
};

}  // namespace diametral
