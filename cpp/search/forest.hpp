// Puts the children of each node of a forest from left to right, so that some further links are short.
//
// It goes from the top down. At a node, a link between the subtrees of two children is an edge of a small linear
// arrangement. Further down, it only pulls the child that holds its end to the left or to the right.
#pragma once

#include <tuple>

#include "common/arrays.hpp"
#include "common/stop.hpp"

namespace diametral {

// Both preorders of the forest, and the work. Roots have the parent n. Once the effort is spent or `stop` is
// reached, the other nodes keep their children as they come.
std::tuple<Ints, Ints, Count> walk_forest(const Ints& parent, const Ints& weight, const Ints& line, IntSpan from,
                                          IntSpan to, Word seed, Count effort, const Stop& stop);

}  // namespace diametral
