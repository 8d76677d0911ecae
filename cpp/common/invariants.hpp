// What the kernels assert of their arguments and their state. Assertions are on only in the build for the sanitizers.
//
// Most of these take linear time, so they belong at the ends of a call and not in a hot loop.
#pragma once

#include <algorithm>
#include <cassert>
#include <utility>

#include "common/arrays.hpp"

namespace diametral {

inline bool in_range(int i, int n) { return 0 <= i && i < n; }

inline bool all_in_range(IntSpan values, int n) {
    return std::ranges::all_of(values, [n](int value) { return in_range(value, n); });
}

inline bool all_positive(IntSpan values) {
    return std::ranges::all_of(values, [](int value) { return value > 0; });
}

// Whether the line has each of 0..n-1 once.
inline bool is_permutation_of(int n, IntSpan line) {
    if (length(line) != n) return false;
    Ints times(n);
    return std::ranges::all_of(line, [&](int x) { return in_range(x, n) && ++times[x] == 1; });
}

// Whether `place` says where each entry of the line stands.
inline bool are_inverse(IntSpan line, IntSpan place) {
    for (int i = 0; i < length(line); ++i) {
        if (!in_range(line[i], length(place)) || place[line[i]] != i) return false;
    }
    return true;
}

// Whether these are the two ends of some arcs among n vertices.
inline bool are_arcs(int n, IntSpan from, IntSpan to) {
    return from.size() == to.size() && all_in_range(from, n) && all_in_range(to, n);
}

// Whether they are arcs that point to larger numbers.
inline bool are_rising_arcs(int n, IntSpan lower, IntSpan upper) {
    return are_arcs(n, lower, upper) && std::ranges::equal(lower, upper, [](int a, int b) { return a < b; });
}

// Whether they are rising arcs, sorted by their lower ends and then by their upper ends.
inline bool are_sorted_arcs(int n, IntSpan lower, IntSpan upper) {
    if (!are_rising_arcs(n, lower, upper)) return false;
    for (int e = 1; e < length(lower); ++e) {
        if (std::pair(lower[e], upper[e]) < std::pair(lower[e - 1], upper[e - 1])) return false;
    }
    return true;
}

// Whether no value falls from an element x to one in above[x].
template <typename Covers>
bool never_falls(const Covers& above, IntSpan values) {
    for (int x = 0; x < length(values); ++x) {
        for (int y : above[x]) {
            if (values[y] < values[x]) return false;
        }
    }
    return true;
}

// Whether the line is a linear extension of the order on n elements with these upper covers.
template <typename Covers>
bool extends(int n, const Covers& above, const Ints& line) {
    return is_permutation_of(n, line) && never_falls(above, inverse(line));
}

}  // namespace diametral
