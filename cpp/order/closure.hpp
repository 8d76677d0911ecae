// The maximal connected modules of an order, from its covers alone.
//
// In a module, all minimal elements have the same lower covers, and every other element has its lower covers inside.
// Its greatest lower cover then has a higher number than any that the minimal ones have. So if two members differ in
// their lower covers, the one whose list comes later, read from the top, is not minimal: its lower covers are members
// too. The same holds upwards. These two rules grow a cover into the least module that holds it, its closure.
//
// A cover is outer if its closure is the whole order. So is any cover whose closure holds an outer one. Covers with the
// same lower end, or the same upper end, have the same closure; a bundle has all that are linked in this way. Covers
// are taken in a random sequence, so that the k-th meets one of the earlier ones after about a k-th of the order.
#pragma once

#include "common/arrays.hpp"
#include "common/stop.hpp"

namespace diametral {

// For each cover, whether it lies in a module other than the whole order. The order is connected and no series of two
// parts, so that its maximal modules are disjoint. The covers are sorted.
Ints inner_covers(int n, IntSpan lower, IntSpan upper, const Stop& stop);

}  // namespace diametral
