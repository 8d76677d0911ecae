#include "questions/dealing.hpp"

#include <algorithm>
#include <bit>

#include "common/invariants.hpp"
#include "order/modules.hpp"

namespace diametral {

// The places that are still to be dealt, in a Fenwick tree.
class FreePlaces {
public:
    explicit FreePlaces(Ints ascending) : places(std::move(ascending)), counts(places.size() + 1) {
        for (int i = 1; i < length(counts); ++i) counts[i] = i & -i;
    }

    // The index of the free place that has `rank` free ones before it.
    int select(int rank) const {
        int index = 0;
        for (int step = static_cast<int>(std::bit_floor(places.size())); step; step /= 2) {
            if (index + step < length(counts) && counts[index + step] <= rank) {
                index += step;
                rank -= counts[index];
            }
        }
        assert(in_range(index, length(places)));
        return index;
    }

    // The place with this index, which is then no longer free.
    int take(int index) {
        for (int i = index + 1; i < length(counts); i += i & -i) --counts[i];
        return places[index];
    }

private:
    Ints places, counts;
};

Dealer::Dealer(Ints counts, Ints leasts, Ints kinds)
    : children(std::move(counts)), least(std::move(leasts)), kind(std::move(kinds)), first_child(children.size()),
      size(children.size()), heavy(children.size()), first_given(children.size()) {
    assert(!children.empty() && least.size() == children.size() && kind.size() == children.size());
    std::exclusive_scan(children.begin(), children.end(), first_child.begin(), 1);
    for (int module = length(children) - 1; module >= 0; --module) {
        auto own = size.begin() + first_child[module];
        size[module] = kind[module] == LEAF ? 1 : std::reduce(own, own + children[module]);
        heavy[module] = static_cast<int>(std::max_element(own, own + children[module]) - size.begin());
    }
    for (int module = 0; module < length(children); ++module) {
        first_given[module] = row_length;
        if (kind[module] == PRIME) row_length += size[module] - size[heavy[module]];
    }
}

Ints Dealer::deal(IntSpan given, Word seed, int first, int count) const {
    assert(given.size() == static_cast<std::size_t>(count) * row_length);
    std::size_t n = size[0];
    Ints result(n * count);
    for (int i = 0; n && i < count; ++i) {
        Random random = Random{seed}.branch(first + i);
        IntSpan row = given.subspan(static_cast<std::size_t>(i) * row_length, row_length);
        deal_within(0, identity(size[0]), row, random, std::span(result).subspan(i * n, n));
    }
    return result;
}

// It follows the heavy children in a loop, so the calls nest only log n deep.
void Dealer::deal_within(int module, Ints places, IntSpan row, Random& random, std::span<int> result) const {
    assert(length(places) == size[module] && std::ranges::is_sorted(places));
    FreePlaces free(std::move(places));
    for (; kind[module] != LEAF; module = heavy[module]) {
        Ints taken = take_for_light_children(module, free, row, random);
        auto next = taken.begin();
        for (int child = first_child[module]; child < first_child[module] + children[module]; ++child) {
            if (child == heavy[module]) continue;
            if (kind[child] == LEAF) {
                result[least[child]] = *next;
            } else {
                std::sort(next, next + size[child]);
                deal_within(child, Ints(next, next + size[child]), row, random, result);
            }
            next += size[child];
        }
    }
    result[least[module]] = free.take(free.select(0));
}

// The places of their members, child by child.
Ints Dealer::take_for_light_children(int module, FreePlaces& free, IntSpan row, Random& random) const {
    int kept = size[heavy[module]];
    Ints taken(size[module] - kept);
    if (kind[module] == PARALLEL) {
        for (int i = 0; i < length(taken); ++i) taken[i] = free.take(free.select(random.below(size[module] - i)));
        return taken;
    }
    int before_heavy = std::reduce(size.begin() + first_child[module], size.begin() + heavy[module]);
    for (int i = 0; i < length(taken); ++i) {
        int in_series = i < before_heavy ? i : i + kept;
        taken[i] = free.select(kind[module] == PRIME ? row[first_given[module] + i] : in_series);
    }
    for (int& index : taken) index = free.take(index);
    return taken;
}

}  // namespace diametral
