// The arrays that kernels take and give. Elements are 0..n-1, numbered along a linear extension.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace diametral {

using Word = std::uint64_t;
using Count = std::int64_t;
using Ints = std::vector<int>;
using Words = std::vector<Word>;
using Pair = std::pair<Ints, Ints>;
using IntSpan = std::span<const int>;  // An array that the caller owns.

template <typename Container>
int length(const Container& c) {
    return static_cast<int>(c.size());
}

inline Ints identity(int n) {
    Ints result(n);
    std::iota(result.begin(), result.end(), 0);
    return result;
}

inline Ints inverse(const Ints& permutation) {
    Ints result(permutation.size());
    for (int i = 0; i < length(permutation); ++i) result[permutation[i]] = i;
    return result;
}

}  // namespace diametral
