// From arcs to the comparability matrix and back, and partitions into chains.
#pragma once

#include "common/arrays.hpp"
#include "common/bits.hpp"

namespace diametral {

// Kahn's algorithm, smallest vertex first. Vertices on or above a cycle are left out.
Ints topological_order(int n, IntSpan from, IntSpan to);

// Fills a zeroed matrix with the closure of arcs that point to larger numbers and are sorted.
void fill_closure(Word* data, int n, int words, IntSpan lower, IntSpan upper);

// The sorted covers. Only the upper triangle is read.
Pair find_covers(const Matrix& matrix);

// For each element, the size of a longest chain that ends in it. The arcs are sorted.
Ints heights(int n, IntSpan lower, IntSpan upper);

// Whether the line has each element once, and the lower end of each arc before the upper. It may hold any numbers.
bool is_extension(int n, IntSpan lower, IntSpan upper, const Ints& line);

// For each element, the least one of its component.
Ints components(int n, IntSpan lower, IntSpan upper);

// A partition into the fewest chains, as each element's successor or -1: a largest matching to elements above.
Ints chain_successors(const Matrix& matrix);

}  // namespace diametral
