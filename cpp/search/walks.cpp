#include "search/walks.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "common/invariants.hpp"
#include "common/lists.hpp"
#include "common/random.hpp"

namespace diametral {

namespace {

// The elements as a depth-first walk along covers, up and down, meets them: neighbours stay close.
Ints undirected_preorder(int n, const Lists& above, const Lists& below, Random& random) {
    Ints stack = identity(n);
    Ints met;
    std::vector<bool> is_met(n);
    random.shuffle(stack);
    while (!stack.empty()) {
        int x = stack.back();
        stack.pop_back();
        if (is_met[x]) continue;
        is_met[x] = true;
        met.push_back(x);
        stack.insert(stack.end(), above[x].begin(), above[x].end());
        stack.insert(stack.end(), below[x].begin(), below[x].end());
    }
    return met;
}

}  // namespace

Pair depth_first(int n, IntSpan lower, IntSpan upper, Word seed) {
    assert(are_rising_arcs(n, lower, upper));
    Random random{seed};
    Lists above(n, lower, upper);
    Lists below(n, upper, lower);
    above.shuffle(random);
    Ints minimal = undirected_preorder(n, above, below, random);
    std::erase_if(minimal, [&](int x) { return below[x].size() > 0; });

    auto extension = [&](auto priority) {
        Ints line;
        Ints covers_taken(n);
        std::priority_queue<std::pair<int, int>> available;
        for (int x : minimal) available.push({priority(x), x});
        while (!available.empty()) {
            line.push_back(available.top().second);
            available.pop();
            for (int y : above[line.back()]) {
                if (++covers_taken[y] == below[y].size()) available.push({priority(y), y});
            }
        }
        assert(extends(n, above, line));
        return line;
    };
    int arrivals = 0;
    Ints first = extension([&](int) { return ++arrivals; });
    Ints place = inverse(first);
    return {first, extension([&](int x) { return place[x]; })};
}

Ints breadth_first(int n, IntSpan lower, IntSpan upper, int root) {
    assert(are_arcs(n, lower, upper) && in_range(root, n));
    Lists above(n, lower, upper);
    Lists below(n, upper, lower);
    auto degree = [&](int x) { return above[x].size() + below[x].size(); };
    Ints met{root};
    std::vector<bool> is_met(n);
    is_met[root] = true;
    for (int i = 0; i < length(met); ++i) {
        int known = length(met);
        for (auto covers : {above[met[i]], below[met[i]]}) {
            for (int y : covers) {
                if (!is_met[y]) met.push_back(y);
                is_met[y] = true;
            }
        }
        std::stable_sort(met.begin() + known, met.end(), [&](int a, int b) { return degree(a) < degree(b); });
    }
    return met;
}

void spread(IntSpan lower, IntSpan upper, std::span<double> raised, std::span<double> lowered) {
    assert(raised.size() == lowered.size() && are_sorted_arcs(length(raised), lower, upper));
    for (int e = 0; e < length(lower); ++e) raised[upper[e]] = std::max(raised[upper[e]], raised[lower[e]]);
    for (int e = length(lower) - 1; e >= 0; --e) lowered[lower[e]] = std::min(lowered[lower[e]], lowered[upper[e]]);
}

std::vector<double> flows(IntSpan lower, IntSpan upper, const Ints& weight) {
    assert(all_positive(weight) && are_sorted_arcs(length(weight), lower, upper));
    int n = length(weight);
    Lists above(n, lower, upper);
    Lists below(n, upper, lower);
    std::vector<double> rising(weight.begin(), weight.end());
    std::vector<double> falling = rising;
    std::vector<double> flow(lower.size());
    for (int e = 0; e < length(lower); ++e) {
        flow[e] = rising[lower[e]] / above[lower[e]].size();
        rising[upper[e]] += flow[e];
    }
    for (int e = length(lower) - 1; e >= 0; --e) {
        double share = falling[upper[e]] / below[upper[e]].size();
        falling[lower[e]] += share;
        flow[e] = std::min(flow[e], share);
    }
    return flow;
}

}  // namespace diametral
