// A small SAT engine, by conflict-driven clause learning as in Eén and Sörensson's MiniSat.
//
// The search for cores builds thousands of small formulas a second, and asks each of them many short questions. That is
// what this engine is made for: it keeps its memory from one formula to the next, decides only the variables that a
// question is about, and counts its work.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "common/arrays.hpp"

namespace diametral {

// Twice a variable says that it is true. The next number is its negation.
using Literal = int;
constexpr Literal negation(Literal literal) { return literal ^ 1; }
constexpr int variable_of(Literal literal) { return literal >> 1; }

enum class Answer : std::uint8_t { NO, YES, OPEN };

class Sat {
public:
    Count work = 0;       // In literals and clauses looked at, over all formulas.
    Count conflicts = 0;  // Likewise over all formulas.

    // Begins a new formula.
    void clear();
    // A new variable. Of two that no conflict has involved yet, that of higher priority is decided first.
    Literal fresh(double priority = 0);
    void add(std::span<const Literal> clause);
    void add(std::initializer_list<Literal> clause) { add(std::span(clause.begin(), clause.size())); }

    // Begins a question: can these assumptions all hold? It is answered YES once the `decisions`, and the variables of
    // all conflicts, have values that break no clause.
    void ask(const Ints& assumed, const Ints& decisions);
    // Goes on with the question, for at most so many conflicts.
    Answer solve(Count most_conflicts);

    // After YES.
    bool holds(Literal literal) const { return value[literal] > 0; }
    // After NO: whether an assumption is among some that cannot all hold.
    bool is_to_blame(Literal literal) const { return variables[variable_of(literal)].blamed_in == question; }
    double activity_of(Literal literal) const { return activity[variable_of(literal)]; }

private:
    // Why a literal holds, or what is broken: a clause in the arena, or the other literal of a clause of two.
    struct Reason {
        int code = -1;

        static Reason binary(Literal other) { return {-2 - other}; }
        bool exists() const { return code != -1; }
        bool is_binary() const { return code < -1; }
        Literal other() const { return -2 - code; }
    };
    enum class Mark : std::uint8_t { NONE, SEEN, REDUNDANT, NEEDED };
    struct Variable {
        int level = 0;
        Reason reason;
        int place = -1;                    // In the heap.
        int wanted_in = 0, blamed_in = 0;  // The number of a question.
        bool was_false = true;
        Mark mark = Mark::NONE;
    };
    struct Watch {
        Literal blocker;  // If it holds, the clause need not be read.
        int clause;
    };
    // A clause in the arena is these fields, and then its literals. It is watched by the first two.
    enum Field : std::uint8_t { SIZE, GLUE, LAST_USED, FIELDS };

    std::vector<Variable> variables;
    std::vector<double> activity;
    std::vector<signed char> value;           // For each literal: 1, -1, or 0 while it is open.
    std::vector<Ints> implied;                // For each literal, by the clauses of two.
    std::vector<std::vector<Watch>> watches;  // For each literal, the clauses that watch its negation.
    Ints arena, learnt_clauses;
    Ints trail, level_starts, heap;
    Ints assumptions;  // They all lie on level 1.
    Ints clause_at_hand, marked, level_stamps;
    Literal broken = 0;  // The first literal of a broken clause of two.
    int propagated = 0, propagated_binary = 0;
    int question = 0, clock = 0, restarts = 0, since_restart = 0, most_learnt = 0;
    double increment = 1;
    bool is_contradictory = false;

    int depth() const { return length(level_starts); }
    int level_of(Literal literal) const { return variables[variable_of(literal)].level; }
    std::span<int> literals(int clause) { return {&arena[clause + FIELDS], static_cast<std::size_t>(arena[clause])}; }
    template <typename Visit>
    void each_cause(Reason reason, Visit visit);
    template <typename Visit>
    void each_in_conflict(Reason conflict, Visit visit);

    void assign(Literal literal, Reason reason);
    Reason attach(int glue);
    void watch(int clause);
    void backtrack(int level);
    Reason propagate();
    Reason visit_watches(Literal literal);
    bool assume();
    bool decide();
    void blame_marked();
    void learn(Reason conflict);
    int count_glue();
    bool is_redundant(int variable, int nesting);
    void forget();

    void bump(int variable);
    void enqueue(int variable);
    void sift_up(int place);
    void sift_down(int place);
};

}  // namespace diametral
