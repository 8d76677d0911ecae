#include "drawing/arranging.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "common/invariants.hpp"

namespace diametral {

namespace {

// Work is counted in pairs of things compared.

// The work of a step beside its comparisons, so that the steps of a tiny figure are not free.
constexpr int OVERHEAD = 60;
// In the total, this many nodes count as one edge or label, since a node needs only the simplest comparisons.
constexpr int NODES_PER_EDGE = 4;
// Testing a place against the rules counts one unit for this many nodes, since it compares only whole numbers.
constexpr int NODES_PER_RULE_WORK = 2;
// The work, for each node of the figure, of finding those that a pushed node runs into. That loop is not vectorised.
constexpr int PUSH_WORK = 3;
// Judging a place stops early once it is too dear, so a rejected place counts only a part of the full work.
constexpr Count work_if_rejected(Count full) { return full * 2 / 3; }
// One of this many parts of the work goes to the grid's steps, where a try costs as much as judging the whole figure.
constexpr int PARTS_OF_WORK = 12;

// The spots that are tried in a row for one label, which share the cost of judging where it is.
constexpr int LABEL_TRIES = 8;
// The places that are tried in a row for one node. They are many, since those that break a rule are cheap to reject.
constexpr int PLACE_TRIES = 16;
// The grids that are tried in a row. They are few, since each needs the total penalty.
constexpr int GRID_TRIES = 4;

// The kind of a move or a proposal is chosen by a number that is drawn evenly below this.
constexpr int PERCENT = 100;
// A draw below this moves a label, which is the cheapest move to judge.
constexpr int RELABEL_BELOW = 20;
// A higher draw below this moves one node. That gets the largest share, since it is the cheapest change of shape.
constexpr int RELOCATE_BELOW = 65;
// A higher draw below this exchanges two nodes, which could seldom pass each other one at a time.
constexpr int EXCHANGE_BELOW = 77;
// A higher draw below this moves a node with its mirror image or neighbours, which keeps their shape. The rest push.
constexpr int CARRY_BELOW = 87;
// In a local run, one move in this many goes to a node drawn by its conflicts, so that the few bad places get work.
constexpr int AT_CONFLICT_ONE_IN = 2;

// A draw below this proposes the place that completes a parallelogram, which random steps would seldom hit.
constexpr int PARALLELOGRAM_BELOW = 10;
// A higher draw below this proposes to mirror another node or to line up with it, which is rewarded only if exact.
constexpr int ALIGN_BELOW = 16;
// A higher draw below this proposes a place by the cones of other nodes, where the pair may change. The rest are near.
constexpr int FAR_BELOW = 36;
// One far proposal in this many takes its two coordinates from different nodes, to reach where their cones meet.
constexpr int TWO_ANCHORS_ONE_IN = 2;
// A far proposal lies up to this many units from a cone's side, so that it may fall on either side of that.
constexpr int FAR_SCATTER = 8;
// In rows, a far proposal lies up to this many columns from another node, so that it may fall on either side of that.
constexpr int FAR_SCATTER_IN_ROWS = 16;
// The reach of a near move is one of this many powers of two, from 1 on, so that fine and coarse moves both occur.
constexpr int REACH_SCALES = 6;
// A near move takes one of this many courses: one along each side of the cones, and the others in any direction.
constexpr int COURSES = 4;
// One new place in this many also gets a new spot for a label, since the old spot may be all that speaks against it.
constexpr int NEW_SPOT_ONE_IN = 4;

// In a symmetric figure, a draw below this moves a node's whole layer in its place, which can so stay level.
constexpr int LAYER_BELOW = 10;
// A higher draw below this shifts all that is beyond an edge. These two are rare, since they cost as much as the total.
constexpr int SHIFT_BELOW = 20;
// A label moves without its partners once in this many times, since a longer text may not fit where theirs do.
constexpr int LABEL_ALONE_ONE_IN = 4;

// One move in this many of the isolated elements changes their spacing. The others shift their line.
constexpr int RESPACE_ONE_IN = 2;
// The most by which the spacing of isolated elements changes. It is small, since it adds up along their line.
constexpr int SPACING_REACH = 2;
// A node that has a mirror image takes its neighbours instead once in this many times, so that symmetry is no trap.
constexpr int UNMIRRORED_CARRY_ONE_IN = 4;
// A neighbour with d edges is carried along with the chance of this over d + 1, so leaves always follow, hubs seldom.
constexpr int CARRIED_EDGES = 2;
// The length of a push is one of this many powers of two, from 1 on. Pushes are short, since they move many nodes.
constexpr int PUSH_SCALES = 3;
// One push in this many takes all nodes on one side, which opens or closes a gap across the whole figure.
constexpr int WHOLE_PUSH_ONE_IN = 5;
// In a row, a push takes along the nodes within one of this many parts of an edge's length, lest they be crowded.
constexpr int PUSH_MARGIN_PARTS = 2;

// The least slope of the grid, as a column's width over a row's height. Below it, a cone is too thin to be seen as one.
constexpr float LEAST_SLOPE = 0.125f;
// The greatest slope of the grid. Above it, a cone is too flat to be seen as one.
constexpr float MOST_SLOPE = 4;
// Slopes are whole multiples of one over this power of two, so that cones are exact in floating point.
constexpr int SLOPE_DENOMINATOR = 256;
// The width of the range around 1 from which a grid's factor is drawn. It is narrow, since every penalty changes.
constexpr float STRETCH_RANGE = 0.1f;
// A slope this near to 1 is tried as exactly 1, since right angles are free and random factors would miss them.
constexpr float SNAP_TO_RIGHT_ANGLE = 0.15f;

enum LayerChange : std::uint8_t { RAISE, RAISE_ALL_BEYOND, WIDEN, MAKE_LEVEL, LAYER_CHANGES };

// Which of the grid's steps a try changes. RESHAPE widens the one as it narrows the other.
enum GridChange : std::uint8_t { BOTH_STEPS, WIDTH_ONLY, HEIGHT_ONLY, RESHAPE, GRID_CHANGES };

}  // namespace

Arranger::Arranger(const Matrix& matrix, Ints lower, Ints upper, std::vector<Diamond> diamonds, Ints layers, Ints kinds,
                   Ints weights, Ints owners, std::vector<std::vector<Spot>> spots,
                   const std::vector<MotionFields>& motions)
    : cost(std::move(lower), std::move(upper), std::move(diamonds), std::move(layers), std::move(kinds),
           std::move(weights), std::move(owners), std::move(spots), motions_of(motions)),
      n(cost.n), elements(std::accumulate(cost.weight.begin(), cost.weight.end(), 0)), side(n, Ints(n)), pushed(n) {
    assert(matrix.n == n && matrix.is_square());
    for (int a = 0; a < n; ++a) {
        for (int b = 0; b < n; ++b) side[a][b] = a == b ? 2 : !test(matrix[a], b) ? 0 : a < b ? 1 : -1;
    }
    for (int a = 0; a < n; ++a) {
        if (cost.edges_at[a].empty()) isolated.push_back(a);
    }
}

void Arranger::put(const Pair& at) {
    assert(length(at.first) == n && length(at.second) == n);
    for (int a = 0; a < n; ++a) cost.place(a, at.first[a], at.second[a]);
}

void Arranger::choose(const Ints& spots) {
    assert(length(spots) == cost.labels);
    for (int l = 0; l < length(spots); ++l) cost.choose(l, spots[l]);
}

void Arranger::judge_by(const Penalties& prices) {
    cost.prices = prices;
    cost.reweight();
}

void Arranger::run(int given, bool widely, float heat, Count work, Word seed) {
    assert(n > 0 && heat >= 0 && (given == LABELS_ONLY || given == IN_CONES || given == IN_ROWS));
    freedom = given;
    temperature = heat;
    random = {seed};
#ifndef NDEBUG
    Count false_at_first = false_weight();
    Ints rows_at_first = cost.row;
#endif
    Count for_steps = 0;
    std::vector<double> odds = widely ? std::vector<double>() : summed_conflicts();
    for (budget = work; budget > 0; budget -= OVERHEAD) {
        int a = widely || random.below(AT_CONFLICT_ONE_IN) ? random.below(n) : drawn_by(odds);
        int percentile = random.below(PERCENT);
        if (widely && PARTS_OF_WORK * for_steps < work - budget) {
            Count before = budget;
            rescale_grid();
            for_steps += before - budget;
        } else {
            try_move(a, percentile, widely);
        }
    }
    assert(false_weight() <= false_at_first);
    assert(freedom == IN_CONES || cost.row == rows_at_first);
}

// Twice the weight of the false comparabilities; or the greatest number, if the figure breaks one of the other rules.
Count Arranger::false_weight() const {
    Count sum = 0;
    for (int a = 0; a < n; ++a) {
        int own = faults(a);
        if (own > elements) return INT64_MAX;
        sum += Count{own} * cost.weight[a];
    }
    return are_lined_up() ? sum : INT64_MAX;
}

// `percentile` is drawn evenly below PERCENT, and chooses the kind of move.
void Arranger::try_move(int a, int percentile, bool widely) {
    if (freedom == LABELS_ONLY || percentile < RELABEL_BELOW) {
        relabel(a);
        return;
    }
    if (cost.edges_at[a].empty() && length(isolated) > 1) {
        line_up();
    } else if (percentile < RELOCATE_BELOW && !cost.motions.empty()) {
        int kind = random.below(PERCENT);
        if (kind < LAYER_BELOW) {
            move_layer(a);
        } else if (kind < SHIFT_BELOW) {
            shift_beyond(random.below(cost.m));
        } else {
            relocate_orbit(a);
        }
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

Count Arranger::work_of_total() const { return work_of_pass() * (n / NODES_PER_EDGE + cost.m + cost.labels); }

// The false comparabilities that each element of node a would have at a point. If the order forbids the point, the
// result is greater than `elements`.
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
    if (!cost.partners[l].empty() && random.below(LABEL_ALONE_ONE_IN)) {
        relabel_orbit(l);
        return;
    }
    Extent others = cost.extent(a);
    Count now = cost.around_label(l) + size_with(others, a);
    budget -= LABEL_TRIES * work_of_pass();
    for (int i = 0; i < LABEL_TRIES; ++i) {
        int old = cost.choice[l];
        cost.choose(l, random.below(count));
        if (Count then = cost.around_label(l) + size_with(others, a); then <= now + slack()) {
            now = then;
        } else {
            cost.choose(l, old);
        }
    }
}

// Gives a label another spot, and its partners those that are most like that.
void Arranger::relabel_orbit(int l) {
    Ints old = cost.choice;
    for (int i = 0; i < LABEL_TRIES; ++i) {
        Count change = -cost.size(cost.extent(-1));
        auto choose = [&](int label, int spot) {
            change -= cost.around_label(label);
            cost.choose(label, spot);
            change += cost.around_label(label);
            budget -= work_of_pass();
        };
        choose(l, random.below(length(cost.spots[l])));
        for (const Partner& partner : cost.partners[l]) choose(partner.label, cost.most_alike(l, partner));
        if (change + cost.size(cost.extent(-1)) <= slack()) return;
        cost.choose(l, old[l]);
        for (const Partner& partner : cost.partners[l]) cost.choose(partner.label, old[partner.label]);
    }
}

// A place for a: one that makes the figure more regular, one where the pair may change, or one nearby.
Arranger::Move Arranger::proposal(int a) {
    const Ints& column = cost.column;
    const Ints& row = cost.row;
    Move move{a, column[a], row[a]};
    int kind = random.below(PERCENT);
    int b = random.below(n);
    if (const Ints& around = cost.diamonds_at[a]; kind < PARALLELOGRAM_BELOW && !around.empty()) {
        const Diamond& d = cost.diamonds[around[random.below(length(around))]];
        int share = a == d[0] || a == d[3] ? 1 : d[1] == d[2] ? -2 : -1;
        move.column -= (column[d[0]] + column[d[3]] - column[d[1]] - column[d[2]]) / share;
        move.row -= (row[d[0]] + row[d[3]] - row[d[1]] - row[d[2]]) / share;
    } else if (kind < ALIGN_BELOW) {
        if (cost.kind[a] == cost.kind[b]) {
            move.column = a == b ? 0 : -column[b];
            move.row = row[b];
        } else if (cost.layer[a] == cost.layer[b]) {
            move.row = row[b];
        } else {
            move.column = column[b];
        }
    } else if (kind < FAR_BELOW) {
        int c = random.below(TWO_ANCHORS_ONE_IN) ? b : random.below(n);
        int u = row[b] + column[b] + offset(FAR_SCATTER);
        int v = row[c] - column[c] + offset(FAR_SCATTER);
        move = freedom == IN_ROWS ? Move{a, column[b] + offset(FAR_SCATTER_IN_ROWS), 0}
                                  : Move{a, (u - v) / 2, (u + v) / 2};
    } else {
        int reach = 1 << random.below(REACH_SCALES);
        int du = offset(reach);
        int dv = offset(reach);
        int axis = random.below(COURSES);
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
    for (int i = 0; i < PLACE_TRIES; ++i) {
        budget -= n / NODES_PER_RULE_WORK + OVERHEAD;
        Move move = proposal(a);
        Move old{a, cost.column[a], cost.row[a]};
        int found = faults(a, move.column, move.row);
        if (found > allowed || (move.column == old.column && move.row == old.row)) continue;
        if (!judged) {
            now = cost.around(a) + size_with(others, a);
            judged = true;
            budget -= work_at(a);
        }
        const Ints& own = cost.labels_at[a];
        int l = own.empty() || random.below(NEW_SPOT_ONE_IN) ? -1 : own[random.below(length(own))];
        int old_spot = l < 0 ? 0 : cost.choice[l];
        cost.place(a, move.column, move.row);
        if (l >= 0) cost.choose(l, random.below(length(cost.spots[l])));
        Count size = size_with(others, a);
        Count most = found < allowed ? INT64_MAX / 2 : now + slack() - size;
        Count then = cost.around(a, most);
        budget -= then <= most ? work_at(a) : work_if_rejected(work_at(a));
        if (then <= most) {
            now = then + size;
            allowed = found;
            continue;
        }
        if (l >= 0) cost.choose(l, old_spot);
        cost.place(a, old.column, old.row);
    }
}

// The images of a fare much as it does. So a place is first judged for a alone, which rejects most at little cost.
void Arranger::relocate_orbit(int a) {
    Count now = cost.around(a);
    Count size = cost.size(cost.extent(-1));
    budget -= work_at(a);
    for (int i = 0; i < PLACE_TRIES; ++i) {
        budget -= 2 * OVERHEAD;
        moves = {proposal(a)};
        add_images();
        if ((moves[0].column == cost.column[a] && moves[0].row == cost.row[a]) || !keeps_rules()) continue;
        Count allowed = slack();
        for (Move& move : moves) swap_in(move);
        Count most = now + (allowed + size - cost.size(cost.extent(-1))) / length(moves);
        bool is_promising = cost.around(a, most) <= most;
        for (Move& move : moves) swap_in(move);
        budget -= work_at(a);
        if (is_promising && attempt(allowed)) return;
    }
}

// Shifts all nodes that are nearer to the upper end of an edge than to the lower. Where the edges are in parallel
// classes, as in a permutohedron, that changes one class and keeps them all parallel.
void Arranger::shift_beyond(int e) {
    int reach = 1 << random.below(PUSH_SCALES);
    int across = offset(reach);
    int up = freedom == IN_CONES ? offset(reach) : 0;
    std::fill(pushed.begin(), pushed.end(), 0);
    Ints reached{cost.lower[e], cost.upper[e]};
    pushed[cost.lower[e]] = -1;
    pushed[cost.upper[e]] = 1;
    moves.clear();
    for (int i = 0; i < length(reached); ++i) {
        int a = reached[i];
        if (pushed[a] > 0) moves.push_back({a, cost.column[a] + across, cost.row[a] + up});
        for (int f : cost.edges_at[a]) {
            if (int b = cost.lower[f] + cost.upper[f] - a; !pushed[b]) {
                pushed[b] = pushed[a];
                reached.push_back(b);
            }
        }
    }
    budget -= work_of_pass();
    add_images_of_steps();
    if (keeps_rules()) attempt(slack());
}

// Raises the layer of a, with or without all that is beyond it; or widens it; or makes it level.
void Arranger::move_layer(int a) {
    int step = offset(1 << random.below(PUSH_SCALES));
    int kind = freedom == IN_ROWS ? WIDEN : random.below(LAYER_CHANGES);
    moves.clear();
    for (int b = 0; b < n; ++b) {
        Move move{b, cost.column[b], cost.row[b]};
        if (kind == RAISE_ALL_BEYOND ? cost.layer[b] < cost.layer[a] : cost.layer[b] != cost.layer[a]) continue;
        if (kind == WIDEN) {
            move.column += step * cost.column[b] / std::max(1, std::abs(cost.column[a]));
        } else {
            move.row = kind == MAKE_LEVEL ? cost.row[a] : move.row + step;
        }
        moves.push_back(move);
    }
    add_images();
    if (keeps_rules()) attempt(slack());
}

// Completes `moves` by their images. Of two in one orbit the first counts. A node that a motion fixes stays on its
// axis.
void Arranger::add_images() {
    if (cost.motions.empty()) return;
    wishes.swap(moves);
    moves.clear();
    auto add = [&](const Move& move) {
        if (std::ranges::find(moves, move.a, &Move::a) == moves.end()) moves.push_back(move);
    };
    for (Move wish : wishes) {
        for (const Motion& motion : cost.motions) {
            if (motion.image[wish.a] == wish.a && motion.across < 0) wish.column = 0;
            if (motion.image[wish.a] == wish.a && motion.along < 0) wish.row = 0;
        }
        add(wish);
        for (const Motion& motion : cost.motions) {
            add({motion.image[wish.a], motion.across * wish.column, motion.along * wish.row});
        }
    }
}

// The same for a push, where each node takes the sum of its own step and the images of others' steps.
void Arranger::add_images_of_steps() {
    if (cost.motions.empty()) return;
    wishes.clear();
    for (int a = 0; a < n; ++a) wishes.push_back({a, cost.column[a], cost.row[a]});
    for (const Move& move : moves) {
        int across = move.column - cost.column[move.a];
        int up = move.row - cost.row[move.a];
        wishes[move.a].column += across;
        wishes[move.a].row += up;
        for (const Motion& motion : cost.motions) {
            wishes[motion.image[move.a]].column += motion.across * across;
            wishes[motion.image[move.a]].row += motion.along * up;
        }
    }
    moves.swap(wishes);
    std::erase_if(moves,
                  [&](const Move& move) { return move.column == cost.column[move.a] && move.row == cost.row[move.a]; });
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
    int reach = 1 << random.below(REACH_SCALES);
    int rise = freedom == IN_CONES;
    int pivot = random.below(length(isolated));
    bool shifts = random.below(RESPACE_ONE_IN);
    int across = offset(shifts ? reach : SPACING_REACH);
    int up = rise * offset(shifts ? reach : SPACING_REACH);
    moves.clear();
    for (int i = 0; i < length(isolated); ++i) {
        int a = isolated[i];
        int times = shifts ? 1 : i - pivot;
        moves.push_back({a, cost.column[a] + times * across, cost.row[a] + times * up});
    }
    if (keeps_rules()) attempt(slack());
}

// Whether `moves` keep the rules. They are tried on the grid alone.
bool Arranger::keeps_rules() {
    auto trade = [&] {
        for (Move& move : moves) {
            std::swap(cost.column[move.a], move.column);
            std::swap(cost.row[move.a], move.row);
        }
    };
    // Twice the weight of the false comparabilities at the moved nodes. A pair of two moved nodes is met from both
    // sides, so it counts once each time.
    auto twice = [&] {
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

// Makes `moves`, and takes them back if they add more to the penalty than is allowed. True if they stay.
bool Arranger::attempt(Count allowed) {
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
    if (change > allowed) {
        for (Move& move : moves) swap_in(move);
    }
    return change <= allowed;
}

void Arranger::exchange(int a, int b) {
    for (int i = 0; i < n && cost.layer[a] != cost.layer[b] && freedom == IN_ROWS; ++i) b = (b + 1) % n;
    if (side[a][b] || cost.edges_at[a].empty() != cost.edges_at[b].empty()) return;
    if (freedom == IN_ROWS && cost.row[a] != cost.row[b]) return;
    moves = {{a, cost.column[b], cost.row[b]}, {b, cost.column[a], cost.row[a]}};
    add_images();
    if (keeps_rules()) attempt(slack());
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
    if (length(moves) == 1 || random.below(UNMIRRORED_CARRY_ONE_IN) == 0) {
        moves.resize(1);
        for (int e : cost.edges_at[a]) {
            if (int b = cost.lower[e] + cost.upper[e] - a; random.below(length(cost.edges_at[b]) + 1) < CARRIED_EDGES) {
                moves.push_back({b, cost.column[b] + across, cost.row[b] + up});
            }
        }
    }
    add_images();
    if (length(moves) > 1 && keeps_rules()) attempt(slack());
}

// Moves a along a side of the cones, or along its row, together with the nodes that it would run into; or with all
// nodes beyond it.
void Arranger::push(int a) {
    int lean = random.below(2) ? 1 : -1;
    int rise = freedom == IN_CONES;
    int direction = random.below(2) ? 1 : -1;
    int step = 1 << random.below(PUSH_SCALES);
    int edge = random.below(2) ? 1 : -1;
    bool whole = random.below(WHOLE_PUSH_ONE_IN) == 0;
    auto axis = [&](int b) { return rise * cost.row[b] + lean * cost.column[b]; };
    int reach = rise ? 2 * step : step + static_cast<int>(cost.prices.edge_length / PUSH_MARGIN_PARTS / cost.step_x);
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
        budget -= PUSH_WORK * n;
        for (int b = 0, c = moves[i].a; b < n; ++b) {
            int gap = (axis(b) - axis(c)) * direction;
            if (!pushed[b] && gap >= 0 && gap <= reach && (rise || cost.row[b] == cost.row[c])) take(b);
        }
    }
    if (length(moves) == n) return;
    add_images_of_steps();
    if (keeps_rules()) attempt(slack());
}

// Stretches the grid in both directions, or in one.
void Arranger::rescale_grid() {
    Count now = cost.total();
    for (int i = 0; i < GRID_TRIES; ++i) {
        float old_x = cost.step_x;
        float old_y = cost.step_y;
        float factor = 1 + STRETCH_RANGE * (random.uniform() - 0.5f);
        int kind = cost.prices.slant < 0 ? BOTH_STEPS : random.below(GRID_CHANGES);
        float slope = old_x / old_y;
        float to_y = kind == WIDTH_ONLY ? old_y : old_y * factor;
        if (kind == WIDTH_ONLY) slope *= factor;
        if (kind == HEIGHT_ONLY) slope /= factor;
        if (kind == RESHAPE) {
            slope = std::abs(slope - 1) < SNAP_TO_RIGHT_ANGLE ? 1 : slope * factor * factor;
            to_y = old_y / factor;
        }
        if (freedom != IN_ROWS) slope = std::clamp(slope, LEAST_SLOPE, MOST_SLOPE);
        cost.rescale(to_y * std::max(1.0f, std::round(slope * SLOPE_DENOMINATOR)) / SLOPE_DENOMINATOR, to_y);
        budget -= work_of_total();
        if (Count then = cost.total(); then <= now + slack()) {
            now = then;
        } else {
            cost.rescale(old_x, old_y);
        }
    }
}

}  // namespace diametral
