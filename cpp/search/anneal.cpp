// Simulated annealing on a pair of linear extensions of a weighted order.
//
// One extension changes while the other is fixed. Passing another element gains the product of the two weights if
// it reverses the pair, and loses it otherwise. There are three moves:
//   insertion: one element goes to another place between its last lower cover and its first upper cover;
//   push: a short run of elements travels further, and takes along what it may not pass;
//   jump: a stretch of the drawing moves in both extensions at once, which sparse orders need.
#include "search/places.hpp"

namespace {

// The weights of a growing set, summed by key. Queries are far more frequent than insertions, and take O(1).
class Tally {
    Ints coarse, fine, dirty;

public:
    explicit Tally(int n) : coarse(n / 64 + 1), fine((n / 64 + 1) * 64) {}
    int above(int key) const { return coarse[key >> 6] + fine[key]; }
    void add(int key, int weight) {
        int *blocks = coarse.data(), *block = &fine[key & ~63];
        for (int b = 0; b < key >> 6; ++b) blocks[b] += weight;
        for (int i = 0; i < 64; ++i) block[i] += i < (key & 63) ? weight : 0;
        dirty.push_back(key & ~63);
    }
    void clear() {
        std::fill(coarse.begin(), coarse.end(), 0);
        for (int start : dirty) std::fill_n(&fine[start], 64, 0);
        dirty.clear();
    }
};

class Annealer {
public:
    Count current, best;
    Count work = 0;  // Counted steps of about a nanosecond.
    Pair best_pair;

    Annealer(IntArray lower, IntArray upper, Ints weights, const Pair& start, Word seed)
        : best_pair(start), n(length(weights)), above(n, lower, upper), below(n, upper, lower),
          weight_of(std::move(weights)), line(start.first), other(start.second), key(n), weight(n), place(n),
          spare(n), mark(n), tally(n), chooser(n), random{seed} {
        current = best = distance(line, other, weight_of);
    }

    Pair pair() const { return {line, other}; }

    // Cools geometrically. A sweep makes one insertion for each element in each extension, and pushes until they
    // have looked at `push_work` places for each element.
    void run(double hot, double cold, int sweeps, int push_work, Count target, const Stop& stop) {
        for (int half = 0; half < 2 * sweeps && best < target; ++half) {
            double temperature = hot * std::pow(cold / hot, half / (2.0 * sweeps - 1));
            bool finished = sweep(static_cast<float>(temperature), push_work, stop);
            std::swap(line, other);
            if (current > best) best = current, best_pair = {line, other};
            if (!finished) return;
        }
    }

    // Cools over jumps: each rearranges a stretch of the drawing, settles by cold sweeps, and is kept or undone.
    void jump(double hot, double cold, int jumps, int push_work, Count target, const Stop& stop) {
        for (int done = 0; done < jumps && best < target && !stop.reached(); ++done) {
            Pair before{line, other};
            Count value = current;
            double slack = hot * std::pow(cold / hot, static_cast<double>(done) / jumps) * random.exponential();
            rearrange();
            work += 150 * n;
            // Settling goes on while the last sweep's gain, a few more times over, would be enough.
            for (Count last = -1; current > last && best < target;) {
                last = current;
                run(0.3, 0.3, 1, push_work, target, stop);
                if (static_cast<double>(value - current - 2 * (current - last)) > slack) break;
            }
            if (static_cast<double>(value - current) > slack) std::tie(line, other) = before, current = value;
        }
    }

private:
    int n;
    Lists above, below;
    Ints weight_of, line, other;
    Ints key, weight;  // By place in `line`: the element's place in `other`, and its weight.
    Ints place, spare, carried;
    std::vector<Count> mark;
    Count stamp = 0;
    Tally tally;
    PlaceChooser chooser;
    Random random;

    // In the drawing, mirrors a stretch from left to right, or lets two stretches change places.
    void rearrange() {
        Ints rank1 = inverse(line), rank2 = inverse(other), across = identity(n);
        std::vector<float> first(n), second(n);
        std::stable_sort(across.begin(), across.end(),
                         [&](int a, int b) { return rank1[a] - rank2[a] < rank1[b] - rank2[b]; });
        auto span = [&] { return static_cast<int>(std::pow(static_cast<float>(n), std::sqrt(random.uniform()))); };
        int moved = span(), passed = random.below(3) ? std::min(span(), n - moved) : 0;
        int start = std::clamp(random.below(n) - (moved + passed) / 2, 0, n - moved - passed);
        Ints target = across;
        auto from = target.begin() + start;
        if (!passed || random.below(2)) std::reverse(from, from + moved);
        std::rotate(from, from + moved, from + moved + passed);
        for (int i = 0; i < n; ++i) {
            int x = target[i], height = rank1[x] + rank2[x], side = rank1[across[i]] - rank2[across[i]];
            first[x] = static_cast<float>(height + side), second[x] = static_cast<float>(height - side);
        }
        float share = static_cast<float>(random.below(3)) / 2;
        line = nearest_extension(first, share), other = nearest_extension(second, share);
        current = distance(line, other, weight_of);
    }

