#include "search/proof/sat.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

namespace diametral {

namespace {

// The first five are MiniSat's and Glucose's usual values, but for quicker restarts. On hard cores, wide ranges of them
// did as well.

// A conflict counts for this much less than the next one, in the activities by which variables are decided.
constexpr double DECAY = 0.95;
// The search restarts after so many conflicts, times the next term of Luby's sequence.
constexpr int RESTART_CONFLICTS = 30;
// Half of the learnt clauses are dropped when there are so many, and each time so many more may stay.
constexpr int FIRST_MOST_LEARNT = 2000;
constexpr int MORE_LEARNT = 300;
// Learnt clauses with at most this glue are dropped last.
constexpr int LITTLE_GLUE = 2;
// Activities are scaled down when one is above this, long before they would overflow.
constexpr double MOST_ACTIVITY = 1e100;
// The proof that a literal of a learnt clause is redundant nests at most so deeply, which bounds the stack.
constexpr int MOST_NESTING = 30;
// The work of a variable or a clause that is added, and of a step in the heap, where one is that of reading a clause.
constexpr int ADDING_WORK = 2;
constexpr int HEAP_WORK = 3;
// So many literals or watches that are only passed over count as one step of work.
constexpr int SKIMMED_IN_A_STEP = 4;

// Luby's sequence 1, 1, 2, 1, 1, 2, 4, ..., from its term 1.
int luby(unsigned term) {
    while (!std::has_single_bit(term + 1)) term -= std::bit_floor(term) - 1;
    return static_cast<int>((term + 1) / 2);
}

}  // namespace

void Sat::clear() {
    for (Literal literal = 0; literal < length(value); ++literal) {
        implied[literal].clear();
        watches[literal].clear();
    }
    for (Ints* list : {&arena, &learnt_clauses, &trail, &level_starts, &heap, &level_stamps}) list->clear();
    variables.clear();
    activity.clear();
    value.clear();
    propagated = propagated_binary = question = clock = 0;
    most_learnt = FIRST_MOST_LEARNT;
    increment = 1;
    is_contradictory = false;
}

Literal Sat::fresh(double priority) {
    variables.emplace_back();
    activity.push_back(priority);
    value.resize(value.size() + 2);
    implied.resize(std::max(implied.size(), value.size()));
    watches.resize(implied.size());
    work += ADDING_WORK;
    return length(value) - 2;
}

void Sat::add(std::span<const Literal> clause) {
    backtrack(0);
    work += ADDING_WORK;
    clause_at_hand.clear();
    for (Literal literal : clause) {
        if (value[literal] > 0) return;
        if (value[literal] == 0) clause_at_hand.push_back(literal);
    }
    if (clause_at_hand.empty()) {
        is_contradictory = true;
    } else if (clause_at_hand.size() == 1) {
        assign(clause_at_hand[0], {});
    } else {
        attach(0);
    }
}

void Sat::ask(const Ints& assumed, const Ints& decisions) {
    ++question;
    backtrack(0);
    assumptions = assumed;
    for (int variable : heap) variables[variable].place = -1;
    heap.clear();
    for (Literal literal : decisions) {
        variables[variable_of(literal)].wanted_in = question;
        enqueue(variable_of(literal));
    }
    restarts = since_restart = 0;
    work += length(decisions) + length(assumed);
}

Answer Sat::solve(Count most_conflicts) {
    Count until = conflicts + most_conflicts;
    while (!is_contradictory) {
        if (Reason conflict = propagate(); conflict.exists()) {
            ++conflicts;
            if (depth() > 1) {
                learn(conflict);
                continue;
            }
            is_contradictory = depth() == 0;
            each_in_conflict(conflict, [&](Literal literal) { variables[variable_of(literal)].mark = Mark::SEEN; });
            blame_marked();
            return Answer::NO;
        }
        if (depth() == 0) {
            if (!assume()) return Answer::NO;
        } else if (conflicts >= until) {
            return Answer::OPEN;
        } else if (length(learnt_clauses) >= most_learnt) {
            forget();
        } else if (since_restart >= RESTART_CONFLICTS * luby(restarts + 1)) {
            ++restarts;
            since_restart = 0;
            backtrack(1);
        } else if (!decide()) {
            return Answer::YES;
        }
    }
    return Answer::NO;
}

// The false literals that made a literal true.
template <typename Visit>
void Sat::each_cause(Reason reason, Visit visit) {
    if (reason.is_binary()) return visit(reason.other());
    arena[reason.code + LAST_USED] = clock;
    work += arena[reason.code + SIZE] / SKIMMED_IN_A_STEP;
    for (Literal literal : literals(reason.code).subspan(1)) visit(literal);
}

template <typename Visit>
void Sat::each_in_conflict(Reason conflict, Visit visit) {
    visit(conflict.is_binary() ? broken : literals(conflict.code)[0]);
    each_cause(conflict, visit);
}

inline void Sat::assign(Literal literal, Reason reason) {
    value[literal] = 1;
    value[negation(literal)] = -1;
    variables[variable_of(literal)].level = depth();
    variables[variable_of(literal)].reason = reason;
    trail.push_back(literal);
}

// Adds the clause at hand, and returns it as a reason for its first literal. A glue of 0 keeps it for ever.
Sat::Reason Sat::attach(int glue) {
    if (clause_at_hand.size() == 2) {
        implied[negation(clause_at_hand[0])].push_back(clause_at_hand[1]);
        implied[negation(clause_at_hand[1])].push_back(clause_at_hand[0]);
        return Reason::binary(clause_at_hand[1]);
    }
    int clause = length(arena);
    for (int field : {length(clause_at_hand), glue, clock}) arena.push_back(field);
    for (Literal literal : clause_at_hand) arena.push_back(literal);
    watch(clause);
    return {clause};
}

void Sat::watch(int clause) {
    std::span<int> own = literals(clause);
    watches[negation(own[0])].push_back({own[1], clause});
    watches[negation(own[1])].push_back({own[0], clause});
    if (arena[clause + GLUE]) learnt_clauses.push_back(clause);
}

void Sat::backtrack(int level) {
    if (depth() <= level) return;
    for (int i = level_starts[level]; i < length(trail); ++i) {
        Literal literal = trail[i];
        Variable& variable = variables[variable_of(literal)];
        value[literal] = value[negation(literal)] = 0;
        variable.was_false = literal & 1;
        if (variable.wanted_in == question) enqueue(variable_of(literal));
    }
    propagated = propagated_binary = level_starts[level];
    trail.resize(propagated);
    level_starts.resize(level);
}

// Clauses of two go first, since they are cheapest. Returns a broken clause, if there is one.
Sat::Reason Sat::propagate() {
    while (propagated < length(trail)) {
        while (propagated_binary < length(trail)) {
            Literal literal = trail[propagated_binary++];
            Reason reason = Reason::binary(negation(literal));
            work += 2;
            for (Literal next : implied[literal]) {
                if (value[next] > 0) continue;
                if (value[next] < 0) {
                    broken = next;
                    return reason;
                }
                assign(next, reason);
            }
        }
        if (Reason conflict = visit_watches(trail[propagated++]); conflict.exists()) return conflict;
    }
    return {};
}

// Each clause that watched the negation of this literal finds another to watch, makes its last one true, or is broken.
inline Sat::Reason Sat::visit_watches(Literal literal) {
    std::vector<Watch>& list = watches[literal];
    const signed char* values = value.data();
    Literal lost = negation(literal);
    Count steps = length(list) / SKIMMED_IN_A_STEP;
    Reason conflict;
    auto kept = list.begin();
    for (Watch watch : list) {
        if (values[watch.blocker] > 0 || conflict.exists()) {
            *kept++ = watch;
            continue;
        }
        std::span<int> own = literals(watch.clause);
        Literal other = own[0] ^ own[1] ^ lost;
        ++steps;
        if (values[other] > 0) {
            *kept++ = {other, watch.clause};
            continue;
        }
        int k = 2;
        while (k < length(own) && values[own[k]] < 0) ++k;
        steps += k / SKIMMED_IN_A_STEP;
        if (k < length(own) && values[own[k]] > 0) {
            *kept++ = {own[k], watch.clause};
            continue;
        }
        own[0] = other;
        own[1] = lost;
        if (k < length(own)) {
            std::swap(own[1], own[k]);
            watches[negation(own[1])].push_back({other, watch.clause});
            continue;
        }
        *kept++ = {other, watch.clause};
        if (values[other] < 0) {
            conflict = {watch.clause};
        } else {
            assign(other, {watch.clause});
        }
    }
    list.erase(kept, list.end());
    work += steps;
    return conflict;
}

// Opens level 1. Returns false if an assumption is false already.
bool Sat::assume() {
    level_starts.push_back(length(trail));
    for (Literal literal : assumptions) {
        if (value[literal] < 0) {
            assert(level_of(literal) == 0);
            variables[variable_of(literal)].blamed_in = question;
            backtrack(0);
            return false;
        }
        if (value[literal] == 0) assign(literal, {});
    }
    return true;
}

// Gives the most active open variable the value that it had last. Returns false if there is none.
bool Sat::decide() {
    while (!heap.empty()) {
        int variable = heap.front();
        heap.front() = heap.back();
        heap.pop_back();
        if (!heap.empty()) sift_down(0);
        variables[variable].place = -1;
        work += HEAP_WORK;
        if (Literal literal = 2 * variable + variables[variable].was_false; value[literal] == 0) {
            level_starts.push_back(length(trail));
            assign(literal, {});
            return true;
        }
    }
    return false;
}

// Follows the marked literals back to the assumptions from which they came.
void Sat::blame_marked() {
    for (int i = length(trail) - 1; i >= 0; --i) {
        Variable& variable = variables[variable_of(trail[i])];
        if (std::exchange(variable.mark, Mark::NONE) == Mark::NONE || variable.level == 0) continue;
        if (variable.reason.exists()) {
            each_cause(variable.reason, [&](Literal cause) { variables[variable_of(cause)].mark = Mark::SEEN; });
        } else {
            variable.blamed_in = question;
        }
    }
    backtrack(0);
}

// Resolves the conflict until one literal of its level is left, and goes back to where that clause makes it true.
void Sat::learn(Reason conflict) {
    ++clock;
    ++since_restart;
    Ints& learnt = clause_at_hand;
    learnt.assign(1, 0);
    marked.clear();
    int unresolved = 0;
    auto visit = [&](Literal literal) {
        Variable& variable = variables[variable_of(literal)];
        if (variable.mark != Mark::NONE || variable.level == 0) return;
        variable.mark = Mark::SEEN;
        marked.push_back(variable_of(literal));
        if (variable.level > 1) bump(variable_of(literal));
        if (variable.level == depth()) {
            ++unresolved;
        } else {
            learnt.push_back(literal);
        }
    };
    each_in_conflict(conflict, visit);
    for (int i = length(trail) - 1; unresolved; --i) {
        const Variable& variable = variables[variable_of(trail[i])];
        if (variable.mark == Mark::NONE) continue;
        learnt[0] = negation(trail[i]);
        if (--unresolved) each_cause(variable.reason, visit);
    }
    int glue = count_glue();
    auto is_implied = [&](Literal literal) { return is_redundant(variable_of(literal), 0); };
    learnt.erase(std::remove_if(learnt.begin() + 1, learnt.end(), is_implied), learnt.end());
    for (int variable : marked) variables[variable].mark = Mark::NONE;
    work += Count{2} * length(marked);
    increment /= DECAY;

    // The latest levels go first, since they are the first to come open again.
    std::stable_sort(learnt.begin() + 1, learnt.end(), [&](Literal a, Literal b) { return level_of(a) > level_of(b); });
    bool is_unit = learnt.size() == 1;
    backtrack(is_unit ? 0 : level_of(learnt[1]));
    assign(learnt[0], is_unit ? Reason{} : attach(glue));
}

// Audemard and Simon's measure of a learnt clause: its levels, but for that of the assumptions. It stamps them too.
int Sat::count_glue() {
    level_stamps.resize(std::max(length(level_stamps), depth() + 1));
    int glue = 0;
    for (Literal literal : clause_at_hand) {
        if (std::exchange(level_stamps[level_of(literal)], clock) != clock && level_of(literal) > 1) ++glue;
    }
    return glue;
}

// Whether the other literals of the learnt clause imply this one.
bool Sat::is_redundant(int variable, int nesting) {
    Reason reason = variables[variable].reason;
    if (!reason.exists() || nesting > MOST_NESTING) return false;
    auto is_implied = [&](Literal literal) {
        Variable& cause = variables[variable_of(literal)];
        if (cause.level == 0) return true;
        if (cause.mark == Mark::NONE && level_stamps[cause.level] == clock) {
            cause.mark = is_redundant(variable_of(literal), nesting + 1) ? Mark::REDUNDANT : Mark::NEEDED;
            marked.push_back(variable_of(literal));
        }
        return cause.mark == Mark::SEEN || cause.mark == Mark::REDUNDANT;
    };
    ++work;
    if (reason.is_binary()) return is_implied(reason.other());
    std::span<int> causes = literals(reason.code).subspan(1);
    return std::all_of(causes.begin(), causes.end(), is_implied);
}

// Drops the half of the learnt clauses that were used longest ago, but keeps those of little glue.
void Sat::forget() {
    backtrack(0);
    auto worth = [&](int clause) { return std::pair(arena[clause + GLUE] <= LITTLE_GLUE, arena[clause + LAST_USED]); };
    std::stable_sort(learnt_clauses.begin(), learnt_clauses.end(), [&](int a, int b) { return worth(a) < worth(b); });
    for (int i = 0; i < length(learnt_clauses) / 2; ++i) arena[learnt_clauses[i] + GLUE] = -1;
    learnt_clauses.clear();
    for (Literal literal = 0; literal < length(value); ++literal) watches[literal].clear();
    Ints old = std::exchange(arena, {});
    for (auto clause = old.begin(); clause != old.end(); clause += FIELDS + clause[SIZE]) {
        if (clause[GLUE] < 0) continue;
        int place = length(arena);
        arena.insert(arena.end(), clause, clause + FIELDS + clause[SIZE]);
        watch(place);
    }
    most_learnt += MORE_LEARNT;
    work += length(old) / SKIMMED_IN_A_STEP;
}

void Sat::bump(int variable) {
    variables[variable].wanted_in = question;
    activity[variable] += increment;
    if (activity[variable] > MOST_ACTIVITY) {
        for (double& each : activity) each /= MOST_ACTIVITY;
        increment /= MOST_ACTIVITY;
    }
    if (variables[variable].place >= 0) sift_up(variables[variable].place);
}

inline void Sat::enqueue(int variable) {
    if (variables[variable].place >= 0) return;
    heap.push_back(variable);
    sift_up(length(heap) - 1);
}

void Sat::sift_up(int place) {
    int variable = heap[place];
    for (; place > 0 && activity[heap[(place - 1) / 2]] < activity[variable]; place = (place - 1) / 2) {
        heap[place] = heap[(place - 1) / 2];
        variables[heap[place]].place = place;
    }
    heap[place] = variable;
    variables[variable].place = place;
}

void Sat::sift_down(int place) {
    int variable = heap[place];
    while (2 * place + 1 < length(heap)) {
        int child = 2 * place + 1;
        if (child + 1 < length(heap) && activity[heap[child + 1]] > activity[heap[child]]) ++child;
        if (activity[heap[child]] <= activity[variable]) break;
        heap[place] = heap[child];
        variables[heap[place]].place = place;
        place = child;
    }
    heap[place] = variable;
    variables[variable].place = place;
}

}  // namespace diametral
