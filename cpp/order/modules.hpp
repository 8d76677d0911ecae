// Modular decomposition, and the realizer of a prime order of dimension 2.
#pragma once

#include <tuple>
#include <vector>

#include "common/bits.hpp"
#include "common/stop.hpp"

namespace diametral {

enum Kind : std::uint8_t { LEAF, SERIES, PARALLEL, PRIME };
using Module = std::tuple<int, int, int>;  // Its kind, its parent, and a member.

// The tree of strong modules, parents first. It is empty if the work is stopped.
std::vector<Module> decompose(const Matrix& matrix, const Stop& stop);

// Two extensions of a prime order, which are a realizer if it has one. The caller checks that.
// The first partition ends in a source of the transitive orientation of the incomparability graph; the second,
// started there, lists the vertices along that orientation.
Pair orient_prime(const Matrix& matrix, const Stop& stop);

}  // namespace diametral
