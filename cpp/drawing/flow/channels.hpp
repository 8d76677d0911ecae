// The cheapest channel for an edge: a shortest path through the openings between the items of each row.
//
// An edge may begin on a trunk all of whose edges come from its lower box, and end on one all of whose edges go to its
// upper box. So trunks branch only before they merge, and a reader who follows the lines finds no path that is no edge.
#pragma once

#include <vector>

#include "drawing/flow/layered.hpp"

namespace diametral::flow {

constexpr float BARRED = 1e9f;  // The cost of an opening among the items of other components.

// The room before the item at some place of a row, or after the last.
struct Opening {
    float left, right;
    bool is_barred;
};
Opening opening_at(const Layered& figure, int row, int place, int component);

class ChannelSearch {
public:
    // For each opening of a row: the least cost of reaching it, the x at which that arrives, and from which stop.
    struct Arrivals {
        Floats cost, x;
        Ints stop;
    };

    // Searches from a box as far as a row above or below it. `goal` is an x near which the edge will end.
    void spread(Layered& figure, int box, int last_row, float goal);
    const Arrivals& arrivals_in(int row) const { return arrivals[row]; }

    // Adds an edge between two boxes that have their places.
    void route(Layered& figure, int edge);

private:
    // Where a path may stand in a row. Positions count openings and items in turn, so those of openings are even.
    struct Stop {
        int position;
        float x, reach, cost;
        int previous;  // A stop of the row before; or -1 on the box or its trunk, where the path begins.
        bool is_box;
    };

    std::vector<Arrivals> arrivals;
    std::vector<std::vector<Stop>> stops;
    Floats lefts, rights, tolls, crossed;
    Ints steps;
    std::vector<Stop> ends;

    void add_trunks(const Layered& figure, int box, int row, std::vector<Stop>& found);
    void add_openings(const Layered& figure, int row, float goal);
    void cross_gap(Layered& figure, int component, int row, int next);
    void build(Layered& figure, int edge, int row, int stop, int place);
};

}  // namespace diametral::flow
