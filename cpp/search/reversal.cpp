#include "search/reversal.hpp"

#include <bit>

#include "common/invariants.hpp"
#include "common/prices.hpp"
#include "common/sorting.hpp"

namespace diametral {

namespace {

// The pairs between two readings of the clock, which takes far longer than skipping a pair that is already ordered.
constexpr int PAIRS_PER_STOP_CHECK = 256;

}  // namespace

std::pair<Ints, Count> reverse_greedily(const Matrix& matrix, IntSpan xs, IntSpan ys, const Stop& stop) {
    assert(matrix.is_square() && are_arcs(matrix.n, xs, ys));
    int n = matrix.n;
    int words = matrix.words;
    Words ups(static_cast<std::size_t>(n) * words);
    Words downs(ups.size());
    auto row = [words](Words& sets, int x) { return &sets[static_cast<std::size_t>(x) * words]; };
    for (int x = 0; x < n; ++x) {
        for (int w = 0; w < words; ++w) {
            row(ups, x)[w] = matrix.up(x, w);
            row(downs, x)[w] = matrix.down(x, w);
        }
    }
    Count work = price::reversal(Count{n} * words, n, length(xs));
    Words lower(words);
    Words upper(words);
    auto spread = [&](Words& sets, const Words& owners, const Words& gained) {
        each_bit(
            0, words, [&](int w) { return owners[w]; },
            [&](int z) {
                Word* set = row(sets, z);
                for (int w = 0; w < words; ++w) set[w] |= gained[w];
                work += price::row_union(words);
            });
    };
    for (int i = 0; i < length(xs) && (i % PAIRS_PER_STOP_CHECK || !stop.reached()); ++i) {
        int x = xs[i];
        int y = ys[i];
        if (test(row(ups, x), y) || test(row(ups, y), x)) continue;
        for (int w = 0; w < words; ++w) {
            lower[w] = row(downs, y)[w] & ~row(downs, x)[w];
            upper[w] = row(ups, x)[w] & ~row(ups, y)[w];
        }
        spread(ups, lower, upper);
        spread(downs, upper, lower);
        assert(test(row(ups, y), x) && test(row(downs, x), y) && !test(row(ups, x), y));
    }
    Ints below(n);
    for (int x = 0; x < n; ++x) {
        for (int w = 0; w < words; ++w) below[x] += std::popcount(row(downs, x)[w]);
    }
    return {sorted_by(below), work};
}

}  // namespace diametral
