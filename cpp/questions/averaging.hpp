// Mean coordinates in the order polytope, from independent Markov chains.
//
// Each chain begins as two, from all 0 and from all 1, with the same random numbers. They enclose a chain that is
// uniform from the start. So their gap shows how far the start is forgotten, and averaging waits until it is small.
#pragma once

#include "questions/polytope.hpp"

namespace diametral {

constexpr int CHAINS = 16;  // A coordinate of so many fills one line of the cache.

// Arrays of `ends` have, for the first and then the last member of each block, its coordinate in each chain.
class Averager {
public:
    // At least `snapshots` points of each chain are kept, evenly spread over the time of averaging.
    Averager(const Polytope& space, Word seed, int snapshots);

    // Sweeps the lower and the upper chains. It returns the widest gap of any coordinate, as a mean over the chains.
    double enclose(Count sweeps);
    std::vector<double> lower_ends() const { return ends_of(point); }
    std::vector<double> upper_ends() const { return ends_of(upper); }

    // Sweeps on from between the two, and sums up. After this, `enclose` must not be called.
    void average(Count sweeps);
    std::vector<double> mean_ends() const;

    // For each chain in turn, the merges of `snapshots` points: for each place, the block whose member stands there.
    Ints merges() const;

private:
    using Value = Abreast<float, CHAINS>;
    using Point = std::vector<Value>;

    Polytope polytope;
    Random random;
    Point point, upper;
    std::vector<std::array<double, CHAINS>> floors, ceilings;  // For each block, the sums of what bounded its steps.
    Count summed = 0;
    int wanted;
    Count stride = 1;  // The sweeps from one kept point to the next.
    std::vector<Point> kept;

    static Value draw(Random& source);
    std::vector<double> ends_of(const Point& at) const;
    void keep();
};

}  // namespace diametral
