// Walks along the covers of an order, from which starts are made.
#include <queue>

#include "common.hpp"

namespace {

// The elements as a depth-first walk along covers, up and down, meets them: neighbours stay close.
Ints wander(int n, const Lists& above, const Lists& below, Random& random) {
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

// A depth-first extension, and the one that always takes the available element that is latest in it.
Pair depth_first(int n, IntArray lower, IntArray upper, Word seed) {
    Lists above(n, lower, upper);
    Lists below(n, upper, lower);
    Random random{seed};
    Ints minimal = wander(n, above, below, random);
    std::erase_if(minimal, [&](int x) { return below[x].size() > 0; });

    auto extension = [&](auto priority) {
        Ints line;
        Ints covers_taken(n);
        std::priority_queue<std::pair<int, int>> available;
        for (int x : minimal) available.push({priority(x), x});
        while (!available.empty()) {
            line.push_back(available.top().second);
            available.pop();
            for (int y : above[line.back()])
                if (++covers_taken[y] == below[y].size()) available.push({priority(y), y});
        }
        return line;
    };
    int arrivals = 0;
    Ints first = extension([&](int) { return ++arrivals; });
    Ints place = inverse(first);
    return {first, extension([&](int x) { return place[x]; })};
}

// Cuthill and McKee's sequence of the root's component: breadth first, and neighbours with few covers first.
Ints breadth_first(int n, IntArray lower, IntArray upper, int root) {
    Lists above(n, lower, upper);
    Lists below(n, upper, lower);
    auto degree = [&](int x) { return above[x].size() + below[x].size(); };
    Ints met{root};
    std::vector<bool> is_met(n);
    is_met[root] = true;
    for (int i = 0; i < length(met); ++i) {
        int known = length(met);
        for (auto covers : {above[met[i]], below[met[i]]})
            for (int y : covers) {
                if (!is_met[y]) met.push_back(y);
                is_met[y] = true;
            }
        std::stable_sort(met.begin() + known, met.end(), [&](int a, int b) { return degree(a) < degree(b); });
    }
    return met;
}

// For each element, the greatest value at or below it, and the least at or above it. The arcs are sorted.
void spread(IntArray lower, IntArray upper, Array<double, 1> raised, Array<double, 1> lowered) {
    for (int e = 0; e < length(lower); ++e) raised(upper(e)) = std::max(raised(upper(e)), raised(lower(e)));
    for (int e = length(lower) - 1; e >= 0; --e) lowered(lower(e)) = std::min(lowered(lower(e)), lowered(upper(e)));
}

// Each element passes its weight on, with all that it got, in equal shares to its upper covers; and likewise to its
// lower covers. For each cover, this is the lesser of the two amounts that pass along it. The arcs are sorted.
std::vector<double> flows(IntArray lower, IntArray upper, const Ints& weight) {
    int n = length(weight);
    Lists above(n, lower, upper);
    Lists below(n, upper, lower);
    std::vector<double> rising(weight.begin(), weight.end());
    std::vector<double> falling = rising;
    std::vector<double> flow(lower.size());
    for (int e = 0; e < length(lower); ++e) {
        flow[e] = rising[lower(e)] / above[lower(e)].size();
        rising[upper(e)] += flow[e];
    }
    for (int e = length(lower) - 1; e >= 0; --e) {
        double share = falling[upper(e)] / below[upper(e)].size();
        falling[lower(e)] += share;
        flow[e] = std::min(flow[e], share);
    }
    return flow;
}

}  // namespace

void bind_walks(nb::module_& m) {
    m.def("depth_first", &depth_first, NoGil());
    m.def("breadth_first", &breadth_first, NoGil());
    m.def("spread", &spread, NoGil());
    m.def("flows", &flows, NoGil());
}
