// Extensions from a tree of modules: each module deals its places out among its children.
//
// The first of a module's largest children is *heavy*, and keeps the places that the *light* ones leave. An element is
// in at most log n light modules. So an extension takes O(n log² n) steps, however deep the tree is.
#pragma once

#include "common/arrays.hpp"
#include "common/random.hpp"

namespace diametral {

class FreePlaces;

// The tree is listed breadth first. So the children of one module follow those of the module before it.
class Dealer {
public:
    // For each module: how many children it has, its least element, and its `Kind`.
    Dealer(Ints counts, Ints leasts, Ints kinds);

    // For each of the extensions with the numbers from `first` on, each element's place from 0.
    //
    // Parallel children get uniformly random places. For the prime modules, `given` has a row for each extension.
    // It lists them in turn: child by child, the ascending places within the module of the members of light children.
    Ints deal(IntSpan given, Word seed, int first, int count) const;

private:
    Ints children, least, kind, first_child, size, heavy;
    Ints first_given;  // Where a prime module begins in a row.
    int row_length = 0;

    void deal_within(int module, Ints places, IntSpan row, Random& random, std::span<int> result) const;
    Ints take_for_light_children(int module, FreePlaces& free, IntSpan row, Random& random) const;
};

}  // namespace diametral