    // Sorts by wished places, after raising elements to those below them (share 1), lowering them (0), or both.
    Ints nearest_extension(const std::vector<float>& wish, float share) const {
        std::vector<float> raised = wish, lowered = wish;
        for (int x = 0; x < n; ++x)
            for (int y : below[x]) raised[x] = std::max(raised[x], raised[y]);
        for (int x = n - 1; x >= 0; --x)
            for (int y : above[x]) lowered[x] = std::min(lowered[x], lowered[y]);
        for (int x = 0; x < n; ++x) raised[x] = share * raised[x] + (1 - share) * lowered[x];
        Ints result = identity(n);
        std::stable_sort(result.begin(), result.end(), [&](int a, int b) { return raised[a] < raised[b]; });
        return result;
    }

    VECTORISED bool sweep(float temperature, int push_work, const Stop& stop) {
        for (int i = 0; i < n; ++i) place[other[i]] = i;
        for (int i = 0; i < n; ++i) key[i] = place[line[i]], weight[i] = weight_of[line[i]];
        for (int i = 0; i < n; ++i) place[line[i]] = i;
        bool upward = random.below(2);
        Count credit = 0;
        for (int i = 0; i < n; ++i) {
            if (i % 64 == 0 && stop.reached()) return false;
            insert(upward ? i : n - 1 - i, temperature * random.exponential());
            for (credit += push_work; credit > 0;) {
                float slack = temperature * random.exponential();
                int steps = random.below(2) ? push<1>(slack) : push<-1>(slack);
                credit -= steps, work += 2 * steps;
            }
        }
        return true;
    }

    // Moves x to a place whose gain is within `slack` of the best.
    void insert(int x, float slack) {
        int from = 0, to = n, p = place[x];
        for (int y : below[x]) from = std::max(from, place[y] + 1);
        for (int y : above[x]) to = std::min(to, place[y]);
        work += 50 + std::min(to - from, 100) + (to - from) / 3 + below[x].size() + above[x].size();
        if (to - from == 1) return;
        int k = key[p], w = weight[p], allowance = static_cast<int>(std::min(slack / static_cast<float>(w), 1e9f));
        weight[p] = 0;
        auto step = [k, keys = key.data(), weights = weight.data()](int i) {
            int passed = weights[i];
            return keys[i] > k ? passed : -passed;
        };
        auto [target, gain] = chooser.choose(from, to, p, allowance, step, random);
        weight[p] = w;
        current += Count{gain} * w;
        work += std::abs(target - p) / 2;
        if (target < p) ++target;
        for (Ints* column : {&line, &key, &weight}) move_entry(column->data(), p, target);
        for (int i = std::min(p, target), last = std::max(p, target); i <= last; ++i) place[line[i]] = i;
    }

    // Sends a run of elements up (1) or down (-1), to the best place past some obstacle, if that loses at most
    // `slack`. Returns the steps taken.
    template <int Step>
    int push(float slack) {
        const Lists& blockers = Step > 0 ? above : below;
        int start = random.below(n), end = Step > 0 ? n : -1, load = 0, steps = 64, best_end = -1, i = start;
        ++stamp;
        carried.clear();
        auto carry = [&] {
            carried.push_back(i);
            tally.add(key[i], weight[i]);
            load += weight[i];
            for (int y : blockers[line[i]]) mark[y] = stamp;
            steps += 12 + n / 512 + blockers[line[i]].size();
        };
        // Elements that are neighbours in both extensions form a cluster, which should stay together.
        int spread = random.below(2) ? 0 : 1 << random.below(std::bit_width(static_cast<unsigned>(n)));
        do carry(), i += Step;
        while (i != end && std::abs(key[i] - key[start]) <= spread);
        Count gain = 0, best_gain = -static_cast<Count>(slack) - 1;
        Count patience = 8 << random.below(std::bit_width(static_cast<unsigned>(n)));
        for (; i != end && gain > best_gain - patience * load; i += Step) {
            if (mark[line[i]] == stamp) {
                carry();
                continue;
            }
            gain += Count{Step} * weight[i] * (load - 2 * tally.above(key[i]));
            if (gain >= best_gain + (best_end < 0) && length(carried) > 1) best_gain = gain, best_end = i;
        }
        tally.clear();
        if (best_end >= 0) current += best_gain, shift<Step>(start, best_end);
        return steps + (i - start) * Step;
    }

    // Between two places, moves the carried elements behind the others.
    template <int Step>
    void shift(int start, int last) {
        std::erase_if(carried, [&](int i) { return (i - last) * Step > 0; });
        for (Ints* column : {&line, &key, &weight}) move_behind<Step>(column->data(), start, last, carried, spare);
        for (int i = start; i != last + Step; i += Step) place[line[i]] = i;
    }
};

}  // namespace

void bind_anneal(nb::module_& m) {
    nb::class_<Annealer>(m, "Annealer")
        .def(nb::init<IntArray, IntArray, Ints, const Pair&, Word>())
        .def("run", &Annealer::run, NoGil())
        .def("jump", &Annealer::jump, NoGil())
        .def_prop_ro("pair", &Annealer::pair)
        .def_ro("current", &Annealer::current)
        .def_ro("work", &Annealer::work)
        .def_ro("best", &Annealer::best)
        .def_ro("best_pair", &Annealer::best_pair);
}
