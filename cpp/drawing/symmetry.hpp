// The symmetries of a figure, and pairs of extensions that have them.
#pragma once

#include <tuple>
#include <vector>

#include "common/arrays.hpp"
#include "common/bits.hpp"

namespace diametral {

// A motion multiplies each column by `across` and each row by `along`, which are 1 or -1. It takes the node a to the
// place of image[a]. A figure's motions are all of its group but the identity: none, one or three.
struct Motion {
    Ints image;
    int across, along;
};

using MotionFields = std::tuple<Ints, int, int>;

std::vector<Motion> motions_of(const std::vector<MotionFields>& fields);

// The best pair met while annealing among those that have the motions, as `start` does. It tries so many `slides` of
// an element along its extension, and stops early once the weight of the pairs that both order alike has fallen by
// `gain`. Of equally good pairs, it gives the last.
Pair anneal_symmetric_pair(const Matrix& matrix, const Ints& weights, const std::vector<MotionFields>& motions,
                           const Pair& start, float hot, float cold, int slides, Count gain, Word seed);

}  // namespace diametral
