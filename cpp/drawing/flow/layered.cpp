#include "drawing/flow/layered.hpp"

#include <algorithm>
#include <cmath>

#include "common/invariants.hpp"

namespace diametral::flow {
namespace {

// The share of a box's side over which its edges spread, which keeps them away from its corners.
constexpr float REACH = 0.5f;
// A link that runs fewer points sideways than this pulls as if it ran so far, or its weight would have no bound.
constexpr float NEARLY_UPRIGHT = 8;
// The weight of an item's own place. It is tiny, since it only has to hold an item that has no edges.
constexpr float INERTIA = 1e-6f;
// The upper end of the search for a figure's scale, which is far beyond any figure that could be read.
constexpr float LARGEST_SCALE = 1e5;
// The bisections in the search for a figure's scale, which find it to within a fiftieth of a percent.
constexpr int HALVINGS = 16;
// The work of measuring one link, which visits it and the items at both its ends.
constexpr int LINK_WORK = 3;
// Counting crossings takes one unit of work for this many ordered pairs of links, since that loop is vectorised.
constexpr int LINK_PAIRS_PER_WORK = 32;
// The fixed work of measuring a gap, so that an empty one is not free.
constexpr int GAP_WORK = 10;

// How far a link runs sideways, from the nearest points at which it may end.
float travel_of(const Item& from, const Item& to) {
    float apart = to.x - from.x;
    return std::copysign(std::max(0.0f, std::abs(apart) - from.reach - to.reach), apart);
}

bool are_slots(const Item& one, const Item& other) { return one.box == SLOT && other.box == SLOT; }

}  // namespace

Layered::Layered(Graph given, int row_count)
    : graph(std::move(given)), rows(row_count), row_of(graph.shapes.size(), UNPLACED), before(row_count),
      changes(row_count, NONE) {}

int Layered::place_of(int box) const {
    assert(row_of[box] != UNPLACED);
    const auto& items = rows[row_of[box]].items;
    return static_cast<int>(std::ranges::find(items, box, &Item::box) - items.begin());
}

Item Layered::item_for(int box, int shape, float x) const {
    float half = std::get<0>(graph.shapes[box][shape]) / 2;
    return {box, shape, graph.component[box], x, half + prices.box_margin, REACH * half};
}

void Layered::touch(int row, Change change) {
    if (row < 0) return;
    if (changes[row] == NONE) {
        before[row] = rows[row];
        changed.push_back(row);
    }
    changes[row] = std::max(changes[row], change);
}

void Layered::insert(int row, int place, const Item& item) {
    assert(in_range(place, length(rows[row].items) + 1) && (item.box == SLOT || row_of[item.box] == UNPLACED));
    touch(row, ITEMS);
    touch(row - 1, LINKS);
    rows[row].items.insert(rows[row].items.begin() + place, item);
    for (Link& own : rows[row].links) own.from += own.from >= place;
    if (row > 0) {
        for (Link& own : rows[row - 1].links) own.to += own.to >= place;
    }
    if (item.box == SLOT) {
        rows[row].width += 2 * item.half;
    } else {
        row_of[item.box] = row;
        measure_items(rows[row]);
    }
}

void Layered::erase(int row, int place) {
    assert(in_range(place, length(rows[row].items)) && std::ranges::count(rows[row].links, place, &Link::from) == 0);
    touch(row, ITEMS);
    touch(row - 1, LINKS);
    rows[row].width -= 2 * rows[row].items[place].half;
    rows[row].items.erase(rows[row].items.begin() + place);
    for (Link& own : rows[row].links) own.from -= own.from > place;
    if (row > 0) {
        for (Link& own : rows[row - 1].links) own.to -= own.to > place;
    }
}

void Layered::link(int row, const Link& added) {
    assert(row_of[graph.lower[added.edge]] <= row && row < row_of[graph.upper[added.edge]]);
    assert(in_range(added.to, length(rows[row + 1].items)));
    touch(row, LINKS);
    auto& links = rows[row].links;
    auto places = [](const Link& own) { return std::pair(own.from, own.to); };
    links.insert(std::ranges::lower_bound(links, places(added), {}, places), added);
}

void Layered::remove_edge(int edge) {
    int first = row_of[graph.lower[edge]];
    for (int row = first; row < row_of[graph.upper[edge]]; ++row) {
        touch(row, LINKS);
        auto& links = rows[row].links;
        auto found = std::ranges::find(links, edge, &Link::edge);
        assert(found != links.end());
        int place = found->from;
        links.erase(found);
        if (row > first && std::ranges::find(links, place, &Link::from) == links.end()) erase(row, place);
    }
}

void Layered::remove_box(int box) {
    int row = row_of[box];
    erase(row, place_of(box));
    measure_items(rows[row]);
    row_of[box] = UNPLACED;
}

void Layered::erase_row(int row) {
    assert(rows[row].items.empty());
    keep();
    std::rotate(rows.begin() + row, rows.begin() + row + 1, rows.end());
    for (int& own : row_of) own -= own > row;
}

// The places at which the links cost least, if each cost is replaced by a parabola that touches it. That is an isotonic
// regression, which pools adjacent violators.
void Layered::relax(int row) {
    auto& items = rows[row].items;
    int count = length(items);
    weights.assign(count, INERTIA);
    pulls.assign(count, 0);
    for (int gap = std::max(0, row - 1); gap <= row; ++gap) {
        const auto& links = rows[gap].links;
        for (int i = 0; i < length(links); ++i) {
            if (i > 0 && links[i].runs_with(links[i - 1])) continue;
            const Item& from = rows[gap].items[links[i].from];
            const Item& to = rows[gap + 1].items[links[i].to];
            float travel = travel_of(from, to);
            float weight = prices.slope(are_slots(from, to)) / std::max(std::abs(travel), NEARLY_UPRIGHT);
            weight += 2 * prices.swing;
            int place = gap == row ? links[i].from : links[i].to;
            weights[place] += weight;
            pulls[place] += weight * (gap == row ? travel : -travel);
        }
    }
    offsets.resize(count);
    pools.clear();
    float filled = 0;
    for (int i = 0; i < count; ++i) {
        if (i > 0 && items[i].component != items[i - 1].component) filled += prices.between_components;
        offsets[i] = filled + items[i].half;
        filled += 2 * items[i].half;
        Pool pool{weights[i], weights[i] * (items[i].x - offsets[i]) + pulls[i], i + 1};
        while (!pools.empty() && pools.back().sum * pool.weight > pool.sum * pools.back().weight) {
            pool.weight += pools.back().weight;
            pool.sum += pools.back().sum;
            pools.pop_back();
        }
        pools.push_back(pool);
    }
    float side = std::max(wall(), filled / 2);
    int place = 0;
    for (const Pool& pool : pools) {
        float start = std::max(-side, std::min(pool.sum / pool.weight, side - filled));
        for (; place < pool.end; ++place) items[place].x = start + offsets[place];
    }
}

void Layered::measure_items(Row& row) const {
    row.width = row.height = row.dislike = 0;
    row.floating = 0;
    for (int i = 0; i < length(row.items); ++i) {
        const Item& item = row.items[i];
        row.width += 2 * item.half;
        if (i > 0 && item.component != row.items[i - 1].component) row.width += prices.between_components;
        if (item.box == SLOT) continue;
        auto [width, height, dislike] = graph.shapes[item.box][item.shape];
        row.height = std::max(row.height, height);
        row.dislike += dislike;
        row.floating += item.component > 0;
    }
}

void Layered::measure_links(int row) {
    const auto& links = rows[row].links;
    float cost = prices.length * static_cast<float>(links.size());
    float travelled = 0;
    int crossings = 0;
    arrivals.clear();
    for (int i = 0; i < length(links); ++i) {
        if (i > 0 && links[i].runs_with(links[i - 1])) continue;
        const Item& from = rows[row].items[links[i].from];
        const Item& to = rows[row + 1].items[links[i].to];
        float travel = std::abs(travel_of(from, to));
        cost += prices.line + prices.travel(travel, are_slots(from, to));
        travelled += travel;
        int place = links[i].to;
        for (int earlier : arrivals) crossings += earlier > place;
        arrivals.push_back(place);
    }
    rows[row].cost_of_links = cost + prices.crossing * static_cast<float>(crossings);
    rows[row].gap = prices.least_gap + prices.gap_for_travel * travelled / (2 * wall());
    work += LINK_WORK * length(links) + length(arrivals) * length(arrivals) / LINK_PAIRS_PER_WORK + GAP_WORK;
}

void Layered::settle() {
    for (int row : changed) {
        if (changes[row] != ITEMS) continue;
        relax(row);
        measure_items(rows[row]);
    }
    for (int row : changed) measure_links(row);
}

void Layered::settle_all() {
    for (int row = 0; row < length(rows); ++row) touch(row, ITEMS);
    settle();
    keep();
}

void Layered::keep() {
    for (int row : changed) changes[row] = NONE;
    changed.clear();
}

void Layered::undo() {
    for (int row : changed) {
        std::swap(rows[row], before[row]);
        for (const Item& item : rows[row].items) {
            if (item.box != SLOT) row_of[item.box] = row;
        }
    }
    keep();
}

bool Layered::is_complete() const {
    int boxes = 0;
    Ints reached(graph.lower.size(), -1);  // For each edge that has begun, the place at which its last link ends.
    for (int row = 0; row < length(rows); ++row) {
        const auto& items = rows[row].items;
        const auto& links = rows[row].links;
        auto places = [](const Link& own) { return std::pair(own.from, own.to); };
        if (!std::ranges::is_sorted(items, {}, &Item::component) || !std::ranges::is_sorted(links, {}, places)) {
            return false;
        }
        for (const Item& item : items) boxes += item.box != SLOT && row_of[item.box] == row;
        for (const Link& own : links) {
            int lower = graph.lower[own.edge];
            if (own.from != (row == row_of[lower] ? place_of(lower) : reached[own.edge])) return false;
            int upper = graph.upper[own.edge];
            if (rows[row + 1].items[own.to].box != (row + 1 == row_of[upper] ? upper : SLOT)) return false;
            reached[own.edge] = own.to;
        }
    }
    return boxes == length(row_of) &&
           std::ranges::equal(reached, graph.upper, {}, {}, [&](int box) { return place_of(box); });
}

float Layered::height() const {
    float sum = -prices.least_gap;
    for (const Row& row : rows) sum += row.items.empty() ? 0 : row.height + row.gap;
    return sum;
}

// The cost of a side that is this share of the room for it. At first the cost grows slowly, so that boxes can pass
// through a full row. It never grows faster than that of shrinking the whole figure.
float Layered::cost_of_excess(float share) const {
    float excess = std::max(0.0f, share - 1);
    float soft = std::min(excess, 1 / prices.stiffness);
    return prices.pressure * (prices.stiffness * soft * soft / 2 + excess - soft);
}

float Layered::cost_of_width(float width) const { return cost_of_excess(width / (scale * prices.page_width)); }

float Layered::cost_of_height(float height) const {
    return prices.tallness * height + cost_of_excess(height / (scale * prices.page_height));
}

float Layered::cost() const {
    float sum = cost_of_height(height());
    int rows_below = 0;
    for (const Row& row : rows) {
        sum += row.cost_of_links + row.dislike + cost_of_width(row.width);
        sum += prices.floating * static_cast<float>(row.floating * rows_below);
        rows_below += !row.items.empty();
    }
    return sum;
}

// The scale at which smaller type and the excess of all sides cost least together.
void Layered::fit_scale() {
    float tall = height();
    float low = 1;
    float high = LARGEST_SCALE;
    for (int i = 0; i < HALVINGS; ++i) {
        scale = std::sqrt(low * high);
        float excess = std::max(0.0f, tall / (scale * prices.page_height) - 1);
        for (const Row& row : rows) excess += std::max(0.0f, row.width / (scale * prices.page_width) - 1);
        (prices.stiffness * excess > 1 ? low : high) = scale;
    }
    scale = low;
}

}  // namespace diametral::flow
