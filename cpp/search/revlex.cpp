#include "search/revlex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "common/bits.hpp"
#include "common/random.hpp"
#include "order/distance.hpp"

namespace diametral {

namespace {

class Revlex {
    int n, words;
    std::vector<Ints> holders;  // For each generator, the elements at or above it.
    Words keys;
    std::vector<std::pair<Word, int>> sorted;

public:
    // The arcs are sorted.
    Revlex(int size, IntSpan lower, IntSpan upper, const Ints& generators)
        : n(size), words((length(generators) + 63) / 64), holders(generators.size()),
          keys(static_cast<std::size_t>(n) * words), sorted(n) {
        for (int w = 0; w < words; ++w) {
            Words held(n);
            for (int i = 64 * w; i < std::min(64 * (w + 1), length(generators)); ++i) {
                held[generators[i]] = Word{1} << (i & 63);
            }
            for (int e = 0; e < length(lower); ++e) held[upper[e]] |= held[lower[e]];
            for (int x = 0; x < n; ++x) {
                each_bit(w, w + 1, [&](int) { return held[x]; }, [&](int i) { holders[i].push_back(x); });
            }
        }
    }

    // Rearranges `line`, which sorts faster the closer it already is. The list starts at its weightiest generator.
    void sort(const Ints& list, Ints& line) {
        std::fill(keys.begin(), keys.end(), 0);
        for (int i = 0; i < length(list); ++i) {
            for (int x : holders[list[i]]) keys[(i >> 6) * n + x] |= Word{1} << (63 - (i & 63));
        }
        for (int i = 0; i < n; ++i) sorted[i] = {keys[line[i]], line[i]};
        std::stable_sort(sorted.begin(), sorted.end(), [&](const auto& a, const auto& b) {
            if (a.first != b.first) return a.first < b.first;
            for (int w = 1; w < words; ++w) {
                if (keys[w * n + a.second] != keys[w * n + b.second]) {
                    return keys[w * n + a.second] < keys[w * n + b.second];
                }
            }
            return a.second < b.second;
        });
        for (int i = 0; i < n; ++i) line[i] = sorted[i].second;
    }
};

void relocate(Ints& list, int from, int to) {
    int moved = list[from];
    list.erase(list.begin() + from);
    list.insert(list.begin() + to, moved);
}

}  // namespace

Pair climb_revlex(IntSpan lower, IntSpan upper, const Ints& generators, const Ints& weight, int steps, double heat,
                  Word seed, const Stop& stop) {
    constexpr double COOLING = 0.02;  // The last temperature, as a share of the first.
    int n = length(weight);
    Revlex revlex(n, lower, upper, generators);
    Random random{seed};
    int size = length(generators);
    Pair lists{identity(size), {}};
    Pair pair{identity(n), identity(n)};
    Pair best_pair = pair;
    random.shuffle(lists.first);
    Count current = -1;
    Count best = -1;
    for (int step = 0; step < steps && !stop.reached(); ++step) {
        Pair tried = lists;
        Pair lines = pair;
        bool coupled = 2 * step < steps;
        bool second = !coupled && random.below(2);
        // The head of a list decides most pairs, so moves to and from it are tried more often.
        int near = random.below(1 + random.below(size));
        int far = random.below(size);
        if (coupled && random.below(2)) near = size - 1 - near;
        if (random.below(2)) std::swap(near, far);
        relocate(second ? tried.second : tried.first, near, far);
        if (coupled) tried.second.assign(tried.first.rbegin(), tried.first.rend());
        if (!second) revlex.sort(tried.first, lines.first);
        if (coupled || second) revlex.sort(tried.second, lines.second);
        Count value = distance(lines.first, lines.second, weight);
        double temperature = heat * std::pow(COOLING, static_cast<double>(step) / steps);
        if (step && static_cast<double>(current - value) > temperature * random.exponential()) continue;
        current = value;
        lists = std::move(tried);
        pair = std::move(lines);
        if (current > best) {
            best = current;
            best_pair = pair;
        }
    }
    return best_pair;
}

}  // namespace diametral
