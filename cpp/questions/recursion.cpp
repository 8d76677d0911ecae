#include "questions/recursion.hpp"

#include <algorithm>
#include <cmath>

#include "common/invariants.hpp"
#include "common/prices.hpp"
#include "common/random.hpp"

namespace diametral {

namespace {

// The work of one call of `advance`, which is short enough for Ctrl-C and for time limits.
constexpr Count WORK_OF_A_SLICE = 10'000'000;
// The hash table's size at first: a power of two, and small, since many modules have few downsets.
constexpr int FIRST_TABLE_SIZE = 16;

Volume normalized(double fraction, int exponent) {
    int shift = 0;
    fraction = std::frexp(fraction, &shift);
    return {fraction, exponent + shift};
}

std::uint32_t hash_of(const Ints& elements) {
    Word sum = 0;
    for (int x : elements) sum += Random{static_cast<Word>(x)}.next();
    return static_cast<std::uint32_t>(sum);
}

}  // namespace

Recursion::Recursion(const Matrix& relation, IntSpan lower, IntSpan upper, bool may_split)
    : matrix(relation), below(relation.n, upper, lower), splits(may_split), table(FIRST_TABLE_SIZE) {
    assert(matrix.is_square() && are_arcs(matrix.n, lower, upper));
    if (splits) list_minimals();
    Lists above(matrix.n, lower, upper);
    for (int x = 0; x < matrix.n; ++x) {
        if (!above[x].size()) other.push_back(x);
    }
    open(find(other));
}

void Recursion::list_minimals() {
    Ints least;
    for (int x = 0; x < matrix.n; ++x) {
        if (!below[x].size()) least.push_back(x);
    }
    words = (length(least) + 63) / 64;
    reached_from.resize(least.size());
    minimals.resize(static_cast<std::size_t>(matrix.n) * words);
    for (int i = 0; i < length(least); ++i) {
        auto mark = [&](int x) { set(minimals.data() + static_cast<std::size_t>(x) * words, i); };
        mark(least[i]);
        each_bit(0, matrix.words, [&](int w) { return matrix[least[i]][w]; }, mark);
    }
}

bool Recursion::advance(Count most) {
    for (Count until = work + WORK_OF_A_SLICE; !stack.empty() && work < until && room() <= most;) {
        auto [index, visited] = stack.back();
        if (visited == downsets[index].part_count) {
            finish(index);
            stack.pop_back();
            continue;
        }
        ++stack.back().second;
        std::size_t at = downsets[index].first_part + visited;
        if (!downsets[index].is_split) all_parts[at] = without_top(downsets[index], visited);
        if (downsets[all_parts[at]].size < 0) open(all_parts[at]);
    }
    assert(!is_finished() || (finished.size() == downsets.size() && downsets[0].size == matrix.n));
    return is_finished();
}

Count Recursion::room() const {
    Count top_count = std::max(needed_tops, static_cast<Count>(all_tops.size()));
    return std::max<Count>(length(downsets), top_count / TOPS_FOR_A_DOWNSET);
}

// The index of the downset with these tops. It is added if it is new.
int Recursion::find(const Ints& set_tops) {
    assert(std::ranges::is_sorted(set_tops));
    work += price::look_up(length(set_tops));
    if (2 * downsets.size() >= table.size()) grow_table();
    std::uint32_t hash = hash_of(set_tops);
    std::size_t mask = table.size() - 1;
    std::size_t at = hash & mask;
    for (; table[at].downset >= 0; at = (at + 1) & mask) {
        int index = table[at].downset;
        if (table[at].hash == hash && std::ranges::equal(tops(downsets[index]), set_tops)) return index;
    }
    table[at] = {hash, length(downsets)};
    Downset& added = downsets.emplace_back();
    added.first_top = all_tops.size();
    added.top_count = length(set_tops);
    all_tops.insert(all_tops.end(), set_tops.begin(), set_tops.end());
    return table[at].downset;
}

void Recursion::grow_table() {
    std::vector<DownsetEntry> larger(2 * table.size());
    std::size_t mask = larger.size() - 1;
    for (DownsetEntry slot : table) {
        if (slot.downset < 0) continue;
        std::size_t at = slot.hash & mask;
        while (larger[at].downset >= 0) at = (at + 1) & mask;
        larger[at] = slot;
    }
    table = std::move(larger);
}

// Puts a downset on the stack. The empty set is split into no components.
// If it is not split, its parts are found one by one as they are visited, since all together may be past the limit.
void Recursion::open(int index) {
    IntSpan stored = tops(downsets[index]);
    own.assign(stored.begin(), stored.end());
    std::size_t first_part = all_parts.size();
    bool is_split = own.empty() || (splits && length(own) > 1 && !link_tops());
    if (!is_split) {
        all_parts.resize(first_part + own.size());
        needed_tops = std::max(needed_tops, Count{length(own)} * (length(own) - 1));
    } else if (!own.empty()) {
        add_components();
    }
    Downset& opened = downsets[index];
    opened.first_part = first_part;
    opened.part_count = static_cast<int>(all_parts.size() - first_part);
    opened.is_split = is_split;
    stack.emplace_back(index, 0);
}

// Union-find on the tops in hand: two are linked if a minimal element is below both. Tells whether all are connected.
// Most tops touch the first component, whose minimal elements are passed over a word at a time.
bool Recursion::link_tops() {
    reached.assign(words, 0);
    in_first.assign(words, 0);
    leader.resize(own.size());
    int components = length(own);
    auto link = [&](int a, int b) {
        a = leader_of(a);
        b = leader_of(b);
        leader[std::max(a, b)] = std::min(a, b);
        components -= a != b;
    };
    for (int i = 0; i < length(own); ++i) {
        const Word* row = minimals.data() + static_cast<std::size_t>(own[i]) * words;
        bool touches_first = i == 0;
        for (int w = 0; w < words && !touches_first; ++w) touches_first = row[w] & in_first[w];
        leader[i] = i;
        if (touches_first) link(0, i);
        auto meet = [&](int minimal) {
            ++work;
            link(reached_from[minimal], i);
        };
        each_bit(0, words, [&](int w) { return row[w] & reached[w] & ~in_first[w]; }, meet);
        if (touches_first) {
            for (int w = 0; w < words; ++w) in_first[w] |= row[w];
        } else {
            auto reach = [&](int minimal) { reached_from[minimal] = i; };
            each_bit(0, words, [&](int w) { return row[w] & ~reached[w]; }, reach);
            for (int w = 0; w < words; ++w) reached[w] |= row[w];
        }
    }
    work += 2 * Count{length(own)} * (1 + words);
    return components == 1;
}

int Recursion::leader_of(int top) {
    while (leader[top] != top) top = leader[top] = leader[leader[top]];
    return top;
}

// Adds the components that `link_tops` found, as parts.
void Recursion::add_components() {
    Ints by_component = identity(length(own));
    for (int top : by_component) leader[top] = leader_of(top);
    std::ranges::sort(by_component, {}, [&](int top) { return std::pair(leader[top], top); });
    for (auto next = by_component.begin(); next != by_component.end();) {
        other.clear();
        for (int first = *next; next != by_component.end() && leader[*next] == first; ++next) {
            other.push_back(own[*next]);
        }
        all_parts.push_back(find(other));
    }
}

// The index of a downset without its top i.
int Recursion::without_top(const Downset& set, int i) {
    IntSpan all = tops(set);
    int x = all[i];
    work += Count{below[x].size()} * length(all);
    other.assign(all.begin(), all.end());
    other.erase(other.begin() + i);
    for (int y : below[x]) {
        bool is_top = std::ranges::none_of(all, [&](int top) { return top != x && test(matrix[top], y); });
        if (is_top) other.insert(std::ranges::upper_bound(other, y), y);
    }
    return find(other);
}

void Recursion::finish(int index) {
    Downset& whole = downsets[index];
    IntSpan smaller = parts(whole);
    assert(whole.size < 0 && std::ranges::all_of(smaller, [&](int part) { return downsets[part].size >= 0; }));
    if (whole.is_split) {
        whole.size = 0;
        for (int part : smaller) {
            Volume factor = downsets[part].volume;
            whole.size += downsets[part].size;
            whole.volume = normalized(whole.volume.fraction * factor.fraction, whole.volume.exponent + factor.exponent);
        }
    } else {
        int exponent = downsets[smaller[0]].volume.exponent;
        for (int part : smaller) exponent = std::max(exponent, downsets[part].volume.exponent);
        double sum = 0;
        for (int part : smaller) {
            Volume term = downsets[part].volume;
            sum += std::ldexp(term.fraction, term.exponent - exponent);
        }
        whole.size = downsets[smaller[0]].size + 1;
        assert(std::ranges::all_of(smaller, [&](int part) { return downsets[part].size == whole.size - 1; }));
        whole.volume = normalized(sum / whole.size, exponent);
    }
    finished.push_back(index);
}

double Recursion::chance(const Downset& set, int i) const {
    assert(!set.is_split && in_range(i, set.top_count));
    Volume rest = downsets[parts(set)[i]].volume;
    return std::ldexp(rest.fraction / (set.volume.fraction * set.size), rest.exponent - set.volume.exponent);
}

double Recursion::bits() const {
    assert(is_finished());
    double sum = std::log2(downsets[0].volume.fraction) + downsets[0].volume.exponent;
    for (int size = 2; size <= matrix.n; ++size) sum += std::log2(size);
    return sum;
}

Word Recursion::count_modulo(Word prime) const {
    assert(is_finished() && static_cast<Word>(matrix.n) < prime);
    Words reciprocal(matrix.n + 1, 1);
    Word factorial = 1;
    for (Word size = 2; size < reciprocal.size(); ++size) {
        reciprocal[size] = (prime - prime / size) * reciprocal[prime % size] % prime;
        factorial = factorial * size % prime;
    }
    std::vector<std::uint32_t> volume(downsets.size());
    for (int index : finished) {
        const Downset& whole = downsets[index];
        Word total = whole.is_split ? 1 : 0;
        for (int part : parts(whole)) total = whole.is_split ? total * volume[part] % prime : total + volume[part];
        if (!whole.is_split) total = total % prime * reciprocal[whole.size] % prime;
        volume[index] = static_cast<std::uint32_t>(total);
    }
    return volume[0] * factorial % prime;
}

}  // namespace diametral
