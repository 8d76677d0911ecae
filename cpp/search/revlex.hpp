// Local search among revlex pairs: those given by two lists of some generating elements.
//
// A list sorts the elements by the generators below them, compared at the last generator that differs. Ties fall back
// on the numbering, so each list gives a linear extension.
#pragma once

#include "common/arrays.hpp"
#include "common/stop.hpp"

namespace diametral {

// Anneals a list and its reverse for the first half of the steps, and then the two lists apart.
Pair climb_revlex(IntSpan lower, IntSpan upper, const Ints& generators, const Ints& weight, int steps, double heat,
                  Word seed, const Stop& stop);

}  // namespace diametral
