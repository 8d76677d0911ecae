// Ordered vertex partitioning (McConnell and Spinrad, Modular decomposition and transitive orientation, 1999).
//
// Starting from {v} and the rest, classes are split until no vertex tells two members of another class apart. The
// classes are then the maximal modules without v. A split puts the members that are comparable to the pivot on the
// pivot's side, so the order of the classes obeys Gallai's forcing in the incomparability graph.
#pragma once

#include <algorithm>
#include <bit>
#include <unordered_map>
#include <utility>
#include <vector>

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/invariants.hpp"
#include "common/stop.hpp"

namespace diametral {

class Partition {
public:
    Ints order;  // The vertices, class by class.

    // Once `signal` is reached, the classes are left as they are, and mean nothing.
    Partition(const Matrix& comparable, const Stop& signal)
        : matrix(comparable), stop(signal), place(matrix.n), owner(matrix.n), active(matrix.words), near(matrix.words),
          small(matrix.words), large(matrix.words) {}

    void refine(const Ints& members, int v) {
        assert(all_in_range(members, matrix.n) && std::ranges::count(members, v) == 1);
        order = members;
        std::iter_swap(order.begin(), std::find(order.begin(), order.end(), v));
        auto [least, most] = std::minmax_element(order.begin(), order.end());
        low = *least >> 6;
        high = (*most >> 6) + 1;
        std::fill(active.begin() + low, active.begin() + high, 0);
        int n = length(order);
        for (int i = 0; i < n; ++i) {
            place[order[i]] = i;
            owner[order[i]] = 0;
            set(active.data(), order[i]);
        }
        classes = {{0, n, 0}};
        active_count = n;
        cut(0, 1);
        for (int round = 1; !splits.empty() && active_count && (round % STEPS_PER_STOP_CHECK || !stop.reached());
             ++round) {
            auto [from, middle, to] = splits.back();
            splits.pop_back();
            if (middle - from <= to - middle) {
                exchange({from, middle}, {middle, to});
            } else {
                exchange({middle, to}, {from, middle});
            }
        }
        splits.clear();
        assert(are_inverse(order, place));
    }

    // The end of the class that starts at a place of `order`.
    int class_end(int start) const { return classes[owner[order[start]]].to; }

private:
    // With at least this many pivots, it pays to hash them and to skip those that split alike.
    static constexpr int MANY_PIVOTS = 256;
    // The splits or pivots between two readings of the clock, which takes as long as a small one of either.
    static constexpr int STEPS_PER_STOP_CHECK = 64;
    // A row is hashed by multiplying each word by an odd number near this one, 2^64 over the golden ratio.
    static constexpr Word HASH_FACTOR = 0x9e3779b97f4a7c15;
    // Each product is shifted down by this many bits onto itself, since its high bits are the well mixed ones.
    static constexpr int HASH_SHIFT = 29;

    struct Range {
        int from, to;
    };
    struct Class {
        int from, to, marked;
    };
    struct Split {
        int from, middle, to;
    };

    const Matrix& matrix;
    const Stop& stop;
    Ints place, owner, found, touched;
    Words active, near, small, large;  // active: the vertices whose class can still split.
    std::vector<Class> classes;
    std::vector<Split> splits;
    int low = 0, high = 0, active_count = 0;

    void cut(int c, int middle) {
        int from = classes[c].from;
        int to = classes[c].to;
        assert(from < middle && middle < to);
        Class fresh{from, middle, 0};
        Class kept{middle, to, 0};
        if (middle - from > to - middle) std::swap(fresh, kept);
        for (int i = fresh.from; i < fresh.to; ++i) owner[order[i]] = length(classes);
        classes[c] = kept;
        classes.push_back(fresh);
        for (const Class& part : {fresh, kept}) {
            if (part.to - part.from == 1) {
                reset(active.data(), order[part.from]);
                --active_count;
            }
        }
        splits.push_back({from, middle, to});
    }

