#include "downsets/classes.hpp"

#include <algorithm>
#include <bit>

#include "common/invariants.hpp"

namespace diametral {

std::optional<Count> count_connected(const Matrix& lattice, const Matrix& antichains, const Matrix& base,
                                     const Stop& stop) {
    assert(lattice.is_square() && base.is_square());
    assert(antichains.n == lattice.n && antichains.words == base.words);
    Words rest(base.words);
    Ints frontier;
    auto connected = [&](int x, int y) {
        for (int w = 0; w < base.words; ++w) {
            rest[w] = antichains[x][w] ^ antichains[y][w];
            if (frontier.empty() && rest[w]) {
                frontier.push_back(w * 64 + std::countr_zero(rest[w]));
                rest[w] &= rest[w] - 1;
            }
        }
        while (!frontier.empty()) {
            const Word* row = base[frontier.back()];
            frontier.pop_back();
            each_bit(
                0, base.words, [&](int w) { return rest[w] & row[w]; },
                [&](int v) {
                    frontier.push_back(v);
                    reset(rest.data(), v);
                });
        }
        return std::all_of(rest.begin(), rest.end(), [](Word bits) { return !bits; });
    };
    Count total = 0;
    for (int x = 0; x < lattice.n; ++x) {
        if (stop.reached()) return std::nullopt;
        each_bit(
            x >> 6, lattice.words, [&](int w) { return lattice.up(x, w) & lattice[x][w]; },
            [&](int y) { total += connected(x, y); });
    }
    return total;
}

}  // namespace diametral
