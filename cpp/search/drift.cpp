// The hot part of annealing, for orders too large for the exact gains of anneal.cpp.
//
// While it is hot, an element's gain at a place depends only on how the weight of all others is spread over the
// drawing. That is kept in a coarse table, made anew for each sweep. So a move costs O(1) and not O(n), and its gain is
// a close estimate. The pair is a pair of extensions throughout, and its true distance is measured afterwards.
#include <array>

#include "common.hpp"

namespace {

// The cells to a side of the table, which then stays in the cache.
constexpr int CELLS = 256;
// A place is a whole number, with so many binary digits within its cell. Places never fall along a cover.
constexpr int DIGITS = 22;
constexpr int END = CELLS << DIGITS;
constexpr float CELL_WIDTH = 1 << DIGITS;

// What an element in one row of the table loses at each place, against the best place. That is a valley but for small
// bumps, which are filled.
class Valley {
public:
    std::array<float, CELLS + 1> loss{};  // At the borders of the cells.

    void settle() {
        auto lowest = std::min_element(loss.begin(), loss.end());
        int cheapest = static_cast<int>(lowest - loss.begin());
        float least = *lowest;
        for (float& value : loss) value -= least;
        for (int c = cheapest + 1; c <= CELLS; ++c) loss[c] = std::max(loss[c], loss[c - 1]);
        for (int c = cheapest - 1; c >= 0; --c) loss[c] = std::max(loss[c], loss[c + 1]);
        bottom = cheapest << DIGITS;
        top = std::max({loss.front(), loss.back(), 1.0f});
        trace(0, cheapest, -1);
        trace(1, cheapest, 1);
    }

    // As in anneal.cpp, a place is drawn evenly from those whose loss is within a slack of the least.
    int draw(int from, int to, float slack, Word luck) const {
        int best = std::min(std::max(bottom, from), to);
        int c = std::min(best >> DIGITS, CELLS - 1);
        float level = slack + between(loss[c], loss[c + 1], static_cast<float>(best - (c << DIGITS)) / CELL_WIDTH);
        float height = std::sqrt(level / top) * LEVELS;
        int k = std::min(static_cast<int>(std::min(height, float{LEVELS})), LEVELS - 1);
        float beyond = std::min(height - static_cast<float>(k), 1.0f);
        auto shore = [&](int side) { return static_cast<int>(between(shores[k][side], shores[k + 1][side], beyond)); };
        int left = std::min(std::max(shore(0), from), best);
        int right = std::max(std::min(shore(1), to), best);
        return left + static_cast<int>(static_cast<Word>(right - left) * (luck >> 32) >> 32);
    }

private:
    // The losses at which the valley's sides are tabulated. They grow as squares, as the loss does near the bottom.
    static constexpr int LEVELS = 96;

    std::array<std::array<float, 2>, LEVELS + 1> shores{};  // The places on the left and the right with each loss.
    int bottom = 0;
    float top = 1;

    static float between(float a, float b, float share) { return a + (b - a) * share; }

    void trace(int side, int c, int step) {
        int last = step < 0 ? 0 : CELLS;
        for (int k = 0; k <= LEVELS; ++k) {
            float level = top * static_cast<float>(k * k) / (LEVELS * LEVELS);
            while (c != last && loss[c + step] <= level) c += step;
            float beyond = c == last ? 0 : (level - loss[c]) / (loss[c + step] - loss[c]);
            shores[k][side] = (static_cast<float>(c) + static_cast<float>(step) * beyond) * CELL_WIDTH;
        }
    }
};

// The elements by height and then by degree. That is an extension in which neighbouring moves do not wait for each
// other, and loop equally long, so that the processor overlaps them.
Ints by_height(int n, const Lists& above, const Lists& below) {
    Ints height(n);
    std::vector<std::array<int, 4>> sorted(n);
    for (int x = 0; x < n; ++x) {
        for (int y : below[x]) height[x] = std::max(height[x], height[y] + 1);
        sorted[x] = {height[x], below[x].size(), above[x].size(), x};
    }
    std::sort(sorted.begin(), sorted.end());
    Ints elements(n);
    for (int i = 0; i < n; ++i) elements[i] = sorted[i].back();
    return elements;
}

class Drift {
public:
    Drift(IntArray lower, IntArray upper, const Ints& weights, const Pair& start, Word seed)
        : n(length(weights)), elements(by_height(n, Lists(n, lower, upper), Lists(n, upper, lower))),
          number(inverse(elements)), above(n, renumbered(lower), renumbered(upper)),
          below(n, renumbered(upper), renumbered(lower)), moving(places_in(start.first)),
          fixed(places_in(start.second)), valleys(CELLS), random{seed} {
        for (int x : elements) weight.push_back(static_cast<float>(weights[x]));
        for (int i = 0; i < SLACKS; ++i) exponentials[i] = -std::log((static_cast<float>(i) + 0.5f) / SLACKS);
    }

