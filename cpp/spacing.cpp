// Anneals the grid coordinates (u, v) of a diagram for its looks, and counts crossings.
//
// Two rules hold after every move. An element is at or beyond those below it in both coordinates, and not on the same
// point. And the incomparable pairs that are not strictly opposite in the two coordinates never become more.
#include <nanobind/stl/array.h>

#include "looks.hpp"

namespace {

class Spacing {
public:
    Pair at;

    Spacing(BitArray array, Ints lower, Ints upper, std::vector<Diamond> diamonds, Floats half_width,
            Floats half_height, Ints layers)
        : looks(std::move(lower), std::move(upper), std::move(diamonds), std::move(half_width), std::move(half_height),
                std::move(layers)),
          n(looks.n), side(n, Ints(n)), pushed(n) {
        Matrix matrix(array);
        for (int a = 0; a < n; ++a)
            for (int b = 0; b < n; ++b) side[a][b] = a == b ? 2 : !test(matrix[a], b) ? 0 : a < b ? 1 : -1;
    }

    // Puts the nodes somewhere, and returns the penalty.
    VECTORISED double reset(const Pair& coordinates, float clearance, float strictness) {
        at = coordinates, looks.clearance = clearance, looks.strictness = strictness;
        for (int a = 0; a < n; ++a) looks.place(a, at.first[a], at.second[a]);
        return static_cast<double>(looks.total()) / Looks::SCALE;
    }

    // Tries moves until they have cost some work, in pairs of things compared.
    VECTORISED void run(float temperature, Count work, Word seed) {
        random = {seed};
        for (budget = work; budget > 0; budget -= 3 * n + 100) {
            auto slack = static_cast<Count>(temperature * random.exponential() * Looks::SCALE);
            int a = random.below(n), kind = random.below(100);
            if (kind < 88) relocate(a, kind, slack);
            else if (kind < 94) exchange(a, random.below(n), slack);
            else push(a, slack);
        }
    }

private:
    struct Move { int a, u, v; };

    Looks looks;
    int n;
    std::vector<Ints> side;  // side[a][b]: 1 if b is above a, -1 if below, 0 if incomparable.
    Ints pushed;
    std::vector<Move> moves;
    Random random{0};
    Count budget = 0;

    // The false comparabilities of a at a point; over n if the order forbids the point.
    int faults(int a, int u, int v) const {
        const int *us = at.first.data(), *vs = at.second.data(), *sides = side[a].data();
        int count = 0;
        for (int b = 0; b < n; ++b) {
            int over = (us[b] >= u) & (vs[b] >= v), under = (us[b] <= u) & (vs[b] <= v);
            int broken = ((sides[b] == 1) & (over ^ 1)) | ((sides[b] == -1) & (under ^ 1)) | ((b != a) & over & under);
            count += ((sides[b] == 0) & (over | under)) + broken * (n + 1);
        }
        return count;
    }

    void swap_in(Move& move) {
        std::swap(at.first[move.a], move.u), std::swap(at.second[move.a], move.v);
        looks.place(move.a, at.first[move.a], at.second[move.a]);
    }

    // Makes `moves`, and takes them back if they add more than `slack` to the penalty.
    void attempt(Count slack) {
        bool many = 4 * length(moves) > n;
        Count change = many ? -looks.total() : 0;
        for (Move& move : moves) {
            if (!many) change -= looks.around(move.a), budget -= 2 * (looks.degree(move.a) + 2) * (n + looks.m + 30);
            swap_in(move);
            if (!many) change += looks.around(move.a);
        }
        if (many) change += looks.total(), budget -= 2 * (n + looks.m) * (n + looks.m + 30);
        if (change > slack)
            for (Move& move : moves) swap_in(move);
    }

    int offset(int reach) { return random.below(2 * reach + 1) - reach; }

