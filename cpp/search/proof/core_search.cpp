#include "search/proof/core_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace diametral {

namespace {

// These were set by trials on unions of levels, lattices, tables and DAGs of 25 to 90 elements.

// A scope without a core grows by this factor. With larger steps, the cores come out larger.
constexpr float GROWTH = 1.3f;
// A scope may exceed its size by this factor, since it grows by whole steps.
constexpr float EXCESS = 1.15f;
// The step that joins a scope is chosen with so much noise, so that another pass tries other scopes.
constexpr float NOISE = 0.5f;
// Seeds of equal size come in a random sequence, by noise of this size. It is too small to mix up two sizes.
constexpr float SEED_NOISE = 0.05f;
// Building so many clauses takes about as long as a conflict. A scope is not built if that takes longer than its
// search.
constexpr double CLAUSES_FOR_A_CONFLICT = 1000;
// No formula has more clauses than this, for lack of memory.
constexpr double MOST_CLAUSES = 20'000'000;
// A round picks up to so many steps to withdraw. With more, it seldom gets back to its floor.
constexpr int MOST_PICKED = 4;
// Those that count them must go too. A choice of more than so many in all is mostly passed over, since it takes long.
constexpr double FEW_WITHDRAWN = 3;
// The scopes of a round have at most so many times the elements of the largest step that it withdrew.
constexpr float ROUND_REACH = 1.5f;
// The work of entering a pair of a step's support in the ledger.
constexpr Count ENTERING_WORK = 4;
// So many steps are weighed for a scope in one step of work.
constexpr int WEIGHED_IN_A_STEP = 4;

// Each pair has two clauses, and up to two for each lower cover of its elements.
Count estimate_clauses(Exclusions& order) {
    Count clauses = 0;
    for (int x = 0; x < order.n; ++x) {
        Words below(order.row(order.down, x), order.row(order.down, x) + order.words);
        int covers = 0;
        for (int y = x - 1; y >= 0; --y) {
            if (!test(below.data(), y)) continue;
            ++covers;
            for (int w = 0; w <= y >> 6; ++w) below[w] &= ~order.row(order.down, y)[w];
        }
        clauses += Count{order.count(order.row(order.open, x))} * (1 + 2 * covers);
    }
    return clauses;
}

}  // namespace

CoreSearch::CoreSearch(const Matrix& matrix, const Ints& weights, const std::vector<StatedStep>& steps, Arcs assumed,
                       Word seed, const Stop& signal)
    : order(matrix), ledger(weights), random{seed}, stop(signal), finder(order, ledger, random, signal),
      precedences(std::move(assumed)), clauses(estimate_clauses(order)), is_inside(order.n) {
    ledger.restate(steps);
    own_work = static_cast<Count>(order.cells());
    for (const Step& step : ledger.steps) own_work += ENTERING_WORK * length(step.support);
}

void CoreSearch::fill(Count in_a_scope, Count in_the_whole) {
    prepare(in_a_scope, in_the_whole, HUGE_VALF);
    if (is_whole_due) freed = identity(order.n);
}

void CoreSearch::ruin(Count conflicts) {
    Ints withdrawn = victims();
    round = Round{withdrawn, length(ledger.steps), ledger.floor, ledger.bulk};
    Flaws flaws;
    int largest = 0;
    for (auto step = withdrawn.rbegin(); step != withdrawn.rend(); ++step) {
        ledger.set_standing(*step, false);
        flaws.insert(flaws.end(), ledger.steps[*step].flaws.begin(), ledger.steps[*step].flaws.end());
        largest = std::max(largest, length(ledger.steps[*step].elements));
    }
    prepare(conflicts, conflicts, ROUND_REACH * static_cast<float>(largest));
    freed = ledger.elements_of(flaws);
    next_size.assign(ledger.steps.size(), HUGE_VALF);
    for (Flaw flaw : flaws) {
        if (flaw.is_count) sow(flaw.a, GROWTH * static_cast<float>(length(ledger.steps[flaw.a].elements)));
    }
}

