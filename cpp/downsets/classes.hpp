// Counts the pairs of antichains whose symmetric difference is connected, for the bound on a downset lattice.
#pragma once

#include <optional>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/stop.hpp"

namespace diametral {

// Row x of `antichains` is the antichain of `base` that belongs to element x of `lattice`. The two downsets of a
// connected difference are comparable, so only those pairs are tried. Returns nothing if stopped.
std::optional<Count> count_connected(const Matrix& lattice, const Matrix& antichains, const Matrix& base,
                                     const Stop& stop);

}  // namespace diametral
