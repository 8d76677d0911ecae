#include "drawing/arranging.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

namespace diametral {

namespace {

constexpr int OVERHEAD = 60;  // The work of a step, beside its comparisons.
constexpr int TRIES = 8;      // Moves of one node in a row, which share the cost of judging where it is.
// Of the cones' sides. Beyond these, a cone is too flat or too thin to be seen as one.
constexpr float LEAST_SLOPE = 0.125f;
constexpr float MOST_SLOPE = 4;
// One of so many parts of the work goes to the grid's steps. Each try there costs as much as judging the whole figure.
constexpr int PARTS_OF_WORK = 12;
// How a hundred tries are shared among the moves. Most go to a single node, whose moves are cheap to judge.
constexpr int RELABEL_BELOW = 20;
constexpr int RELOCATE_BELOW = 65;
constexpr int EXCHANGE_BELOW = 77;
constexpr int CARRY_BELOW = 87;

}  // namespace

Arranger::Arranger(const Matrix& matrix, Ints lower, Ints upper, std::vector<Diamond> diamonds, Ints layers, Ints kinds,
                   Ints weights, Ints owners, std::vector<std::vector<Spot>> spots)
    : cost(std::move(lower), std::move(upper), std::move(diamonds), std::move(layers), std::move(kinds),
           std::move(weights), std::move(owners), std::move(spots)),
      n(cost.n), elements(std::accumulate(cost.weight.begin(), cost.weight.end(), 0)), side(n, Ints(n)), pushed(n) {
    for (int a = 0; a < n; ++a) {
        for (int b = 0; b < n; ++b) side[a][b] = a == b ? 2 : !test(matrix[a], b) ? 0 : a < b ? 1 : -1;
    }
    for (int a = 0; a < n; ++a) {
        if (cost.edges_at[a].empty()) isolated.push_back(a);
    }
}

void Arranger::put(const Pair& at) {
    for (int a = 0; a < n; ++a) cost.place(a, at.first[a], at.second[a]);
}

void Arranger::choose(const Ints& spots) {
    for (int l = 0; l < length(spots); ++l) cost.choose(l, spots[l]);
}

void Arranger::judge_by(const Penalties& prices) {
    cost.prices = prices;
    cost.reweight();
}

void Arranger::run(int given, bool widely, float heat, Count work, Word seed) {
    freedom = given;
    temperature = heat;
    random = {seed};
    Count for_steps = 0;
    std::vector<double> odds = widely ? std::vector<double>() : summed_conflicts();
    for (budget = work; budget > 0; budget -= OVERHEAD) {
        int a = widely || random.below(2) ? random.below(n) : drawn_by(odds);
        int percentile = random.below(100);
        if (widely && PARTS_OF_WORK * for_steps < work - budget) {
            Count before = budget;
            rescale_grid();
            for_steps += before - budget;
        } else {
            try_move(a, percentile, widely);
        }
    }
}

// `percentile` is drawn evenly from 0 to 99.
void Arranger::try_move(int a, int percentile, bool widely) {
    if (freedom == LABELS_ONLY || percentile < RELABEL_BELOW) {
        relabel(a);
        return;
    }
    if (cost.edges_at[a].empty() && length(isolated) > 1) {
        line_up();
    } else if (percentile < RELOCATE_BELOW) {
        relocate(a);
    } else if (percentile < EXCHANGE_BELOW) {
        exchange(a, random.below(n));
    } else if (percentile < CARRY_BELOW) {
        carry(a);
    } else if (widely) {
        push(a);
    } else {
        relabel(a);
    }
}

std::vector<double> Arranger::summed_conflicts() const {
    std::vector<double> sums(n);
    double sum = 0;
    for (int a = 0; a < n; ++a) {
        sum += 1 + static_cast<double>(cost.conflicts(a));
        sums[a] = sum;
    }
    return sums;
}

int Arranger::drawn_by(const std::vector<double>& sums) {
    auto found = std::lower_bound(sums.begin(), sums.end(), random.uniform() * sums.back());
    return std::min(static_cast<int>(found - sums.begin()), n - 1);
}

Count Arranger::slack() { return static_cast<Count>(temperature * random.exponential() * LayoutCost::SCALE); }

int Arranger::offset(int reach) { return random.below(2 * reach + 1) - reach; }

Count Arranger::work_of_pass() const { return n + cost.m + cost.labels + OVERHEAD; }

Count Arranger::work_at(int a) const {
    return work_of_pass() * (1 + length(cost.edges_at[a]) + length(cost.labels_at[a]));
}

Count Arranger::work_of_total() const { return work_of_pass() * (n / 4 + cost.m + cost.labels); }

// The false comparabilities of each element of a, at a point; over `elements` if the order forbids the point.
int Arranger::faults(int a, int column, int row) const {
    const int* columns = cost.column.data();
    const int* rows = cost.row.data();
    const int* sides = side[a].data();
    const int* weights = cost.weight.data();
    int count = 0;
    int cones = freedom == IN_CONES;
    for (int b = 0; b < n; ++b) {
        int across = std::abs(columns[b] - column);
        int over = rows[b] - row >= across;
        int under = row - rows[b] >= across;
        int broken = ((sides[b] == 1) & (over ^ 1)) | ((sides[b] == -1) & (under ^ 1));
        count += (weights[b] & -(cones & (sides[b] == 0) & (over | under))) +
                 ((cones & broken) | ((b != a) & over & under)) * (elements + 1);
    }
    return count;
}

int Arranger::faults(int a) const { return faults(a, cost.column[a], cost.row[a]); }

Count Arranger::size_with(Extent others, int a) const {
    cost.extend(others, a);
    return cost.size(others);
}

void Arranger::relabel(int a) {
    if (cost.labels_at[a].empty()) return;
    int l = cost.labels_at[a][random.below(length(cost.labels_at[a]))];
    int count = length(cost.spots[l]);
    if (count == 1) return;
    Extent others = cost.extent(a);
    Count now = cost.around_label(l) + size_with(others, a);
    budget -= TRIES * work_of_pass();
    for (int i = 0; i < TRIES; ++i) {
        int old = cost.choice[l];
        cost.choose(l, random.below(count));
        if (Count then = cost.around_label(l) + size_with(others, a); then <= now + slack()) {
            now = then;
        } else {
            cost.choose(l, old);
        }
    }
}

// A place for a: one that makes the figure more regular, one where the pair may change, or one nearby.
Arranger::Move Arranger::proposal(int a) {
    const Ints& column = cost.column;
    const Ints& row = cost.row;
    Move move{a, column[a], row[a]};
    int kind = random.below(100);
    int b = random.below(n);
    if (const Ints& around = cost.diamonds_at[a]; kind < 10 && !around.empty()) {
        const Diamond& d = cost.diamonds[around[random.below(length(around))]];
        int share = a == d[0] || a == d[3] ? 1 : d[1] == d[2] ? -2 : -1;
        move.column -= (column[d[0]] + column[d[3]] - column[d[1]] - column[d[2]]) / share;
        move.row -= (row[d[0]] + row[d[3]] - row[d[1]] - row[d[2]]) / share;
    } else if (kind < 16) {
        if (cost.kind[a] == cost.kind[b]) {
            move.column = a == b ? 0 : -column[b];
            move.row = row[b];
        } else if (cost.layer[a] == cost.layer[b]) {
            move.row = row[b];
        } else {
            move.column = column[b];
        }
    } else if (kind < 36) {
        int c = random.below(2) ? b : random.below(n);
        int u = row[b] + column[b] + offset(8);
        int v = row[c] - column[c] + offset(8);
        move = freedom == IN_ROWS ? Move{a, column[b] + offset(16), 0} : Move{a, (u - v) / 2, (u + v) / 2};
    } else {
        int reach = 1 << random.below(6);
        int du = offset(reach);
        int dv = offset(reach);
        int axis = random.below(4);
        move.column += axis == 0 ? du : axis == 1 ? -dv : du - dv;
        move.row += axis == 0 ? du : axis == 1 ? dv : du + dv;
    }
    if (freedom == IN_ROWS) move.row = row[a];
    return move;
}

void Arranger::relocate(int a) {
    Extent others = cost.extent(a);
    Count now = 0;
    bool judged = false;
    int allowed = faults(a);
    for (int i = 0; i < 2 * TRIES; ++i) {
        budget -= n / 2 + OVERHEAD;
        Move move = proposal(a);
        Move old{a, cost.column[a], cost.row[a]};
        int found = faults(a, move.column, move.row);
        if (found > allowed || (move.column == old.column && move.row == old.row)) continue;
        if (!judged) {
            now = cost.around(a) + size_with(others, a);
            judged = true;
            budget -= work_at(a);
        }
        // A label that suited the old place may be what speaks against the new one.
        const Ints& own = cost.labels_at[a];
        int l = own.empty() || random.below(4) ? -1 : own[random.below(length(own))];
        int old_spot = l < 0 ? 0 : cost.choice[l];
        cost.place(a, move.column, move.row);
        if (l >= 0) cost.choose(l, random.below(length(cost.spots[l])));
        Count size = size_with(others, a);
        Count most = found < allowed ? INT64_MAX / 2 : now + slack() - size;
        Count then = cost.around(a, most);
        budget -= then <= most ? work_at(a) : work_at(a) * 2 / 3;
        if (then <= most) {
            now = then + size;
            allowed = found;
            continue;
        }
        if (l >= 0) cost.choose(l, old_spot);
        cost.place(a, old.column, old.row);
    }
}

void Arranger::swap_in(Move& move) {
    Move old{move.a, cost.column[move.a], cost.row[move.a]};
    cost.place(move.a, move.column, move.row);
    move = old;
}

bool Arranger::are_lined_up() const {
    for (int i = 2; i < length(isolated); ++i) {
        for (const Ints* axis : {&cost.column, &cost.row}) {
            if ((*axis)[isolated[i]] + (*axis)[isolated[i - 2]] != 2 * (*axis)[isolated[i - 1]]) return false;
        }
    }
    return true;
}

// Moves the line of isolated elements, or changes its step around one of them.
void Arranger::line_up() {
    int reach = 1 << random.below(6);
    int rise = freedom == IN_CONES;
    int pivot = random.below(length(isolated));
    bool shifts = random.below(2);
    int across = offset(shifts ? reach : 2);
    int up = rise * offset(shifts ? reach : 2);
    moves.clear();
    for (int i = 0; i < length(isolated); ++i) {
        int a = isolated[i];
        int times = shifts ? 1 : i - pivot;
        moves.push_back({a, cost.column[a] + times * across, cost.row[a] + times * up});
    }
    if (keeps_rules()) attempt();
}

// Whether `moves` keep the rules. They are tried on the grid alone.
bool Arranger::keeps_rules() {
    auto trade = [&] {
        for (Move& move : moves) {
            std::swap(cost.column[move.a], move.column);
            std::swap(cost.row[move.a], move.row);
        }
    };
    auto twice = [&] {  // Pairs of two moved nodes are met from both sides, so the others count double.
        int sum = 0;
        for (const Move& move : moves) {
            int own = faults(move.a);
            if (own > elements) return INT32_MAX;
            sum += 2 * own * cost.weight[move.a];
            for (const Move& other : moves) {
                if (freedom == IN_CONES && !side[move.a][other.a] &&
                    std::abs(cost.row[move.a] - cost.row[other.a]) >=
                        std::abs(cost.column[move.a] - cost.column[other.a])) {
                    sum -= cost.weight[move.a] * cost.weight[other.a];
                }
            }
        }
        return sum;
    };
    trade();
    int after = are_lined_up() ? twice() : INT32_MAX;
    trade();
    budget -= n * length(moves);
    return after < INT32_MAX && after <= twice();
}

// Makes `moves`, and takes them back if they add too much to the penalty.
void Arranger::attempt() {
    Count work = 0;
    for (const Move& move : moves) work += work_at(move.a);
    bool many = work > work_of_total();
    Count change = many ? -cost.total() : -cost.size(cost.extent(-1));
    for (Move& move : moves) {
        if (!many) change -= cost.around(move.a);
        swap_in(move);
        if (!many) change += cost.around(move.a);
    }
    change += many ? cost.total() : cost.size(cost.extent(-1));
    budget -= 2 * std::min(work, work_of_total());
    if (change > slack()) {
        for (Move& move : moves) swap_in(move);
    }
}

void Arranger::exchange(int a, int b) {
    for (int i = 0; i < n && cost.layer[a] != cost.layer[b] && freedom == IN_ROWS; ++i) b = (b + 1) % n;
    if (side[a][b] || cost.edges_at[a].empty() != cost.edges_at[b].empty()) return;
    if (freedom == IN_ROWS && cost.row[a] != cost.row[b]) return;
    moves = {{a, cost.column[b], cost.row[b]}, {b, cost.column[a], cost.row[a]}};
    if (keeps_rules()) attempt();
}

// Moves a together with its mirror image, or with some of its neighbours.
void Arranger::carry(int a) {
    Move move = proposal(a);
    int across = move.column - cost.column[a];
    int up = move.row - cost.row[a];
    moves = {move};
    for (int b = 0; b < n && cost.prices.mirror > 0; ++b) {
        if (b != a && cost.row[b] == cost.row[a] && cost.column[b] == -cost.column[a]) {
            moves.push_back({b, -move.column, move.row});
        }
    }
    if (length(moves) == 1 || random.below(4) == 0) {
        moves.resize(1);
        for (int e : cost.edges_at[a]) {
            if (int b = cost.lower[e] + cost.upper[e] - a; random.below(length(cost.edges_at[b]) + 1) < 2) {
                moves.push_back({b, cost.column[b] + across, cost.row[b] + up});
            }
        }
    }
    if (length(moves) > 1 && keeps_rules()) attempt();
}

// Moves a along a side of the cones, or along its row, together with the nodes that it would run into; or with all
// nodes beyond it.
void Arranger::push(int a) {
    int lean = random.below(2) ? 1 : -1;
    int rise = freedom == IN_CONES;
    int direction = random.below(2) ? 1 : -1;
    int step = 1 << random.below(3);
    int edge = random.below(2) ? 1 : -1;
    bool whole = random.below(5) == 0;
    auto axis = [&](int b) { return rise * cost.row[b] + lean * cost.column[b]; };
    int reach = rise ? 2 * step : step + static_cast<int>(cost.prices.edge_length / 2 / cost.step_x);
    std::fill(pushed.begin(), pushed.end(), 0);
    moves.clear();
    auto take = [&](int b) {
        pushed[b] = 1;
        moves.push_back({b, cost.column[b] + lean * direction * step, cost.row[b] + rise * direction * step});
    };
    for (int b = 0; b < n; ++b) {
        if (whole ? (axis(b) - axis(a)) * edge >= 0 : b == a) take(b);
    }
    for (int i = 0; i < length(moves) && !whole; ++i) {
        budget -= 3 * n;
        for (int b = 0, c = moves[i].a; b < n; ++b) {
            int gap = (axis(b) - axis(c)) * direction;
            if (!pushed[b] && gap >= 0 && gap <= reach && (rise || cost.row[b] == cost.row[c])) take(b);
        }
    }
    if (length(moves) < n && keeps_rules()) attempt();
}

// Stretches the grid in both directions, or in one. Slopes are whole numbers of 1/256, so that cones are exact.
void Arranger::rescale_grid() {
    Count now = cost.total();
    for (int i = 0; i < TRIES / 2; ++i) {
        float old_x = cost.step_x;
        float old_y = cost.step_y;
        float factor = 1 + 0.1f * (random.uniform() - 0.5f);
        int kind = cost.prices.slant < 0 ? 0 : random.below(4);
        float slope = old_x / old_y;
        float to_y = kind == 1 ? old_y : old_y * factor;
        if (kind == 1) slope *= factor;
        if (kind == 2) slope /= factor;
        if (kind == 3) {
            slope = std::abs(slope - 1) < 0.15f ? 1 : slope * factor * factor;
            to_y = old_y / factor;
        }
        if (freedom != IN_ROWS) slope = std::clamp(slope, LEAST_SLOPE, MOST_SLOPE);
        cost.rescale(to_y * std::max(1.0f, std::round(slope * 256)) / 256, to_y);
        budget -= work_of_total();
        if (Count then = cost.total(); then <= now + slack()) {
            now = then;
        } else {
            cost.rescale(old_x, old_y);
        }
    }
}

}  // namespace diametral
