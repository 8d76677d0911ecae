#include "search/diverse.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "common/bits.hpp"
#include "common/invariants.hpp"
#include "common/prices.hpp"

namespace diametral {

namespace {

// The most elements that a push carries, since each costs a pass over the window.
constexpr int MOST_CARRIED = 64;
// A push looks this many places ahead, times a random power of two, so that all scales are tried equally often.
constexpr int LEAST_PUSH_REACH = 16;

// For each line but one, the ranks of the elements, listed along that one.
Lines ranks_along(const Lines& lines, int own) {
    Lines ranks;
    for (int j = 0; j < length(lines); ++j) {
        if (j == own) continue;
        Ints place = inverse(lines[j]);
        Ints& column = ranks.emplace_back(lines[own]);
        for (int& x : column) x = place[x];
    }
    return ranks;
}

}  // namespace

// For a panel of elements at a time, each element gets the set of those that come before it in every line.
Count count_alike(const Lines& lines, const Ints& weight_of) {
    assert(std::ranges::all_of(lines, [&](const Ints& line) { return is_permutation_of(length(weight_of), line); }));
    constexpr int WORDS = 8;  // A set fills one line of the cache.
    using Members = std::array<Word, WORDS>;
    int n = length(weight_of);
    Members everything;
    everything.fill(~Word{0});
    Count total = 0;
    for (int first = 0; first < n; first += 64 * WORDS) {
        int last = std::min(n, first + 64 * WORDS);
        std::vector<Members> always_before(n, everything);
        for (const Ints& line : lines) {
            Members before{};
            for (int x : line) {
                for (int w = 0; w < WORDS; ++w) always_before[x][w] &= before[w];
                if (first <= x && x < last) set(before.data(), x - first);
            }
        }
        int heaviest = *std::max_element(weight_of.begin() + first, weight_of.begin() + last);
        for (int digit = 0; heaviest >> digit; ++digit) {  // The weights are added by their binary digits.
            Members with_digit{};
            for (int x = first; x < last; ++x) {
                if (weight_of[x] >> digit & 1) set(with_digit.data(), x - first);
            }
            for (int x = 0; x < n; ++x) {
                Count members = 0;
                for (int w = 0; w < WORDS; ++w) members += std::popcount(always_before[x][w] & with_digit[w]);
                total += (members << digit) * weight_of[x];
            }
        }
    }
    return total;
}

Diversifier::Diversifier(IntSpan lower, IntSpan upper, Ints weights, const Lines& start, Count alike, Word seed)
    : current(alike), best(alike), lines(start), best_lines(start), n(length(weights)), above(n, lower, upper),
      below(n, upper, lower), weight_of(std::move(weights)), weight(n), place(n), gain(n), is_higher(n), is_lower(n),
      spare(n), mark(n), chooser(n), random{seed} {
    assert(length(lines) > 1 && all_positive(weight_of) && are_rising_arcs(n, lower, upper));
    assert(has_only_extensions());
}

void Diversifier::run(double hot, double cold, int sweeps, int pushes, Count target, const Stop& stop) {
    assert(hot > 0 && cold > 0 && pushes >= 0);
    for (int done = 0; done < sweeps && best > target && !stop.reached(); ++done) {
        turn = (turn + 1) % length(lines);
        sweep(static_cast<float>(hot * std::pow(cold / hot, (done + 0.5) / sweeps)), pushes, stop);
        if (current < best) {
            best = current;
            best_lines = lines;
        }
    }
    assert(current == count_alike(lines, weight_of));
    assert(has_only_extensions());
}

bool Diversifier::has_only_extensions() const {
    return std::ranges::all_of(lines, [&](const Ints& line) { return extends(n, above, line); });
}

void Diversifier::sweep(float temperature, int pushes, const Stop& stop) {
    const Ints& line = lines[turn];
    keys = ranks_along(lines, turn);
    for (int i = 0; i < n; ++i) {
        weight[i] = weight_of[line[i]];
        place[line[i]] = i;
    }
    work += price::RANK * Count{n} * length(lines);
    bool upward = random.below(2);
    for (int i = 0; i < n && (i % MOVES_PER_STOP_CHECK != 0 || !stop.reached()); ++i) {
        insert(upward ? i : n - 1 - i, temperature * random.exponential());
        if (random.below(n) >= pushes) continue;
        float slack = temperature * random.exponential();
        if (random.below(2)) {
            push<1>(slack);
        } else {
            push<-1>(slack);
        }
    }
    assert(are_inverse(line, place));
}

// For the places in [from, to), calls use(i, s). s is 1 if all other lines put the element at `own` before that at
// i, so that letting i come first reverses the pair; it is -1 if all put it after; and else it is 0.
template <typename Use>
void Diversifier::compare(int own, int from, int to, Use use) {
    int* higher = is_higher.data();
    int* lower = is_lower.data();
    const int* first = keys.front().data();
    const int* last = keys.back().data();
    int first_own = first[own];
    int last_own = last[own];
    work += price::comparison(to - from, length(lines));
    if (length(keys) <= 2) {
        for (int i = from; i < to; ++i) use(i, (first[i] > first_own) - (last[i] < last_own));
        return;
    }
    for (int i = from; i < to; ++i) higher[i] = first[i] > first_own;
    std::copy(higher + from, higher + to, lower + from);
    for (int j = 1; j + 1 < length(keys); ++j) {
        const int* key = keys[j].data();
        int key_own = key[own];
        for (int i = from; i < to; ++i) {
            higher[i] &= key[i] > key_own;
            lower[i] |= key[i] > key_own;
        }
    }
    for (int i = from; i < to; ++i) {
        int is_after = last[i] > last_own;
        use(i, (higher[i] & is_after) + (lower[i] | is_after) - 1);
    }
}

template <typename Change>
void Diversifier::each_column(Change change) {
    change(lines[turn].data());
    change(weight.data());
    for (Ints& key : keys) change(key.data());
}

void Diversifier::renumber(int first, int last) {
    for (int i = first; i <= last; ++i) place[lines[turn][i]] = i;
    work += price::insertion(last - first, length(lines));
}

void Diversifier::insert(int x, float slack) {
    int own = place[x];
    Window window = Window::between(below[x], above[x], n, [&](int y) { return place[y]; });
    work += price::choice(window.size()) + below[x].size() + above[x].size();
    if (window.size() == 1) return;
    int* gains = gain.data();
    int* weights = weight.data();
    compare(own, window.from, window.to, [=](int i, int sign) { gains[i] = sign * weights[i]; });
    gains[own] = 0;
    int allowance = allowance_for(slack, weights[own]);
    auto choice = chooser.choose(window.from, window.to, own, allowance, [=](int i) { return gains[i]; }, random);
    current -= Count{choice.gain} * weights[own];
    int target = choice.after + (choice.after < own);
    assert(window.from <= target && target < window.to);
    each_column([&](int* column) { move_entry(column, own, target); });
    renumber(std::min(own, target), std::max(own, target));
}

// Sends an element up (1) or down (-1) with all that it may not pass, to the best place, if that loses at most
// `slack`.
template <int Step>
void Diversifier::push(float slack) {
    const Lists& blockers = Step > 0 ? above : below;
    const Ints& line = lines[turn];
    int start = random.below(n);
    int reach = LEAST_PUSH_REACH << random.below(std::bit_width(static_cast<unsigned>(n)));
    int end = std::clamp(start + Step * reach, -1, n);
    int best_end = -1;
    int* gains = gain.data();
    ++stamp;
    carried.clear();
    std::fill(gains + std::min(start, end + 1), gains + std::max(start + 1, end), 0);
    Count total = 0;
    Count best_total = -static_cast<Count>(slack) - 1;
    for (int i = start; i != end && length(carried) <= MOST_CARRIED; i += Step) {
        ++work;
        if (i != start && mark[line[i]] != stamp) {
            total += Count{Step} * weight[i] * gains[i];
            if (total < best_total + (best_end < 0) || length(carried) < 2) continue;
            best_total = total;
            best_end = i;
            continue;
        }
        carried.push_back(i);
        for (int y : blockers[line[i]]) mark[y] = stamp;
        int load = weight[i];
        compare(i, Step > 0 ? i + 1 : end + 1, Step > 0 ? end : i, [=](int j, int sign) { gains[j] += sign * load; });
    }
    if (best_end < 0) return;
    current -= best_total;
    std::erase_if(carried, [&](int i) { return (i - best_end) * Step > 0; });
    each_column([&](int* column) { move_behind<Step>(column, start, best_end, carried, spare); });
    work += Count{std::abs(best_end - start)} * length(lines);
    renumber(std::min(start, best_end), std::max(start, best_end));
}

}  // namespace diametral
