// The cheapest odd cycle of exclusions through an arc (see exclusions.hpp), by Dijkstra's method.
//
// A node is an arc, and whether it is an even or an odd number of steps from the root. Its price is paid on entering
// it, so the first step that reaches it is the cheapest. But an arc also excludes its reverse, and that step is free.
#pragma once

#include <array>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "search/exclusions.hpp"

namespace diametral {

// The arcs around a cycle that costs less than `limit`, or none.
template <typename Price>
Arcs cheapest_cycle(Exclusions& order, Arc root, float limit, Price price) {
    // The work of a node in the queue, where one is that of reading a word.
    constexpr int QUEUE_WORK = 8;
    struct Node {
        Arc arc;
        int parity, parent;
    };
    std::vector<Node> nodes;
    std::priority_queue<std::pair<float, int>, std::vector<std::pair<float, int>>, std::greater<>> queue;
    std::array<Words, 2> unreached{order.open, order.open};
    std::array<Words, 2> unfinished = unreached;
    auto reach = [&](Node node, float cost) {
        reset(order.row(unreached[node.parity], node.arc.first), node.arc.second);
        if (cost >= limit) return;
        queue.emplace(cost, length(nodes));
        nodes.push_back(node);
        order.work += QUEUE_WORK;
    };
    order.work += static_cast<Count>(order.cells());
    for (reach({root, 0, -1}, 0); !queue.empty();) {
        float cost = queue.top().first;
        int number = queue.top().second;
        queue.pop();
        Node node = nodes[number];
        auto [a, b] = node.arc;
        if (node.arc == root && node.parity == 1) {
            Arcs cycle;
            for (; node.parent >= 0; node = nodes[node.parent]) cycle.push_back(node.arc);
            return cycle;
        }
        if (!test(order.row(unfinished[node.parity], a), b)) continue;
        reset(order.row(unfinished[node.parity], a), b);
        int next = 1 - node.parity;
        if (test(order.row(unfinished[next], b), a)) reach({{b, a}, next, number}, cost);
        order.narrow(node.arc, true);
        order.firsts.each([&](int c) {
            order.work += Exclusions::ROW_WORK + order.seconds.words();
            order.seconds.each_in(order.row(unreached[next], c), [&](int d) {
                ++order.work;
                reach({{c, d}, next, number}, cost + price(Arc{c, d}));
            });
        });
    }
    return {};
}

}  // namespace diametral
