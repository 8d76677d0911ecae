#include "order/closure.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "common/invariants.hpp"
#include "common/lists.hpp"
#include "common/random.hpp"
#include "order/relation.hpp"

namespace diametral {

namespace {

// The covers between two readings of the clock. Most covers take less time than that, but a few take very long.
constexpr int COVERS_PER_STOP_CHECK = 16;

// For each element x, the bundle of its lower covers; and at n + x, that of its upper covers.
Ints bundles_of(int n, IntSpan lower, IntSpan upper) {
    Ints from_below(lower.begin(), lower.end());
    for (int& x : from_below) x += n;
    return components(2 * n, from_below, upper);
}

class Closure {
public:
    Closure(int size, IntSpan lower, IntSpan upper)
        : n(size), covers{Lists(n, upper, lower), Lists(n, lower, upper)}, bundle(bundles_of(n, lower, upper)),
          verdicts(bundle.size(), UNKNOWN), met_in(n) {}

    // Whether the covers below an element are inner. It must have one.
    bool is_inner_below(int y) {
        if (verdict(y, DOWN) == UNKNOWN) judge(y);
        return verdict(y, DOWN) == INNER;
    }

private:
    enum Verdict : char { UNKNOWN, INNER, OUTER };
    static constexpr int DOWN = 0;
    static constexpr int UP = 1;

    int n;
    std::array<Lists, 2> covers;  // By side.
    Ints bundle;
    std::vector<Verdict> verdicts;  // By bundle.
    Ints met_in;                    // For each element, the last attempt whose closure held it.
    int attempt = 0;
    int members = 0;
    std::array<Ints, 2> outermost;            // The members that may be minimal, and those that may be maximal.
    std::vector<std::pair<int, int>> opened;  // Members, each with a side on which its covers are members too.
    bool holds_outer = false;

    Verdict& verdict(int x, int side) { return verdicts[bundle[side * n + x]]; }

    void judge(int y) {
        assert(covers[DOWN][y].size() > 0);
        ++attempt;
        members = 0;
        holds_outer = false;
        opened.clear();
        for (Ints& side : outermost) side.clear();
        add(y);
        add(*covers[DOWN][y].begin());
        for (int i = 0; i < length(opened) && !holds_outer; ++i) {
            auto [x, side] = opened[i];
            for (int next : covers[side][x]) add(next);
        }
        if (holds_outer || members == n) {
            verdict(y, DOWN) = OUTER;
            return;
        }
        for (auto [x, side] : opened) verdict(x, side) = INNER;
        assert(verdict(y, DOWN) == INNER);
    }

    void add(int x) {
        if (holds_outer || std::exchange(met_in[x], attempt) == attempt) return;
        ++members;
        for (int side : {DOWN, UP}) {
            int lead = outermost[side].empty() ? 0 : further_out(x, outermost[side].front(), side);
            if (lead < 0) {
                open(x, side);
                continue;
            }
            if (lead > 0) {
                for (int y : outermost[side]) open(y, side);
                outermost[side].clear();
            }
            outermost[side].push_back(x);
        }
    }

    void open(int x, int side) {
        opened.emplace_back(x, side);
        holds_outer |= verdict(x, side) == OUTER;
    }

    // Positive if y cannot be minimal (or maximal) in a module that holds both, negative if x cannot, and 0 if they
    // have the same covers on that side.
    int further_out(int x, int y, int side) const {
        Lists::Span of_x = covers[side][x];
        Lists::Span of_y = covers[side][y];
        for (int i = 0; i < std::min(of_x.size(), of_y.size()); ++i) {
            int lead = side == UP ? of_x.first[i] - of_y.first[i] : of_y.last[-1 - i] - of_x.last[-1 - i];
            if (lead) return lead;
        }
        return of_y.size() - of_x.size();
    }
};

}  // namespace

Ints inner_covers(int n, IntSpan lower, IntSpan upper, const Stop& stop) {
    assert(are_sorted_arcs(n, lower, upper));
    Closure closure(n, lower, upper);
    Ints sequence = identity(length(lower));
    Random{0}.shuffle(sequence);
    Ints is_inner(sequence.size());
    for (int i = 0; i < length(sequence) && (i % COVERS_PER_STOP_CHECK || !stop.reached()); ++i) {
        is_inner[sequence[i]] = closure.is_inner_below(upper[sequence[i]]);
    }
    return is_inner;
}

}  // namespace diametral
