// The hot part of annealing, for orders too large for the exact gains of anneal.cpp.
//
// While it is hot, an element's gain at a place depends only on how the weight of all others is spread over the
// drawing. That is kept in a coarse table, made anew for each sweep. So a move costs O(1) and not O(n), and its gain is
// a close estimate. The pair is a pair of extensions throughout, and its true distance is measured afterwards.
#include <array>

#include "common.hpp"

namespace {

class Drift {
public:
    Drift(IntArray lower, IntArray upper, Ints weights, const Pair& start, Word seed)
        : n(length(weights)), above(n, lower, upper), below(n, upper, lower), weight(std::move(weights)),
          moving(inverse(start.first)), fixed(inverse(start.second)), place(n), cost(CELLS), cheapest(CELLS),
          per_cell(static_cast<float>(n) / CELLS), random{seed} {}

    Pair pair() const { return {inverse(moving), inverse(fixed)}; }

    VECTORISED void run(double hot, double cold, int sweeps, const Stop& stop) {
        for (int half = 0; half < 2 * sweeps && !stop.reached(); ++half) {
            tabulate();
            sweep(static_cast<float>(hot * std::pow(cold / hot, half / (2.0 * sweeps - 1))));
            rank();
            std::swap(moving, fixed);
        }
    }

private:
    static constexpr int CELLS = 256;  // To a side of the table, which then stays in the cache.
    static constexpr int FINE = 8;     // Places between two ranks.
    using Profile = std::array<float, CELLS + 1>;

    int n;
    Lists above, below;
    Ints weight, moving, fixed;  // The ranks in both extensions.
    std::vector<float> place;    // During a sweep, in cells.
    std::vector<Profile> cost;   // For each row of the fixed ranks: the weight that is not reversed, at each place.
    Ints cheapest;
    float per_cell;
    Random random;

    int cell(int rank) const { return static_cast<int>(Count{rank} * CELLS / n); }

    void tabulate() {
        for (Profile& row : cost) row.fill(0);
        Profile column{}, lower{};
        for (int x = 0; x < n; ++x) {
            cost[cell(fixed[x])][cell(moving[x])] += static_cast<float>(weight[x]);
            column[cell(moving[x])] += static_cast<float>(weight[x]);
            place[x] = (static_cast<float>(moving[x]) + 0.5f) / per_cell;
        }
        for (int r = 0; r < CELLS; ++r) {
            // Passing a column costs its weight in lower rows, and gains that in higher ones.
            Profile& row = cost[r];
            float sum = 0;
            for (int c = 0; c <= CELLS; ++c) {
                float own = row[c];
                row[c] = sum;
                sum += 2 * lower[c] + own - column[c];
                lower[c] += own;
            }
            // A profile is a valley but for small bumps, which are filled so that it can be searched by halves.
            int bottom = cheapest[r] = static_cast<int>(std::min_element(row.begin(), row.end()) - row.begin());
            for (int c = bottom + 1; c <= CELLS; ++c) row[c] = std::max(row[c], row[c - 1]);
            for (int c = bottom - 1; c >= 0; --c) row[c] = std::max(row[c], row[c + 1]);
        }
    }

    // As in anneal.cpp, a place is drawn evenly from those whose cost is within an exponential slack of the least.
    void sweep(float temperature) {
        bool upward = random.below(2);
        for (int i = 0; i < n; ++i) {
            int x = upward ? i : n - 1 - i, r = cell(fixed[x]);
            float from = 0, to = CELLS;
            for (int y : below[x]) from = std::max(from, place[y]);
            for (int y : above[x]) to = std::min(to, place[y]);
            const Profile& row = cost[r];
            float best = std::clamp(static_cast<float>(cheapest[r]), from, to);
            float level = at(row, best) + temperature * random.exponential() / static_cast<float>(weight[x]);
            float left = at(row, from) <= level ? from : std::clamp(reach(row, cheapest[r], -1, level), from, best);
            float right = at(row, to) <= level ? to : std::clamp(reach(row, cheapest[r], 1, level), best, to);
            place[x] = std::clamp(left + (right - left) * random.uniform(), from, to);
        }
    }

    static float at(const Profile& row, float where) {
        int c = std::min(static_cast<int>(where), CELLS - 1);
        return row[c] + (row[c + 1] - row[c]) * (where - static_cast<float>(c));
    }

    // Where the side of the valley rises past a level.
    static float reach(const Profile& row, int c, int side, float level) {
        for (int step = CELLS / 2; step; step /= 2) {
            int next = std::clamp(c + side * step, 0, CELLS);
            c = row[next] <= level ? next : c;
        }
        float rise = row[std::clamp(c + side, 0, CELLS)] - row[c];
        float beyond = rise > 0 ? std::min(1.0f, (level - row[c]) / rise) : 0;
        return static_cast<float>(c) + static_cast<float>(side) * beyond;
    }

    // A counting sort. It is stable, so elements on one place keep the order of their numbers, which is an extension.
    void rank() {
        Ints start(static_cast<std::size_t>(n) * FINE + 2);
        for (int x = 0; x < n; ++x) {
            moving[x] = std::min(static_cast<int>(place[x] * per_cell * FINE), n * FINE);
            ++start[moving[x] + 1];
        }
        std::partial_sum(start.begin(), start.end(), start.begin());
        for (int x = 0; x < n; ++x) moving[x] = start[moving[x]]++;
    }
};

}  // namespace

void bind_drift(nb::module_& m) {
    nb::class_<Drift>(m, "Drift")
        .def(nb::init<IntArray, IntArray, Ints, const Pair&, Word>())
        .def("run", &Drift::run, NoGil())
        .def_prop_ro("pair", &Drift::pair);
}
