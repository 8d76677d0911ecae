// A breadth-first search for an odd cycle of exclusions (see exclusions.hpp).
//
// The arcs of one level are those that the level before excludes. Two arcs that exclude each other, at depths of the
// same parity, close an odd cycle.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/invariants.hpp"
#include "search/exclusions.hpp"

namespace diametral {

class OddCycleSearch {
public:
    explicit OddCycleSearch(Exclusions& exclusions)
        : order(exclusions), seen{ArcSet(order), ArcSet(order)}, followed{ArcSet(order), ArcSet(order)} {}

    // The arcs around a cycle within `depth` steps of the root, or none. Only open arcs that are `allowed` are used.
    template <typename Allowed>
    Arcs find(Arc root, int depth, int most_nodes, Allowed allowed) {
        assert(depth > 0 && test(order.row(order.open, root.first), root.second));
        nodes.clear();
        closing = {-1, -1};
        add(root, -1, 0);
        for (int i = 0; i < length(nodes) && !is_closed(); ++i) {
            bool may_grow = nodes[i].depth < depth && length(nodes) < most_nodes;
            if (may_grow || nodes[i].depth > SHALLOW) follow(i, may_grow, allowed);
        }
        for (int parity : {0, 1}) {
            seen[parity].clear();
            followed[parity].clear();
        }
        return is_closed() ? traced() : Arcs{};
    }

private:
    // Up to this depth, each new arc is tested at once. In a dense order that ends the search long before the level
    // is full. Deeper arcs are tested when they are followed, where those with the same first element share the work.
    static constexpr int SHALLOW = 2;
    // The work of adding a node, which writes to a list and to two sets.
    static constexpr int NODE_WORK = 4;

    struct Node {
        Arc arc;
        int parent;
        int depth;
    };

    // A set of arcs that is cleared row by row.
    class ArcSet {
    public:
        Words rows;  // Those that are not empty.

        explicit ArcSet(Exclusions& exclusions) : rows(exclusions.words), order(exclusions), words(order.cells()) {}
        const Word* operator[](int x) { return order.row(words, x); }
        void add(int a, int b) {
            set(rows.data(), a);
            set(order.row(words, a), b);
        }
        void clear() {
            each_bit(
                0, order.words, [&](int w) { return rows[w]; },
                [&](int x) { std::fill(order.row(words, x) + order.low[x], order.row(words, x) + order.high[x], 0); });
            std::fill(rows.begin(), rows.end(), 0);
        }

    private:
        Exclusions& order;
        Words words;
    };

    Exclusions& order;
    std::array<ArcSet, 2> seen;      // At even and at odd depth.
    std::array<ArcSet, 2> followed;  // Has (a, c) once a node (a, b) has looked at the arcs (c, d).
    std::vector<Node> nodes;
    std::pair<int, int> closing;  // The two nodes that close the cycle.

    bool is_closed() const { return closing.first >= 0; }

    void add(Arc arc, int parent, int depth) {
        nodes.push_back({arc, parent, depth});
        seen[depth & 1].add(arc.first, arc.second);
        order.work += NODE_WORK;
        if (depth == 0 || depth > SHALLOW) return;
        const Word* rows = seen[depth & 1].rows.data();
        each_first(arc, [&](int w) { return rows[w]; }, [&](int c) { close_in_row(length(nodes) - 1, c); });
    }

    template <typename Allowed>
    void follow(int i, bool may_grow, Allowed allowed) {
        Node node = nodes[i];
        int a = node.arc.first;
        int parity = node.depth & 1;
        each_first(
            node.arc, [&](int w) { return ~followed[parity][a][w]; },
            [&](int c) {
                followed[parity].add(a, c);
                if (node.depth > SHALLOW) close_in_row(i, c);
                if (!may_grow) return;
                each_second(
                    a, c, [&](int w) { return order.row(order.open, c)[w] & ~seen[!parity][c][w]; },
                    [&](int d) {
                        if (allowed(c, d)) add({c, d}, i, node.depth + 1);
                    });
            });
    }

    // Looks for an arc (c, d) that the node excludes, at a depth of the same parity.
    void close_in_row(int i, int c) {
        int parity = nodes[i].depth & 1;
        each_second(
            nodes[i].arc.first, c, [&](int w) { return seen[parity][c][w]; },
            [&](int d) {
                int j = 0;
                while (nodes[j].arc != Arc{c, d} || (nodes[j].depth & 1) != parity) ++j;
                closing = {i, j};
            });
    }

    // The c of the arcs (c, d) that an arc excludes, among some elements.
    template <typename Among, typename Visit>
    void each_first(Arc arc, Among among, Visit visit) {
        const Word* above_first = order.row(order.up, arc.first);
        const Word* above_second = order.row(order.up, arc.second);
        each_until_closed(arc.second >> 6, order.high[arc.first], visit,
                          [&](int w) { return above_second[w] & ~above_first[w] & among(w); });
    }

    // The d of the arcs (c, d) that an arc from a excludes, among some elements that are incomparable to c.
    template <typename Among, typename Visit>
    void each_second(int a, int c, Among among, Visit visit) {
        const Word* below = order.row(order.down, a);
        each_until_closed(order.low[c], std::min(order.high[c], (a >> 6) + 1), visit,
                          [&](int w) { return below[w] & among(w); });
    }

    template <typename Visit, typename Source>
    void each_until_closed(int from, int to, Visit visit, Source word) {
        order.work += 1 + std::max(0, to - from);
        for (int w = from; w < to; ++w) {
            for (Word bits = word(w); bits; bits &= bits - 1) {
                if (is_closed()) return;
                visit(w * 64 + std::countr_zero(bits));
            }
        }
    }

    // From the two closing nodes back to where their ways meet.
    Arcs traced() const {
        Arcs members;
        Arcs other_side;
        auto [i, j] = closing;
        while (i != j) {
            int& later = i > j ? i : j;
            (i > j ? members : other_side).push_back(nodes[later].arc);
            later = nodes[later].parent;
        }
        members.push_back(nodes[i].arc);
        std::reverse(members.begin(), members.end());
        members.insert(members.end(), other_side.begin(), other_side.end());
        assert(length(members) % 2 == 1);
        return members;
    }
};

}  // namespace diametral
