#include "search/fractional.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "common/invariants.hpp"
#include "search/cheapest_cycle.hpp"

namespace diametral {

namespace {

// These were set by trials on lattices and DAGs of 20 to 300 elements. The bound changes little over wide ranges.

// The variants that are tried in a round for a column in full use. Columns in less use get fewer, in proportion.
constexpr float VARIANTS_PER_COLUMN = 6;
// The part of its bottleneck with which a variant begins. It is small, so that new columns hardly upset the loads.
constexpr float NEW_SHARE = 0.015f;
// A column is dropped below this part of its bottleneck, where it takes time and adds next to nothing.
constexpr float LEAST_SHARE = 0.001f;
// A variant is kept only if it costs less than it is worth by this part, since others would hardly grow.
constexpr float LEAST_PROFIT = 0.08f;
// The chance that a variant begins with a kick: a random arc, which takes it away from its parent.
constexpr float KICK_SHARE = 0.7f;
// One variant in this many keeps its parent's number of arcs. The others change it, so that sizes adapt too.
constexpr int SAME_SIZE_ONE_IN = 2;
// A pair's price at first: about that at which a short cycle breaks even.
constexpr float FIRST_PRICE = 0.15f;
// Prices fall no lower than where a column of the usual length costs this, or they could not rise again in time.
constexpr float LEAST_COST = 0.04f;
// A round's work on cheapest cycles is this, times the square of the pairs that a usual column has beyond three. On a
// crown with cycles of 50, that is some ten searches a round. With short cycles it is next to none.
constexpr float SEARCH_WORK = 500;
// It is at most this, so that a round stays short.
constexpr float MOST_SEARCH_WORK = 4e6;
// A cheapest cycle must cost less than it is worth by this part. That is about how close the bound comes to the best.
constexpr float LEAST_SEARCH_PROFIT = 0.01f;
// Prices are at most 1, so a search for an arc that is cheaper than this takes any.
constexpr float ABOVE_ANY_PRICE = 2;
// The most by which the logarithm of a price or a share changes in one step, which keeps both from overshooting.
constexpr float RATE = 0.5f;
// A price follows the load as it will be after this many more steps like the last, which damps oscillation.
constexpr float EXTRAPOLATION = 3;
// The weight of the latest step in a column's mean share. The mean is what gets rounded, since shares oscillate.
constexpr float SMOOTHING = 0.04f;
// About this many arcs are looked at to replace one, since there may be quadratically many that fit.
constexpr int SAMPLE = 48;
// The steps of balancing prices and shares in a round, in which new columns can grow before the next are made.
constexpr int STEPS = 12;
// The columns between two readings of the clock, which takes longer than passing over a column.
constexpr int COLUMNS_PER_STOP_CHECK = 64;
// The parts of a pair in which amounts are counted. Rounding to them loses next to nothing.
constexpr Count UNIT = 1 << 16;

}  // namespace

FractionalPacking::FractionalPacking(const Matrix& order, const Ints& weight, const Packing& start, Count limit,
                                     Word seed)
    : Exclusions(order), most_arcs(limit), arcs_before(cells()), random{seed} {
    assert(length(weight) == n && all_positive(weight));
    int arcs = 0;
    for (std::size_t i = 0; i < cells(); ++i) {
        arcs_before[i] = arcs;
        arcs += std::popcount(open[i]);
    }
    number.resize(arcs);
    arc_price.resize(arcs);
    each_open([&](int a, int b) {
        if (a > b) return;
        number[index({a, b})] = number[index({b, a})] = length(capacity);
        capacity.push_back(Count{weight[a]} * weight[b]);
        reciprocal.push_back(1 / static_cast<float>(capacity.back()));
    });
    price.assign(capacity.size(), FIRST_PRICE);
    load.assign(capacity.size(), 0);
    for (const Obstruction& found : start.obstructions) {
        add(found, static_cast<float>(found.amount) / static_cast<float>(start.unit), 1);
    }
}

std::pair<Count, Count> FractionalPacking::improve(const Stop& stop) {
    if (capacity.empty()) return {0, work};
    for (int i = 0; i < length(number); ++i) arc_price[i] = price[number[i]];
    // Shares count against a column's bottleneck. Under uneven weights, light columns matter little, and are seldom
    // mutated.
    float total = 0;
    float filled = 0;
    for (const Column& column : columns) {
        total += column.share;
        filled += column.share / column.bottleneck;
    }
    for (int i = 0, known = length(columns); i < known && (i % COLUMNS_PER_STOP_CHECK || !stop.reached()); ++i) {
        if (random.uniform() <
            VARIANTS_PER_COLUMN * columns[i].share / std::max(columns[i].bottleneck, total / filled)) {
            mutate(columns[i].found, columns[i].bottleneck);
        }
    }
    float length_in_use = mean_length();
    add_cheapest_cycles(length_in_use, stop);
    // Flat lists of columns of equal length make the loops of `balance` predictable.
    std::erase_if(columns, [](const Column& column) { return column.share < LEAST_SHARE * column.bottleneck; });
    std::stable_sort(columns.begin(), columns.end(), [](auto& a, auto& b) { return a.size < b.size; });
    Ints packed;
    for (Column& column : columns) {
        packed.insert(packed.end(), &pairs[column.first], &pairs[column.first] + column.size);
        column.first = length(packed) - column.size;
    }
    pairs = std::move(packed);
    for (int step = 0; step < STEPS && !stop.reached(); ++step) balance(LEAST_COST / length_in_use);
    std::erase_if(columns, [least = least_share()](const Column& column) { return column.share <= least; });
    return {bound_of(rounded()), work};
}

Packing FractionalPacking::packing() const {
    Packing result;
    result.unit = UNIT;
    std::vector<Count> amounts = rounded();
    result.bound = bound_of(amounts);
    for (int i = 0; i < length(columns); ++i) {
        if (amounts[i]) result.obstructions.push_back({columns[i].found.arcs, columns[i].found.is_clique, amounts[i]});
    }
    assert(result.is_sound([&](int a, int b) { return capacity[number[index({a, b})]]; }));
    return result;
}

std::span<const int> FractionalPacking::used_by(const Column& column) const {
    return {&pairs[column.first], static_cast<std::size_t>(column.size)};
}

int FractionalPacking::index(Arc arc) const {
    std::size_t cell = static_cast<std::size_t>(arc.first) * words + (arc.second >> 6);
    assert(test(&open[cell], arc.second & 63));
    return arcs_before[cell] + std::popcount(open[cell] & ((Word{1} << (arc.second & 63)) - 1));
}

float FractionalPacking::cost(Arc arc) const { return arc_price[index(arc)]; }

void FractionalPacking::add(const Obstruction& found, float share, float most_of_bottleneck) {
    assert(is_obstruction(found) && share > 0);
    int first = length(pairs);
    for (Arc pair : pairs_of(found.arcs)) pairs.push_back(number[index(pair)]);
    Column column{found, first, length(pairs) - first, static_cast<float>(found.lost()), share, 0, HUGE_VALF};
    for (int p : used_by(column)) column.bottleneck = std::min(column.bottleneck, static_cast<float>(capacity[p]));
    column.share = std::min(share, most_of_bottleneck * column.bottleneck);
    columns.push_back(std::move(column));
}

// The cheapest arc in random rows of the rectangle, which hold `sample` arcs or so. Sampling also keeps all
// obstructions from turning to the same pair.
Arc FractionalPacking::cheap_arc(int sample, Arc choice, float least) {
    rows.clear();
    firsts.each([&](int c) { rows.push_back(c); });
    for (int left = length(rows); left && sample > 0; --left) {
        std::swap(rows[random.below(left)], rows[left - 1]);
        int c = rows[left - 1];
        work += ROW_WORK + seconds.words();
        seconds.each_in(row(open, c), [&](int d) {
            --sample;
            ++work;
            if (cost({c, d}) < least && !std::count(variant.arcs.begin(), variant.arcs.end(), Arc{d, c})) {
                least = cost({c, d});
                choice = {c, d};
            }
        });
    }
    return choice;
}

void FractionalPacking::mutate(const Obstruction& parent, float bottleneck) {
    variant = parent;
    Arcs& arcs = variant.arcs;
    int first = random.below(length(arcs));
    if (random.below(SAME_SIZE_ONE_IN)) {
        if (variant.is_clique && length(arcs) > TRIANGLE) {
            arcs.erase(arcs.begin() + first);
        } else {
            // A detour: a, b becomes a, b, a, b, which the replacements below pull apart.
            std::array detour{arcs[first], arcs[(first + length(arcs) - 1) % length(arcs)]};
            arcs.insert(arcs.begin() + first, detour.begin(), detour.end());
            variant.is_clique = false;
        }
    }
    // Step 0 is a kick, to any arc that fits.
    for (int step = random.uniform() < KICK_SHARE ? 0 : 1; step <= length(arcs); ++step) {
        int i = (first + step) % length(arcs);
        narrow_around(variant, i);
        arcs[i] = step ? cheap_arc(SAMPLE, arcs[i], cost(arcs[i])) : cheap_arc(1, arcs[i], ABOVE_ANY_PRICE);
    }
    if (variant.is_clique) {
        narrow_around(variant, 0);
        narrow(arcs[0], false);
        if (Arc extra = cheap_arc(SAMPLE, {-1, -1}, 1); extra.first >= 0) arcs.push_back(extra);
    }
    float total = 0;
    for (Arc arc : arcs) total += cost(arc);
    if (total < (1 - LEAST_PROFIT) * static_cast<float>(variant.lost()) && arcs != parent.arcs) {
        add(variant, NEW_SHARE * bottleneck, NEW_SHARE);
    }
}

// The pairs that the columns use for each unit of their worth, by their shares.
float FractionalPacking::mean_length() const {
    float used = 0;
    float worth = 0;
    for (const Column& column : columns) {
        used += column.share * static_cast<float>(column.size);
        worth += column.share * column.worth;
    }
    return worth > 0 ? std::max<float>(used / worth, TRIANGLE) : TRIANGLE;
}

// A mutation changes a cycle arc by arc, which does not get far in a long one. So the longer the cycles are, the more
// work goes into searches from random arcs. That work is saved up until it suffices for one, since none can be cut
// short.
void FractionalPacking::add_cheapest_cycles(float length_in_use, const Stop& stop) {
    float excess = length_in_use - TRIANGLE;
    saved_work += static_cast<Count>(std::min(SEARCH_WORK * excess * excess, MOST_SEARCH_WORK));
    while (saved_work > length(capacity) * Count{n} && !stop.reached()) {
        Arc root{random.below(n), random.below(n)};
        if (!test(row(open, root.first), root.second)) continue;
        Count before = work;
        Arcs cycle = cheapest_cycle(*this, root, 1 - LEAST_SEARCH_PROFIT, [&](Arc arc) { return cost(arc); });
        if (!cycle.empty()) add({cycle, false}, HUGE_VALF, NEW_SHARE);
        saved_work -= work - before;
    }
}

// The price looks ahead, which keeps prices and shares from circling around their balance.
void FractionalPacking::balance(float least_price) {
    auto factor = [](float excess) {
        float x = RATE * std::clamp(excess, -1.0f, 1.0f);
        return 1 + x + x * x / 2;
    };
    std::vector<float> fresh(load.size());
    for (Column& column : columns) {
        float total = 0;
        for (int p : used_by(column)) total += price[p];
        column.share *= factor(1 - total / column.worth);
        column.mean += SMOOTHING * (column.share - column.mean);
        for (int p : used_by(column)) fresh[p] += column.share;
    }
    for (int p = 0; p < length(load); ++p) {
        fresh[p] *= reciprocal[p];
        float extrapolated = fresh[p] + EXTRAPOLATION * (fresh[p] - load[p]);
        price[p] = std::clamp(price[p] * factor(extrapolated - 1), least_price, 1.0f);
    }
    load = std::move(fresh);
    work += length(pairs);
}

// The columns whose shares are above this have no more arcs than a packing may.
float FractionalPacking::least_share() const {
    Count arcs = 0;
    for (const Column& column : columns) arcs += length(column.found.arcs);
    if (arcs <= most_arcs) return -1;
    std::vector<std::pair<float, int>> sizes;
    sizes.reserve(columns.size());
    for (const Column& column : columns) sizes.emplace_back(column.share, length(column.found.arcs));
    std::sort(sizes.begin(), sizes.end());
    auto weakest = sizes.begin();
    while ((arcs -= weakest->second) > most_arcs) ++weakest;
    return weakest->first;
}

// Each column's amount. None exceeds what is left of any of its pairs, whatever the shares are.
std::vector<Count> FractionalPacking::rounded() const {
    std::vector<Count> left = capacity;
    for (Count& amount : left) amount *= UNIT;
    std::vector<float> wished(load.size());
    for (const Column& column : columns) {
        for (int p : used_by(column)) wished[p] += column.mean * reciprocal[p];
    }
    std::vector<Count> amounts(columns.size());
    for (bool fill : {false, true}) {
        for (int i = 0; i < length(columns); ++i) {
            const Column& column = columns[i];
            float worst = 1;
            Count amount = INT64_MAX;
            for (int p : used_by(column)) {
                worst = std::max(worst, wished[p]);
                amount = std::min(amount, left[p]);
            }
            if (float wish = column.mean / worst * UNIT; !fill && wish < static_cast<float>(amount)) {
                amount = std::min(amount, static_cast<Count>(wish));
            }
            assert(amount >= 0);
            for (int p : used_by(column)) left[p] -= amount;
            amounts[i] += amount;
        }
    }
    return amounts;
}

Count FractionalPacking::bound_of(const std::vector<Count>& amounts) const {
    Count total = 0;
    for (int i = 0; i < length(columns); ++i) total += amounts[i] * columns[i].found.lost();
    return (total + UNIT - 1) / UNIT;
}

}  // namespace diametral
