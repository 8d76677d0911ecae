// Random numbers.
#pragma once

#include <cassert>
#include <cmath>
#include <span>
#include <utility>

#include "common/arrays.hpp"

namespace diametral {

// SplitMix64. The standard distributions differ between libraries, and seeded runs should not.
struct Random {
    Word state;

    Word next() {
        Word z = state += 0x9e3779b97f4a7c15;
        z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
        z = (z ^ z >> 27) * 0x94d049bb133111eb;
        return z ^ z >> 31;
    }
    // One of many streams, which can be had again in any sequence.
    Random branch(Count number) const { return {Random{state ^ Random{static_cast<Word>(number)}.next()}.next()}; }
    int below(int n) {
        assert(n > 0);
        return static_cast<int>((next() >> 32) * static_cast<Word>(n) >> 32);
    }
    float uniform() { return (static_cast<float>(next() >> 41) + 0.5f) * 0x1p-23f; }
    double fine_uniform() { return (static_cast<double>(next() >> 12) + 0.5) * 0x1p-52; }
    float exponential() { return -std::log(uniform()); }
    void shuffle(std::span<int> items) {
        for (int i = length(items); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
    }
};

}  // namespace diametral
