#include "search/packing.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "common/invariants.hpp"
#include "common/random.hpp"
#include "common/sorting.hpp"
#include "search/odd_cycles.hpp"

namespace diametral {

namespace {

class Packer : public Exclusions {
public:
    Packing packing;

    Packer(const Matrix& order, const Ints& weights, const Pair& guide, Word seed, Count most_work, const Stop& signal)
        : Exclusions(order), weight(weights), rank1(inverse(guide.first)), rank2(inverse(guide.second)), ups(n),
          downs(n), room(n), search(*this), random{seed}, stop(signal) {
        for (int x = 0; x < n; ++x) {
            ups[x] = count(row(up, x));
            downs[x] = count(row(down, x));
            arcs += n + 1 - ups[x] - downs[x];
        }
        breadth = static_cast<int>(arcs / std::max(n, 1));
        // A light pair caps the amount of an obstruction, so heavy pairs are packed among themselves first. Each round
        // opens the pairs that have a quarter of the last round's weight left, and gets its share of the work. The
        // first takes pairs of the typical weight: that of the module in which a random element lies.
        incomparable = open;
        Count sum = 0;
        Count squares = 0;
        for (Count w : weight) {
            sum += w;
            squares += w * w;
        }
        int rounds = n < 2 ? 0 : static_cast<int>(std::bit_width(static_cast<Word>(squares / sum)));
        for (int round = rounds - 1; round >= 0 && !stop.reached(); --round) {
            threshold = Count{1} << 2 * round;
            if (rounds > 1) open_heavy();
            round_until = round ? work + (most_work - work) / std::min(round + 1, MOST_SHARES) : most_work;
            pack_open();
        }
    }

private:
    // The false pairs at which obstructions are sought. More would only take memory, since the time runs out first.
    static constexpr int MOST_ROOTS = 1 << 19;
    // The arcs that one search for a cycle may reach, so that a root without a cycle cannot take all the work.
    static constexpr int MOST_NODES = 1 << 13;
    // The greatest breadth at which there is time to weigh every arc that could join a clique.
    static constexpr int MOST_FOR_CLIQUES = 350;
    // The greatest breadth at which there is time to exchange the scarce arcs of an obstruction for others.
    static constexpr int MOST_FOR_EXCHANGES = 720;
    // A stage is not given up before this many roots in a row have had no obstruction, since a few prove little.
    static constexpr int PATIENCE = 100;
    // A stage is not given up before its failures in a row have taken this share of its work, since cheap ones do no
    // harm.
    static constexpr double WASTED_SHARE = 0.02;
    // A stage for a narrow order may take one of this many parts of the work that is left, so later ones get some.
    static constexpr int STAGE_PARTS = 2;
    // The work that is left is shared among at most this many rounds, so that the heavy pairs, which come first and
    // count most, get enough.
    static constexpr int MOST_SHARES = 3;
    // Passes for random cliques go on while each adds one in this many parts of the bound. Then cycles get the work.
    static constexpr int LEAST_GAIN_ONE_IN = 50;
    // The rows from which a random clique takes its next arc. In a broad order, there is no time for all.
    static constexpr int SAMPLED_ROWS = 3;
    // A random clique stops reading a row at the word in which it has seen this many arcs, since rows are long.
    static constexpr int SAMPLED_ARCS = 8;
    // In a choice among arcs, the score of one that is false in the guide is multiplied by this, since a tight packing
    // uses up every false pair.
    static constexpr float FALSE_WEIGHT = 2;
    // The work of looking up what is left of a pair in a hash table, which is slower than reading a word.
    static constexpr int LOOK_UP_WORK = 4;

    // One pass over the roots, in search of cycles.
    struct Stage {
        int depth;
        bool guided;
        int most_nodes;
    };
    static constexpr int ANY_DEPTH = INT32_MAX;
    // A narrow order gets short cycles first, and of each length first those that waste no false pair.
    static constexpr std::array<Stage, 8> NARROW_STAGES{{
        {1, true, MOST_NODES},
        {2, true, MOST_NODES},
        {1, false, MOST_NODES},
        {3, true, MOST_NODES},
        {2, false, MOST_NODES},
        {5, true, MOST_NODES},
        {3, false, MOST_NODES},
        {ANY_DEPTH, true, MOST_NODES},
    }};
    // A broad order has time only for triangles, and then for what a short search finds.
    static constexpr std::array<Stage, 2> BROAD_STAGES{{{1, true, MOST_NODES}, {3, false, MOST_NODES / 4}}};
    // The broadest orders get one very short search after their cliques, since they have the most roots.
    static constexpr Stage BROADEST_STAGE{4, false, MOST_NODES / 8};
    // Every order ends with a search for cycles of any length, which uses the work that is left.
    static constexpr Stage LAST_STAGE{ANY_DEPTH, false, MOST_NODES};