    // Splits each class by `found`, whose members go to the front or to the back.
    void split_classes(bool front) {
        for (int x : found) {
            Class& c = classes[owner[x]];
            if (!c.marked) touched.push_back(owner[x]);
            int target = front ? c.from + c.marked : c.to - 1 - c.marked;
            int other = order[target];
            ++c.marked;
            std::swap(order[place[x]], order[target]);
            std::swap(place[x], place[other]);
        }
        for (int c : touched) {
            auto [from, to, marked] = classes[c];
            classes[c].marked = 0;
            if (marked < to - from) cut(c, front ? from + marked : to - marked);
        }
        touched.clear();
    }

    // Splits the classes in a range by a pivot outside it. `mask` holds at least their `size` active members.
    void pivot(int p, Range range, const Words& mask, int size) {
        assert(place[p] < range.from || place[p] >= range.to);
        const Word* row = matrix[p];
        bool comparable = true;
        found.clear();
        if (range.to - range.from <= high - low) {
            for (int i = range.from; i < range.to; ++i) {
                if (test(row, order[i]) && test(active.data(), order[i])) found.push_back(order[i]);
            }
        } else {
            int count = 0;
            for (int w = low; w < high; ++w) count += std::popcount(row[w] & mask[w]);
            comparable = 2 * count <= size;
            Word flip = comparable ? 0 : ~Word{0};
            each_bit(
                low, high, [&](int w) { return (row[w] ^ flip) & mask[w] & active[w]; },
                [&](int x) {
                    if (range.from <= place[x] && place[x] < range.to) found.push_back(x);
                });
        }
        split_classes(comparable == (place[p] < range.from));
    }

    // The pivots, but only one of those that see the members of `mask` alike. The members of a large module are many
    // pivots that all split the same way.
    Ints distinct(const Ints& pivots, const Words& mask) const {
        Ints kept;
        std::unordered_map<Word, int> first;
        for (int p : pivots) {
            if (stop.reached()) break;
            const Word* row = matrix[p];
            Word hash = 0;
            Word differs = 0;
            for (int w = low; w < high; ++w) {
                Word mixed = (row[w] & mask[w]) * (2 * static_cast<Word>(w) + HASH_FACTOR);
                hash += mixed ^ mixed >> HASH_SHIFT;
            }
            auto [entry, is_new] = first.try_emplace(hash, p);
            const Word* twin = matrix[entry->second];
            for (int w = low; w < high && !is_new; ++w) differs |= (row[w] ^ twin[w]) & mask[w];
            if (is_new || differs) kept.push_back(p);
        }
        return kept;
    }

    template <typename Visit>
    void each_pivot(const Ints& pivots, Visit visit) const {
        for (int i = 0; i < length(pivots) && ((i + 1) % STEPS_PER_STOP_CHECK || !stop.reached()); ++i) {
            visit(pivots[i]);
        }
    }

    // Lets the two halves of a former class split each other, in time that depends on the smaller half.
    void exchange(Range lesser, Range greater) {
        Ints pivots(order.begin() + lesser.from, order.begin() + lesser.to);
        auto split_greater = [&](int p) { pivot(p, greater, active, active_count); };
        if (length(pivots) < MANY_PIVOTS) {
            each_pivot(pivots, split_greater);
        } else {
            std::fill(large.begin() + low, large.begin() + high, 0);
            for (int i = greater.from; i < greater.to; ++i) set(large.data(), order[i]);
            each_pivot(distinct(pivots, large), split_greater);
        }
        std::erase_if(pivots, [&](int x) { return !test(active.data(), x); });
        if (pivots.empty()) return;
        std::fill(near.begin() + low, near.begin() + high, 0);
        std::fill(small.begin() + low, small.begin() + high, 0);
        for (int x : pivots) {
            set(small.data(), x);
            const Word* row = matrix[x];
            const Word* mate = matrix[order[classes[owner[x]].from]];
            for (int w = low; w < high; ++w) near[w] |= row[w] ^ mate[w];
        }
        Ints splitters;
        each_bit(
            low, high, [&](int w) { return near[w]; },
            [&](int p) {
                // `place` may be left over from another set of members, so the slot must hold p.
                if (greater.from <= place[p] && place[p] < greater.to && order[place[p]] == p) splitters.push_back(p);
            });
        if (length(pivots) >= MANY_PIVOTS) splitters = distinct(splitters, small);
        each_pivot(splitters, [&](int p) { pivot(p, lesser, small, length(pivots)); });
    }
};

}  // namespace diametral
