#include "order/assembly.hpp"

#include <numeric>

#include "common/invariants.hpp"

namespace diametral {

Assembler::Assembler(Ints counts, Ints leasts, Ints parallel)
    : children(std::move(counts)), least(std::move(leasts)), is_parallel(std::move(parallel)),
      first_child(children.size()), size(children.size(), 1) {
    assert(least.size() == children.size() && is_parallel.size() == children.size());
    assert(std::reduce(children.begin(), children.end()) == length(children) - 1);
    std::exclusive_scan(children.begin(), children.end(), first_child.begin(), 1);
    for (int m = length(children) - 1; m >= 0; --m) {
        auto first = size.begin() + first_child[m];
        if (children[m]) size[m] = std::reduce(first, first + children[m]);
    }
}

Pair Assembler::assemble(const std::vector<std::pair<int, Pair>>& arranged) const {
    std::vector<const Ints*> firsts(children.size());
    std::vector<const Ints*> seconds(children.size());
    for (const auto& [m, pair] : arranged) {
        assert(is_permutation_of(children[m], pair.first) && is_permutation_of(children[m], pair.second));
        firsts[m] = &pair.first;
        seconds[m] = &pair.second;
    }
    return {extension(firsts, false), extension(seconds, true)};
}

Ints Assembler::extension(const std::vector<const Ints*>& sequences, bool is_second) const {
    Ints line(size[0]);
    Ints start(children.size());
    for (int m = 0; m < length(children); ++m) {
        int place = start[m];
        if (!children[m]) line[place] = least[m];
        for (int i = 0; i < children[m]; ++i) {
            int plain = is_second && is_parallel[m] ? children[m] - 1 - i : i;
            int child = first_child[m] + (sequences[m] ? (*sequences[m])[i] : plain);
            start[child] = place;
            place += size[child];
        }
    }
    assert(is_permutation_of(size[0], line));
    return line;
}

}  // namespace diametral
