// A lower bound on the false comparabilities of every pair of extensions, from a packing of obstructions.
//
// Write (a, b) for "a comes before b", with a and b incomparable.
//   Clique: (a, b) and (c, d) exclude each other when b <= c and d <= a. Of k pairs that all exclude each other, each
//     extension holds at most one. A reversed pair is held by one of the two, so at least k - 2 are not reversed.
//   Chain: if the first extension alone holds (a, b), it alone holds every reversed (c, d) with c <= a and b <= d, or
//     with a <= c and d <= b. So a chain of such steps from (a, b) to (b, a) has a pair that is not reversed.
// Each obstruction takes an amount from the weight of each of its pairs, and no pair gives more than it weighs. So
// the amounts add up. A good pair of extensions guides the search, and has no bearing on the bound's validity.
#include <unordered_map>

#include "common.hpp"

namespace {

using Arc = std::pair<int, int>;
using Arcs = std::vector<Arc>;
using Obstruction = std::tuple<Count, int, Arcs>;  // The amount, the least number of false pairs, the pairs.

class Packer {
public:
    Count bound = 0;
    std::vector<Obstruction> packed;

    Packer(const Matrix& comparable, const Ints& weights, const Pair& guide, Word seed, Count effort, const Stop& signal)
        : matrix(comparable), n(matrix.n), words(matrix.words), weight(weights), rank1(inverse(guide.first)),
          rank2(inverse(guide.second)), up(cells()), down(cells()), open(cells()), seen(cells()), random{seed},
          work_left(effort), stop(signal) {
        for (int x = 0; x < n; ++x) {
            for (int w = 0; w < words; ++w)
                row(up, x)[w] = matrix.up(x, w), row(down, x)[w] = matrix.down(x, w), row(open, x)[w] = ~matrix[x][w];
            reset(row(open, x), x);
        }
        Arcs roots = false_pairs(guide.first);
        // Small obstructions use up least, so they go first.
        visit(roots, [&](Arc root) { return clique(root); });
        for (auto [depth, guided] : {std::pair(1, true), {2, true}, {1, false}, {3, true}, {2, false}, {5, true},
                                     {3, false}, {8, true}, {5, false}, {n, true}, {n, false}})
            visit(roots, [&, limit = depth, only = guided](Arc root) { return chain(root, limit, only); });
    }

private:
    static constexpr int MOST_ROOTS = 1 << 20, MOST_NODES = 1 << 12;
    struct Node { Arc arc; int parent, depth; bool widened; };

    const Matrix& matrix;
    int n, words;
    const Ints& weight;
    Ints rank1, rank2;
    Words up, down, open, seen;  // open: the incomparable pairs with weight left.
    std::unordered_map<Count, Count> spent;
    std::vector<Node> nodes;
    Random random;
    Count work_left;
    const Stop& stop;

    std::size_t cells() const { return static_cast<std::size_t>(n) * words; }
    Word* row(Words& bits, int x) const { return &bits[static_cast<std::size_t>(x) * words]; }
    bool reversed(int a, int b) const { return (rank1[a] < rank1[b]) != (rank2[a] < rank2[b]); }
    Count index(Arc arc) const { return Count{std::min(arc.first, arc.second)} * n + std::max(arc.first, arc.second); }
    int common(const Word* a, const Word* b) const {
        int count = 0;
        for (int w = 0; w < words; ++w) count += std::popcount(a[w] & b[w]);
        return count;
    }

    // Each false pair in the direction that neither extension holds; those that exclude fewest others first.
    Arcs false_pairs(const Ints& line) {
        Ints ups(n), downs(n);
        for (int x = 0; x < n; ++x) ups[x] = common(row(up, x), row(up, x)), downs[x] = common(row(down, x), row(down, x));
        std::vector<std::pair<float, Arc>> scored;
        for (int gap = 1; gap < n && length(scored) < MOST_ROOTS; ++gap) {
            if (stop.reached()) return {};
            for (int i = gap; i < n; ++i)
                if (int a = line[i], b = line[i - gap]; rank2[b] < rank2[a] && !test(matrix[a], b))
                    scored.push_back({static_cast<float>(ups[b] * downs[a]) * (1 + random.uniform()), {a, b}});
        }
        std::sort(scored.begin(), scored.end());
        Arcs roots;
        for (const auto& entry : scored) roots.push_back(entry.second);
        return roots;
    }

    template <typename Find>
    void visit(const Arcs& roots, Find find) {
        for (Arc root : roots)
            while (test(row(open, root.first), root.second)) {
                if (work_left <= 0 || stop.reached()) return;
                if (!find(root)) break;
            }
    }

    void take(Arcs arcs, int lost) {
        Count amount = INT64_MAX;
        auto left = [&](Arc arc) {
            Count full = Count{weight[arc.first]} * weight[arc.second];
            return full == 1 ? 1 : full - spent[index(arc)];
        };
        for (Arc arc : arcs) amount = std::min(amount, left(arc));
        for (Arc arc : arcs) {
            if (left(arc) > amount) spent[index(arc)] += amount;
            else reset(row(open, arc.first), arc.second), reset(row(open, arc.second), arc.first);
        }
        bound += amount * lost;
        packed.emplace_back(amount, lost, std::move(arcs));
    }

