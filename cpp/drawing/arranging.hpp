// Anneals the nodes and labels of a diagram for their looks.
//
// A node's cone holds the points at which u = row + column and v = row - column are both at least its own. Two rules
// hold after every move. An element is in the cones of those below it, and not on the same point. And the incomparable
// pairs of which one is in the other's cone never become more. Isolated elements stay evenly spaced on a line.
// In rows, nodes only move sideways, and cones do not count. A node's images under the motions move with it.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/random.hpp"
#include "drawing/layout_cost.hpp"

namespace diametral {

enum Freedom : std::uint8_t { LABELS_ONLY, IN_CONES, IN_ROWS };

class Arranger {
public:
    Arranger(const Matrix& matrix, Ints lower, Ints upper, std::vector<Diamond> diamonds, Ints layers, Ints kinds,
             Ints weights, Ints owners, std::vector<std::vector<Spot>> spots, const std::vector<MotionFields>& motions);

    Pair places() const { return {cost.column, cost.row}; }
    void put(const Pair& at);

    std::pair<float, float> steps() const { return {cost.step_x, cost.step_y}; }
    void set_steps(std::pair<float, float> to) { cost.rescale(to.first, to.second); }

    Ints choices() const { return cost.choice; }
    void choose(const Ints& spots);

    void judge_by(const Penalties& prices);
    int collisions() const { return cost.collisions(); }
    double penalty() const { return static_cast<double>(cost.total()) / LayoutCost::SCALE; }

    // Tries moves until they have cost some work, in pairs of things compared. If they may range `widely`, some
    // push many nodes, and a part of the work goes to the grid's steps. A negative price on slant keeps the slope.
    // Otherwise all moves are local, and many go to the nodes whose labels or places conflict with others.
    void run(int given, bool widely, float heat, Count work, Word seed);

private:
    struct Move {
        int a, column, row;
    };

    LayoutCost cost;
    int n, elements, freedom = IN_CONES;
    std::vector<Ints> side;  // side[a][b]: 1 if b is above a, -1 if below, 0 if incomparable, and 2 if b is a.
    Ints pushed, isolated;
    std::vector<Move> moves, wishes;
    Random random{0};
    float temperature = 0;
    Count budget = 0;

    std::vector<double> summed_conflicts() const;
    int drawn_by(const std::vector<double>& sums);
    Count slack();
    int offset(int reach);
    Count work_of_pass() const;
    Count work_at(int a) const;
    Count work_of_total() const;
    int faults(int a, int column, int row) const;
    int faults(int a) const;
    Count false_weight() const;
    Count size_with(Extent others, int a) const;
    void try_move(int a, int percentile, bool widely);
    void relabel(int a);
    Move proposal(int a);
    void relocate(int a);
    void relocate_orbit(int a);
    void relabel_orbit(int l);
    void move_layer(int a);
    void shift_beyond(int e);
    void add_images();
    void add_images_of_steps();
    void swap_in(Move& move);
    bool are_lined_up() const;
    void line_up();
    bool keeps_rules();
    bool attempt(Count allowed);
    void exchange(int a, int b);
    void carry(int a);
    void push(int a);
    void rescale_grid();
};

}  // namespace diametral
