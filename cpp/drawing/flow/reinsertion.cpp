#include "drawing/flow/reinsertion.hpp"

#include <algorithm>
#include <cmath>

#include "common/invariants.hpp"

namespace diametral::flow {
namespace {

// The empty rows at each end of the start, into which the figure may grow.
constexpr int SPARE_ROWS = 6;
// The most rows by which a box moves at a time, since each further row must be searched for each of its edges.
constexpr int FARTHEST_ROWS = 3;
// The most boxes in one move. More are hardly ever put back as well as they stood.
constexpr int MOST_TAKEN = 8;
// A box with more edges than this is moved less often, in proportion, since moving it takes longer.
constexpr int USUAL_EDGES = 6;
// The chance that a move looks for a further box to take, so that most moves are small and a few are large.
constexpr float FURTHER_BOX_CHANCE = 0.65f;
// One further box in this many is the next in its row, so that boxes without a common edge can trade places too.
constexpr int ROW_NEIGHBOUR_ONE_IN = 4;
// Places are drawn at this many times the temperature, or most boxes would go back to where they were.
constexpr float NOISE_SCALE = 2;
// A place is skipped if it is dearer than the best by this many times the noise's scale, which noise seldom makes up.
constexpr float NOISE_REACH = 4;
// The work of summing the figure's cost, for each row. Work is counted in items and links visited.
constexpr int ROW_COST_WORK = 4;
// The work of judging one opening for a box, which looks at the items on both sides.
constexpr int OPENING_WORK = 2;
// The work of judging one shape of a box in one row, which prices both the width and the height.
constexpr int SHAPE_WORK = 5;

Graph graph_of(const Ints& lower, const Ints& upper, const Ints& looks, const Ints& components,
               const std::vector<std::vector<Shape>>& shapes) {
    assert(are_arcs(length(shapes), lower, upper) && looks.size() == lower.size() &&
           components.size() == shapes.size());
    std::vector<Ints> edges_at(shapes.size());
    for (int edge = 0; edge < length(lower); ++edge) {
        edges_at[lower[edge]].push_back(edge);
        edges_at[upper[edge]].push_back(edge);
    }
    return {lower, upper, looks, components, shapes, edges_at};
}

}  // namespace

Reinserter::Reinserter(const Ints& lower, const Ints& upper, const Ints& looks, const Ints& components,
                       const std::vector<std::vector<Shape>>& shapes, const Prices& prices, const Ints& rows,
                       const Floats& xs, const Ints& first_shapes)
    : figure(graph_of(lower, upper, looks, components, shapes), std::ranges::max(rows) + 1 + 2 * SPARE_ROWS),
      costs(figure.rows.size()), xs_summed(figure.rows.size()) {
    assert(rows.size() == shapes.size() && xs.size() == shapes.size() && first_shapes.size() == shapes.size());
    assert(std::ranges::equal(lower, upper, [&](int a, int b) { return rows[a] < rows[b]; }));
    figure.prices = prices;
    Ints boxes = identity(length(shapes));
    std::ranges::stable_sort(boxes, {}, [&](int box) { return std::pair(components[box], xs[box]); });
    for (int box : boxes) {
        int row = rows[box] + SPARE_ROWS;
        figure.insert(row, length(figure.rows[row].items), figure.item_for(box, first_shapes[box], xs[box]));
    }
    figure.settle_all();
    figure.fit_scale();
    Ints edges = identity(length(lower));
    std::ranges::stable_sort(edges, {}, [&](int edge) { return rows[upper[edge]] - rows[lower[edge]]; });
    for (int edge : edges) search.route(figure, edge);
    figure.settle_all();
    assert(figure.is_complete());
}

void Reinserter::judge_by(const Prices& prices) {
    figure.prices = prices;
    figure.settle_all();
    figure.fit_scale();
}

void Reinserter::run(float heat, Count work, Word seed) {
    temperature = heat;
    random.state = seed;
    for (Count end = figure.work + work; figure.work < end;) {
        figure.fit_scale();
        figure.settle_all();
        current = figure.cost();
        close_row();
        for (int i = 0; i < length(figure.row_of) && figure.work < end; ++i) {
            move_boxes();
            if (!figure.graph.lower.empty()) move_edge();
        }
        assert(current == figure.cost());  // Each rejected move was undone in full.
    }
    assert(figure.is_complete());
}

// Metropolis's rule, for the change that was just made.
bool Reinserter::accepts() {
    figure.settle();
    float cost = figure.cost();
    figure.work += ROW_COST_WORK * length(figure.rows);
    if (cost > current + temperature * random.exponential()) return false;
    current = cost;
    figure.keep();
    return true;
}

// Gumbel noise. If it is added to each of some costs, the least is drawn by Boltzmann's weights.
float Reinserter::noise() { return NOISE_SCALE * temperature * std::log(random.exponential()); }

void Reinserter::move_edge() {
    int edge = random.below(length(figure.graph.lower));
    if (figure.row_of[figure.graph.upper[edge]] == figure.row_of[figure.graph.lower[edge]] + 1) return;
    figure.remove_edge(edge);
    search.route(figure, edge);
    if (!accepts()) figure.undo();
}

// Tries to do without a row that has slots and no box.
void Reinserter::close_row() {
    int row = random.below(length(figure.rows));
    if (figure.rows[row].items.empty() || figure.rows[row].height > 0) return;
    Layered old = figure;
    Ints edges;
    for (const Link& link : figure.rows[row].links) edges.push_back(link.edge);
    for (int edge : edges) figure.remove_edge(edge);
    figure.erase_row(row);
    for (int edge : edges) search.route(figure, edge);
    figure.settle_all();
    if (accepts()) return;
    old.work = figure.work;
    figure = std::move(old);
}

// A random box at the other end of an edge, or at times the next box in the row.
int Reinserter::neighbour_of(int box) {
    const Ints& edges = figure.graph.edges_at[box];
    if (!edges.empty() && random.below(ROW_NEIGHBOUR_ONE_IN) > 0) {
        return figure.graph.other_end(edges[random.below(length(edges))], box);
    }
    const auto& items = figure.rows[figure.row_of[box]].items;
    int step = 2 * random.below(2) - 1;
    for (int place = figure.place_of(box) + step; place >= 0 && place < length(items); place += step) {
        if (items[place].box != SLOT) return items[place].box;
    }
    return box;
}

void Reinserter::move_boxes() {
    taken.clear();
    auto consider = [&](int box) {
        int edges = length(figure.graph.edges_at[box]);
        if (random.below(std::max(1, edges)) >= USUAL_EDGES) return;
        if (std::ranges::find(taken, box, &Taken::box) != taken.end()) return;
        int row = figure.row_of[box];
        taken.push_back({box, row, figure.rows[row].items[figure.place_of(box)].x});
    };
    consider(random.below(length(figure.row_of)));
    ++figure.work;
    if (taken.empty()) return;
    while (length(taken) < MOST_TAKEN && random.uniform() < FURTHER_BOX_CHANCE) {
        consider(neighbour_of(taken[random.below(length(taken))].box));
    }
    for (const Taken& own : taken) take_out(own.box);
    while (!taken.empty()) {
        // One that has an edge to the rest goes first, since that says where it belongs.
        int start = random.below(length(taken));
        std::rotate(taken.begin(), taken.begin() + start, taken.end());
        auto next = std::ranges::find_if(taken, [&](const Taken& own) { return placed_edges(own.box) > 0; });
        if (next == taken.end()) next = taken.begin();
        put_back(*next);
        taken.erase(next);
    }
    if (!accepts()) figure.undo();
}

void Reinserter::take_out(int box) {
    for (int edge : figure.graph.edges_at[box]) {
        if (figure.row_of[figure.graph.other_end(edge, box)] != UNPLACED) figure.remove_edge(edge);
    }
    figure.remove_box(box);
}

int Reinserter::placed_edges(int box) const {
    int count = 0;
    for (int edge : figure.graph.edges_at[box]) count += figure.row_of[figure.graph.other_end(edge, box)] != UNPLACED;
    return count;
}

// The highest row that a box may take, for a step of 1, or the lowest for -1. Rows are left for those still to come.
int Reinserter::last_free_row(int box, int step) const {
    int last = step > 0 ? length(figure.rows) - 1 : 0;
    for (int edge : figure.graph.edges_at[box]) {
        int other = step > 0 ? figure.graph.upper[edge] : figure.graph.lower[edge];
        if (other == box) continue;
        int row = (figure.row_of[other] == UNPLACED ? last_free_row(other, step) : figure.row_of[other]) - step;
        last = step > 0 ? std::min(last, row) : std::max(last, row);
    }
    return last;
}

void Reinserter::put_back(const Taken& old) {
    const Graph& graph = figure.graph;
    const Prices& prices = figure.prices;
    int box = old.box;
    int lowest = last_free_row(box, -1);
    int highest = last_free_row(box, 1);
    assert(lowest <= highest);
    int middle = std::clamp(old.row, lowest, highest);
    lowest = std::max(lowest, middle - FARTHEST_ROWS);
    highest = std::min(highest, middle + FARTHEST_ROWS);
    for (int row = lowest; row <= highest; ++row) {
        costs[row].assign(figure.rows[row].items.size() + 1, 0);
        xs_summed[row].assign(figure.rows[row].items.size() + 1, 0);
    }
    int edges = 0;
    float for_a_row = graph.component[box] > 0 ? prices.floating : 0;
    for (int edge : graph.edges_at[box]) {
        int other = graph.other_end(edge, box);
        if (figure.row_of[other] == UNPLACED) continue;
        ++edges;
        for_a_row += other == graph.lower[edge] ? prices.length : -prices.length;
        search.spread(figure, edge, other, other == graph.lower[edge] ? highest : lowest, old.x);
        for (int row = lowest; row <= highest; ++row) {
            const auto& found = search.arrivals_in(row);
            for (int place = 0; place < length(found.cost); ++place) {
                costs[row][place] += found.cost[place];
                xs_summed[row][place] += found.x[place];
            }
        }
    }

    float height = figure.height();
    float least = HUGE_VALF;
    int best_row = 0;
    int best_place = 0;
    Item best{};
    for (int row = lowest; row <= highest; ++row) {
        const Row& own = figure.rows[row];
        float for_row = HUGE_VALF;
        int shape = 0;
        for (int i = 0; i < length(graph.shapes[box]); ++i) {
            auto [wide, tall, dislike] = graph.shapes[box][i];
            float growth = std::max(0.0f, tall - own.height) + (own.items.empty() ? prices.least_gap : 0);
            float cost = dislike + figure.cost_of_height(height + growth);
            cost += figure.cost_of_width(own.width + wide + 2 * prices.box_margin) - figure.cost_of_width(own.width);
            if (length(graph.shapes[box]) > 1) cost += noise();
            if (cost < for_row) {
                for_row = cost;
                shape = i;
            }
        }
        for_row += for_a_row * static_cast<float>(row);
        Item item = figure.item_for(box, shape, 0);
        for (int place = 0; place < length(costs[row]); ++place) {
            float cost = for_row + costs[row][place];
            if (cost > least + NOISE_REACH * NOISE_SCALE * temperature) continue;
            Opening opening = opening_at(figure, row, place, item.component);
            if (opening.is_barred) continue;
            float lacking = std::max(0.0f, 2 * item.half - (opening.right - opening.left));
            cost += prices.sideways * lacking / 2 + noise();
            if (cost >= least) continue;
            float wish = edges > 0 ? xs_summed[row][place] / static_cast<float>(edges) : old.x;
            item.x = lacking > 0 ? (opening.left + opening.right) / 2
                                 : std::min(std::max(wish, opening.left + item.half), opening.right - item.half);
            least = cost;
            best = item;
            best_row = row;
            best_place = place;
        }
        figure.work += OPENING_WORK * length(costs[row]) + SHAPE_WORK * length(graph.shapes[box]);
    }
    assert(least < HUGE_VALF);
    figure.insert(best_row, best_place, best);
    route_edges(box);
}

void Reinserter::route_edges(int box) {
    Ints& edges = figure.graph.edges_at[box];
    random.shuffle(edges);
    for (int edge : edges) {
        if (figure.row_of[figure.graph.other_end(edge, box)] != UNPLACED) search.route(figure, edge);
    }
}

std::vector<Reinserter::Listing> Reinserter::rows() const {
    std::vector<Listing> listed;
    for (const Row& row : figure.rows) {
        if (row.items.empty()) continue;
        auto& [items, links, gap] = listed.emplace_back();
        for (const Item& item : row.items) items.emplace_back(item.box, item.shape, item.x);
        for (const Link& link : row.links) links.emplace_back(link.from, link.to, link.edge);
        gap = row.gap;
    }
    return listed;
}

}  // namespace diametral::flow
