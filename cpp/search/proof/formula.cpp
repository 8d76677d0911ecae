#include "search/proof/formula.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace diametral {

namespace {

// The literals of a pair's three variables, each of which has two.
constexpr int LITERALS_FOR_A_PAIR = 6;
constexpr Literal direction(int pair, int side) { return LITERALS_FOR_A_PAIR * pair + 2 * side; }
constexpr Literal unreversed(int pair) { return direction(pair, 2); }

// The first decisions are random. Their priorities are below this, so that a single conflict outweighs them.
constexpr double FIRST_PRIORITY = 1e-3;
// The two extensions are compared on so many pairs. They seldom agree on all of those.
constexpr int COMPARED_PAIRS = 8;
// The pairs between two readings of the clock, so that a small formula never reads it.
constexpr int BUILT_PER_STOP_CHECK = 4096;
// So many entries of a table are filled or read in one step of work.
constexpr int ENTRIES_IN_A_STEP = 8;

}  // namespace

void Formula::build(Ints suborder, const Arcs& precedences, Random& random, const Stop& stop) {
    elements = std::move(suborder);
    int n = length(elements);
    sat.clear();
    triangles.clear();
    pairs.clear();
    counters.clear();
    counted.clear();
    place.assign(order.n, -1);
    numbers.resize(std::max(length(numbers), n));
    for (int a = 0; a < n; ++a) {
        place[elements[a]] = a;
        numbers[a].clear();
        for (int b = a + 1; b < n && elements[b] >> 6 < order.high[elements[a]]; ++b) {
            bool is_apart = !order.is_at_most(elements[a], elements[b]);
            numbers[a].push_back(is_apart ? length(pairs) : -1);
            if (is_apart) pairs.emplace_back(a, b);
        }
    }
    for (int pair = 0; pair < length(pairs); ++pair) {
        Literal first = sat.fresh(FIRST_PRIORITY * random.uniform());
        Literal second = sat.fresh();
        Literal flaw = sat.fresh();
        sat.add({flaw, first, second});
        sat.add({flaw, negation(first), negation(second)});
    }
    pass_along_covers(stop);
    is_swappable = true;
    for (auto [a, b] : precedences) {
        if (place[a] < 0 || place[b] < 0) continue;
        sat.add({before(0, place[a], place[b])});
        is_swappable = false;
    }
    sat.work += (Count{n} * n + order.n) / ENTRIES_IN_A_STEP;
}

// If a comes before b, so does each lower cover of a.
void Formula::pass_along_covers(const Stop& stop) {
    std::vector<Ints> lower_covers(elements.size());
    for (int a = 0; a < length(elements); ++a) {
        for (int c = a - 1; c >= 0; --c) {
            auto is_above = [&](int x) { return order.is_at_most(elements[c], elements[x]); };
            if (is_above(a) && std::none_of(lower_covers[a].begin(), lower_covers[a].end(), is_above)) {
                lower_covers[a].push_back(c);
            }
        }
    }
    for (int pair = 0; pair < length(pairs) && ((pair + 1) % BUILT_PER_STOP_CHECK || !stop.reached()); ++pair) {
        auto [one, other] = pairs[pair];
        for (auto [a, b] : {Arc{one, other}, Arc{other, one}}) {
            for (int c : lower_covers[a]) {
                if (number(c, b) < 0) continue;
                for (int side : {0, 1}) sat.add({negation(before(side, a, b)), before(side, c, b)});
            }
        }
    }
}

Flaws Formula::open_pairs() const {
    Flaws open;
    for (auto [a, b] : pairs) {
        if (Flaw flaw{false, elements[a], elements[b]}; ledger.left_of(flaw) > 0) open.push_back(flaw);
    }
    return open;
}

void Formula::forbid(const Triangles& cycles) {
    for (const Triangle& cycle : cycles) {
        auto [a, b, c] = Triangle{place[cycle[0]], place[cycle[1]], place[cycle[2]]};
        if (std::min({a, b, c}) < 0) continue;
        triangles.push_back(cycle);
        for (int side : {0, 1}) {
            sat.add({before(side, a, b), before(side, b, c), before(side, c, a)});
            sat.add({before(side, b, a), before(side, c, b), before(side, a, c)});
        }
    }
}

void Formula::ask(const Flaws& flaws, bool whole_model) {
    Ints assumptions;
    Ints decisions;
    auto decide = [&](int pair) { decisions.insert(decisions.end(), {direction(pair, 0), direction(pair, 1)}); };
    for (Flaw flaw : flaws) {
        assumptions.push_back(negation(occurs(flaw)));
        if (flaw.is_count) {
            for (int pair : count(flaw.a).pairs) decide(pair);
        } else {
            decisions.push_back(direction(number(place[flaw.a], place[flaw.b]), 0));  // The other follows.
        }
    }
    for (int pair = 0; whole_model && pair < length(pairs); ++pair) decide(pair);
    sat.ask(assumptions, decisions);
}

Flaws Formula::to_blame(const Flaws& flaws) {
    Flaws blamed;
    for (Flaw flaw : flaws) {
        if (sat.is_to_blame(occurs(flaw))) blamed.push_back(flaw);
    }
    return blamed;
}

