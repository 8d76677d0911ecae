// A fractional packing of obstructions (see exclusions.hpp), by column generation.
//
// Each pair has a price, which rises while the pair is overloaded, and each obstruction a share, which grows while it
// is worth more than it costs. Obstructions in use are mutated into cheaper variants, and long cycles are also
// found as shortest paths. All that is heuristic, and in floating point; the bound comes from rounding the shares to a
// packing in exact integers.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/random.hpp"
#include "common/stop.hpp"
#include "search/exclusions.hpp"

namespace diametral {

class FractionalPacking : Exclusions {
public:
    // The obstructions of its packings have at most `limit` arcs in all.
    FractionalPacking(const Matrix& order, const Ints& weight, const Packing& start, Count limit, Word seed);

    // One round. Returns a bound, and the work done so far.
    std::pair<Count, Count> improve(const Stop& stop);

    // The packing that proves the last round's bound.
    Packing packing() const;

private:
    struct Column {
        Obstruction found;
        int first, size;
        float worth, share, mean;
        float bottleneck;  // The weight of its lightest pair.
    };

    Count most_arcs;
    Count saved_work = 0;  // For cheapest cycles.
    Ints arcs_before;      // For each word of `open`.
    Ints number;           // For each arc, that of its pair.
    Ints pairs;
    std::vector<Count> capacity;
    std::vector<float> reciprocal, price, arc_price, load;  // The load is relative to the capacity.
    std::vector<Column> columns;
    Obstruction variant;
    Ints rows;
    Random random;

    std::span<const int> used_by(const Column& column) const;
    int index(Arc arc) const;
    float cost(Arc arc) const;
    void add(const Obstruction& found, float share, float most_of_bottleneck);
    Arc cheap_arc(int sample, Arc choice, float least);
    void mutate(const Obstruction& parent, float bottleneck);
    float mean_length() const;
    void add_cheapest_cycles(float length_in_use, const Stop& stop);
    void balance(float least_price);
    float least_share() const;
    std::vector<Count> rounded() const;
    Count bound_of(const std::vector<Count>& amounts) const;
};

}  // namespace diametral
