// Exactly uniform extensions, by Propp and Wilson's coupling from the past.
//
// Two Markov chains start some sweeps ago, from all 0 and from all 1, and use the same random numbers. They enclose the
// chain that has run for ever, whose point is uniform. If they leave only one way to sort the coordinates, that is the
// sample. If not, they start twice as long ago. Each sweep must then get the random numbers that it had before, or
// the extensions on which the chains meet quickly would come too often.
//
// A sample is a merge: for each place, the block whose member stands there.
#pragma once

#include "common/stop.hpp"
#include "questions/polytope.hpp"

namespace diametral {

// The samples with the numbers from `first` on, one after another; each depends only on the seed and its number. The
// list ends early at one that takes more than `most_sweeps` or `seconds`.
Ints draw_by_coupling(const Polytope& polytope, Word seed, int first, int count, Count most_sweeps, double seconds,
                      const Stop& stop);

}  // namespace diametral
