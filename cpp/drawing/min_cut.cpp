#include "drawing/min_cut.hpp"

#include <algorithm>

#include "common/invariants.hpp"

namespace diametral {

void MinCut::price(int chosen, int other, Count cost) {
    assert(cost >= 0 && in_range(chosen, length(leaving)) && in_range(other, length(leaving)));
    if (cost == 0) return;
    leaving[chosen].push_back(length(arcs));
    arcs.push_back({other, cost});
    leaving[other].push_back(length(arcs));
    arcs.push_back({chosen, 0});
}

Ints MinCut::cheapest_set() {
    for (int vertex = 0; vertex < source; ++vertex) {
        if (alone[vertex] < 0) price(source, vertex, -alone[vertex]);
        if (alone[vertex] > 0) price(vertex, sink, alone[vertex]);
    }
    while (reaches_sink()) block();
    assert(conserves_flow());
    Ints chosen;
    for (int vertex = 0; vertex < source; ++vertex) {
        if (depth[vertex] >= 0) chosen.push_back(vertex);
    }
    return chosen;
}

// Whether as much flows out of each vertex as into it. An arc's flow is the room of its reverse.
bool MinCut::conserves_flow() const {
    for (int vertex = 0; vertex < source; ++vertex) {
        Count surplus = 0;
        for (int arc : leaving[vertex]) surplus += arc % 2 ? arcs[arc].room : -arcs[arc ^ 1].room;
        if (surplus != 0) return false;
    }
    return true;
}

// Finds each vertex's distance from the source, along arcs that have room.
bool MinCut::reaches_sink() {
    depth.assign(leaving.size(), -1);
    depth[source] = 0;
    Ints queue{source};
    for (int i = 0; i < length(queue); ++i) {
        for (int arc : leaving[queue[i]]) {
            auto [head, room] = arcs[arc];
            if (room == 0 || depth[head] >= 0) continue;
            depth[head] = depth[queue[i]] + 1;
            if (head != sink) queue.push_back(head);
        }
    }
    return depth[sink] >= 0;
}

// Fills paths on which that distance grows, until none is left.
void MinCut::block() {
    Ints tried(leaving.size());
    Ints path;
    while (true) {
        int at = path.empty() ? source : arcs[path.back()].head;
        if (at == sink) {
            Count flow = UNCUTTABLE;
            for (int arc : path) flow = std::min(flow, arcs[arc].room);
            assert(0 < flow && flow < UNCUTTABLE);
            for (int arc : path) {
                arcs[arc].room -= flow;
                arcs[arc ^ 1].room += flow;
            }
            path.erase(std::ranges::find_if(path, [&](int arc) { return arcs[arc].room == 0; }), path.end());
        } else if (tried[at] < length(leaving[at])) {
            int arc = leaving[at][tried[at]];
            int head = arcs[arc].head;
            if (arcs[arc].room > 0 && (head == sink || depth[head] == depth[at] + 1)) {
                path.push_back(arc);
            } else {
                ++tried[at];
            }
        } else if (at == source) {
            return;
        } else {
            depth[at] = -1;
            path.pop_back();
        }
    }
}

}  // namespace diametral
