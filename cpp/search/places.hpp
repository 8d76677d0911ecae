// Where an element goes when it is taken out of a linear extension and put back.
//
// Passing the element at place i gains step(i), which may be negative. A place is drawn evenly from those whose gain
// is within an allowance of the best. With an exponential allowance, a place is eligible with its Boltzmann weight,
// and no exponential is computed for it.
#pragma once

#include <algorithm>
#include <cassert>

#include "common/arrays.hpp"
#include "common/lists.hpp"
#include "common/random.hpp"

namespace diametral {

// The moves that a sweep makes between two readings of the clock, which cost about as much as a short move.
constexpr int MOVES_PER_STOP_CHECK = 64;

// The places [from, to) between an element's last lower cover and its first upper cover.
struct Window {
    int from;
    int to;

    template <typename Place>
    static Window between(Lists::Span lower_covers, Lists::Span upper_covers, int n, Place place) {
        Window window{0, n};
        for (int y : lower_covers) window.from = std::max(window.from, place(y) + 1);
        for (int y : upper_covers) window.to = std::min(window.to, place(y));
        return window;
    }

    int size() const { return to - from; }
    Window around(int place, int reach) const {
        return {std::max(from, place - reach), std::min(to, place + reach + 1)};
    }
};

// The loss that a move of this weight may have, for each unit of its weight.
inline int allowance_for(float slack, int weight) {
    assert(slack >= 0 && weight > 0);
    // The largest allowance, which leaves room to subtract it from a gain without overflow.
    constexpr float MOST_ALLOWANCE = 1e9f;
    return static_cast<int>(std::min(slack / static_cast<float>(weight), MOST_ALLOWANCE));
}

class PlaceChooser {
public:
    struct Choice {
        int after;  // The place after which the element should stand.
        int gain;
    };

    explicit PlaceChooser(int n)
        : level(n + 1), block_start(n / BLOCK + 2), block_rise(n / BLOCK + 2), block_count(n / BLOCK + 2) {}

    // The element is at place `own`, where its step must be 0, and may stand anywhere in [from, to).
    template <typename Gain>
    Choice choose(int from, int to, int own, int allowance, Gain step, Random& random) {
        assert(from <= own && own < to && step(own) == 0);
        assert(from >= 0 && to < length(level) && allowance >= 0);
        if (to - from > MOST_WALKED) return choose_by_blocks(from, to, own, allowance, step, random);
        level[from] = 0;
        int floor = walk(from, to, 0, step) - allowance;
        int after = nth_from(from - 1, floor, random.below(count_from(from - 1, to, floor)));
        return {after, level[after + 1] - level[own + 1]};
    }

private:
    // The places that are summed as one block: enough for vector instructions, and few enough to skip most blocks.
    static constexpr int BLOCK = 32;
    // The longest window that is walked place by place. One so short has hardly a block that could be skipped.
    static constexpr int MOST_WALKED = 2 * BLOCK;

    Ints level, block_start, block_rise, block_count;

    // Fills level[i + 1], the gain of standing just after place i, for i in [from, to). Returns the largest.
    template <typename Gain>
    int walk(int from, int to, int height, Gain step) {
        int top = height;
        for (int i = from; i < to; ++i) {
            height += step(i);
            level[i + 1] = height;
            top = std::max(top, height);
        }
        return top;
    }

    int count_from(int from, int to, int floor) const {
        int count = 0;
        for (int i = from; i < to; ++i) count += level[i + 1] >= floor;
        return count;
    }

    int nth_from(int from, int floor, int nth) const {
        while ((nth -= level[from + 1] >= floor) >= 0) ++from;
        return from;
    }

    // Sums whole blocks with vector instructions, and walks only those that come near the best gain.
    template <typename Gain>
    Choice choose_by_blocks(int from, int to, int own, int allowance, Gain step, Random& random) {
        int blocks = (to - from + BLOCK - 1) / BLOCK;
        int top = 0;
        auto first = [&](int b) { return from + b * BLOCK; };
        auto last = [&](int b) { return std::min(to, first(b + 1)); };
        auto walk_block = [&](int b) { return walk(first(b), last(b), block_start[b], step); };
        block_start[0] = 0;
        for (int b = 0; b < blocks; ++b) {
            int rise = 0;
            int total = 0;
            auto sum = [&](int start, int size) {
                for (int i = 0; i < size; ++i) {
                    int gain = step(start + i);
                    rise += std::max(gain, 0);
                    total += gain;
                }
            };
            if (b + 1 < blocks) {
                sum(first(b), BLOCK);
            } else {
                sum(first(b), to - first(b));
            }
            block_rise[b] = rise;
            block_start[b + 1] = block_start[b] + total;
            top = std::max(top, block_start[b + 1]);
        }
        for (int b = 0; b < blocks; ++b) {
            bool promising = block_start[b] + block_rise[b] > top;
            if (promising) top = std::max(top, walk_block(b));
            block_count[b] = promising;
        }
        int floor = top - allowance;
        int front = floor <= 0;  // Whether the place before all is eligible.
        int count = front;
        for (int b = 0; b < blocks; ++b) {
            if (block_start[b] + block_rise[b] < floor) {
                block_count[b] = 0;
            } else if (block_start[b + 1] - block_rise[b] >= floor) {
                block_count[b] = last(b) - first(b);
            } else {
                if (!block_count[b]) walk_block(b);
                block_count[b] = count_from(first(b), last(b), floor);
            }
            count += block_count[b];
        }
        walk_block((own - from) / BLOCK);
        int here = level[own + 1];
        int nth = random.below(count) - front;
        if (nth < 0) return {from - 1, -here};
        int b = 0;
        while (nth >= block_count[b]) nth -= block_count[b++];
        walk_block(b);
        int after = nth_from(first(b), floor, nth);
        return {after, level[after + 1] - here};
    }
};

// Moves the entry at one place of a column to another, and those between them one step back.
inline void move_entry(int* column, int from, int to) {
    int moved = column[from];
    if (to < from) {
        std::copy_backward(column + to, column + from, column + from + 1);
    } else {
        std::copy(column + from + 1, column + to + 1, column + from);
    }
    column[to] = moved;
}

// Between two places, moves the entries at the `carried` places behind the others. Step is 1 for up, and -1 for down.
template <int Step>
void move_behind(int* column, int start, int last, const Ints& carried, Ints& spare) {
    int out = start;
    int held = 0;
    for (int i = start; i != last + Step; i += Step) {
        if (held < length(carried) && carried[held] == i) {
            spare[held++] = column[i];
        } else {
            column[out] = column[i];
            out += Step;
        }
    }
    assert(held == length(carried));
    for (int j = 0; j < held; ++j) column[out + j * Step] = spare[j];
}

}  // namespace diametral
