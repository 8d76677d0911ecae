// A figure in rows, with its cost. Changes can be undone.
//
// A row is a sequence of items: boxes, and a narrow slot wherever an edge passes. An edge has a link across each gap
// between its two boxes. Edges that have the same link share a trunk there. In each row the components stand in the
// sequence of their numbers, so they never interleave.
#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "common/arrays.hpp"
#include "drawing/flow/prices.hpp"

namespace diametral::flow {

using Floats = std::vector<float>;
using Shape = std::tuple<float, float, float>;  // The width and the height of a box, and the dislike of that shape.

constexpr int SLOT = -1;      // As an item's box.
constexpr int UNPLACED = -1;  // As a box's row.

struct Graph {
    Ints lower, upper;  // Of each edge.
    Ints look;          // Of each edge. Those of different looks share no slot.
    Ints component;
    std::vector<std::vector<Shape>> shapes;
    std::vector<Ints> edges_at;

    int other_end(int edge, int box) const { return lower[edge] + upper[edge] - box; }
};

struct Item {
    int box, shape, component;
    float x;
    float half;   // Of its width, with its margin.
    float reach;  // How far from the centre an edge may end.
};

// From the item at one place of a row, to that at a place of the next.
struct Link {
    int from, to, edge;

    bool runs_with(const Link& other) const { return from == other.from && to == other.to; }
};

struct Row {
    std::vector<Item> items;
    std::vector<Link> links;  // To the next row, sorted by their places.
    float width = 0, height = 0, dislike = 0;
    int floating = 0;  // Boxes outside the first component.
    float gap = 0, cost_of_links = 0;
};

class Layered {
public:
    Graph graph;
    Prices prices;
    std::vector<Row> rows;
    Ints row_of;
    float scale = 1;  // The figure has room for so many times the page's sides.
    Count work = 0;   // In items and links visited.

    Layered(Graph given, int row_count);

    int place_of(int box) const;
    float wall() const { return scale * prices.page_width / 2; }  // Items stand within so much of x = 0.
    Item item_for(int box, int shape, float x) const;

    // A box comes before its edges, and goes after them. An edge's slots go with it, unless others use them.
    void insert(int row, int place, const Item& item);
    void link(int row, const Link& added);
    void remove_edge(int edge);
    void remove_box(int box);
    void erase_row(int row);  // An empty one. It cannot be undone.

    // Moves the items of the changed rows to good places, and brings the costs up to date.
    void settle();
    void settle_all();
    void keep();
    void undo();

    // Whether each box is in its row, each edge has a path of links and slots between its boxes, and rows are sorted.
    bool is_complete() const;

    float height() const;
    float cost() const;
    float cost_of_width(float width) const;
    float cost_of_height(float height) const;
    void fit_scale();

private:
    enum Change : std::uint8_t { NONE, LINKS, ITEMS };
    struct Pool {
        float weight, sum;
        int end;
    };

    std::vector<Row> before;
    std::vector<Change> changes;
    Ints changed;
    Floats weights, pulls, offsets;
    std::vector<Pool> pools;
    Ints arrivals;

    void touch(int row, Change change);
    void erase(int row, int place);
    void relax(int row);
    void measure_items(Row& row) const;
    void measure_links(int row);
    float cost_of_excess(float share) const;
};

}  // namespace diametral::flow
