// The recursion over the downsets of an order, by which its linear extensions are counted.
//
// The volume of a set is the number of its extensions, divided by the factorial of its size. A downset's volume is the
// sum of those with one maximal element less, divided by its size. If it falls into components, it is also the product
// of their volumes, which often needs far fewer downsets. The maximal elements of a downset are called its tops.
#pragma once

#include "common/arrays.hpp"
#include "common/bits.hpp"
#include "common/lists.hpp"

namespace diametral {

// This many maximal elements count as one downset, since with their parts they take about as much memory.
constexpr Count TOPS_FOR_A_DOWNSET = 16;

// fraction · 2^exponent. A double alone cannot hold 1 / 200!.
struct Volume {
    double fraction = 1;
    int exponent = 0;
};

class Recursion {
public:
    struct Downset {
        std::size_t first_top = 0, first_part = 0;  // In `all_tops` and `all_parts`.
        int top_count = 0, part_count = 0;
        int size = -1;          // Until it is finished.
        bool is_split = false;  // Whether its parts are its components. Otherwise, part i lacks top i.
        Volume volume;
    };

    Matrix matrix;
    std::vector<Downset> downsets;  // The first is the whole order.
    Ints finished;                  // Each downset comes after its parts.
    Count work = 0;                 // Counted steps of about a nanosecond.

    // The caller keeps the matrix alive. For the dual order, exchange `lower` and `upper`.
    Recursion(const Matrix& relation, IntSpan lower, IntSpan upper, bool may_split);

    // Goes on for some milliseconds, but not once `room` is past `most`. Tells whether all downsets are finished.
    bool advance(Count most);

    bool is_finished() const { return stack.empty(); }

    // The number of downsets so far; or more, if those that are needed have unusually many maximal elements.
    Count room() const;

    // The maximal elements of a downset, ascending; and the downsets from which its volume comes.
    IntSpan tops(const Downset& set) const { return IntSpan(all_tops).subspan(set.first_top, set.top_count); }
    IntSpan parts(const Downset& set) const { return IntSpan(all_parts).subspan(set.first_part, set.part_count); }

    // The share of the extensions of a downset that end in its top i. It must not be split.
    double chance(const Downset& set, int i) const;

    // The number of extensions: its binary logarithm, and its residue modulo a prime between n and 2^31.
    double bits() const;
    Word count_modulo(Word prime) const;

private:
    struct DownsetEntry {
        std::uint32_t hash = 0;
        int downset = -1;
    };

    Lists below;
    bool splits;
    int words = 0;   // In a row of `minimals`.
    Words minimals;  // For each element, the minimal elements at or below it.
    Ints all_tops, all_parts;
    Count needed_tops = 0;  // `all_tops` will have at least so many.
    Ints own, other;        // The tops of the downset in hand, and of one of its parts.
    // For `link_tops`: the minimal elements that were reached, and those known to be in the first component; for each
    // of them, a top above it; and for each top, an earlier one of its component, or itself.
    Words reached, in_first;
    Ints reached_from, leader;
    std::vector<DownsetEntry> table;
    std::vector<std::pair<int, int>> stack;  // Downsets, and how many of their parts have been visited.

    void list_minimals();
    int find(const Ints& set_tops);
    void grow_table();
    void open(int index);
    bool link_tops();
    int leader_of(int top);
    void add_components();
    int without_top(const Downset& set, int i);
    void finish(int index);
};

}  // namespace diametral
