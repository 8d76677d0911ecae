// The weights of a growing set, summed by key. Queries are far more frequent than insertions, and take O(1).
#pragma once

#include <algorithm>
#include <cassert>

#include "common/arrays.hpp"

namespace diametral {

class Tally {
    // The binary digits of a key that one level resolves. A block of that width takes a few vector instructions.
    static constexpr int BITS = 5;
    static constexpr int WIDTH = 1 << BITS;
    // An entry holds the weight of the later entries in its block. A block is one entry of the next coarser level.
    Ints coarse, middle, fine;
    Ints keys;

    static void add_in_block(Ints& level, int index, int weight) {
        int* block = &level[index & -WIDTH];
        for (int i = 0; i < WIDTH; ++i) block[i] += i < index % WIDTH ? weight : 0;
    }

public:
    explicit Tally(int n) : coarse((n >> 2 * BITS) + 1), middle(coarse.size() * WIDTH), fine(middle.size() * WIDTH) {}
    int above(int key) const { return coarse[key >> 2 * BITS] + middle[key >> BITS] + fine[key]; }
    void add(int key, int weight) {
        assert(key >= 0 && key < length(fine) && weight > 0);
        int* blocks = coarse.data();
        for (int b = 0; b < key >> 2 * BITS; ++b) blocks[b] += weight;
        add_in_block(middle, key >> BITS, weight);
        add_in_block(fine, key, weight);
        keys.push_back(key);
    }
    void clear() {
        std::fill(coarse.begin(), coarse.end(), 0);
        for (int key : keys) {
            std::fill_n(&middle[key >> BITS & -WIDTH], WIDTH, 0);
            std::fill_n(&fine[key & -WIDTH], WIDTH, 0);
        }
        keys.clear();
    }
};

}  // namespace diametral
