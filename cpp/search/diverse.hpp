// Simulated annealing on k linear extensions of a weighted order, for the fewest pairs that all of them order alike.
//
// One extension changes while the others are fixed. Passing another element matters only if all the others agree on
// that pair, which is read from their ranks, so that no counter is kept for each pair. The moves are the insertion and
// the push of anneal.cpp.
#pragma once

#include <vector>

#include "common/arrays.hpp"
#include "common/lists.hpp"
#include "common/random.hpp"
#include "common/stop.hpp"
#include "search/places.hpp"

namespace diametral {

using Lines = std::vector<Ints>;

// The weight of the pairs that all lines put in the same order, the comparable ones among them.
Count count_alike(const Lines& lines, const Ints& weight_of);

class Diversifier {
public:
    Count current, best;  // The weight of the pairs that are ordered alike.
    Count work = 0;       // Counted steps of about a nanosecond.
    Lines lines, best_lines;

    Diversifier(IntSpan lower, IntSpan upper, Ints weights, const Lines& start, Count alike, Word seed);

    // Cools geometrically. A sweep makes an insertion for each element in one extension, and so many pushes in all.
    void run(double hot, double cold, int sweeps, int pushes, Count target, const Stop& stop);

private:
    int n, turn = 0;
    Lists above, below;
    Ints weight_of;
    Lines keys;  // By place in the line that changes: the ranks in each other line.
    Ints weight, place, gain, is_higher, is_lower, spare, carried;
    std::vector<Count> mark;
    Count stamp = 0;
    PlaceChooser chooser;
    Random random;

    bool has_only_extensions() const;
    void sweep(float temperature, int pushes, const Stop& stop);
    template <typename Use>
    void compare(int own, int from, int to, Use use);
    template <typename Change>
    void each_column(Change change);
    void renumber(int first, int last);
    void insert(int x, float slack);
    template <int Step>
    void push(float slack);
};

}  // namespace diametral
