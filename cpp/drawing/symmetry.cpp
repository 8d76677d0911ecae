#include "drawing/symmetry.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "common/invariants.hpp"
#include "common/random.hpp"

namespace diametral {

namespace {

// Two extensions, which change by swaps of neighbours.
class SymmetricPair {
public:
    Count alike = 0;  // The weight of the pairs that both order alike, less that at the start.

    SymmetricPair(const Matrix& order, const Ints& weights, std::vector<Motion> group, const Pair& start)
        : matrix(order), weight(weights), motions(std::move(group)), n(order.n), lines{start.first, start.second},
          places{inverse(start.first), inverse(start.second)} {}

    Pair pair() const { return {lines[0], lines[1]}; }

    // Slides an element as far as it can go, and leaves it where it does best. Chance takes part, by the temperature.
    void slide(Random& random, float temperature) {
        int line = random.below(2);
        int x = random.below(n);
        bool forward = random.below(2);
        auto blurred = [&] { return static_cast<double>(alike) - temperature * random.exponential(); };
        double best = blurred();
        int kept = 0;
        swaps.clear();
        // The element that a half-turn fixes stays in the middle, and so takes only one step.
        for (int from = -1; from != places[line][x];) {
            from = places[line][x];
            if (!swap_with_images({line, forward ? from : from - 1})) break;
            if (double found = blurred(); found < best) {
                best = found;
                kept = length(swaps);
            }
        }
        for (; length(swaps) > kept; swaps.pop_back()) exchange(swaps.back());
    }

private:
    struct Swap {
        int line, place;  // The elements at this place and the next.
        bool operator==(const Swap&) const = default;
    };

    const Matrix& matrix;
    const Ints& weight;
    std::vector<Motion> motions;
    int n;
    std::array<Ints, 2> lines, places;
    std::vector<Swap> swaps, orbit;  // Those of the present slide, and those of its present step.

    // False if the order forbids one of them. Those before it stay made.
    bool swap_with_images(Swap swap) {
        if (swap.place < 0 || swap.place > n - 2) return false;
        orbit.assign(1, swap);
        for (const Motion& motion : motions) {
            Swap image{motion.across == motion.along ? swap.line : 1 - swap.line,
                       motion.along > 0 ? swap.place : n - 2 - swap.place};
            if (std::ranges::find(orbit, image) == orbit.end()) orbit.push_back(image);
        }
        // Two that share the middle element turn three elements round, which takes a third swap.
        for (int i = 0, count = length(orbit); i < count; ++i) {
            for (int j = i + 1; j < count; ++j) {
                bool overlap = orbit[i].line == orbit[j].line && std::abs(orbit[i].place - orbit[j].place) == 1;
                if (overlap) orbit.push_back(orbit[i]);
            }
        }
        for (Swap own : orbit) {
            if (test(matrix[lines[own.line][own.place]], lines[own.line][own.place + 1])) return false;
            exchange(own);
            swaps.push_back(own);
        }
        return true;
    }

    void exchange(Swap swap) {
        int& x = lines[swap.line][swap.place];
        int& y = lines[swap.line][swap.place + 1];
        const Ints& other = places[1 - swap.line];
        alike += Count{weight[x]} * weight[y] * (other[x] < other[y] ? -1 : 1);
        std::swap(places[swap.line][x], places[swap.line][y]);
        std::swap(x, y);
    }
};

}  // namespace

std::vector<Motion> motions_of(const std::vector<MotionFields>& fields) {
    std::vector<Motion> motions;
    motions.reserve(fields.size());
    for (const auto& [image, across, along] : fields) motions.push_back({image, across, along});
    return motions;
}

Pair anneal_symmetric_pair(const Matrix& matrix, const Ints& weights, const std::vector<MotionFields>& motions,
                           const Pair& start, float hot, float cold, int slides, Count gain, Word seed) {
    assert(matrix.n > 0 && length(weights) == matrix.n && length(start.first) == matrix.n && hot >= cold && cold > 0);
    SymmetricPair state(matrix, weights, motions_of(motions), start);
    Random random{seed};
    Pair best = start;
    Count least = 0;
    for (int done = 0; done < slides && least > -gain; ++done) {
        state.slide(random, hot + (cold - hot) * static_cast<float>(done) / static_cast<float>(slides));
        if (state.alike <= least) {
            least = state.alike;
            best = state.pair();
        }
    }
    return best;
}

}  // namespace diametral
