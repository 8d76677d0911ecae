#include "order/modules.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "common/arrays.hpp"
#include "common/invariants.hpp"
#include "common/random.hpp"
#include "common/sorting.hpp"
#include "order/partition.hpp"

namespace diametral {

namespace {

// Ehrenfeucht, Gabow, McConnell and Sullivan's divide and conquer, on the comparability graph, which has the same
// strong modules as the order.
class Decomposition {
public:
    std::vector<Module> nodes;

    Decomposition(const Matrix& comparable, const Stop& signal)
        : matrix(comparable), stop(signal), partition(matrix, stop), open(matrix.words) {
        if (matrix.n) tasks.emplace_back(identity(matrix.n), -1);
        while (!tasks.empty()) {
            auto [members, parent] = std::move(tasks.back());
            tasks.pop_back();
            if (!expand(members, parent)) {
                nodes.clear();
                tasks.clear();
            }
        }
    }

private:
    const Matrix& matrix;
    const Stop& stop;
    Partition partition;
    Words open;
    Random random{0};
    std::vector<std::pair<Ints, int>> tasks;
    int low = 0, high = 0;

    void open_only(const Ints& members) {
        auto [least, most] = std::minmax_element(members.begin(), members.end());
        low = *least >> 6;
        high = (*most >> 6) + 1;
        std::fill(open.begin() + low, open.begin() + high, 0);
        for (int x : members) set(open.data(), x);
    }

    // Closes and lists what `root` reaches, in post-order. arcs(x, w) is word w of the successors of x.
    template <typename Successors>
    void explore(int root, Successors arcs, Ints& finished) {
        std::vector<std::pair<int, int>> path{{root, low}};
        reset(open.data(), root);
        while (!path.empty()) {
            auto [x, w] = path.back();
            while (w < high && !(arcs(x, w) & open[w])) ++w;
            if (w == high) {
                finished.push_back(x);
                path.pop_back();
                continue;
            }
            int y = w * 64 + std::countr_zero(arcs(x, w) & open[w]);
            path.back().second = w;
            reset(open.data(), y);
            path.emplace_back(y, low);
        }
    }

    template <typename Successors>
    std::vector<Ints> sweep(const Ints& roots, Successors arcs) {
        std::vector<Ints> groups;
        open_only(roots);
        for (int root : roots) {
            if (test(open.data(), root)) explore(root, arcs, groups.emplace_back());
        }
        return groups;
    }

    int add(Kind kind, int parent, int element) {
        nodes.emplace_back(kind, parent, element);
        return length(nodes) - 1;
    }

    bool expand(const Ints& members, int parent) {
        assert(!members.empty() && parent < length(nodes));
        int v = members[random.below(length(members))];
        if (length(members) > 1) {
            partition.refine(members, v);
            if (stop.reached()) return false;
            std::vector<Ints> parts;
            Ints leaders;
            for (int i = 1; i < length(members); i = partition.class_end(i)) {
                parts.emplace_back(partition.order.begin() + i, partition.order.begin() + partition.class_end(i));
                leaders.push_back(partition.order[i]);
            }
            for (int i = 0; i < length(leaders); ++i) part_of[leaders[i]] = i;
            for (const Ints& layer : layers(leaders, v)) {
                Kind kind = length(layer) > 1 ? PRIME : test(matrix[v], layer[0]) ? SERIES : PARALLEL;
                parent = add(kind, parent, v);
                if (kind == PRIME) {
                    for (int x : layer) tasks.emplace_back(std::move(parts[part_of[x]]), parent);
                    continue;
                }
                Word flip = kind == SERIES ? ~Word{0} : 0;
                for (Ints& child : sweep(parts[part_of[layer[0]]], [&](int x, int w) { return matrix[x][w] ^ flip; })) {
                    tasks.emplace_back(std::move(child), parent);
                }
            }
        }
        add(LEAF, parent, v);
        return true;
    }

    // A module with v and x holds every y that tells x from v. The strong components of this relation are the
    // layers around v; Kosaraju's algorithm lists them from the outside in.
    std::vector<Ints> layers(const Ints& leaders, int v) {
        const Word* centre = matrix[v];
        Ints finished;
        for (const Ints& group : sweep(leaders, [&](int x, int w) { return matrix[x][w] ^ centre[w]; })) {
            finished.insert(finished.end(), group.begin(), group.end());
        }
        std::reverse(finished.begin(), finished.end());
        return sweep(finished, [&](int y, int w) { return test(centre, y) ? ~matrix[y][w] : matrix[y][w]; });
    }

    Ints part_of = Ints(matrix.n);
};

}  // namespace

std::vector<Module> decompose(const Matrix& matrix, const Stop& stop) {
    assert(matrix.is_square());
    std::vector<Module> nodes = Decomposition(matrix, stop).nodes;
    assert(nodes.empty() ||
           std::ranges::count(nodes, LEAF, [](const Module& m) { return std::get<0>(m); }) == matrix.n);
    return nodes;
}

Pair orient_prime(const Matrix& matrix, const Stop& stop) {
    assert(matrix.n > 1 && matrix.is_square());
    Partition partition(matrix, stop);
    Ints all = identity(matrix.n);
    Ints early(matrix.n);
    Ints late(matrix.n);
    partition.refine(all, 0);
    partition.refine(all, partition.order.back());
    Words before(matrix.words);
    for (int i = 0; i < matrix.n; ++i) {
        int x = partition.order[i];
        int related = 0;
        int lower = -1;
        int left = i;
        const Word* row = matrix[x];
        for (int w = 0; w < matrix.words; ++w) {
            related += std::popcount(row[w]);
            left -= std::popcount(row[w] & before[w]);
        }
        for (int w = 0; w <= x >> 6; ++w) lower += std::popcount(matrix.down(x, w));
        early[x] = lower + left;
        late[x] = lower + (matrix.n - 1 - related - left);
        set(before.data(), x);
    }
    return {sorted_by(early), sorted_by(late)};
}

}  // namespace diametral