// An element has more predecessors than any below it, so sorting by them gives an extension. If the model puts b before
// a and that extension does not, b has as many predecessors as a. So one of them follows a, which closes a cycle.
Triangles Formula::cycles(Pair& pair) {
    int n = length(elements);
    Triangles found;
    for (int side : {0, 1}) {
        auto precedes = [&](int a, int b) { return number(a, b) < 0 ? a < b : sat.holds(before(side, a, b)); };
        Ints predecessors = identity(n);
        for (auto [a, b] : pairs) {
            if (precedes(a, b)) continue;
            ++predecessors[a];
            --predecessors[b];
        }
        for (auto [a, b] : pairs) {
            if (precedes(a, b)) std::swap(a, b);
            if (predecessors[b] < predecessors[a]) continue;
            int c = 0;
            while (!precedes(c, b) || !precedes(a, c)) ++c;
            found.push_back({elements[a], elements[b], elements[c]});
            std::sort(found.back().begin(), found.back().end());
            sat.work += c / ENTRIES_IN_A_STEP;
        }
        Ints& line = side ? pair.second : pair.first;
        line = elements;
        std::stable_sort(line.begin(), line.end(),
                         [&](int x, int y) { return predecessors[place[x]] < predecessors[place[y]]; });
    }
    sat.work += length(pairs);
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

// The extensions are compared on the pairs that the engine has used most. At the first on which they differ, the first
// extension has the true value.
void Formula::break_swap() {
    if (!std::exchange(is_swappable, false)) return;
    auto use = [&](int pair) { return sat.activity_of(direction(pair, 0)) + sat.activity_of(direction(pair, 1)); };
    Ints ranked = identity(length(pairs));
    std::stable_sort(ranked.begin(), ranked.end(), [&](int a, int b) { return use(a) > use(b); });
    ranked.resize(std::min(length(ranked), COMPARED_PAIRS));
    Literal equal = sat.fresh();
    sat.add({equal});
    for (int pair : ranked) {
        Literal still = sat.fresh();
        sat.add({negation(equal), direction(pair, 0), negation(direction(pair, 1))});
        sat.add({negation(equal), direction(pair, 0), still});
        sat.add({negation(equal), negation(direction(pair, 1)), still});
        equal = still;
    }
}

// A linear order is the only one that has all its neighbours in that order.
void Formula::exclude(const Pair& pair) {
    for (int first_side : {0, 1}) {
        Ints clause;
        for (int side : {0, 1}) {
            const Ints& line = side == first_side ? pair.first : pair.second;
            for (int i = 1; i < length(line); ++i) {
                auto [a, b] = Arc{place[line[i - 1]], place[line[i]]};
                if (number(a, b) >= 0) clause.push_back(before(side, b, a));
            }
        }
        sat.add(clause);
    }
}

inline int Formula::number(int a, int b) const {
    const Ints& row = numbers[std::min(a, b)];
    int column = std::abs(a - b) - 1;
    return column >= 0 && column < length(row) ? row[column] : -1;
}

inline Literal Formula::before(int side, int a, int b) const {
    assert(number(a, b) >= 0);
    return direction(number(a, b), side) + (a > b);
}

Literal Formula::occurs(Flaw flaw) {
    if (flaw.is_count) return at_least(count(flaw.a).counter, flaw.b + 1);
    return unreversed(number(place[flaw.a], place[flaw.b]));
}

// A step enters the formula when a question first needs it, with the clause that one of its flaws occurs.
const Formula::Counted& Formula::count(int step) {
    if (auto known = counted.find(step); known != counted.end()) return known->second;
    Ints inputs;
    for (Flaw flaw : ledger.steps[step].flaws) inputs.push_back(occurs(flaw));
    sat.add(inputs);
    Counted made{add_counter(inputs), {}};
    for (auto [a, b] : ledger.steps[step].support) made.pairs.push_back(number(place[a], place[b]));
    return counted[step] = std::move(made);
}

int Formula::add_counter(std::span<const Literal> inputs) {
    if (inputs.size() == 1) {
        counters.push_back({-1, -1, 1, {inputs[0]}});
    } else {
        int left = add_counter(inputs.first(inputs.size() / 2));
        int right = add_counter(inputs.subspan(inputs.size() / 2));
        counters.push_back({left, right, length(inputs), {}});
    }
    return length(counters) - 1;
}

Literal Formula::at_least(int counter, int how_many) {
    Counter& own = counters[counter];
    assert(0 < how_many && how_many <= own.inputs);
    for (int total = length(own.at_least) + 1; total <= how_many; ++total) {
        Literal reached = sat.fresh();
        int most_on_the_left = std::min(total, counters[own.left].inputs);
        for (int left = std::max(0, total - counters[own.right].inputs); left <= most_on_the_left; ++left) {
            if (left == 0 || left == total) {
                sat.add({negation(at_least(left ? own.left : own.right, total)), reached});
            } else {
                sat.add({negation(at_least(own.left, left)), negation(at_least(own.right, total - left)), reached});
            }
        }
        own.at_least.push_back(reached);
    }
    return own.at_least[how_many - 1];
}

}  // namespace diametral