    const Ints& weight;
    Ints rank1, rank2, ups, downs;
    Ints room;        // For each second element, the first elements that would be left if a clique took an arc to it.
    Ints candidates;  // The first elements from which a random clique has yet to sample.
    OddCycleSearch search;
    std::unordered_map<Count, Count> spent;
    Count arcs = 0;   // Two for each incomparable pair.
    int breadth = 0;  // To how many elements one is incomparable, on average.
    Random random;
    Words incomparable;
    Count threshold = 1, round_until = 0, effort = 0;
    const Stop& stop;

    Count left(int a, int b) const {
        auto found = spent.find(Count{std::min(a, b)} * n + std::max(a, b));
        return Count{weight[a]} * weight[b] - (found == spent.end() ? 0 : found->second);
    }

    void open_heavy() {
        open = incomparable;
        each_open([&](int a, int b) {
            if (Count{weight[a]} * weight[b] < threshold) reset(row(open, a), b);
        });
        for (auto [key, amount] : spent) {
            if (int a = static_cast<int>(key / n), b = static_cast<int>(key % n); left(a, b) < threshold) close(a, b);
        }
        work += arcs / 2 + LOOK_UP_WORK * length(spent);
    }

    void close(int a, int b) {
        reset(row(open, a), b);
        reset(row(open, b), a);
    }

    // Small obstructions use up least, so they go first. Where there is time for all stages, each gets a part of
    // the work that is left.
    void pack_open() {
        Arcs roots = false_pairs();
        auto cycles = [&](Stage stage, bool is_patient) {
            visit(roots, [&](Arc root) { return cycle(root, stage); }, is_patient);
        };
        auto allow_part = [&] { effort = work + (round_until - work) / STAGE_PARTS; };
        effort = round_until;
        if (breadth <= MOST_FOR_CLIQUES) {
            allow_part();
            visit(roots, [&](Arc root) { return clique(root); }, false);
            for (Stage stage : NARROW_STAGES) {
                allow_part();
                cycles(stage, false);
            }
        } else if (breadth <= MOST_FOR_EXCHANGES) {
            for (Stage stage : BROAD_STAGES) cycles(stage, false);
        } else {
            // Time runs out before the pairs do. So the roots that exclude most arcs, and are easiest, go first.
            Arcs easiest(roots.rbegin(), roots.rend());
            for (Count before = -1; LEAST_GAIN_ONE_IN * (packing.bound - before) > packing.bound;) {
                before = packing.bound;
                visit(easiest, [&](Arc root) { return random_clique(root); }, false);
            }
            cycles(BROADEST_STAGE, false);
        }
        effort = round_until;
        cycles(LAST_STAGE, threshold == 1);
    }

    // Whether the guide's two extensions order the pair differently.
    bool reversed(int a, int b) const { return (rank1[a] < rank1[b]) != (rank2[a] < rank2[b]); }
    // An upper bound on the number of arcs that the arc (a, b) excludes.
    float degree(int a, int b) const { return static_cast<float>(ups[b] * downs[a]); }

    // Each false pair as the arc that neither extension holds; those that exclude fewest others first.
    Arcs false_pairs() {
        std::vector<std::pair<float, Arc>> scored;
        Ints not_above(n);
        for (int x = 0; x < n; ++x) not_above[x] = n - ups[x];
        work += arcs / 2;
        for (int b : sorted_by(not_above)) {
            if (stop.reached()) return {};
            if (length(scored) > MOST_ROOTS) break;
            each_bit(
                low[b], high[b], [&](int w) { return row(open, b)[w]; },
                [&](int a) {
                    if (rank1[b] < rank1[a] && rank2[b] < rank2[a]) {
                        scored.push_back({degree(a, b) * (1 + random.uniform()), {a, b}});
                    }
                });
        }
        std::sort(scored.begin(), scored.end());
        Arcs roots;
        for (const auto& entry : scored) roots.push_back(entry.second);
        return roots;
    }

    // Takes what is found at each root in turn. Unless it is patient, it gives up when nothing comes any more.
    template <typename Find>
    void visit(const Arcs& roots, Find find, bool is_patient) {
        auto waste = static_cast<Count>(WASTED_SHARE * static_cast<double>(effort - work));
        Count last_found = work;
        int failures = 0;
        for (Arc root : roots) {
            while (test(row(open, root.first), root.second)) {
                if (work >= effort || stop.reached()) return;
                if (!find(root)) {
                    if (!is_patient && ++failures > PATIENCE && work - last_found > waste) return;
                    break;
                }
                last_found = work;
                failures = 0;
            }
        }
    }

