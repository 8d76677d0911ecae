// Obstructions: sets of incomparable pairs that no two extensions reverse all of.
//
// The arc (a, b) says "a comes before b", for incomparable a and b. It excludes (c, d) when b <= c and d <= a: no
// extension holds both. A reversed pair's arc is held by exactly one of the two extensions. Hence
//   in a clique of k arcs that exclude each other, at least k - 2 pairs are not reversed;
//   in an odd cycle of exclusions, which is a forcing chain from (a, b) to (b, a), at least one is not.
// In a packing, each obstruction takes an amount from the weight of each of its pairs, and no pair gives more than it
// weighs. So the amounts add up to a lower bound on the false comparabilities of every two extensions.
#pragma once

#include "common.hpp"

using Arc = std::pair<int, int>;
using Arcs = std::vector<Arc>;

struct Obstruction {
    Arcs arcs;  // A cycle's are listed around it.
    bool is_clique;
    Count amount = 0;

    int lost() const { return is_clique ? length(arcs) - 2 : 1; }
};

// Finds the arcs that exclude some given ones. Those always form a rectangle, firsts x seconds.
class Exclusions {
public:
    int n, words;
    Words up, down, open;  // open: the incomparable pairs that may be used.
    Words firsts, seconds;
    Count work = 0;

    explicit Exclusions(const Matrix& order)
        : n(order.n), words(order.words), up(cells()), down(cells()), open(cells()), firsts(words), seconds(words) {
        for (int x = 0; x < n; ++x) {
            for (int w = 0; w < words; ++w)
                row(up, x)[w] = order.up(x, w), row(down, x)[w] = order.down(x, w), row(open, x)[w] = ~order[x][w];
            reset(row(open, x), x);
        }
    }

    std::size_t cells() const { return static_cast<std::size_t>(n) * words; }
    Word* row(Words& bits, int x) const { return &bits[static_cast<std::size_t>(x) * words]; }

    int common(const Word* a, const Word* b) const {
        int count = 0;
        for (int w = 0; w < words; ++w) count += std::popcount(a[w] & b[w]);
        return count;
    }

    void narrow(Arc arc, bool afresh) {
        const Word *above = row(up, arc.second), *below = row(down, arc.first);
        for (int w = 0; w < words; ++w) {
            firsts[w] = afresh ? above[w] : firsts[w] & above[w];
            seconds[w] = afresh ? below[w] : seconds[w] & below[w];
        }
    }

    // Narrows to the arcs that can stand in for member i.
    void narrow_around(const Obstruction& found, int i) {
        int size = length(found.arcs);
        narrow(found.arcs[(i + 1) % size], true);
        for (int step = found.is_clique ? 2 : size - 1; step < size; ++step)
            narrow(found.arcs[(i + step) % size], false);
    }

    // The open arc of the rectangle with the highest score_row(c)(d), other than the reverse of a member; or (-1, -1).
    template <typename Score>
    Arc best_arc(const Arcs& members, Score score_row) {
        Arc choice{-1, -1};
        float best = -HUGE_VALF;
        each_bit(0, words, [&](int w) { return firsts[w]; }, [&](int c) {
            auto score = score_row(c);
            work += words;
            each_bit(0, words, [&](int w) { return seconds[w] & row(open, c)[w]; }, [&](int d) {
                ++work;
                if (float value = score(d); value > best && !std::count(members.begin(), members.end(), Arc{d, c}))
                    best = value, choice = {c, d};
            });
        });
        return choice;
    }
};

// The unordered pairs of some arcs, each once: a cycle may use a pair both ways.
inline Arcs pairs_of(Arcs arcs) {
    for (auto& [a, b] : arcs)
        if (a > b) std::swap(a, b);
    std::sort(arcs.begin(), arcs.end());
    arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
    return arcs;
}

struct Packing {
    Count bound = 0, work = 0, unit = 1;  // Amounts count in parts of 1 / unit.
    std::vector<Obstruction> obstructions;
};
