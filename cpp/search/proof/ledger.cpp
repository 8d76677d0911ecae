#include "search/proof/ledger.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace diametral {

namespace {

template <typename List>
void sort_without_repeats(List& list) {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
}

}  // namespace

Count Ledger::left_of(Flaw flaw) const {
    if (flaw.is_count) return steps[flaw.a].left[flaw.b];
    auto found = taken.find(key(flaw));
    return Count{weight[flaw.a]} * weight[flaw.b] - (found == taken.end() ? 0 : found->second);
}

std::optional<Flaw> Ledger::open_count(int step) const {
    const Step& counted = steps[step];
    for (int k = counted.least; counted.stands && k < length(counted.flaws); ++k) {
        if (counted.left[k] > 0) return Flaw{true, step, k};
    }
    return {};
}

Flaws Ledger::open_counts(const Ints& some_steps) const {
    Flaws counts;
    for (int step : some_steps) {
        if (std::optional<Flaw> count = open_count(step)) counts.push_back(*count);
    }
    return counts;
}

Ints Ledger::elements_of(const Flaws& flaws) const {
    Ints elements;
    for (Flaw flaw : flaws) {
        if (flaw.is_count) {
            elements.insert(elements.end(), steps[flaw.a].elements.begin(), steps[flaw.a].elements.end());
        } else {
            elements.insert(elements.end(), {flaw.a, flaw.b});
        }
    }
    sort_without_repeats(elements);
    return elements;
}

void Ledger::add(Step step) {
    for (Flaw flaw : step.flaws) {
        if (flaw.is_count) {
            step.support.insert(step.support.end(), steps[flaw.a].support.begin(), steps[flaw.a].support.end());
        } else {
            step.support.emplace_back(flaw.a, flaw.b);
        }
    }
    sort_without_repeats(step.support);
    step.elements = elements_of(step.flaws);
    step.left.assign(step.flaws.size(), step.amount);
    for (int x : step.elements) steps_at[x].push_back(length(steps));
    steps.push_back(std::move(step));
    set_standing(length(steps) - 1, true);
}

void Ledger::set_standing(int step, bool stands) {
    Step& changed = steps[step];
    assert(changed.stands != stands && changed.amount > 0);
    changed.stands = stands;
    Count amount = stands ? changed.amount : -changed.amount;
    floor += amount * changed.least;
    bulk += amount * length(changed.support);
    for (Flaw flaw : changed.flaws) {
        if (flaw.is_count) {
            assert(steps[flaw.a].stands);
            steps[flaw.a].left[flaw.b] -= amount;
        } else {
            taken[key(flaw)] += amount;
        }
        assert(left_of(flaw) >= 0);
    }
}

void Ledger::pop() {
    if (steps.back().stands) set_standing(length(steps) - 1, false);
    for (int x : steps.back().elements) steps_at[x].pop_back();
    steps.pop_back();
}

std::vector<StatedStep> Ledger::stated() const {
    std::vector<StatedStep> listed;
    Ints number;
    for (const Step& step : steps) {
        number.push_back(length(listed));
        if (!step.stands) continue;
        Arcs pairs;
        Arcs counts;
        for (Flaw flaw : step.flaws) {
            (flaw.is_count ? counts : pairs).emplace_back(flaw.is_count ? number[flaw.a] : flaw.a, flaw.b);
        }
        bool is_core = step.obstruction.empty();
        listed.emplace_back(step.amount, step.least, is_core ? pairs : step.obstruction, counts, is_core,
                            step.triangles);
    }
    return listed;
}

void Ledger::restate(const std::vector<StatedStep>& given) {
    *this = Ledger(weight);
    for (const auto& [amount, least, arcs, counts, is_core, triangles] : given) {
        Step step;
        step.amount = amount;
        step.least = least;
        step.triangles = triangles;
        if (!is_core) step.obstruction = arcs;
        for (auto [a, b] : pairs_of(arcs)) step.flaws.push_back({false, a, b});
        for (auto [counted, k] : counts) step.flaws.push_back({true, counted, k});
        add(std::move(step));
    }
}

}  // namespace diametral
