// The distance of two linear extensions.
#pragma once

#include "common/arrays.hpp"
#include "common/invariants.hpp"

namespace diametral {

// The weight of the pairs of elements that two permutations put in different orders, by a Fenwick tree.
inline Count distance(const Ints& first, const Ints& second, const Ints& weight) {
    int n = length(first);
    assert(is_permutation_of(n, first) && is_permutation_of(n, second) && length(weight) == n);
    Ints rank = inverse(second);
    Ints tree(n + 1);
    Count total = 0;
    for (int x : first) {
        Count later = 0;
        for (int i = n - rank[x] - 1; i > 0; i &= i - 1) later += tree[i];
        for (int i = n - rank[x]; i <= n; i += i & -i) tree[i] += weight[x];
        total += later * weight[x];
    }
    return total;
}

}  // namespace diametral
