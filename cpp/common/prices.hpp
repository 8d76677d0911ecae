// The prices of the work that kernels count by themselves, in steps of about a nanosecond.
//
// A pass over some array entries, covers or words of bits counts one step for each, unless it has a price here. What
// Python does and what it charges for the other kernels is priced in src/diametral/_prices.py.
#pragma once

#include <algorithm>

#include "common/arrays.hpp"

namespace diametral::price {

// Choosing among so many places. Past the first hundred, they are summed in blocks.
constexpr int choice(int places) { return 50 + std::min(places, 100) + places / 3; }

// Moving an element of a pair by so many places.
constexpr int insertion(int places) { return places / 2; }

// Drawing a flip.
constexpr int FLIP = 40;

// One step of a push. A push counts these: one for each place that it passes, and the two prices below.
constexpr int PUSH_STEP = 2;

// Beginning a push, in the steps of a push.
constexpr int PUSH_START = 64;

// Carrying one more element in a push, in the steps of a push. The tally of a large order takes longer.
constexpr int carrying(int n) { return 12 + n / 8192; }

// Rearranging a pair for a jump, for each element.
constexpr int REARRANGING = 150;

// Listing the ranks of one element in one of several extensions.
constexpr int RANK = 4;

// Comparing an element with those at so many places, in so many extensions.
constexpr Count comparison(Count places, int lines) { return 10 + places * lines / 5; }

// Moving an element by so many places, among so many extensions.
constexpr Count insertion(Count places, int lines) { return places * (3 + lines) / 8; }

// Handing a cover down a forest.
constexpr int FOREST_LINK = 20;

// A step in arranging the children of a forest's node.
constexpr int FOREST_STEP = 3;

// Beginning an extension that reverses some pairs: for a matrix of so many words, n elements and so many pairs.
constexpr Count reversal(Count words, Count n, Count pairs) { return 6 * words + 60 * n + 40 * pairs; }

// Adding one set to another while pairs are reversed, for rows of so many words.
constexpr int row_union(int words) { return 6 + words / 3; }

// Looking up a downset with so many maximal elements. That often misses the cache.
constexpr int look_up(int tops) { return 60 + 2 * tops; }

}  // namespace diametral::price
