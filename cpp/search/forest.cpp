#include "search/forest.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/invariants.hpp"
#include "common/prices.hpp"
#include "common/random.hpp"

namespace diametral {

namespace {

// Puts blocks of given sizes in a row. A link between two blocks costs the sizes of those between them. A link that
// leaves the row costs the sizes of the blocks that it passes on its way out.
class LinearArrangement {
public:
    std::vector<Count> size;
    Ints pull;  // The links that leave to the left, less those that leave to the right.
    std::vector<Ints> neighbours;
    Count work = 0;

    explicit LinearArrangement(int k) : size(k), pull(k), neighbours(k), imbalance(k), shared(k) {}

    // The best of some descents: from the given line, from its mirror image, and from random ones. After a stop,
    // the answer is of no use.
    Ints arrange(Random& random, const Stop& stop) {
        int k = length(size);
        int tries = k <= 2 ? 1 : k <= MOST_FOR_RESTARTS ? RESTARTS : PLAIN_DESCENTS;
        Ints best;
        Count least = INT64_MAX;
        for (int attempt = 0; attempt < tries && (k < INSERTIONS_PER_STOP_CHECK || !stop.reached()); ++attempt) {
            Ints line = identity(k);
            if (attempt == 1) std::reverse(line.begin(), line.end());
            if (attempt > 1) random.shuffle(line);
            if (Count found = descend(line, stop); found < least) {
                least = found;
                best = line;
            }
        }
        return best;
    }

private:
    // The most blocks for which random restarts are tried. In so short a row, descents are quick and end differently.
    static constexpr int MOST_FOR_RESTARTS = 40;
    // The descents for a short row, of which the best is kept, since each may end in a poor local minimum.
    static constexpr int RESTARTS = 12;
    // The descents for a long row, where they are dear: one from the given line, and one from its mirror image.
    static constexpr int PLAIN_DESCENTS = 2;
    // The blocks that one may pass in a move. This keeps a hub's long row from taking quadratic time.
    static constexpr int REACH = 48;
    // The most sweeps in a descent, since later ones move little.
    static constexpr int MOST_SWEEPS = 6;
    // The moves between two readings of the clock, which takes as long as a short move.
    static constexpr int INSERTIONS_PER_STOP_CHECK = 1024;

    Ints imbalance;  // A block's links to the left, less those to the right, where it stands.
    Ints shared;     // A block's links to the one that is being moved.

    Ints imbalances_at(const Ints& place) const {
        Ints result = pull;
        for (int a = 0; a < length(place); ++a) {
            for (int b : neighbours[a]) result[a] += place[b] < place[a] ? 1 : -1;
        }
        return result;
    }

    Count descend(Ints& line, const Stop& stop) {
        int k = length(line);
        Ints place = inverse(line);
        imbalance = imbalances_at(place);
        bool moved = true;
        for (int sweep = 0; moved && sweep < MOST_SWEEPS; ++sweep) {
            moved = false;
            for (int a = 0; a < k && ((a + 1) % INSERTIONS_PER_STOP_CHECK || !stop.reached()); ++a) {
                moved |= insert(a, line, place);
            }
        }
        assert(are_inverse(line, place) && imbalance == imbalances_at(place));
        Count cost = 0;
        Count before = 0;
        for (int a : line) {
            int leftward = (imbalance[a] - pull[a] + length(neighbours[a])) / 2;
            cost += imbalance[a] * before - (length(neighbours[a]) - leftward) * size[a];
            before += size[a];
        }
        return cost;
    }

    // Moves a block to the best place within reach.
    bool insert(int a, Ints& line, Ints& place) {
        for (int b : neighbours[a]) ++shared[b];
        int from = place[a];
        int target = from;
        Count least = 0;
        for (int step : {1, -1}) {
            Count change = 0;
            int own = imbalance[a];
            for (int i = from + step; i >= 0 && i < length(line) && std::abs(i - from) <= REACH; i += step) {
                ++work;
                int b = line[i];
                change += size[b] * (step * own + shared[b]) - size[a] * (step * imbalance[b] - shared[b]);
                own += 2 * step * shared[b];
                if (change < least) {
                    least = change;
                    target = i;
                }
            }
        }
        for (int i = from, step = target > from ? 1 : -1; i != target; i += step) {
            int b = line[i] = line[i + step];
            place[b] = i;
            imbalance[a] += 2 * step * shared[b];
            imbalance[b] -= 2 * step * shared[b];
        }
        line[target] = a;
        place[a] = target;
        for (int b : neighbours[a]) --shared[b];
        return target != from;
    }
};

class Forest {
public:
    std::vector<Ints> children;  // Node n is the parent of the roots.
    Count work = 0;