    void take(Obstruction found) {
        if (breadth <= MOST_FOR_EXCHANGES) exchange_scarce_arcs(found);
        assert(is_obstruction(found));
        Arcs pairs = pairs_of(found.arcs);
        Count amount = INT64_MAX;
        for (auto [a, b] : pairs) amount = std::min(amount, left(a, b));
        for (auto [a, b] : pairs) {
            Count rest = left(a, b) - amount;
            if (rest < threshold) close(a, b);
            if (rest || threshold > 1) spent[Count{a} * n + b] += amount;
        }
        assert(amount > 0);
        found.amount = amount;
        packing.bound += amount * found.lost();
        packing.obstructions.push_back(std::move(found));
    }

    // Arcs that exclude many others are scarce. So each member but the root gives way to the least useful arc that
    // can stand in for it.
    void exchange_scarce_arcs(Obstruction& found) {
        for (int i = 1; i < length(found.arcs); ++i) {
            narrow_around(found, i);
            Arc choice = best_arc(found.arcs, [&](int c) {
                return [&, c](int d) { return -(degree(c, d) + degree(d, c)) * (reversed(c, d) ? 1 : FALSE_WEIGHT); };
            });
            if (choice.first >= 0) found.arcs[i] = choice;
        }
    }

    // Grows a clique by the arc that leaves most room. Triangles are left to `cycle`.
    bool clique(Arc root) {
        Arcs members{root};
        for (narrow(root, true);; narrow(members.back(), false)) {
            seconds.each([&](int d) {
                room[d] = firsts.count_in(row(up, d));
                work += ROW_WORK + firsts.words();
            });
            Arc choice = best_arc(members, [&](int c) {
                return [&, c, own = seconds.count_in(row(down, c))](int d) {
                    return static_cast<float>(own * room[d]) * (reversed(c, d) ? 1 : FALSE_WEIGHT);
                };
            });
            if (choice.first < 0) break;
            members.push_back(choice);
        }
        if (length(members) <= TRIANGLE) return false;
        take({members, true});
        return true;
    }

    // Grows a clique by arcs with a high first and a low second element, which exclude many, from a small sample.
    bool random_clique(Arc root) {
        Arcs members{root};
        for (narrow(root, true);; narrow(members.back(), false)) {
            candidates.clear();
            firsts.each([&](int c) { candidates.push_back(c); });
            work += words + length(candidates);
            Arc choice{-1, -1};
            for (int left = length(candidates), rows = 0; left && rows < SAMPLED_ROWS; --left) {
                std::swap(candidates[random.below(left)], candidates[left - 1]);
                int c = candidates[left - 1];
                int found = 0;
                work += words;
                auto sample = [&](int w) { return found < SAMPLED_ARCS ? seconds.bits[w] & row(open, c)[w] : 0; };
                each_bit(seconds.from, seconds.to, sample, [&](int d) {
                    if (std::count(members.begin(), members.end(), Arc{d, c})) return;
                    ++found;
                    ++work;
                    if (choice.first < 0 || degree(c, d) > degree(choice.first, choice.second)) choice = {c, d};
                });
                rows += found > 0;
            }
            if (choice.first < 0) break;
            members.push_back(choice);
        }
        if (length(members) < TRIANGLE) return false;
        take({members, true});
        return true;
    }

    // A guided search passes through reversed pairs only.
    bool cycle(Arc root, Stage stage) {
        auto is_allowed = [&](int c, int d) { return !stage.guided || reversed(c, d); };
        Arcs members = search.find(root, stage.depth, stage.most_nodes, is_allowed);
        if (members.empty()) return false;
        take({members, length(members) == TRIANGLE});
        return true;
    }
};

}  // namespace

Packing pack(const Matrix& order, const Ints& weight, const Pair& guide, Word seed, Count effort, const Stop& stop) {
    assert(length(weight) == order.n && all_positive(weight));
    assert(is_permutation_of(order.n, guide.first) && is_permutation_of(order.n, guide.second));
    Packer packer(order, weight, guide, seed, effort, stop);
    assert(packer.packing.is_sound([&](int a, int b) { return Count{weight[a]} * weight[b]; }));
    packer.packing.work = packer.work;
    return std::move(packer.packing);
}

}  // namespace diametral
