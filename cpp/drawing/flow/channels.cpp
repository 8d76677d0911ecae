#include "drawing/flow/channels.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace diametral::flow {
namespace {

constexpr int BEGINS = -1;  // As a station's predecessor.
// The most openings in a row from which the search goes on. More found no better figures in the same time.
constexpr int MOST_STATIONS = 4;
// The search drops an opening that is dearer than the best by this many crossings, since it would seldom catch up.
constexpr float MOST_CROSSINGS_BEHIND = 1.5f;
// Preparing a gap takes about as long as this many passes over its openings and links.
constexpr int PREPARING_PASSES = 2;
// The fixed cost of a pass over a gap, in openings, so that the passes of a tiny figure are not free.
constexpr int PASS_OVERHEAD = 10;
// A pass counts one unit of work for this many openings or links, since it does little with each.
constexpr int VISITS_PER_WORK = 2;

// The crossings of a new link between two positions.
int crossings_of(const std::vector<Link>& links, int from, int to) {
    int count = 0;
    for (int i = 0; i < length(links); ++i) {
        if (i > 0 && links[i].runs_with(links[i - 1])) continue;
        count += (2 * links[i].from + 1 - from) * (2 * links[i].to + 1 - to) < 0;
    }
    return count;
}

// Leads an edge along the trunk on which it stands at some place, down to its lower box or up to its upper one.
void follow_down(Layered& figure, int edge, int row, int place) {
    for (; row > figure.row_of[figure.graph.lower[edge]]; --row) {
        int from = std::ranges::find(figure.rows[row - 1].links, place, &Link::to)->from;
        figure.link(row - 1, {from, place, edge});
        place = from;
    }
}

void follow_up(Layered& figure, int edge, int row, int place) {
    for (; row < figure.row_of[figure.graph.upper[edge]]; ++row) {
        int to = std::ranges::find(figure.rows[row].links, place, &Link::from)->to;
        figure.link(row, {place, to, edge});
        place = to;
    }
}

}  // namespace

Opening opening_at(const Layered& figure, int row, int place, int component) {
    assert(0 <= place && place <= length(figure.rows[row].items));
    const auto& items = figure.rows[row].items;
    Opening opening{-figure.wall(), figure.wall(), false};
    if (place > 0) {
        opening.left = items[place - 1].x + items[place - 1].half;
        opening.is_barred = items[place - 1].component > component;
    }
    if (place < length(items)) {
        opening.right = items[place].x - items[place].half;
        opening.is_barred |= items[place].component < component;
    }
    return opening;
}

// The box itself, if it is in this row; or else the slots there all of whose edges end at it, and look like this edge.
void ChannelSearch::add_trunks(const Layered& figure, int edge, int box, int row, std::vector<Station>& found) {
    const Row& own = figure.rows[row];
    if (row == figure.row_of[box]) {
        int place = figure.place_of(box);
        found.push_back({2 * place + 1, own.items[place].x, own.items[place].reach, 0, BEGINS, true});
        return;
    }
    if (length(figure.graph.edges_at[box]) == 1) return;
    const Ints& end_of = row > figure.row_of[box] ? figure.graph.lower : figure.graph.upper;
    for (int i = 0; i < length(own.links);) {
        int place = own.links[i].from;
        bool is_pure = own.items[place].box == SLOT && figure.graph.look[own.links[i].edge] == figure.graph.look[edge];
        for (; i < length(own.links) && own.links[i].from == place; ++i) is_pure &= end_of[own.links[i].edge] == box;
        if (is_pure) found.push_back({2 * place + 1, own.items[place].x, 0, 0, BEGINS, false});
    }
}

// The most promising openings become stations.
void ChannelSearch::add_openings(const Layered& figure, int row, float goal) {
    const Arrivals& own = arrivals[row];
    float width = figure.rows[row].width;
    float widening = figure.cost_of_width(width + 2 * figure.prices.slot_margin) - figure.cost_of_width(width);
    int count = length(own.cost);
    estimates.resize(count);
    for (int i = 0; i < count; ++i) estimates[i] = own.cost[i] + figure.prices.sideways * std::abs(own.x[i] - goal);
    float limit = BARRED / 2;
    for (int taken = 0; taken < MOST_STATIONS; ++taken) {
        int best = static_cast<int>(std::ranges::min_element(estimates) - estimates.begin());
        if (estimates[best] >= limit) break;
        limit = std::min(limit, estimates[best] + MOST_CROSSINGS_BEHIND * figure.prices.crossing);
        stations[row].push_back({2 * best, own.x[best], 0, own.cost[best] + widening, own.station[best], false});
        estimates[best] = BARRED;
    }
}

// Keeps the ways from one station that are the cheapest so far.
void ChannelSearch::reach_openings(const Prices& prices, Station station, int number, Arrivals& found) {
    // A link that begins to the left is crossed on the way to the openings before its end, and the others after.
    int count = length(entry_costs);
    int crossings = 0;
    steps.assign(count, 0);
    for (auto [position, end] : spans) {
        crossings += position < station.position;
        steps[end + 1] += (position > station.position) - (position < station.position);
    }
    float slope = prices.slope(!station.is_box);
    float swing = prices.swing;
    float crossing = prices.crossing;
    for (int place = 0; place < count; ++place) {
        crossings += steps[place];
        float cost = station.cost + entry_costs[place] + crossing * static_cast<float>(crossings);
        float x = std::min(std::max(station.x, lefts[place]), rights[place]);
        float travel = std::max(0.0f, std::abs(x - station.x) - station.reach);
        cost += (slope + swing * travel) * travel;
        if (cost >= found.cost[place]) continue;
        found.cost[place] = cost;
        found.x[place] = x;
        found.station[place] = number;
    }
}

