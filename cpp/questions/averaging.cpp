#include "questions/averaging.hpp"

namespace diametral {

Averager::Averager(const Polytope& space, Word seed, int snapshots)
    : polytope(space), random(seed), point(2 * space.n, Value::all(0)), upper(2 * space.n, Value::all(1)),
      floors(space.n), ceilings(space.n), wanted(snapshots) {
    assert(snapshots > 0);
}

double Averager::enclose(Count sweeps) {
    assert(!summed);
    const Streams begun = random;
    for (Point* side : {&point, &upper}) {
        Streams source = begun;
        for (Count done = 0; done < sweeps; ++done) {
            polytope.sweep(*side, [&] { return source.uniform(); }, [](int, const Value&, const Value&) {});
        }
        random = source;
    }
    double widest = 0;
    for (int block = 0; block < polytope.n; ++block) {
        for (int slot : {block, polytope.top(block)}) {
            double gap = 0;
            for (int i = 0; i < CHAINS; ++i) gap += upper[slot].of[i] - point[slot].of[i];
            assert(gap >= 0);  // A step keeps the lower chain below the upper.
            widest = std::max(widest, gap / CHAINS);
        }
    }
    return widest;
}

// Summing the bounds of a step, in place of its outcome, leaves out the noise of that step.
void Averager::average(Count sweeps) {
    for (int slot = 0; !summed && slot < length(point); ++slot) {
        point[slot].put_between(point[slot], upper[slot], Value::all(0.5f));
    }
    auto add = [&](int block, const Value& floor, const Value& ceiling) {
#pragma omp simd
        for (int i = 0; i < CHAINS; ++i) floors[block][i] += floor.of[i];
#pragma omp simd
        for (int i = 0; i < CHAINS; ++i) ceilings[block][i] += ceiling.of[i];
    };
    Streams source = random;
    for (Count done = 0; done < sweeps; ++done) {
        polytope.sweep(point, [&] { return source.uniform(); }, add);
        if (++summed % stride == 0) keep();
    }
    random = source;
}

// The length of the run is not known ahead. So when there are twice as many points as wanted, every other one goes.
void Averager::keep() {
    kept.push_back(point);
    if (length(kept) < 2 * wanted) return;
    for (int i = 0; i < wanted; ++i) kept[i] = std::move(kept[2 * i + 1]);
    kept.resize(wanted);
    stride *= 2;
}

std::vector<double> Averager::mean_ends() const {
    assert(summed);
    std::vector<double> ends;
    for (bool is_last : {false, true}) {
        for (int block = 0; block < polytope.n; ++block) {
            double size = polytope.sizes[block];
            double share = (is_last ? size : 1) / (size + 1);
            for (int i = 0; i < CHAINS; ++i) {
                ends.push_back(((1 - share) * floors[block][i] + share * ceilings[block][i]) /
                               static_cast<double>(summed));
            }
        }
    }
    return ends;
}

Ints Averager::merges() const {
    assert(summed && !kept.empty() && length(kept) < 2 * wanted);
    std::size_t size = std::reduce(polytope.sizes.begin(), polytope.sizes.end());
    Ints result(size * CHAINS * wanted);
    Streams source = random;
    std::vector<std::pair<float, int>> line(size);
    for (std::size_t number = 0; number < static_cast<std::size_t>(wanted); ++number) {
        auto members = polytope.members(kept[number * kept.size() / wanted], [&] { return source.uniform(); });
        for (std::size_t i = 0; i < CHAINS; ++i) {
            for (std::size_t x = 0; x < size; ++x) line[x] = {members[x].first.of[i], members[x].second};
            std::ranges::sort(line);
            for (std::size_t x = 0; x < size; ++x) result[(i * wanted + number) * size + x] = line[x].second;
        }
    }
    return result;
}

}  // namespace diametral
