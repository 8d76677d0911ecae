// Walks along the covers of an order, from which starts are made.
#pragma once

#include <span>
#include <vector>

#include "common/arrays.hpp"

namespace diametral {

// A random depth-first extension, and the one that always takes the available element that is latest in it.
Pair depth_first(int n, IntSpan lower, IntSpan upper, Word seed);

// Cuthill and McKee's sequence of the root's component: breadth first, and neighbours with few covers first.
Ints breadth_first(int n, IntSpan lower, IntSpan upper, int root);

// For each element, the greatest value at or below it, and the least at or above it. The arcs are sorted.
void spread(IntSpan lower, IntSpan upper, std::span<double> raised, std::span<double> lowered);

// Each element passes its weight on, with all that it got, in equal shares to its upper covers; and likewise to its
// lower covers. For each cover, this is the lesser of the two amounts that pass along it. The arcs are sorted.
std::vector<double> flows(IntSpan lower, IntSpan upper, const Ints& weight);

}  // namespace diametral
