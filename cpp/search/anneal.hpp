// Simulated annealing on a pair of linear extensions of a weighted order.
//
// One extension changes while the other is fixed. Passing another element gains the product of the two weights if
// it reverses the pair, and loses it otherwise. There are four moves:
//   insertion: one element goes to another place between its last lower cover and its first upper cover;
//   flip: one element moves in both extensions at once, as from one side of the drawing to the other;
//   push: a short run of elements travels further, and takes along what it may not pass;
//   jump: a stretch of the drawing moves in both extensions at once, which sparse orders need.
//
// A move is accepted if it loses at most its slack: the temperature times an exponential random number. That is
// Metropolis's rule, with the random number drawn first. A "line" is a linear extension, as a list of elements.
#pragma once

#include <numeric>
#include <vector>

#include "common/arrays.hpp"
#include "common/lists.hpp"
#include "common/random.hpp"
#include "common/stop.hpp"
#include "search/places.hpp"
#include "search/tally.hpp"

namespace diametral {

class Annealer {
public:
    Count current, best;
    Count work = 0;  // Counted steps of about a nanosecond.
    Pair best_pair;

    Annealer(IntSpan lower, IntSpan upper, Ints weights, const Pair& start, Word seed);

    Pair pair() const { return {line, other}; }

    // Cools geometrically. A sweep makes one insertion or flip for each element in each extension, and pushes until
    // they have looked at `push_work` places for each element.
    void run(double hot, double cold, int sweeps, int push_work, Count target, const Stop& stop);

    // Cools over jumps: each rearranges a stretch of the drawing, descends by cold sweeps, and is kept or undone.
    void jump(double hot, double cold, int jumps, int push_work, Count target, const Stop& stop);

private:
    int n;
    Lists above, below;
    Ints weight_of, line, other;
    Ints key, weight;  // By place in `line`: the element's place in `other`, and its weight.
    Ints place, spare, carried;
    std::vector<Count> mark;
    Count stamp = 0;
    Tally tally;
    PlaceChooser chooser;
    Random random;
    float mean_weight = static_cast<float>(std::reduce(weight_of.begin(), weight_of.end())) / static_cast<float>(n);

    void rearrange();
    Ints nearest_extension(const std::vector<float>& wish, float share) const;
    bool sweep(float temperature, int push_work, const Stop& stop);
    bool columns_agree() const;
    int at_most_n(float places) const;
    Window window_of(int x);
    PlaceChooser::Choice choose_place(Window window, int p, int gap, int allowance);
    void move(int p, int after);
    void insert(int x, float slack);
    void flip(int x, float slack);
    template <int Step>
    int push(float slack);
    template <int Step>
    void shift(int start, int last);
};

}  // namespace diametral
