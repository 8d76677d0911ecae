// Anneals the rows, the sequence, the shapes and the channels together.
//
// A move takes out a few neighbouring boxes with their edges, and puts them back one by one. The channel search tells
// what each opening of each row would cost, and one of the cheap ones is drawn. The move is then judged by its true
// cost.
#pragma once

#include <tuple>
#include <vector>

#include "common/random.hpp"
#include "drawing/flow/channels.hpp"
#include "drawing/flow/layered.hpp"

namespace diametral::flow {

class Reinserter {
public:
    // The boxes start in these rows, near these x, and in these shapes. Components are numbered from left to right.
    Reinserter(const Ints& lower, const Ints& upper, const Ints& looks, const Ints& components,
               const std::vector<std::vector<Shape>>& shapes, const Prices& prices, const Ints& rows, const Floats& xs,
               const Ints& first_shapes);

    void judge_by(const Prices& prices);
    void run(float heat, Count work, Word seed);

    float cost() const { return figure.cost(); }
    float scale() const { return figure.scale; }

    // For each row that is in use: its items as (box or -1, shape, x), its links as (from, to, edge), and its gap.
    using Listing = std::tuple<std::vector<std::tuple<int, int, float>>, std::vector<std::tuple<int, int, int>>, float>;
    std::vector<Listing> rows() const;

private:
    Layered figure;
    ChannelSearch search;
    Random random{0};
    float temperature = 0;
    float current = 0;  // The cost.

    struct Taken {
        int box, row;
        float x;
    };
    std::vector<Taken> taken;
    std::vector<Floats> costs, xs_summed;

    bool accepts();
    float noise();
    void move_boxes();
    void move_edge();
    void close_row();
    void take_out(int box);
    int neighbour_of(int box);
    int placed_edges(int box) const;
    int last_free_row(int box, int step) const;
    void put_back(const Taken& old);
    void route_edges(int box);
};

}  // namespace diametral::flow
