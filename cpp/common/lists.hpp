// Adjacency lists.
#pragma once

#include <numeric>
#include <span>

#include "common/arrays.hpp"
#include "common/invariants.hpp"
#include "common/random.hpp"

namespace diametral {

// The heads of the arcs that leave each vertex.
class Lists {
    Ints start, heads;

public:
    struct Span {
        const int *first, *last;
        const int* begin() const { return first; }
        const int* end() const { return last; }
        int size() const { return static_cast<int>(last - first); }
    };
    Lists(int n, IntSpan from, IntSpan to) : start(n + 2), heads(from.size()) {
        assert(from.size() == to.size() && all_in_range(from, n));
        for (int e = 0; e < length(from); ++e) ++start[from[e] + 2];
        std::partial_sum(start.begin(), start.end(), start.begin());
        for (int e = 0; e < length(from); ++e) heads[start[from[e] + 1]++] = to[e];
    }
    Span operator[](int x) const {
        assert(in_range(x, length(start) - 2));
        return {heads.data() + start[x], heads.data() + start[x + 1]};
    }
    void shuffle(Random& random) {
        for (int x = 0; x + 2 < length(start); ++x) {
            random.shuffle(std::span(heads).subspan(start[x], start[x + 1] - start[x]));
        }
    }
};

}  // namespace diametral
