// Sorting elements by a key.
#pragma once

#include <vector>

#include "common/arrays.hpp"

namespace diametral {

// The elements by rising key. Those with equal keys stay in the order of their numbers.
Ints sorted_by(const Ints& key);
Ints sorted_by(const std::vector<float>& key);

}  // namespace diametral