    // Parents have smaller numbers than their children. `line` lists the nodes as they are first tried, left to right.
    Forest(const Ints& parent, const Ints& weight, const Ints& line)
        : children(parent.size() + 1), n(length(parent)), size(weight.begin(), weight.end()), count(n + 1, 1),
          first(n + 1), ends(n + 1) {
        assert(length(weight) == n && is_permutation_of(n, line));
        size.push_back(0);
        for (int x : line) children[parent[x]].push_back(x);
        for (int x = n - 1; x >= 0; --x) {
            assert(parent[x] == n || in_range(parent[x], x));
            size[parent[x]] += size[x];
            count[parent[x]] += count[x];
        }
        each_from_the_top([&](int x) {
            int next = first[x] + 1;
            for (int child : children[x]) {
                first[child] = next;
                next += count[child];
            }
        });
    }

    void arrange(IntSpan from, IntSpan to, Word seed, Count effort, const Stop& stop) {
        assert(are_arcs(n, from, to));
        Random random{seed};
        for (int e = 0; e < length(from); ++e) ends[n].push_back({first[from[e]], first[to[e]]});
        each_from_the_top([&](int x) {
            std::vector<LinkEnds> links = std::move(ends[x]);
            if (!links.empty() && work < effort && !stop.reached()) arrange_children(x, links, random, stop);
        });
    }

    // Parents before children, who come from left to right, or from right to left.
    Ints walk(bool leftward) const {
        Ints met;
        Ints stack{n};
        while (!stack.empty()) {
            int x = stack.back();
            stack.pop_back();
            if (x < n) met.push_back(x);
            if (leftward) {
                stack.insert(stack.end(), children[x].begin(), children[x].end());
            } else {
                stack.insert(stack.end(), children[x].rbegin(), children[x].rend());
            }
        }
        assert(is_permutation_of(n, met));
        return met;
    }

private:
    // Ends are named by their places in the first walk, in which a subtree is a range.
    struct LinkEnds {
        int inside, other;
    };
    static constexpr int LEFT = -1, RIGHT = -2;

    int n;
    std::vector<Count> size;
    Ints count, first;
    std::vector<std::vector<LinkEnds>> ends;

    template <typename Visit>
    void each_from_the_top(Visit visit) {
        visit(n);
        for (int x = 0; x < n; ++x) visit(x);
    }

    void arrange_children(int x, std::vector<LinkEnds>& links, Random& random, const Stop& stop) {
        Ints& own = children[x];
        std::erase_if(links, [&](LinkEnds link) { return link.inside == first[x] || link.other == first[x]; });
        work += price::FOREST_LINK * length(links);
        if (links.empty()) return;
        LinearArrangement arrangement(length(own));
        Ints starts(own.size());
        for (int i = 0; i < length(own); ++i) {
            arrangement.size[i] = size[own[i]];
            starts[i] = first[own[i]];
        }
        auto holder = [&](int end) {
            assert(first[x] < end && end < first[x] + count[x]);
            return static_cast<int>(std::upper_bound(starts.begin(), starts.end(), end) - starts.begin()) - 1;
        };
        for (auto [inside, other] : links) {
            int a = holder(inside);
            int b = other < 0 ? a : holder(other);
            if (other < 0) arrangement.pull[a] += other == LEFT ? 1 : -1;
            if (a != b) {
                arrangement.neighbours[a].push_back(b);
                arrangement.neighbours[b].push_back(a);
            }
        }
        Ints line = arrangement.arrange(random, stop);
        if (stop.reached()) return;
        Ints place = inverse(line);
        work += price::FOREST_STEP * arrangement.work;
        for (auto [inside, other] : links) {
            int a = holder(inside);
            int b = other < 0 ? a : holder(other);
            ends[own[a]].push_back({inside, a == b ? other : place[b] < place[a] ? LEFT : RIGHT});
            if (a != b) ends[own[b]].push_back({other, place[a] < place[b] ? LEFT : RIGHT});
        }
        for (int& i : line) i = own[i];
        own = line;
    }
};

}  // namespace

std::tuple<Ints, Ints, Count> walk_forest(const Ints& parent, const Ints& weight, const Ints& line, IntSpan from,
                                          IntSpan to, Word seed, Count effort, const Stop& stop) {
    Forest forest(parent, weight, line);
    forest.arrange(from, to, seed, effort, stop);
    return {forest.walk(false), forest.walk(true), forest.work};
}

}  // namespace diametral
