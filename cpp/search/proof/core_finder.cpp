#include "search/proof/core_finder.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace diametral {

namespace {

// A step has at most so many conflicts, which take a few milliseconds.
constexpr Count CONFLICTS_IN_A_STEP = 200;
// The swap is broken after so many conflicts, when the engine has shown which pairs matter. That halves a hard call.
constexpr Count CONFLICTS_BEFORE_SWAP = 200;
// After a core that took so many conflicts, or half of those allowed, the next is seldom disjoint from it.
constexpr Count CONFLICTS_OF_A_LAST_CORE = 1000;
// A core is shrunk in a formula of its own if it has less than this share of the scope's elements. That is about half
// of the pairs, which makes up for the building and for the learnt clauses that are lost.
constexpr double SMALL_SHARE = 0.7;
// Trying a core without one of its flaws gets one in so many of the scope's conflicts, and at most so many. More would
// seldom shrink it further.
constexpr Count SHRINKING_ONE_IN = 4;
constexpr Count MOST_FOR_SHRINKING = 100;
// Shrinking ends after so many attempts that ran out of conflicts, since the others would as well.
constexpr int MOST_UNANSWERED = 5;

}  // namespace

void CoreFinder::begin(Scope given) {
    scope = std::move(given);
    formula.build(scope.elements, scope.precedences, random, stop);
    open = formula.open_pairs();
    open.insert(open.end(), scope.counts.begin(), scope.counts.end());
    steps_before = length(ledger.steps);
    used = 0;
    wants_whole_model = has_excluded_pairs = false;
    ask();
}

void CoreFinder::pass_over_optimum() {
    if (!optimum) return;
    formula.exclude(*optimum);
    optimum.reset();
    has_excluded_pairs = true;
    scope.conflicts = INT64_MAX;
    ask();
}

void CoreFinder::advance() {
    assert(!is_idle());
    if (state == State::SEEKING) {
        seek();
    } else if (kept < length(core) && length(core) > 1 && unanswered < MOST_UNANSWERED) {
        shrink();
    } else {
        enter();
    }
}

Count CoreFinder::pending() const {
    if (state != State::SHRINKING) return 0;
    Count amount = INT64_MAX;
    for (Flaw flaw : core) amount = std::min(amount, ledger.left_of(flaw));
    return amount;
}

void CoreFinder::enter() {
    assert(state == State::SHRINKING && !core.empty());
    Step step;
    step.amount = pending();
    step.flaws = core;
    std::sort(step.flaws.begin(), step.flaws.end());
    step.triangles = formula.triangles;
    ledger.add(std::move(step));
    if (used > std::min(scope.conflicts / 2, CONFLICTS_OF_A_LAST_CORE)) return give_up();
    std::erase_if(open, [&](Flaw flaw) { return ledger.left_of(flaw) == 0; });
    used = 0;
    ask();
}

void CoreFinder::ask() {
    formula.ask(open, wants_whole_model);
    state = State::SEEKING;
}

void CoreFinder::seek() {
    Count before = formula.sat.conflicts;
    Answer answer = formula.sat.solve(std::min(scope.conflicts - used, CONFLICTS_IN_A_STEP));
    used += formula.sat.conflicts - before;
    if (answer == Answer::NO && !has_excluded_pairs) {
        begin_shrinking();
    } else if (answer == Answer::NO || used >= scope.conflicts) {
        give_up();
    } else if (answer == Answer::YES) {
        take_model();
    } else if (used >= CONFLICTS_BEFORE_SWAP) {
        formula.break_swap();
    }
}

// A model is of use only if it avoids all flaws with weight left. A core that was just entered has made new ones.
void CoreFinder::take_model() {
    if (!scope.is_whole || has_found()) return give_up();
    if (!std::exchange(wants_whole_model, true)) return ask();
    Pair pair;
    Triangles cycles = formula.cycles(pair);
    if (cycles.empty()) {
        optimum = std::move(pair);
        return give_up();
    }
    formula.forbid(cycles);
    ++used;
    ask();
}

// Flaws are tried in this sequence: those with little weight left, which cap the amount, and then the large ones.
void CoreFinder::begin_shrinking() {
    core = formula.to_blame(open);
    for (int i = length(core); i > 1; --i) std::swap(core[i - 1], core[random.below(i)]);
    auto key = [&](Flaw flaw) { return std::pair(ledger.left_of(flaw), -ledger.size_of(flaw)); };
    std::stable_sort(core.begin(), core.end(), [&](Flaw a, Flaw b) { return key(a) < key(b); });
    shrinking_in = &formula;
    if (Ints elements = ledger.elements_of(core); length(elements) < SMALL_SHARE * length(scope.elements)) {
        small.build(std::move(elements), scope.precedences, random, stop);
        small.forbid(formula.triangles);
        shrinking_in = &small;
    }
    kept = unanswered = 0;
    state = State::SHRINKING;
}

// Tries the core without its next flaw. Giving up is safe: the flaw just stays.
void CoreFinder::shrink() {
    Flaws rest = core;
    rest.erase(rest.begin() + kept);
    shrinking_in->ask(rest, false);
    Answer answer = shrinking_in->sat.solve(std::min(MOST_FOR_SHRINKING, scope.conflicts / SHRINKING_ONE_IN));
    if (answer == Answer::NO) {
        kept = length(shrinking_in->to_blame({rest.begin(), rest.begin() + kept}));
        core = shrinking_in->to_blame(rest);
        unanswered = 0;
    } else {
        ++kept;
        unanswered += answer == Answer::OPEN;
    }
}

}  // namespace diametral
