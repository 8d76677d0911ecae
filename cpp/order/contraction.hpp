// The series-parallel modules of an order, from its covers alone and in linear time.
//
// Two elements with the same lower and upper covers are twins, and form a parallel module. Two of which each is the
// other's only cover on that side form a series module. Either then acts as one element, which may make new such pairs.
// Twins are found by hashing, and then compared in full.
#pragma once

#include "common/arrays.hpp"

namespace diametral {

// Each merge takes its second module into its first. A module is named after one of its members.
struct Merges {
    Ints kept, taken, is_series;
};

Merges contract(int n, IntSpan lower, IntSpan upper);

}  // namespace diametral
