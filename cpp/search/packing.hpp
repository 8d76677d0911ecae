// A greedy packing of obstructions (see exclusions.hpp).
//
// A good pair of extensions guides the search: a tight packing has one obstruction for each of its false pairs. The
// guide has no bearing on the bound's validity.
#pragma once

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/stop.hpp"
#include "search/exclusions.hpp"

namespace diametral {

// It returns once it has done about `effort` work, or is stopped.
Packing pack(const Matrix& order, const Ints& weight, const Pair& guide, Word seed, Count effort, const Stop& stop);

}  // namespace diametral
