#include "drawing/tension.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "drawing/min_cut.hpp"

namespace diametral {
namespace {

Count cost_of(const Spring& spring, int difference) {
    auto [from, to, slack, linear, quadratic] = spring;
    assert(slack >= 0 && linear >= 0 && quadratic >= 0);  // So the cost is convex.
    Count stretch = std::max(0, std::abs(difference) - slack);
    return (linear + quadratic * stretch) * stretch;
}

[[maybe_unused]] Count total_cost(const Ints& values, const std::vector<Spring>& springs) {
    Count total = 0;
    for (const Spring& spring : springs) {
        total += cost_of(spring, values[std::get<1>(spring)] - values[std::get<0>(spring)]);
    }
    return total;
}

[[maybe_unused]] bool are_separated(const Ints& values, const std::vector<Separation>& separations) {
    return std::ranges::all_of(separations, [&](const Separation& separation) {
        auto [a, b, least] = separation;
        return values[b] - values[a] >= least;
    });
}

// The values that gain most by rising one step together.
Ints best_to_raise(const Ints& values, const std::vector<Separation>& separations, const std::vector<Spring>& springs,
                   int step) {
    assert(are_separated(values, separations));
    MinCut cut(length(values));
    for (auto [a, b, least] : separations) {
        if (values[b] - values[a] - step < least) cut.price(a, b, MinCut::UNCUTTABLE);
    }
    for (const Spring& spring : springs) {
        auto cost = [&spring](int difference) { return cost_of(spring, difference); };
        int a = std::get<0>(spring);
        int b = std::get<1>(spring);
        int now = values[b] - values[a];
        Count only_a = cost(now - step) - cost(now);
        Count only_b = cost(now + step) - cost(now);
        // By convexity at most one is negative, and their sum is not. That one goes to the single values.
        Count moved = only_a < 0 ? only_a : only_b < 0 ? -only_b : 0;
        cut.price(a, moved);
        cut.price(b, -moved);
        cut.price(a, b, only_a - moved);
        cut.price(b, a, only_b + moved);
    }
    return cut.cheapest_set();
}

}  // namespace

Ints least_tension(const Ints& start, const std::vector<Separation>& separations, const std::vector<Spring>& springs,
                   int first_step, int most_rounds) {
    Ints values = start;
    if (values.empty()) return values;
    for (int step = first_step; step > 0; step /= 2) {
        for (int round = 0; round < most_rounds; ++round) {
            Ints rising = best_to_raise(values, separations, springs, step);
            if (rising.empty()) break;
            for (int i : rising) values[i] += step;
        }
    }
    int shift = values[0] - start[0];
    for (int& value : values) value -= shift;
    assert(are_separated(values, separations) && total_cost(values, springs) <= total_cost(start, springs));
    return values;
}

}  // namespace diametral
