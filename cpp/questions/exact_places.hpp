// What a finished recursion says of a uniformly random extension. Each follows it from the whole order downwards.
//
// Think of the extension as a uniform point of the order polytope. A downset then lies uniformly between 0 and some
// ceiling. Its components share that ceiling, and its last element becomes the ceiling of the rest.
#pragma once

#include "questions/recursion.hpp"

namespace diametral {

// For each element, its mean coordinate. That is its mean place from 1, divided by n + 1.
std::vector<double> mean_coordinates(const Recursion& recursion);

// The extensions with the numbers from `first` on, one after another. Each depends only on the seed and its number.
Ints draw_by_counting(const Recursion& recursion, Word seed, int first, int count);

// Entry x·n + y is the share of the extensions that have y before x. The recursion must neither split nor be dual.
std::vector<double> shares_after(const Recursion& recursion);

}  // namespace diametral
