// The hot part of annealing, for orders too large for the exact gains of anneal.cpp.
//
// While it is hot, an element's gain at a place depends only on how the weight of all others is spread over the
// drawing. That is kept in a coarse table, made anew for each sweep. So a move costs O(1) and not O(n), and its gain is
// a close estimate. The pair is a pair of extensions throughout, and its true distance is measured afterwards.
#pragma once

#include <vector>

#include "common/arrays.hpp"
#include "common/lists.hpp"
#include "common/random.hpp"
#include "common/stop.hpp"
#include "search/loss_profile.hpp"

namespace diametral {

class EstimatedGainAnnealer {
public:
    // The arcs are sorted.
    EstimatedGainAnnealer(IntSpan lower, IntSpan upper, const Ints& weights, const Pair& start, Word seed);

    Pair pair() const { return {line_of(moving), line_of(fixed)}; }

    void run(double hot, double cold, int sweeps, const Stop& stop);

private:
    int n;
    Ints elements, number;  // The elements by height, and its inverse. The members below use these numbers.
    Lists above, below;
    std::vector<float> weight;
    Ints moving, fixed;  // The places in both extensions.
    std::vector<LossProfile> profiles;
    std::vector<float> exponentials;
    Random random;

    Ints renumbered(IntSpan ends) const;
    Ints places_in(const Ints& line) const;
    Ints line_of(const Ints& places) const;
    void tabulate();
    void sweep(float temperature);
    void equalise();
};

}  // namespace diametral
