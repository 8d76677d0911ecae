// A minimum cut, by Dinic's blocking flows.
#pragma once

#include <vector>

#include "common/arrays.hpp"

namespace diametral {

class MinCut {
public:
    // A cost above that of any cut, which still leaves room to add to it without overflow.
    static constexpr Count UNCUTTABLE = Count{1} << 60;

    // A set of the vertices 0..n-1 is to be chosen.
    explicit MinCut(int n) : source(n), sink(n + 1), alone(n), leaving(n + 2) {}

    // What it costs to choose a vertex, which may be negative; and to choose it without another, which may not.
    void price(int vertex, Count cost) { alone[vertex] += cost; }
    void price(int chosen, int other, Count cost);

    // The smallest of the cheapest sets. So it is empty unless its cost is negative.
    Ints cheapest_set();

private:
    struct ResidualArc {
        int head;
        Count room;
    };

    int source, sink;
    std::vector<Count> alone;
    std::vector<ResidualArc> arcs;  // Each is followed by its reverse.
    std::vector<Ints> leaving;
    Ints depth;

    bool conserves_flow() const;
    bool reaches_sink();
    void block();
};

}  // namespace diametral