bool CoreSearch::advance(Count more_work, Count enough) {
    for (Count until = work() + more_work; work() < until && !stop.reached();) {
        if (finder.pending() && ledger.floor + finder.pending() >= enough) finder.enter();
        if (ledger.floor >= enough || finder.optimum || is_hopeless()) {
            finder.give_up();
        } else if (!finder.is_idle()) {
            finder.advance();
            if (finder.is_idle()) end_scope();
            continue;
        } else if (begin_next_scope(ledger.floor + 1 == enough)) {
            continue;
        }
        end_round();
        return true;
    }
    return false;
}

// The clauses of a scope grow with about the square of its elements.
void CoreSearch::prepare(Count in_a_scope, Count in_the_whole, float most_elements) {
    scope_conflicts = in_a_scope;
    whole_conflicts = in_the_whole;
    double affordable = std::min(CLAUSES_FOR_A_CONFLICT * static_cast<double>(in_the_whole), MOST_CLAUSES);
    double share = std::min(1.0, std::sqrt(affordable / static_cast<double>(clauses + 1)));
    largest_scope = std::min(most_elements, static_cast<float>(share * order.n));
    is_whole_due = largest_scope >= static_cast<float>(order.n);
    freed.clear();
    seeds = {};
    next_size.clear();
    own_work += length(ledger.steps) + order.n;
}

void CoreSearch::sow(int step, float size) {
    next_size[step] = size;
    if (size < largest_scope) seeds.push({size * (1 + SEED_NOISE * random.uniform()), step});
}

// The last core may be of any size, since none has to follow it. So it is sought in the whole order, without a limit.
bool CoreSearch::begin_next_scope(bool is_one_core_enough) {
    if (is_one_core_enough && is_whole_due && !round) {
        freed.clear();
        seeds = {};
        next_size.resize(ledger.steps.size());
        whole_conflicts = INT64_MAX;
    }
    for (int step = length(next_size); step < length(ledger.steps); ++step) {
        next_size.push_back(0);
        sow(step, GROWTH * static_cast<float>(length(ledger.steps[step].elements)));
    }
    seed_step = -1;
    is_in_whole = false;
    if (!freed.empty()) {  // Without precedences, which would spoil these small cores.
        finder.begin({std::exchange(freed, {}), {}, {}, scope_conflicts});
        return true;
    }
    while (!seeds.empty()) {
        auto [size, step] = seeds.top();
        seeds.pop();
        if (size < next_size[step] || !ledger.open_count(step)) continue;
        finder.begin(grow(step));
        return true;
    }
    if (!is_whole_due) return false;
    is_in_whole = true;
    Flaws counts = ledger.open_counts(identity(length(ledger.steps)));
    finder.begin({identity(order.n), std::move(counts), precedences, whole_conflicts, true});
    return true;
}

// From the elements of a step, by adding those of the steps that have the least share outside.
Scope CoreSearch::grow(int step) {
    seed_step = step;
    float size = next_size[step];
    overlap.resize(ledger.steps.size());
    Ints elements;
    Ints touched;
    while (step >= 0) {
        for (int x : ledger.steps[step].elements) {
            if (std::exchange(is_inside[x], true)) continue;
            elements.push_back(x);
            for (int other : ledger.steps_at[x]) {
                if (ledger.steps[other].stands && overlap[other]++ == 0) touched.push_back(other);
            }
        }
        step = -1;
        float least = HUGE_VALF;
        for (int i = 0; i < length(touched) && static_cast<float>(length(elements)) < size; ++i) {
            int own = length(ledger.steps[touched[i]].elements);
            int added = own - overlap[touched[i]];
            if (added == 0 || static_cast<float>(length(elements) + added - 1) > EXCESS * size) continue;
            float share = static_cast<float>(added) / static_cast<float>(own) * (1 + NOISE * random.uniform());
            if (share < least) {
                least = share;
                step = touched[i];
            }
        }
        own_work += length(touched) / WEIGHED_IN_A_STEP;
    }
    steps_inside.clear();
    for (int other : touched) {
        if (std::exchange(overlap[other], 0) == length(ledger.steps[other].elements)) steps_inside.push_back(other);
    }
    for (int x : elements) is_inside[x] = false;
    likeness = std::max(static_cast<float>(length(elements)) / static_cast<float>(order.n),
                        static_cast<float>(length(steps_inside)) / static_cast<float>(length(touched)));
    std::sort(elements.begin(), elements.end());
    return {std::move(elements), ledger.open_counts(steps_inside), precedences, scope_conflicts};
}

