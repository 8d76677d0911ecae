#include "order/relation.hpp"

#include <algorithm>
#include <bit>
#include <queue>
#include <vector>

#include "common/invariants.hpp"
#include "common/lists.hpp"

namespace diametral {

Ints topological_order(int n, IntSpan from, IntSpan to) {
    assert(are_arcs(n, from, to));
    Lists out(n, from, to);
    Ints waiting(n);
    Ints order;
    for (int e = 0; e < length(to); ++e) ++waiting[to[e]];
    std::priority_queue<int, Ints, std::greater<>> ready;
    for (int x = 0; x < n; ++x) {
        if (!waiting[x]) ready.push(x);
    }
    while (!ready.empty()) {
        order.push_back(ready.top());
        ready.pop();
        for (int y : out[order.back()]) {
            if (!--waiting[y]) ready.push(y);
        }
    }
    assert(length(order) < n || is_extension(n, from, to, order));
    return order;
}

void fill_closure(Word* data, int n, int words, IntSpan lower, IntSpan upper) {
    assert(64 * words >= n && are_sorted_arcs(n, lower, upper));
    Lists above(n, lower, upper);
    Lists below(n, upper, lower);
    // Near neighbours are merged first, so an arc that others imply costs one test.
    auto row = [&](int x) { return data + static_cast<std::size_t>(x) * words; };
    for (int x = n - 1; x >= 0; --x) {
        for (int y : above[x]) {
            Word* target = row(x);
            Word* source = row(y);
            if (test(target, y)) continue;
            for (int w = y >> 6; w < words; ++w) target[w] |= source[w];
            set(target, y);
        }
    }
    for (int x = 0; x < n; ++x) {
        for (const int* next = below[x].end(); next != below[x].begin();) {
            int y = *--next;
            Word* target = row(x);
            Word* source = row(y);
            if (test(target, y)) continue;
            for (int w = 0; w < y >> 6; ++w) target[w] |= source[w];
            target[y >> 6] |= source[y >> 6] & ((Word{1} << (y & 63)) - 1);
            set(target, y);
        }
    }
}

Pair find_covers(const Matrix& matrix) {
    assert(matrix.is_square());
    Pair arcs;
    Words open(matrix.words);
    for (int x = 0; x < matrix.n; ++x) {
        for (int w = x >> 6; w < matrix.words; ++w) open[w] = matrix.up(x, w);
        reset(open.data(), x);
        for (int w = x >> 6; w < matrix.words; ++w) {
            while (open[w]) {
                int y = w * 64 + std::countr_zero(open[w]);
                arcs.first.push_back(x);
                arcs.second.push_back(y);
                reset(open.data(), y);
                const Word* covered = matrix[y];
                for (int v = w; v < matrix.words; ++v) open[v] &= ~covered[v];
            }
        }
    }
    assert(are_sorted_arcs(matrix.n, arcs.first, arcs.second));
    return arcs;
}

Ints heights(int n, IntSpan lower, IntSpan upper) {
    assert(are_sorted_arcs(n, lower, upper));
    Ints height(n, 1);
    for (int e = 0; e < length(lower); ++e) height[upper[e]] = std::max(height[upper[e]], height[lower[e]] + 1);
    return height;
}

bool is_extension(int n, IntSpan lower, IntSpan upper, const Ints& line) {
    assert(are_arcs(n, lower, upper));
    if (length(line) != n) return false;
    Ints place(n, -1);
    for (int i = 0; i < n; ++i) {
        int x = line[i];
        if (x < 0 || x >= n || place[x] >= 0) return false;
        place[x] = i;
    }
    for (int e = 0; e < length(lower); ++e) {
        if (place[lower[e]] > place[upper[e]]) return false;
    }
    return true;
}

Ints components(int n, IntSpan lower, IntSpan upper) {
    assert(are_arcs(n, lower, upper));
    Ints leader = identity(n);
    auto find = [&](int x) {
        while (leader[x] != x) x = leader[x] = leader[leader[x]];
        return x;
    };
    for (int e = 0; e < length(lower); ++e) {
        int a = find(lower[e]);
        int b = find(upper[e]);
        leader[std::max(a, b)] = std::min(a, b);
    }
    for (int x = 0; x < n; ++x) leader[x] = leader[leader[x]];
    assert(std::ranges::equal(lower, upper, [&](int a, int b) { return leader[a] == leader[b]; }));
    return leader;
}

Ints chain_successors(const Matrix& matrix) {
    assert(matrix.is_square());
    Ints mate(matrix.n, -1);
    Ints path;
    Ints taken;
    std::vector<bool> matched(matrix.n);
    Words single(matrix.words, ~Word{0});
    Words unseen;
    auto first_above = [&](int x, const Words& among) {
        for (int w = x >> 6; w < matrix.words; ++w) {
            if (Word bits = matrix.up(x, w) & matrix[x][w] & among[w]) return w * 64 + std::countr_zero(bits);
        }
        return -1;
    };
    int chains = matrix.n;
    for (int before = -1; before != chains;) {
        before = chains;
        unseen.assign(matrix.words, ~Word{0});
        for (int root = matrix.n - 1; root >= 0; --root) {
            if (matched[root]) continue;
            path = {root};
            taken.clear();
            while (!path.empty()) {
                int y = first_above(path.back(), single);
                if (y >= 0) {
                    taken.push_back(y);
                    for (int i = 0; i < length(path); ++i) mate[taken[i]] = path[i];
                    reset(single.data(), y);
                    matched[root] = true;
                    --chains;
                    break;
                }
                y = first_above(path.back(), unseen);
                if (y >= 0) {
                    reset(unseen.data(), y);
                    taken.push_back(y);
                    path.push_back(mate[y]);
                } else {
                    path.pop_back();
                    if (!taken.empty()) taken.pop_back();
                }
            }
        }
    }
    Ints successor(matrix.n, -1);
    for (int y = 0; y < matrix.n; ++y) {
        if (mate[y] >= 0) successor[mate[y]] = y;
    }
    assert(std::ranges::count(successor, -1) == chains);
    return successor;
}

}  // namespace diametral
