#include "questions/coupling.hpp"

#include "common/invariants.hpp"

namespace diametral {

namespace {

using Enclosed = SimdVector<double, 2>;  // In the lower chain, and in the upper.
using Enclosure = std::vector<Enclosed>;

// The sweeps between two readings of the clock, which takes as long as a sweep of a small order.
constexpr Count SWEEPS_PER_STOP_CHECK = 16;

// The sweeps from `ago` until now. Each has random numbers of its own, which depend only on how long ago it is.
// It returns the number of those that were left undone.
Count sweep_until_now(const Polytope& polytope, Enclosure& point, Random past, Count ago, const Stop& stop) {
    for (; ago > 0; --ago) {
        if (ago % SWEEPS_PER_STOP_CHECK == 0 && stop.reached()) break;
        Random random = past.branch(ago);
        auto draw = [&] { return Enclosed::all(random.fine_uniform()); };
        polytope.sweep(point, draw, [](int, const Enclosed&, const Enclosed&) {});
    }
    return ago;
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
    Count ago, spent;
};

// The answer is the same from whichever `ago` the search begins.
Coupled couple(const Polytope& polytope, Random past, Count ago, Count most_sweeps, const Stop& stop) {
    assert(0 < ago && ago <= most_sweeps);
    for (Count spent = 0;; ago = std::min(2 * ago, most_sweeps)) {
        Enclosure point(2 * polytope.n, Enclosed{{0, 1}});
        Count undone = sweep_until_now(polytope, point, past, ago, stop);
        spent += ago - undone;
        if (undone) return {{}, ago, spent};
        auto [merge, is_settled] = merge_of(polytope, point, past.branch(0));
        if (is_settled) return {merge, ago, spent};
        if (ago == most_sweeps) return {{}, ago, most_sweeps};
    }
}

}  // namespace

std::pair<Ints, Count> draw_by_coupling(const Polytope& polytope, Word seed, int first, int count, Count most_sweeps,
                                        double seconds, const Stop& stop) {
    assert(polytope.n > 0 && most_sweeps > 0);
    Ints merges;
    Count ago = 1;
    for (int number = first; number < first + count; ++number) {
        Coupled found = couple(polytope, Random{seed}.branch(number), ago, most_sweeps, Stop(seconds, &stop));
        if (found.merge.empty()) return {merges, found.spent};
        merges.insert(merges.end(), found.merge.begin(), found.merge.end());
        ago = std::max<Count>(1, found.ago / 2);  // The next will need about as long.
    }
    return {merges, 0};
}

Ints draw_roughly(const Polytope& polytope, const std::vector<double>& start, Word seed, int count, Count sweeps,
                  const Stop& stop) {
    assert(length(start) == polytope.n && sweeps >= 0);
    Enclosure point(2 * polytope.n);
    for (int block = 0; block < polytope.n; ++block) {
        point[block] = point[polytope.top(block)] = Enclosed::all(start[block]);
    }
    Ints merges;
    for (int number = 0; number < count && !stop.reached(); ++number) {
        Random past = Random{seed}.branch(number);
        sweep_until_now(polytope, point, past, sweeps, stop);
        Ints merge = merge_of(polytope, point, past.branch(0)).first;
        merges.insert(merges.end(), merge.begin(), merge.end());
    }
    return merges;
}

}  // namespace diametral
