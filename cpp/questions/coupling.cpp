#include "questions/coupling.hpp"

#include "common/invariants.hpp"

namespace diametral {

namespace {

using Enclosed = SimdVector<double, 2>;  // In the lower chain, and in the upper.
using Enclosure = std::vector<Enclosed>;

// The sweeps between two readings of the clock, which takes as long as a sweep of a small order.
constexpr Count SWEEPS_PER_STOP_CHECK = 16;

// The sweeps from `ago` until now. Each has random numbers of its own, which depend only on how long ago it is.
// It returns false if it was stopped.
bool sweep_until_now(const Polytope& polytope, Enclosure& point, Random past, Count ago, const Stop& stop) {
    for (; ago > 0; --ago) {
        if (ago % SWEEPS_PER_STOP_CHECK == 0 && stop.reached()) return false;
        Random random = past.branch(ago);
        auto draw = [&] { return Enclosed::all(random.fine_uniform()); };
        polytope.sweep(point, draw, [](int, const Enclosed&, const Enclosed&) {});
    }
    return true;
}

// The merge of the lower chain, and whether all points of the enclosure have it.
std::pair<Ints, bool> merge_of(const Polytope& polytope, const Enclosure& point, Random random) {
    auto members = polytope.members(point, [&] { return Enclosed::all(random.fine_uniform()); });
    std::ranges::stable_sort(members, [](const auto& a, const auto& b) { return a.first.of[0] < b.first.of[0]; });
    Ints merge;
    bool is_settled = true;
    double reach = -1;
    for (const auto& [range, block] : members) {
        assert(0 <= range.of[0] && range.of[0] <= range.of[1] && range.of[1] <= 1);
        is_settled = is_settled && reach < range.of[0];
        reach = range.of[1];
        merge.push_back(block);
    }
    return {merge, is_settled};
}

struct Coupled {
    Ints merge;  // Empty if it was given up.
    Count ago;
};

// The answer is the same from whichever `ago` the search begins.
Coupled couple(const Polytope& polytope, Random past, Count ago, Count most_sweeps, const Stop& stop) {
    assert(0 < ago && ago <= most_sweeps);
    for (;; ago = std::min(2 * ago, most_sweeps)) {
        Enclosure point(2 * polytope.n, Enclosed{{0, 1}});
        if (!sweep_until_now(polytope, point, past, ago, stop)) return {{}, ago};
        auto [merge, is_settled] = merge_of(polytope, point, past.branch(0));
        if (is_settled) return {merge, ago};
        if (ago == most_sweeps) return {{}, ago};
    }
}

}  // namespace

Ints draw_by_coupling(const Polytope& polytope, Word seed, int first, int count, Count most_sweeps, double seconds,
                      const Stop& stop) {
    assert(polytope.n > 0 && most_sweeps > 0);
    Ints merges;
    Count ago = 1;
    for (int number = first; number < first + count; ++number) {
        Coupled found = couple(polytope, Random{seed}.branch(number), ago, most_sweeps, Stop(seconds, &stop));
        if (found.merge.empty()) break;
        merges.insert(merges.end(), found.merge.begin(), found.merge.end());
        ago = std::max<Count>(1, found.ago / 2);  // The next will need about as long.
    }
    return merges;
}

}  // namespace diametral
