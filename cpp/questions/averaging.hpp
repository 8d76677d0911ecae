// Mean coordinates in the order polytope, from independent Markov chains.
//
// Each chain begins as two, from all 0 and from all 1, with the same random numbers. They enclose a chain that is
// uniform from the start. So their gap shows how far the start is forgotten, and averaging waits until it is small.
#pragma once

#include "questions/polytope.hpp"

namespace diametral {

// The chains that run side by side. One coordinate of all of them fills a line of the cache.
constexpr int CHAINS = 16;

// Random numbers for each chain, by Blackman and Vigna's xoshiro128+. Unlike `Random`, it fits vector registers.
class Streams {
public:
    explicit Streams(Word seed) {
        Random source{seed};
        for (auto* words : {&a, &b, &c, &d}) {
            for (std::uint32_t& word : *words) word = static_cast<std::uint32_t>(source.next());
        }
    }

    // From the highest 23 bits, which with a half added fit a float.
    SimdVector<float, CHAINS> uniform() {
        SimdVector<float, CHAINS> result;
#pragma omp simd
        for (int i = 0; i < CHAINS; ++i) {
            result.of[i] = (static_cast<float>(static_cast<int>((a[i] + d[i]) >> 9)) + 0.5f) * 0x1p-23f;
            std::uint32_t shifted = b[i] << 9;
            c[i] ^= a[i];
            d[i] ^= b[i];
            b[i] ^= c[i];
            a[i] ^= d[i];
            c[i] ^= shifted;
            d[i] = d[i] << 11 | d[i] >> 21;
        }
        return result;
    }

private:
    std::array<std::uint32_t, CHAINS> a, b, c, d;
};

class Averager {
public:
    // At least `snapshots` points of each chain are kept, evenly spread over the time of averaging.
    Averager(const Polytope& space, Word seed, int snapshots);

    // Sweeps the lower and the upper chains. It returns the widest gap of any coordinate, as a mean over the chains.
    double enclose(Count sweeps);

    // Sweeps on from between the two, and sums up. After this, `enclose` must not be called.
    void average(Count sweeps);

    // For the first and then the last member of each block, its mean coordinate in each chain.
    std::vector<double> mean_ends() const;

    // For each chain in turn, the merges of `snapshots` points: for each place, the block whose member stands there.
    Ints merges() const;

private:
    using Value = SimdVector<float, CHAINS>;
    using Point = std::vector<Value>;

    Polytope polytope;
    Streams random;
    Point point, upper;
    std::vector<std::array<double, CHAINS>> floors, ceilings;  // For each block, the sums of what bounded its steps.
    Count summed = 0;
    int wanted;
    Count stride = 1;  // The sweeps from one kept point to the next.
    std::vector<Point> kept;

    void keep();
};

}  // namespace diametral