// From the stations of a row to the openings of the next, which is above or below it.
void ChannelSearch::cross_gap(Layered& figure, int component, int row, int next) {
    const Prices& prices = figure.prices;
    const auto& links = figure.rows[std::min(row, next)].links;
    int count = length(figure.rows[next].items) + 1;
    lefts.resize(count);
    rights.resize(count);
    entry_costs.resize(count);
    for (int place = 0; place < count; ++place) {
        Opening opening = opening_at(figure, next, place, component);
        float middle = (opening.left + opening.right) / 2;
        lefts[place] = std::min(opening.left + prices.slot_margin, middle);
        rights[place] = std::max(opening.right - prices.slot_margin, middle);
        entry_costs[place] = opening.is_barred ? BARRED : prices.line;
    }
    Arrivals& found = arrivals[next];
    found.cost.assign(count, 2 * BARRED);
    found.x.resize(count);
    found.station.resize(count);
    spans.clear();
    for (int i = 0; i < length(links); ++i) {
        if (i > 0 && links[i].runs_with(links[i - 1])) continue;
        auto [here, there] = next > row ? std::pair(links[i].from, links[i].to) : std::pair(links[i].to, links[i].from);
        spans.emplace_back(2 * here + 1, there);
    }
    for (int number = 0; number < length(stations[row]); ++number) {
        reach_openings(prices, stations[row][number], number, found);
    }
    figure.work +=
        (length(stations[row]) + PREPARING_PASSES) * (count + length(links) + PASS_OVERHEAD) / VISITS_PER_WORK;
}

void ChannelSearch::spread(Layered& figure, int edge, int box, int last_row, float goal) {
    assert(figure.row_of[box] != UNPLACED && 0 <= last_row && last_row < length(figure.rows));
    arrivals.resize(figure.rows.size());
    stations.resize(figure.rows.size());
    int first = figure.row_of[box];
    int step = last_row > first ? 1 : -1;
    for (int row = first; row != last_row; row += step) {
        stations[row].clear();
        add_trunks(figure, edge, box, row, stations[row]);
        if (row != first) add_openings(figure, row, goal);
        cross_gap(figure, figure.graph.component[box], row, row + step);
    }
}

void ChannelSearch::route(Layered& figure, int edge) {
    int lower = figure.graph.lower[edge];
    int upper = figure.graph.upper[edge];
    int first = figure.row_of[lower];
    int last = figure.row_of[upper];
    assert(first != UNPLACED && first < last);
    int end_place = figure.place_of(upper);
    if (last == first + 1) {
        figure.link(first, {figure.place_of(lower), end_place, edge});
        return;
    }
    float goal = figure.rows[last].items[end_place].x;
    spread(figure, edge, lower, last - 1, goal);
    stations[last - 1].clear();
    add_trunks(figure, edge, lower, last - 1, stations[last - 1]);
    add_openings(figure, last - 1, goal);

    // The last new link leads to the upper box, or to one of its trunks.
    float least = 2 * BARRED;
    int best_row = 0;
    int best_station = 0;
    int best_place = 0;
    for (int row = first; row < last; ++row) {
        ends.clear();
        add_trunks(figure, edge, upper, row + 1, ends);
        for (const Station& end : ends) {
            for (int number = 0; number < length(stations[row]); ++number) {
                const Station& station = stations[row][number];
                float travel = std::max(0.0f, std::abs(end.x - station.x) - end.reach - station.reach);
                float cost = station.cost + figure.prices.travel(travel, !station.is_box && !end.is_box);
                if (cost >= least) continue;
                const auto& links = figure.rows[row].links;
                cost +=
                    figure.prices.crossing * static_cast<float>(crossings_of(links, station.position, end.position));
                figure.work += length(links) / VISITS_PER_WORK;
                if (cost >= least) continue;
                least = cost;
                best_row = row;
                best_station = number;
                best_place = end.position / 2;
            }
        }
    }
    assert(least < BARRED);
    build(figure, edge, best_row, best_station, best_place);
}

// Makes the path that reaches a station, and goes on to the item at a place of the next row.
void ChannelSearch::build(Layered& figure, int edge, int row, int station, int place) {
    follow_up(figure, edge, row + 1, place);
    int component = figure.graph.component[figure.graph.lower[edge]];
    for (;; --row) {
        const Station& own = stations[row][station];
        int from = own.position / 2;
        if (own.previous != BEGINS) figure.insert(row, from, {SLOT, 0, component, own.x, figure.prices.slot_margin, 0});
        figure.link(row, {from, place, edge});
        if (own.previous == BEGINS) return follow_down(figure, edge, row, from);
        place = from;
        station = own.previous;
    }
}

}  // namespace diametral::flow
