#include "common/sorting.hpp"

#include <algorithm>

namespace diametral {

namespace {

template <typename Keys>
Ints sort_elements(const Keys& key) {
    Ints elements = identity(length(key));
    std::stable_sort(elements.begin(), elements.end(), [&](int a, int b) { return key[a] < key[b]; });
    return elements;
}

}  // namespace

Ints sorted_by(const Ints& key) { return sort_elements(key); }
Ints sorted_by(const std::vector<float>& key) { return sort_elements(key); }

}  // namespace diametral