    // Grows a clique greedily. The pairs that exclude all members are those in `firsts` x `seconds`.
    VECTORISED bool clique(Arc root) {
        Arcs members{root};
        Words firsts(row(up, root.second), row(up, root.second) + words);
        Words seconds(row(down, root.first), row(down, root.first) + words);
        Ints room(n);
        for (;;) {
            each_bit(0, words, [&](int w) { return seconds[w]; }, [&](int d) {
                room[d] = common(firsts.data(), row(up, d));
                work_left -= words;
            });
            Arc choice{-1, -1};
            float best = -1;
            each_bit(0, words, [&](int w) { return firsts[w]; }, [&](int c) {
                int own = common(seconds.data(), row(down, c));
                work_left -= words;
                each_bit(0, words, [&](int w) { return seconds[w] & row(open, c)[w]; }, [&](int d) {
                    --work_left;
                    float score = static_cast<float>(own * room[d]) * (reversed(c, d) ? 1.0f : 2.0f);
                    if (score > best && std::find(members.begin(), members.end(), Arc{d, c}) == members.end())
                        best = score, choice = {c, d};
                });
            });
            if (choice.first < 0) break;
            members.push_back(choice);
            for (int w = 0; w < words; ++w)
                firsts[w] &= row(up, choice.second)[w], seconds[w] &= row(down, choice.first)[w];
        }
        int lost = length(members) - 2;
        if (lost < 2) return false;
        take(std::move(members), lost);
        return true;
    }

    // Spreads the root's direction breadth first, until some pair is forced both ways.
    VECTORISED bool chain(Arc root, int depth, bool guided) {
        nodes = {{root, -1, 0, false}};
        set(row(seen, root.first), root.second);
        int clash = -1;
        for (int i = 0; i < length(nodes) && clash < 0 && nodes[i].depth <= depth && i < MOST_NODES; ++i) {
            // Two steps of one kind are one step, so the kinds alternate.
            if (i == 0 || !nodes[i].widened) clash = expand(i, true, nodes[i].depth < depth, guided);
            if (clash < 0 && (i == 0 || nodes[i].widened)) clash = expand(i, false, nodes[i].depth < depth, guided);
        }
        for (const Node& node : nodes) reset(row(seen, node.arc.first), node.arc.second), reset(row(opposed, node.arc.second), node.arc.first);
        work_left -= length(nodes);
        return clash >= 0;
    }

    // Takes the steps of one kind from node i. If one meets the reverse of a node, packs that chain.
    int expand(int i, bool widen, bool record, bool guided) {
        auto [a, b] = nodes[i].arc;
        if (i == 0) set(row(opposed, b), a);
        const Word *firsts = row(widen ? down : up, a), *seconds = row(widen ? up : down, b);
        int from = widen ? b >> 6 : 0, to = widen ? words : (b >> 6) + 1, clash = -1;
        each_bit(widen ? 0 : a >> 6, widen ? (a >> 6) + 1 : words, [&](int w) { return firsts[w]; }, [&](int c) {
            if (clash >= 0) return;
            work_left -= 1 + to - from;
            const Word *met = row(opposed, c), *unused = row(open, c);
            Word* known = row(seen, c);
            for (int w = from; w < to; ++w)
                if (Word bits = seconds[w] & met[w]) {
                    Arc reverse{w * 64 + std::countr_zero(bits), c};
                    for (clash = 0; nodes[clash].arc != reverse;) ++clash;
                    return;
                }
            if (record && length(nodes) < 16 * MOST_NODES)
                each_bit(from, to, [&](int w) { return seconds[w] & unused[w] & ~known[w]; }, [&](int d) {
                    if (guided && !reversed(c, d)) return;
                    set(known, d), set(row(opposed, d), c);
                    nodes.push_back({{c, d}, i, nodes[i].depth + 1, widen});
                });
        });
        if (clash >= 0) {
            Arcs arcs;
            int j = clash;
            while (i != j) {
                int& later = i > j ? i : j;
                arcs.push_back(nodes[later].arc);
                later = nodes[later].parent;
            }
            arcs.push_back(nodes[i].arc);
            take(std::move(arcs), 1);
        }
        return clash;
    }

    Words opposed = Words(cells());  // The transpose of `seen`.
};

auto pack(BitArray array, const Ints& weight, const Pair& guide, Word seed, Count effort, bool listed, const Stop& stop) {
    Matrix matrix(array);
    Packer packer(matrix, weight, guide, seed, effort, stop);
    if (!listed) packer.packed.clear();
    return std::pair(packer.bound, std::move(packer.packed));
}

}  // namespace

void bind_packing(nb::module_& m) { m.def("pack", &pack, NoGil()); }
