// Gibbs steps in the order polytope, which has the points x in [0, 1]^n with x[a] <= x[b] for a < b.
//
// The order is a quotient, whose elements are blocks: each stands for a module of some size. A step gives all members
// of a block new uniform coordinates, between the blocks below and those above. Only the least and the greatest of them
// matter to other blocks. With the same random numbers, a step keeps one point below another.
#pragma once

#include <algorithm>
#include <array>

#include "common/invariants.hpp"
#include "common/lists.hpp"
#include "common/random.hpp"

namespace diametral {

// A coordinate of several points, which take their steps side by side in vector registers.
// Without the pragmas, GCC unrolls these short loops before it tries to vectorise them, and is six times slower.
template <typename Real, int WIDTH>
struct alignas(sizeof(Real) * WIDTH) SimdVector {
    std::array<Real, WIDTH> of;

    static SimdVector all(Real value) {
        SimdVector result;
        result.of.fill(value);
        return result;
    }
    static Real greater(Real a, Real b) { return a > b ? a : b; }
    static Real lesser(Real a, Real b) { return a < b ? a : b; }

    void raise_to(const SimdVector& other) {
#pragma omp simd
        for (int i = 0; i < WIDTH; ++i) of[i] = greater(of[i], other.of[i]);
    }
    void lower_to(const SimdVector& other) {
#pragma omp simd
        for (int i = 0; i < WIDTH; ++i) of[i] = lesser(of[i], other.of[i]);
    }

    // Written so that it rises with each argument even after rounding, and stays between the two.
    void put_between(const SimdVector& floor, const SimdVector& ceiling, const SimdVector& share) {
#pragma omp simd
        for (int i = 0; i < WIDTH; ++i) {
            Real mixed = (1 - share.of[i]) * floor.of[i] + share.of[i] * ceiling.of[i];
            of[i] = lesser(greater(mixed, floor.of[i]), ceiling.of[i]);
        }
    }
};

// A point has 2n slots. Block b has its least coordinate in slot b, and its greatest in slot top(b).
class Polytope {
public:
    int n;
    Ints sizes;

    Polytope(IntSpan lower, IntSpan upper, Ints block_sizes)
        : n(length(block_sizes)), sizes(std::move(block_sizes)), below(n, upper, tops_of(lower)),
          above(n, lower, upper) {
        assert(all_positive(sizes) && are_rising_arcs(n, lower, upper));
    }

    int top(int block) const { return sizes[block] > 1 ? n + block : block; }

    // A step for each block. `draw()` gives uniform numbers, and `note(block, floor, ceiling)` sees each step.
    template <typename Value, typename Draw, typename Note>
    void sweep(std::vector<Value>& point, Draw draw, Note note) const {
        assert(length(point) == 2 * n);
        for (int block = 0; block < n; ++block) {
            Value floor = Value::all(0);
            Value ceiling = Value::all(1);
            for (int slot : below[block]) floor.raise_to(point[slot]);
            for (int slot : above[block]) ceiling.lower_to(point[slot]);
            note(block, floor, ceiling);
            if (sizes[block] == 1) {
                point[block].put_between(floor, ceiling, draw());
                continue;
            }
            Value least = Value::all(1);
            Value greatest = Value::all(0);
            for (int member = 0; member < sizes[block]; ++member) {
                Value share = draw();
                least.lower_to(share);
                greatest.raise_to(share);
            }
            point[block].put_between(floor, ceiling, least);
            point[n + block].put_between(floor, ceiling, greatest);
        }
    }

    // The coordinates of all members, with their blocks. Those between the ends of a block are drawn now.
    template <typename Value, typename Draw>
    std::vector<std::pair<Value, int>> members(const std::vector<Value>& point, Draw draw) const {
        assert(length(point) == 2 * n);
        std::vector<std::pair<Value, int>> found;
        for (int block = 0; block < n; ++block) {
            found.emplace_back(point[block], block);
            if (sizes[block] > 1) found.emplace_back(point[n + block], block);
            for (int member = 2; member < sizes[block]; ++member) {
                found.emplace_back(Value{}, block).first.put_between(point[block], point[n + block], draw());
            }
        }
        return found;
    }

private:
    Lists below, above;  // The slots that bound each block.

    Ints tops_of(IntSpan blocks) const {
        Ints slots;
        for (int block : blocks) slots.push_back(top(block));
        return slots;
    }
};

}  // namespace diametral
