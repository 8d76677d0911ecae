// One row of the table in which `EstimatedGainAnnealer` (estimated_gains.hpp) looks up its gains.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "common/arrays.hpp"

namespace diametral {

// The cells along each side of the table of gains, which are few enough for it to stay in the cache.
constexpr int CELLS = 256;
// The binary digits of a place within its cell: as many as let all places fit an int. Places never fall along a cover.
constexpr int CELL_DIGITS = 22;
constexpr int AXIS_END = CELLS << CELL_DIGITS;
constexpr float CELL_WIDTH = 1 << CELL_DIGITS;

// What an element in one row of the table loses at each place, against the best place. Small local minima are
// filled in, so that the loss rises from the best place to both sides.
class LossProfile {
public:
    std::array<float, CELLS + 1> loss{};  // At the borders of the cells.

    // Call it once `loss` is filled, and before `draw`.
    void prepare() {
        auto lowest = std::min_element(loss.begin(), loss.end());
        int cheapest = static_cast<int>(lowest - loss.begin());
        float least = *lowest;
        for (float& value : loss) value -= least;
        for (int c = cheapest + 1; c <= CELLS; ++c) loss[c] = std::max(loss[c], loss[c - 1]);
        for (int c = cheapest - 1; c >= 0; --c) loss[c] = std::max(loss[c], loss[c + 1]);
        bottom = cheapest << CELL_DIGITS;
        top = std::max({loss.front(), loss.back(), 1.0f});
        trace(0, cheapest, -1);
        trace(1, cheapest, 1);
    }

    // As in anneal.cpp, a place is drawn evenly from those whose loss is within a slack of the least.
    int draw(int from, int to, float slack, Word random_bits) const {
        assert(0 <= from && from <= to && to < AXIS_END && slack >= 0);
        int best = std::min(std::max(bottom, from), to);
        int c = std::min(best >> CELL_DIGITS, CELLS - 1);
        float level = slack + between(loss[c], loss[c + 1], static_cast<float>(best - (c << CELL_DIGITS)) / CELL_WIDTH);
        float height = std::sqrt(level / top) * LEVELS;
        int k = std::min(static_cast<int>(std::min(height, float{LEVELS})), LEVELS - 1);
        float beyond = std::min(height - static_cast<float>(k), 1.0f);
        auto contour = [&](int side) {
            return static_cast<int>(between(contours[k][side], contours[k + 1][side], beyond));
        };
        int left = std::min(std::max(contour(0), from), best);
        int right = std::max(std::min(contour(1), to), best);
        return left + static_cast<int>(static_cast<Word>(right - left) * (random_bits >> 32) >> 32);
    }

private:
    // The number of losses for which the places on both sides are tabulated. They grow as squares, as the loss does
    // near its minimum.
    static constexpr int LEVELS = 96;

    std::array<std::array<float, 2>, LEVELS + 1> contours{};  // The places on the left and the right with each loss.
    int bottom = 0;
    float top = 1;

    static float between(float a, float b, float share) { return a + (b - a) * share; }

    void trace(int side, int c, int step) {
        int last = step < 0 ? 0 : CELLS;
        for (int k = 0; k <= LEVELS; ++k) {
            float level = top * static_cast<float>(k * k) / (LEVELS * LEVELS);
            while (c != last && loss[c + step] <= level) c += step;
            float beyond = c == last ? 0 : (level - loss[c]) / (loss[c + step] - loss[c]);
            contours[k][side] = (static_cast<float>(c) + static_cast<float>(step) * beyond) * CELL_WIDTH;
        }
    }
};

}  // namespace diametral
