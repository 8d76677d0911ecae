#include "search/estimated_gains.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "common/invariants.hpp"
#include "order/relation.hpp"

namespace diametral {

namespace {

// A slack is drawn from a table of this many quantiles of the exponential distribution, which saves a logarithm.
constexpr int SLACK_QUANTILES = 1024;
// The binary digits of a place within a bin of the histogram that equalises the places. With 64 bins to a cell, the
// histogram is much finer than the table of gains.
constexpr int BIN_DIGITS = CELL_DIGITS - 6;

// The elements by height and then by degree. That is an extension in which neighbouring moves do not wait for each
// other, and loop equally long, so that the processor overlaps them.
Ints by_height(int n, IntSpan lower, IntSpan upper) {
    Lists above(n, lower, upper);
    Lists below(n, upper, lower);
    Ints height = heights(n, lower, upper);
    std::vector<std::array<int, 4>> sorted(n);
    for (int x = 0; x < n; ++x) sorted[x] = {height[x], below[x].size(), above[x].size(), x};
    std::sort(sorted.begin(), sorted.end());
    Ints elements(n);
    for (int i = 0; i < n; ++i) elements[i] = sorted[i].back();
    return elements;
}

}  // namespace

EstimatedGainAnnealer::EstimatedGainAnnealer(IntSpan lower, IntSpan upper, const Ints& weights, const Pair& start,
                                             Word seed)
    : n(length(weights)), elements(by_height(n, lower, upper)), number(inverse(elements)),
      above(n, renumbered(lower), renumbered(upper)), below(n, renumbered(upper), renumbered(lower)),
      moving(places_in(start.first)), fixed(places_in(start.second)), profiles(CELLS), exponentials(SLACK_QUANTILES),
      random{seed} {
    assert(n > 0 && all_positive(weights));
    assert(never_falls(above, moving) && never_falls(above, fixed));
    for (int x : elements) weight.push_back(static_cast<float>(weights[x]));
    for (int i = 0; i < SLACK_QUANTILES; ++i) {
        exponentials[i] = -std::log((static_cast<float>(i) + 0.5f) / SLACK_QUANTILES);
    }
}

void EstimatedGainAnnealer::run(double hot, double cold, int sweeps, const Stop& stop) {
    assert(hot > 0 && cold > 0);
    for (int half = 0; half < 2 * sweeps && !stop.reached(); ++half) {
        tabulate();
        sweep(static_cast<float>(hot * std::pow(cold / hot, half / (2.0 * sweeps - 1))));
        equalise();
        std::swap(moving, fixed);
    }
    assert(all_in_range(moving, AXIS_END) && all_in_range(fixed, AXIS_END));
    assert(never_falls(above, moving) && never_falls(above, fixed));
}

Ints EstimatedGainAnnealer::renumbered(IntSpan ends) const {
    Ints result(ends.size());
    for (int e = 0; e < length(ends); ++e) result[e] = number[ends[e]];
    return result;
}

Ints EstimatedGainAnnealer::places_in(const Ints& line) const {
    assert(is_permutation_of(n, line));
    Ints places(n);
    for (int i = 0; i < n; ++i) places[number[line[i]]] = static_cast<int>(Count{AXIS_END} * i / n);
    return places;
}

// Elements on one place keep the order of their numbers, which is an extension.
Ints EstimatedGainAnnealer::line_of(const Ints& places) const {
    std::vector<Count> sorted(n);
    for (int x = 0; x < n; ++x) sorted[x] = Count{places[x]} << 32 | x;
    std::sort(sorted.begin(), sorted.end());
    Ints line(n);
    for (int i = 0; i < n; ++i) line[i] = elements[sorted[i] & INT32_MAX];
    return line;
}

void EstimatedGainAnnealer::tabulate() {
    for (LossProfile& profile : profiles) profile.loss.fill(0);
    for (int x = 0; x < n; ++x) profiles[fixed[x] >> CELL_DIGITS].loss[moving[x] >> CELL_DIGITS] += weight[x];
    // Passing a column costs its weight in lower rows, and gains that in higher ones.
    std::array<float, CELLS + 1> step{};
    for (const LossProfile& profile : profiles) {
        for (int c = 0; c < CELLS; ++c) step[c] -= profile.loss[c];
    }
    for (LossProfile& profile : profiles) {
        float sum = 0;
        for (int c = 0; c <= CELLS; ++c) {
            float own = std::exchange(profile.loss[c], sum);
            sum += step[c] + own;
            step[c] += 2 * own;
        }
        profile.prepare();
    }
}

void EstimatedGainAnnealer::sweep(float temperature) {
    bool upward = random.below(2);
    for (int i = 0; i < n; ++i) {
        int x = upward ? i : n - 1 - i;
        int from = 0;
        int to = AXIS_END - 1;
        for (int y : below[x]) from = std::max(from, moving[y]);
        for (int y : above[x]) to = std::min(to, moving[y]);
        Word bits = random.next();
        float slack = temperature * exponentials[bits % SLACK_QUANTILES] / weight[x];
        moving[x] = profiles[fixed[x] >> CELL_DIGITS].draw(from, to, slack, bits);
    }
}

// Histogram equalisation: stretches the axis where it is crowded, so that each cell holds about as many elements. The
// map never falls, so this needs no sorting.
void EstimatedGainAnnealer::equalise() {
    std::vector<Count> start((AXIS_END >> BIN_DIGITS) + 1);
    for (int place : moving) ++start[(place >> BIN_DIGITS) + 1];
    std::partial_sum(start.begin(), start.end(), start.begin());
    for (Count& before : start) before = before * (AXIS_END - 1) / n;
    for (int& place : moving) {
        int bin = place >> BIN_DIGITS;
        Count within = place - (bin << BIN_DIGITS);
        place = static_cast<int>(start[bin] + ((start[bin + 1] - start[bin]) * within >> BIN_DIGITS));
    }
}

}  // namespace diametral
