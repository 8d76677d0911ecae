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
// This many maximal elements count as one downset, since with their parts they take about as much memory.
constexpr Count TOPS_FOR_A_DOWNSET = 16;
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
        if (int part = parts(downsets[index])[visited]; downsets[part].size < 0) open(part);
    }
    assert(!is_finished() || (finished.size() == downsets.size() && downsets[0].size == matrix.n));
    return is_finished();
}

Count Recursion::room() const {
    return std::max<Count>(length(downsets), static_cast<Count>(all_tops.size()) / TOPS_FOR_A_DOWNSET);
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

// Finds the parts of a downset, and puts it on the stack. The empty set is split into no components.
void Recursion::open(int index) {
    IntSpan stored = tops(downsets[index]);
    own.assign(stored.begin(), stored.end());
    std::size_t first_part = all_parts.size();
    bool is_split = own.empty();
    if (splits && length(own) > 1) {
        take_component();
        is_split = !own.empty();
        if (is_split) {
            all_parts.push_back(find(other));
        } else {
            own = other;
        }
    }
    while (is_split && !own.empty()) {
        take_component();
        all_parts.push_back(find(other));
    }
    for (int x : own) {
        remove_top(x);
        all_parts.push_back(find(other));
    }
    Downset& opened = downsets[index];
    opened.first_part = first_part;
    opened.part_count = static_cast<int>(all_parts.size() - first_part);
    opened.is_split = is_split;
    stack.emplace_back(index, 0);
}

// Moves the tops of one component from `own` to `other`. Two tops are linked if a minimal element is below both.
void Recursion::take_component() {
    other.clear();
    reached.assign(words, 0);
    auto joins = [&](int x) {
        const Word* row = minimals.data() + static_cast<std::size_t>(x) * words;
        bool is_linked = other.empty();
        for (int w = 0; w < words && !is_linked; ++w) is_linked = row[w] & reached[w];
        if (!is_linked) return false;
        for (int w = 0; w < words; ++w) reached[w] |= row[w];
        other.push_back(x);
        return true;
    };
    do {
        work += Count{length(own)} * (1 + words);
    } while (std::erase_if(own, joins));
    std::ranges::sort(other);
}

// Makes `other` the tops of the downset in hand without x.
void Recursion::remove_top(int x) {
    work += Count{below[x].size()} * length(own);
    other = own;
    std::erase(other, x);
    for (int y : below[x]) {
        bool is_top = std::ranges::none_of(own, [&](int top) { return top != x && test(matrix[top], y); });
        if (is_top) other.insert(std::ranges::upper_bound(other, y), y);
    }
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
