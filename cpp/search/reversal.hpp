// A linear extension that reverses many given pairs, for the search for a small realizer.
#pragma once

#include <utility>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/stop.hpp"

namespace diametral {

// Puts ys[i] before xs[i] wherever the order, with the pairs reversed so far, still allows it. Also gives the work.
std::pair<Ints, Count> reverse_greedily(const Matrix& matrix, IntSpan xs, IntSpan ys, const Stop& stop);

}  // namespace diametral
