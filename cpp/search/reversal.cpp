// A linear extension that reverses many given pairs, for the greedy start of the search for the dimension.
#include "common.hpp"

namespace {

// Puts ys[i] before xs[i] wherever the order, with the pairs reversed so far, still allows it.
VECTORISED Ints reverse_greedily(BitArray array, IntArray xs, IntArray ys, const Stop& stop) {
    Matrix matrix(array);
    int n = matrix.n, words = matrix.words;
    std::vector<Words> up(n, Words(words)), down = up;
    for (int x = 0; x < n; ++x)
        for (int w = 0; w < words; ++w) up[x][w] = matrix.up(x, w), down[x][w] = matrix.down(x, w);
    Words lower(words), upper(words);
    auto spread = [&](std::vector<Words>& sets, const Words& owners, const Words& gained) {
        each_bit(0, words, [&](int w) { return owners[w]; }, [&](int z) {
            for (int w = 0; w < words; ++w) sets[z][w] |= gained[w];
        });
    };
    for (int i = 0; i < length(xs) && (i % 256 || !stop.reached()); ++i) {
        int x = xs(i), y = ys(i);
        if (test(up[x].data(), y) || test(up[y].data(), x)) continue;
        for (int w = 0; w < words; ++w) lower[w] = down[y][w] & ~down[x][w], upper[w] = up[x][w] & ~up[y][w];
        spread(up, lower, upper);
        spread(down, upper, lower);
    }
    Ints line = identity(n), below(n);
    for (int x = 0; x < n; ++x)
        for (Word bits : down[x]) below[x] += std::popcount(bits);
    std::stable_sort(line.begin(), line.end(), [&](int a, int b) { return below[a] < below[b]; });
    return line;
}

}  // namespace

void bind_reversal(nb::module_& m) { m.def("reverse_greedily", &reverse_greedily, NoGil()); }