    Pair pair() const { return {line_of(moving), line_of(fixed)}; }

    VECTORISED void run(double hot, double cold, int sweeps, const Stop& stop) {
        for (int half = 0; half < 2 * sweeps && !stop.reached(); ++half) {
            tabulate();
            sweep(static_cast<float>(hot * std::pow(cold / hot, half / (2.0 * sweeps - 1))));
            even_out();
            std::swap(moving, fixed);
        }
    }

private:
    // The values of the exponential distribution from which a slack is drawn.
    static constexpr int SLACKS = 1024;
    // The places are evened out in bins of this many binary digits: 64 to a cell.
    static constexpr int BIN_DIGITS = DIGITS - 6;

    int n;
    Ints elements, number;  // All below is in these numbers.
    Lists above, below;
    std::vector<float> weight;
    Ints moving, fixed;  // The places in both extensions.
    std::vector<Valley> valleys;
    std::array<float, SLACKS> exponentials{};
    Random random;

    Ints renumbered(IntArray ends) const {
        Ints result(ends.size());
        for (int e = 0; e < length(ends); ++e) result[e] = number[ends(e)];
        return result;
    }

    Ints places_in(const Ints& line) const {
        Ints places(n);
        for (int i = 0; i < n; ++i) places[number[line[i]]] = static_cast<int>(Count{END} * i / n);
        return places;
    }

    // Elements on one place keep the order of their numbers, which is an extension.
    Ints line_of(const Ints& places) const {
        std::vector<Count> sorted(n);
        for (int x = 0; x < n; ++x) sorted[x] = Count{places[x]} << 32 | x;
        std::sort(sorted.begin(), sorted.end());
        Ints line(n);
        for (int i = 0; i < n; ++i) line[i] = elements[sorted[i] & INT32_MAX];
        return line;
    }

    void tabulate() {
        for (Valley& valley : valleys) valley.loss.fill(0);
        for (int x = 0; x < n; ++x) valleys[fixed[x] >> DIGITS].loss[moving[x] >> DIGITS] += weight[x];
        // Passing a column costs its weight in lower rows, and gains that in higher ones.
        std::array<float, CELLS + 1> step{};
        for (const Valley& valley : valleys)
            for (int c = 0; c < CELLS; ++c) step[c] -= valley.loss[c];
        for (Valley& valley : valleys) {
            float sum = 0;
            for (int c = 0; c <= CELLS; ++c) {
                float own = std::exchange(valley.loss[c], sum);
                sum += step[c] + own;
                step[c] += 2 * own;
            }
            valley.settle();
        }
    }

    void sweep(float temperature) {
        bool upward = random.below(2);
        for (int i = 0; i < n; ++i) {
            int x = upward ? i : n - 1 - i;
            int from = 0;
            int to = END - 1;
            for (int y : below[x]) from = std::max(from, moving[y]);
            for (int y : above[x]) to = std::min(to, moving[y]);
            Word luck = random.next();
            float slack = temperature * exponentials[luck % SLACKS] / weight[x];
            moving[x] = valleys[fixed[x] >> DIGITS].draw(from, to, slack, luck);
        }
    }

    // Stretches the axis where it is crowded, so that each cell holds about as many elements. The map never falls, so
    // this needs no sorting.
    void even_out() {
        std::vector<Count> start((END >> BIN_DIGITS) + 1);
        for (int place : moving) ++start[(place >> BIN_DIGITS) + 1];
        std::partial_sum(start.begin(), start.end(), start.begin());
        for (Count& before : start) before = before * (END - 1) / n;
        for (int& place : moving) {
            int bin = place >> BIN_DIGITS;
            Count within = place - (bin << BIN_DIGITS);
            place = static_cast<int>(start[bin] + ((start[bin + 1] - start[bin]) * within >> BIN_DIGITS));
        }
    }
};

}  // namespace

void bind_drift(nb::module_& m) {
    nb::class_<Drift>(m, "Drift")
        .def(nb::init<IntArray, IntArray, const Ints&, const Pair&, Word>())
        .def("run", &Drift::run, NoGil())
        .def_prop_ro("pair", &Drift::pair, NoGil());
}
