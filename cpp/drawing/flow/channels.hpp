// The cheapest channel for an edge: a shortest path through the openings between the items of each row.
//
// A trunk is a run of slots that several edges share, and a station is a vertex of the search for the path.
//
// An edge may begin on a trunk all of whose edges come from its lower box, and end on one all of whose edges go to its
// upper box. So trunks branch only before they merge, and a reader who follows the lines finds no path that is no edge.
// An edge joins only a trunk of its own look, so that none hides a colour.
#pragma once

#include <vector>

#include "drawing/flow/layered.hpp"

namespace diametral::flow {

// The cost of an opening among the items of other components, which is far above that of any allowed path.
constexpr float BARRED = 1e9f;

// The room before the item at some place of a row, or after the last.
struct Opening {
    float left, right;
    bool is_barred;
};
Opening opening_at(const Layered& figure, int row, int place, int component);

class ChannelSearch {
public:
    // For each opening of a row: the least cost of reaching it, the x at which that arrives, and from which station.
    struct Arrivals {
        Floats cost, x;
        Ints station;
    };

    // Searches from one end of an edge as far as a row above or below it. `goal` is an x near which the edge will end.
    void spread(Layered& figure, int edge, int box, int last_row, float goal);
    const Arrivals& arrivals_in(int row) const { return arrivals[row]; }

    // Adds an edge between two boxes that have their places.
    void route(Layered& figure, int edge);

private:
    // Where a path may stand in a row. Positions count openings and items in turn, so those of openings are even.
    struct Station {
        int position;
        float x, reach, cost;
        int previous;  // A station of the row before; or -1 on the box or its trunk, where the path begins.
        bool is_box;
    };

    std::vector<Arrivals> arrivals;
    std::vector<std::vector<Station>> stations;

    // For the gap that is being crossed. Each opening has the room for a slot's centre, and a price. Each trunk or
    // link has its position on the near side, and its place on the far one.
    Floats lefts, rights, entry_costs;
    std::vector<std::pair<int, int>> spans;

    // These are kept only so that they need not be allocated again.
    Floats estimates;
    Ints steps;
    std::vector<Station> ends;

    void add_trunks(const Layered& figure, int edge, int box, int row, std::vector<Station>& found);
    void add_openings(const Layered& figure, int row, float goal);
    void reach_openings(const Prices& prices, Station station, int number, Arrivals& found);
    void cross_gap(Layered& figure, int component, int row, int next);
    void build(Layered& figure, int edge, int row, int station, int place);
};

}  // namespace diametral::flow
