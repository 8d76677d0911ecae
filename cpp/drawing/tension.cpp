#include "drawing/tension.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "drawing/min_cut.hpp"

namespace diametral {
namespace {

// The values that gain most by rising one step together.
Ints best_to_raise(const Ints& values, const std::vector<Separation>& separations, const std::vector<Spring>& springs,
                   int step) {
    MinCut cut(length(values));
    for (auto [a, b, least] : separations) {
        assert(values[b] - values[a] >= least);
        if (values[b] - values[a] - step < least) cut.price(a, b, MinCut::UNCUTTABLE);
    }
    for (const Spring& spring : springs) {
        auto cost = [&spring](int difference) {
            auto [from, to, slack, linear, quadratic] = spring;
            Count stretch = std::max(0, std::abs(difference) - slack);
            return (linear + quadratic * stretch) * stretch;
        };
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
    return values;
}

}  // namespace diametral
