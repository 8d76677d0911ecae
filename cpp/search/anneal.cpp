#include "search/anneal.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>
#include <utility>

#include "common/invariants.hpp"
#include "common/prices.hpp"
#include "common/sorting.hpp"
#include "order/distance.hpp"

namespace diametral {

namespace {

// The share of an element's turns that are flips. The others are insertions, which are cheaper.
constexpr float FLIP_SHARE = 0.3f;
// The share of flips that go to the far end of their window, as a side branch must. The others go anywhere in it.
constexpr float FAR_SHARE = 0.35f;
// The places to each side that an insertion always looks at. It looks k times as far once in k tries, so a sweep of a
// large order takes O(n log n) time, and yet any place can be reached.
constexpr float INSERTION_REACH = 48;
// A hot insertion accepts places further off, so its reach grows by this many times the distance over which a gain
// can differ by the slack.
constexpr float SLACK_REACH = 8;
// The most places that the slack adds to an insertion's reach, or a hot sweep of a huge order would be quadratic.
constexpr float MOST_SLACK_REACH = 4000;
// The places to each side that a flip always looks at. They are many, since a flip gains most over long ways.
constexpr float FLIP_REACH = 400;
// The elements that a push may always carry. It may carry k² times as many once in k tries, so most pushes are cheap.
constexpr float PUSH_LOAD = 64;
// One push in this many begins with a cluster, which moves of single elements would tear. The others begin with one.
constexpr int CLUSTER_PUSH_ONE_IN = 2;
// A push gives up once it has lost this much for each unit of its load, times a random power of two. So it can pass
// obstacles of any size, and seldom goes far in vain.
constexpr int LEAST_PATIENCE = 8;
// One jump in this many only mirrors a stretch where it stands. The others move it past a second stretch.
constexpr int MIRROR_IN_PLACE_ONE_IN = 3;
// One in this many jumps that move a stretch keeps its orientation, since either way round may fit its new place.
constexpr int UNMIRRORED_ONE_IN = 2;
// A jump repairs its extensions by one of this many evenly spaced blends of raising and lowering elements, so that
// neither direction is favoured.
constexpr int REPAIR_BLENDS = 3;
// The temperature of the descent after a jump, at which hardly any move that loses a pair is taken.
constexpr double DESCENT_TEMPERATURE = 0.3;
// The descent after a jump is given up unless this many more sweeps like the last would get the jump accepted.
constexpr int EXTRAPOLATED_SWEEPS = 2;
// The most sweeps in the descent after a jump. A large pair would go on gaining a little, past any limit on work.
constexpr int MOST_DESCENT_SWEEPS = 8;

}  // namespace

Annealer::Annealer(IntSpan lower, IntSpan upper, Ints weights, const Pair& start, Word seed)
    : best_pair(start), n(length(weights)), above(n, lower, upper), below(n, upper, lower),
      weight_of(std::move(weights)), line(start.first), other(start.second), key(n), weight(n), place(n), spare(n),
      mark(n), tally(n), chooser(n), random{seed} {
    assert(n > 0 && all_positive(weight_of) && are_rising_arcs(n, lower, upper));
    assert(extends(n, above, line) && extends(n, above, other));
    current = best = distance(line, other, weight_of);
}

void Annealer::run(double hot, double cold, int sweeps, int push_work, Count target, const Stop& stop) {
    assert(hot > 0 && cold > 0 && push_work >= 0);
    for (int half = 0; half < 2 * sweeps && best < target; ++half) {
        double temperature = hot * std::pow(cold / hot, half / (2.0 * sweeps - 1));
        bool finished = sweep(static_cast<float>(temperature), push_work, stop);
        std::swap(line, other);
        if (current > best) {
            best = current;
            best_pair = {line, other};
        }
        if (!finished) break;
    }
    assert(current == distance(line, other, weight_of));
    assert(extends(n, above, line) && extends(n, above, other));
}

void Annealer::jump(double hot, double cold, int jumps, int push_work, Count target, const Stop& stop) {
    assert(hot > 0 && cold > 0 && push_work >= 0);
    for (int done = 0; done < jumps && best < target && !stop.reached(); ++done) {
        Pair before{line, other};
        Count value = current;
        double slack = hot * std::pow(cold / hot, static_cast<double>(done) / jumps) * random.exponential();
        rearrange();
        work += price::REARRANGING * Count{n};
        Count last = -1;
        for (int sweeps = 0; sweeps < MOST_DESCENT_SWEEPS && current > last && best < target; ++sweeps) {
            last = current;
            run(DESCENT_TEMPERATURE, DESCENT_TEMPERATURE, 1, push_work, target, stop);
            if (static_cast<double>(value - current - EXTRAPOLATED_SWEEPS * (current - last)) > slack) break;
        }
        if (static_cast<double>(value - current) > slack) {
            std::tie(line, other) = before;
            current = value;
        }
    }
    assert(current == distance(line, other, weight_of));
    assert(best >= current && best == distance(best_pair.first, best_pair.second, weight_of));
}

// In the drawing, mirrors a stretch from left to right, or lets two stretches change places.
void Annealer::rearrange() {
    Ints rank1 = inverse(line);
    Ints rank2 = inverse(other);
    Ints side_of(n);
    std::vector<float> first(n);
    std::vector<float> second(n);
    for (int x = 0; x < n; ++x) side_of[x] = rank1[x] - rank2[x];
    Ints across = sorted_by(side_of);
    auto span = [&] { return static_cast<int>(std::pow(static_cast<float>(n), std::sqrt(random.uniform()))); };
    int moved = span();
    int passed = random.below(MIRROR_IN_PLACE_ONE_IN) ? std::min(span(), n - moved) : 0;
    int start = std::clamp(random.below(n) - (moved + passed) / 2, 0, n - moved - passed);
    assert(moved > 0 && start + moved + passed <= n);
    Ints target = across;
    auto from = target.begin() + start;
    if (!passed || random.below(UNMIRRORED_ONE_IN)) std::reverse(from, from + moved);
    std::rotate(from, from + moved, from + moved + passed);
    for (int i = 0; i < n; ++i) {
        int x = target[i];
        int height = rank1[x] + rank2[x];
        int side = side_of[across[i]];
        first[x] = static_cast<float>(height + side);
        second[x] = static_cast<float>(height - side);
    }
    float share = static_cast<float>(random.below(REPAIR_BLENDS)) / (REPAIR_BLENDS - 1);
    line = nearest_extension(first, share);
    other = nearest_extension(second, share);
    current = distance(line, other, weight_of);
}

// Sorts by wished places, after raising elements to those below them (share 1), lowering them (0), or both.
Ints Annealer::nearest_extension(const std::vector<float>& wish, float share) const {
    std::vector<float> raised = wish;
    std::vector<float> lowered = wish;
    for (int x = 0; x < n; ++x) {
        for (int y : below[x]) raised[x] = std::max(raised[x], raised[y]);
    }
    for (int x = n - 1; x >= 0; --x) {
        for (int y : above[x]) lowered[x] = std::min(lowered[x], lowered[y]);
    }
    for (int x = 0; x < n; ++x) raised[x] = share * raised[x] + (1 - share) * lowered[x];
    return sorted_by(raised);
}

bool Annealer::sweep(float temperature, int push_work, const Stop& stop) {
    for (int i = 0; i < n; ++i) place[other[i]] = i;
    for (int i = 0; i < n; ++i) {
        key[i] = place[line[i]];
        weight[i] = weight_of[line[i]];
    }
    for (int i = 0; i < n; ++i) place[line[i]] = i;
    bool upward = random.below(2);
    Count credit = 0;
    for (int i = 0; i < n; ++i) {
        if (i % MOVES_PER_STOP_CHECK == 0 && stop.reached()) return false;
        int x = upward ? i : n - 1 - i;
        if (random.uniform() < FLIP_SHARE) {
            flip(x, temperature * random.exponential());
        } else {
            insert(x, temperature * random.exponential());
        }
        for (credit += push_work; credit > 0;) {
            float slack = temperature * random.exponential();
            int steps = random.below(2) ? push<1>(slack) : push<-1>(slack);
            credit -= steps;
            work += price::PUSH_STEP * steps;
        }
    }
    assert(columns_agree());
    return true;
}

// Whether `place`, `key` and `weight` have followed all moves of a sweep.
bool Annealer::columns_agree() const {
    for (int i = 0; i < n; ++i) {
        if (other[key[i]] != line[i] || weight[i] != weight_of[line[i]]) return false;
    }
    return are_inverse(line, place);
}

int Annealer::at_most_n(float places) const { return static_cast<int>(std::min(places, static_cast<float>(n))); }

Window Annealer::window_of(int x) {
    work += below[x].size() + above[x].size();
    return Window::between(below[x], above[x], n, [&](int y) { return place[y]; });
}

// Draws a new place for the element at place p, as if it stood just after the place `gap` in the other extension.
PlaceChooser::Choice Annealer::choose_place(Window window, int p, int gap, int allowance) {
    int own = std::exchange(weight[p], 0);
    auto step = [gap, keys = key.data(), weights = weight.data()](int i) {
        int passed = weights[i];
        return keys[i] > gap ? passed : -passed;
    };
    auto choice = chooser.choose(window.from, window.to, p, allowance, step, random);
    weight[p] = own;
    return choice;
}

void Annealer::move(int p, int after) {
    int target = after + (after < p);
    assert(in_range(p, n) && in_range(target, n));
    work += price::insertion(std::abs(target - p));
    for (Ints* column : {&line, &key, &weight}) move_entry(column->data(), p, target);
    for (int i = std::min(p, target); i <= std::max(p, target); ++i) place[line[i]] = i;
}

// Moves x to a place whose gain is within `slack` of the best.
void Annealer::insert(int x, float slack) {
    int p = place[x];
    int allowance = allowance_for(slack, weight[p]);
    float further = SLACK_REACH * static_cast<float>(allowance) / mean_weight;
    float reach = INSERTION_REACH + std::min(further, MOST_SLACK_REACH);
    Window window = window_of(x).around(p, at_most_n(reach / random.uniform()));
    work += price::choice(window.size());
    if (window.size() == 1) return;
    auto [after, gain] = choose_place(window, p, key[p], allowance);
    current += Count{gain} * weight[p];
    move(p, after);
}

// Moves x to a random place in the other extension, and to its best in this one, if that loses at most `slack`.
void Annealer::flip(int x, float slack) {
    int p = place[x];
    int k = key[p];
    int reach = at_most_n(FLIP_REACH / random.uniform());
    Window window = window_of(x).around(p, reach);
    Window across = Window::between(below[x], above[x], n, [&](int y) { return key[place[y]]; }).around(k, reach);
    int far_end = k - across.from > across.to - 1 - k ? across.from : across.to - 1;
    int goal = random.uniform() < FAR_SHARE ? far_end : across.from + random.below(across.size());
    assert(across.from <= goal && goal < across.to && other[k] == x);
    work += price::FLIP;
    if (window.size() == 1 || goal == k) return;
    work += price::choice(window.size()) + std::abs(goal - k);
    int rise = 0;  // What x gains by passing these elements on its way up.
    for (int j = std::min(goal, k + 1); j < std::max(goal + 1, k); ++j) {
        int passed = weight_of[other[j]];
        rise += place[other[j]] > p ? passed : -passed;
    }
    auto [after, more] = choose_place(window, p, goal - (goal < k), 0);
    Count gain = Count{(goal > k ? rise : -rise) + more} * weight[p];
    if (static_cast<float>(-gain) > slack) return;
    current += gain;
    work += std::abs(goal - k);
    move_entry(other.data(), k, goal);
    for (int j = std::min(k, goal); j <= std::max(k, goal); ++j) key[place[other[j]]] = j;
    move(p, after);
}

// Sends a run of elements up (1) or down (-1), to the best place past some obstacle, if that loses at most
// `slack`. Returns the steps taken.
template <int Step>
int Annealer::push(float slack) {
    const Lists& blockers = Step > 0 ? above : below;
    int start = random.below(n);
    int end = Step > 0 ? n : -1;
    int load = 0;
    int steps = price::PUSH_START;
    int best_end = -1;
    int i = start;
    ++stamp;
    carried.clear();
    auto carry = [&] {
        carried.push_back(i);
        tally.add(key[i], weight[i]);
        load += weight[i];
        for (int y : blockers[line[i]]) mark[y] = stamp;
        steps += price::carrying(n) + blockers[line[i]].size();
    };
    // Elements that are neighbours in both extensions form a cluster, which should stay together.
    int spread = random.below(CLUSTER_PUSH_ONE_IN) ? 0 : 1 << random.below(std::bit_width(static_cast<unsigned>(n)));
    do {
        carry();
        i += Step;
    } while (i != end && std::abs(key[i] - key[start]) <= spread);
    Count gain = 0;
    Count best_gain = -static_cast<Count>(slack) - 1;
    Count patience = LEAST_PATIENCE << random.below(std::bit_width(static_cast<unsigned>(n)));
    float draw = random.uniform();
    int most = at_most_n(PUSH_LOAD / (draw * draw)) + length(carried);
    for (; i != end && length(carried) <= most && gain > best_gain - patience * load; i += Step) {
        if (mark[line[i]] == stamp) {
            carry();
            continue;
        }
        gain += Count{Step} * weight[i] * (load - 2 * tally.above(key[i]));
        if (gain >= best_gain + (best_end < 0) && length(carried) > 1) {
            best_gain = gain;
            best_end = i;
        }
    }
    tally.clear();
    if (best_end >= 0) {
        current += best_gain;
        shift<Step>(start, best_end);
    }
    return steps + (i - start) * Step;
}

// Between two places, moves the carried elements behind the others.
template <int Step>
void Annealer::shift(int start, int last) {
    std::erase_if(carried, [&](int i) { return (i - last) * Step > 0; });
    for (Ints* column : {&line, &key, &weight}) move_behind<Step>(column->data(), start, last, carried, spare);
    for (int i = start; i != last + Step; i += Step) place[line[i]] = i;
}

}  // namespace diametral
