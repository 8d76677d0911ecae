// Obstructions: sets of incomparable pairs that no two extensions reverse all of.
//
// The arc (a, b) says "a comes before b", for incomparable a and b. It excludes (c, d) when b <= c and d <= a: no
// extension holds both. A reversed pair's arc is held by exactly one of the two extensions. Hence
//   in a clique of k arcs that exclude each other, at least k - 2 pairs are not reversed;
//   in an odd cycle of exclusions, which is a forcing chain from (a, b) to (b, a), at least one is not.
// In a packing, each obstruction takes an amount from the weight of each of its pairs, and no pair gives more than it
// weighs. So the amounts add up to a lower bound on the false comparabilities of every two extensions.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/invariants.hpp"

namespace diametral {

using Arc = std::pair<int, int>;
using Arcs = std::vector<Arc>;

// The arcs of the smallest obstruction, which is both a clique and an odd cycle.
constexpr int TRIANGLE = 3;

struct Obstruction {
    Arcs arcs;  // A cycle's are listed around it.
    bool is_clique;
    Count amount = 0;

    int lost() const { return is_clique ? length(arcs) - 2 : 1; }
};

// A set of elements, of which only the words in [from, to) count.
struct RangedSet {
    Words bits;
    int from = 0;
    int to = 0;

    int words() const { return std::max(0, to - from); }

    template <typename Visit>
    void each(Visit visit) const {
        each_bit(from, to, [&](int w) { return bits[w]; }, visit);
    }

    template <typename Visit>
    void each_in(const Word* other, Visit visit) const {
        each_bit(from, to, [&](int w) { return bits[w] & other[w]; }, visit);
    }

    int count_in(const Word* other) const {
        int count = 0;
        for (int w = from; w < to; ++w) count += std::popcount(bits[w] & other[w]);
        return count;
    }

    // Keeps what is in `inside` and not in `outside`, all of which lies in the words [first, last).
    void narrow(const Word* inside, const Word* outside, int first, int last, bool afresh) {
        from = afresh ? first : std::max(from, first);
        to = afresh ? last : std::min(to, last);
        for (int w = from; w < to; ++w) bits[w] = (afresh ? ~Word{0} : bits[w]) & inside[w] & ~outside[w];
    }
};

// Finds the arcs that exclude some given ones. Those always form a rectangle, firsts x seconds.
//
// If (c, d) excludes (a, b), then c is incomparable to a, and d to b. In a long and narrow order, those lie within a
// few words of a row. So the work for one arc does not grow with the order's length.
class Exclusions {
public:
    int n, words;
    Words up, down, open;  // open: the incomparable pairs that may be used.
    Ints low, high;        // For each element, the words that hold all that is incomparable to it.
    RangedSet firsts, seconds;
    Count work = 0;  // In words and arcs looked at.

    // The work of turning to a row, beside that of its words, so that short rows are not free.
    static constexpr int ROW_WORK = 2;

    explicit Exclusions(const Matrix& order)
        : n(order.n), words(order.words), up(cells()), down(cells()), open(cells()), low(n, words), high(n),
          firsts{Words(words)}, seconds{Words(words)} {
        assert(order.is_square());
        for (int x = 0; x < n; ++x) {
            Word* apart = row(open, x);
            for (int w = 0; w < words; ++w) {
                row(up, x)[w] = order.up(x, w);
                row(down, x)[w] = order.down(x, w);
                apart[w] = ~order[x][w];
            }
            reset(apart, x);
            if (n % 64) apart[words - 1] &= (Word{1} << n % 64) - 1;
            for (int w = 0; w < words; ++w) {
                if (!apart[w]) continue;
                low[x] = std::min(low[x], w);
                high[x] = w + 1;
            }
        }
    }

    std::size_t cells() const { return static_cast<std::size_t>(n) * words; }
    Word* row(Words& bits, int x) const { return &bits[static_cast<std::size_t>(x) * words]; }

    int count(const Word* bits) const {
        int total = 0;
        for (int w = 0; w < words; ++w) total += std::popcount(bits[w]);
        return total;
    }

    bool is_at_most(int a, int b) const { return test(&up[static_cast<std::size_t>(a) * words], b); }
    bool excludes(Arc one, Arc other) const {
        return is_at_most(one.second, other.first) && is_at_most(other.second, one.first);
    }

    // Whether these arcs meet the definition at the top of this file.
    bool is_obstruction(const Obstruction& found) const {
        int size = length(found.arcs);
        for (int i = 0; i < size; ++i) {
            auto [a, b] = found.arcs[i];
            if (is_at_most(a, b) || is_at_most(b, a)) return false;
            for (int step = 1; step < (found.is_clique ? size : 2); ++step) {
                if (!excludes(found.arcs[i], found.arcs[(i + step) % size])) return false;
            }
        }
        return size >= TRIANGLE && (found.is_clique || size % 2 == 1);
    }

    // Calls visit(a, b) for each open pair, in both directions.
    template <typename Visit>
    void each_open(Visit visit) {
        for (int a = 0; a < n; ++a) {
            each_bit(low[a], high[a], [&](int w) { return row(open, a)[w]; }, [&](int b) { visit(a, b); });
        }
    }

    void narrow(Arc arc, bool afresh) {
        auto [a, b] = arc;
        firsts.narrow(row(up, b), row(up, a), b >> 6, high[a], afresh);
        seconds.narrow(row(down, a), row(down, b), low[b], (a >> 6) + 1, afresh);
    }

    // Narrows to the arcs that can stand in for member i.
    void narrow_around(const Obstruction& found, int i) {
        int size = length(found.arcs);
        narrow(found.arcs[(i + 1) % size], true);
        for (int step = found.is_clique ? 2 : size - 1; step < size; ++step) {
            narrow(found.arcs[(i + step) % size], false);
        }
    }

    // The open arc of the rectangle with the highest score_row(c)(d), other than the reverse of a member; or (-1, -1).
    template <typename Score>
    Arc best_arc(const Arcs& members, Score score_row) {
        Arc choice{-1, -1};
        float best = -HUGE_VALF;
        firsts.each([&](int c) {
            auto score = score_row(c);
            work += ROW_WORK + seconds.words();
            seconds.each_in(row(open, c), [&](int d) {
                ++work;
                if (float value = score(d); value > best && !std::count(members.begin(), members.end(), Arc{d, c})) {
                    best = value;
                    choice = {c, d};
                }
            });
        });
        return choice;
    }
};

// The unordered pairs of some arcs, each once: a cycle may use a pair both ways.
inline Arcs pairs_of(Arcs arcs) {
    for (auto& [a, b] : arcs) {
        if (a > b) std::swap(a, b);
    }
    std::sort(arcs.begin(), arcs.end());
    arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
    return arcs;
}

struct Packing {
    Count bound = 0, work = 0, unit = 1;  // Amounts count in parts of 1 / unit.
    std::vector<Obstruction> obstructions;

    Count arcs() const {
        Count total = 0;
        for (const Obstruction& found : obstructions) total += length(found.arcs);
        return total;
    }

    // Whether no pair gives more than its capacity(a, b), and the bound is what the amounts add up to.
    template <typename Capacity>
    bool is_sound(Capacity capacity) const {
        std::map<Arc, Count> load;
        Count total = 0;
        for (const Obstruction& found : obstructions) {
            total += found.amount * found.lost();
            for (Arc pair : pairs_of(found.arcs)) {
                load[pair] += found.amount;
                if (load[pair] > unit * capacity(pair.first, pair.second)) return false;
            }
        }
        return bound == (total + unit - 1) / unit;
    }
};

}  // namespace diametral
