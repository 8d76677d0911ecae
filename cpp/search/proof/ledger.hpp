// The steps of a proof, and the weight that they leave. docs/certificates.md defines both, in lemma 3.
//
// Every pair of extensions costs the floor, plus what is left of the weights of its flaws.
#pragma once

#include <array>
#include <compare>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "common/arrays.hpp"
#include "search/exclusions.hpp"

namespace diametral {

using Triangle = std::array<int, 3>;
using Triangles = std::vector<Triangle>;

// "The elements a < b are not reversed", or "more than b flaws of the step a occur".
struct Flaw {
    bool is_count;
    int a, b;

    auto operator<=>(const Flaw&) const = default;
};
using Flaws = std::vector<Flaw>;

// A step as Python has it: its amount; how many of its flaws occur at least; the arcs of its pairs; its counts, as
// (step, k); whether it is a core, and no obstruction; and the triangles that the proof of that core may need.
using StatedStep = std::tuple<Count, int, Arcs, Arcs, bool, Triangles>;

struct Step {
    Count amount = 0;
    int least = 1;
    Flaws flaws;
    Arcs obstruction;  // Empty for a core.
    Triangles triangles;

    // The rest is kept by the ledger.
    Arcs support;             // The pairs under its flaws, through all counts.
    Ints elements;            // Those of the support.
    std::vector<Count> left;  // For each k, the weight of "more than k of its flaws occur".
    bool stands = false;
};

class Ledger {
public:
    std::vector<Step> steps;     // A step comes after those that it counts. Not all of them stand.
    std::vector<Ints> steps_at;  // For each element, the steps that have it.
    Count floor = 0;
    Count bulk = 0;  // The supports of the standing steps, times their amounts. Of two equal floors, less is better.

    explicit Ledger(const Ints& weights) : steps_at(weights.size()), weight(weights) {}

    Count left_of(Flaw flaw) const;
    // The count of a step that has the least k and any weight left, if there is one. Without it, no other occurs.
    std::optional<Flaw> open_count(int step) const;
    Flaws open_counts(const Ints& some_steps) const;
    int size_of(Flaw flaw) const { return flaw.is_count ? length(steps[flaw.a].support) : 1; }
    Ints elements_of(const Flaws& flaws) const;

    void add(Step step);
    // A step that is withdrawn gives its weight back. No standing step may count it.
    void set_standing(int step, bool stands);
    // Removes the last step.
    void pop();

    // Only the standing steps, numbered anew.
    std::vector<StatedStep> stated() const;
    void restate(const std::vector<StatedStep>& given);

private:
    Ints weight;
    std::unordered_map<Count, Count> taken;  // From the pairs.

    Count key(Flaw pair) const { return Count{pair.a} * length(weight) + pair.b; }
};

}  // namespace diametral