    void relocate(int a, int kind, Count slack) {
        int u = at.first[a], v = at.second[a];
        if (const Ints& around = looks.diamonds_at[a]; kind < 12 && !around.empty()) {
            // To the point that completes a parallelogram.
            const Diamond& d = looks.diamonds[around[random.below(length(around))]];
            int sign = a == d[0] || a == d[3] ? 1 : -1;
            u -= sign * (at.first[d[0]] + at.first[d[3]] - at.first[d[1]] - at.first[d[2]]);
            v -= sign * (at.second[d[0]] + at.second[d[3]] - at.second[d[1]] - at.second[d[2]]);
        } else if (kind < 50) {
            // Near some other nodes' coordinates: where the pair of extensions may change.
            int b = random.below(n), c = random.below(2) ? b : random.below(n);
            u = at.first[b] + offset(4), v = at.second[c] + offset(4);
        } else {
            int reach = 1 << random.below(5);
            u += offset(reach), v += offset(reach);
        }
        if (faults(a, u, v) > faults(a, at.first[a], at.second[a])) return;
        moves = {{a, u, v}};
        attempt(slack);
    }

    void exchange(int a, int b, Count slack) {
        if (side[a][b]) return;
        auto both = [&] { return faults(a, at.first[a], at.second[a]) + faults(b, at.first[b], at.second[b]); };
        auto trade = [&] { std::swap(at.first[a], at.first[b]), std::swap(at.second[a], at.second[b]); };
        int before = both();
        trade();
        bool allowed = both() <= before && faults(a, at.first[a], at.second[a]) <= n &&
                       faults(b, at.first[b], at.second[b]) <= n;
        trade();
        moves = {{a, at.first[b], at.second[b]}, {b, at.first[a], at.second[a]}};
        if (allowed) attempt(slack);
    }

    // Moves a along one axis, together with the nodes that it would run into, or with all nodes beyond it.
    void push(int a, Count slack) {
        bool along_u = random.below(2), whole = random.below(3) == 0;
        const Ints &axis = along_u ? at.first : at.second, &other = along_u ? at.second : at.first;
        int direction = random.below(2) ? 1 : -1, step = 1 + random.below(2), edge = random.below(2) ? 1 : -1;
        std::fill(pushed.begin(), pushed.end(), 0);
        moves.clear();
        auto take = [&](int b) {
            pushed[b] = 1;
            moves.push_back({b, at.first[b] + along_u * direction * step, at.second[b] + !along_u * direction * step});
        };
        for (int b = 0; b < n; ++b)
            if (whole ? (axis[b] - axis[a]) * edge >= 0 : b == a) take(b);
        for (int i = 0; i < length(moves); ++i, budget -= 4 * n)
            for (int b = 0, c = moves[i].a; b < n; ++b) {
                int gap = (axis[b] - axis[c]) * direction;
                if (pushed[b] || gap < 0 || gap > step) continue;
                // Only comparable nodes may come to share the coordinate.
                if (gap < step || !side[c][b] || other[b] == other[c]) take(b);
            }
        if (length(moves) < n) attempt(slack);
    }
};

VECTORISED Count count_crossings(const std::vector<double>& x, const std::vector<double>& y, IntArray lower,
                                 IntArray upper) {
    int m = length(lower);
    Ints edges = identity(m);
    std::sort(edges.begin(), edges.end(), [&](int e, int f) { return y[lower(e)] < y[lower(f)]; });
    std::vector<double> x0, y0, x1, y1;
    for (int e : edges)
        x0.push_back(x[lower(e)]), y0.push_back(y[lower(e)]), x1.push_back(x[upper(e)]), y1.push_back(y[upper(e)]);
    Count count = 0;
    for (int e = 0; e < m; ++e) {
        int end = static_cast<int>(std::lower_bound(y0.begin(), y0.end(), y1[e]) - y0.begin());
        for (int f = e + 1; f < end; ++f) count += cross(x0[e], y0[e], x1[e], y1[e], x0[f], y0[f], x1[f], y1[f]);
    }
    return count;
}

}  // namespace

void bind_spacing(nb::module_& m) {
    nb::class_<Spacing>(m, "Spacing")
        .def(nb::init<BitArray, Ints, Ints, std::vector<Diamond>, Floats, Floats, Ints>())
        .def("reset", &Spacing::reset, NoGil())
        .def("run", &Spacing::run, NoGil())
        .def_ro("at", &Spacing::at);
    m.def("count_crossings", &count_crossings, NoGil());
}