// A scope that had a core is tried again, since that has made new counts. One that had none grows, and so do those
// that would be much the same.
void CoreSearch::end_scope() {
    if (is_in_whole) is_whole_due = finder.has_found();
    if (seed_step < 0) return;
    float size = next_size[seed_step];
    if (finder.has_found()) return sow(seed_step, size);
    for (int step : steps_inside) {
        bool is_alike = step == seed_step || random.uniform() < likeness;
        if (is_alike && next_size[step] < GROWTH * size) sow(step, GROWTH * size);
    }
}

// A few steps that share many elements with a random one, and all that count those. They come in ascending order.
Ints CoreSearch::victims() {
    auto stands = [](const Step& step) { return step.stands; };
    if (2 * std::count_if(ledger.steps.begin(), ledger.steps.end(), stands) < length(ledger.steps)) {
        ledger.restate(ledger.stated());
    }
    int steps = length(ledger.steps);
    while (steps) {
        const Step& centre = ledger.steps[random.below(steps)];
        if (!centre.stands) continue;
        Ints shared(steps);
        for (int x : centre.elements) {
            for (int step : ledger.steps_at[x]) shared[step] += ledger.steps[step].stands;
        }
        std::vector<std::pair<float, int>> near;
        for (int step = 0; step < steps; ++step) {
            if (!shared[step]) continue;
            float share = static_cast<float>(shared[step]) / static_cast<float>(length(ledger.steps[step].elements));
            near.emplace_back(-share * random.uniform(), step);
        }
        std::sort(near.begin(), near.end());
        near.resize(std::min(length(near), 1 + random.below(MOST_PICKED)));
        std::vector<char> goes(steps);
        for (auto [key, step] : near) goes[step] = true;
        Ints chosen;
        for (int step = 0; step < steps; ++step) {
            const Flaws& flaws = ledger.steps[step].flaws;
            auto counts_one = [&](Flaw flaw) { return flaw.is_count && goes[flaw.a]; };
            if (ledger.steps[step].stands && std::any_of(flaws.begin(), flaws.end(), counts_one)) goes[step] = true;
            if (goes[step]) chosen.push_back(step);
        }
        own_work += steps;
        double fewness = FEW_WITHDRAWN / length(chosen);
        if (random.uniform() < fewness * fewness) return chosen;
    }
    return {};
}

// Most rounds fail, and show it early: they are bulkier than before, even if all further cores are triangles. The slack
// of one more triangle lets a round that has nearly held its own seek a further core.
bool CoreSearch::is_hopeless() const {
    if (!round || ledger.floor > round->floor) return false;
    return ledger.bulk + TRIANGLE * (round->floor - ledger.floor) > round->bulk + TRIANGLE;
}

void CoreSearch::end_round() {
    if (round && !finder.optimum && std::pair(ledger.floor, -ledger.bulk) < std::pair(round->floor, -round->bulk)) {
        while (length(ledger.steps) > round->steps) ledger.pop();
        for (int step : round->withdrawn) ledger.set_standing(step, true);
    }
    round.reset();
}

}  // namespace diametral
