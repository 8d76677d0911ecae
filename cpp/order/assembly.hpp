// Two extensions that keep each module together.
#pragma once

#include <utility>
#include <vector>

#include "common/arrays.hpp"

namespace diametral {

// A tree of modules, listed breadth first. So the children of one module follow those of the module before it.
class Assembler {
public:
    // For each module: how many children it has, its least element, and whether it is parallel.
    Assembler(Ints counts, Ints leasts, Ints parallel);

    // Each of the given modules has its children in two given sequences. Those of another stay in theirs, but for
    // those of a parallel module in the second extension, which are reversed.
    Pair assemble(const std::vector<std::pair<int, Pair>>& arranged) const;

private:
    Ints children, least, is_parallel, first_child, size;

    Ints extension(const std::vector<const Ints*>& sequences, bool is_second) const;
};

}  // namespace diametral
