#include "questions/exact_places.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/invariants.hpp"
#include "common/random.hpp"
#include "order/relation.hpp"

namespace diametral {

namespace {

// Whether a sum of chances is what it should be, but for rounding.
[[maybe_unused]] bool is_nearly(double found, double expected) {
    // This relative error is far above what rounding adds up to, and far below what a lost term would mostly cause.
    constexpr double TOLERANCE = 1e-9;
    return std::abs(found - expected) <= TOLERANCE * expected;
}

// Whether the shares of the two ways to order each pair add up to 1.
[[maybe_unused]] bool are_complementary(const std::vector<double>& shares, std::size_t n) {
    for (std::size_t x = 0; x < n; ++x) {
        for (std::size_t y = 0; y < x; ++y) {
            if (!is_nearly(shares[x * n + y] + shares[y * n + x], 1)) return false;
        }
    }
    return true;
}

int choose_top(const Recursion& recursion, const Recursion::Downset& whole, Random& random) {
    double remaining = random.fine_uniform();
    int i = 0;
    for (; i + 1 < whole.top_count; ++i) {
        remaining -= recursion.chance(whole, i);
        if (remaining < 0) break;
    }
    return i;
}

void append_extension(const Recursion& recursion, Random random, Ints& lines) {
    std::vector<std::pair<double, int>> placed;             // Coordinates and elements, each after those above it.
    std::vector<std::pair<double, int>> waiting{{1.0, 0}};  // Ceilings and downsets.
    while (!waiting.empty()) {
        auto [ceiling, index] = waiting.back();
        waiting.pop_back();
        const Recursion::Downset& whole = recursion.downsets[index];
        if (whole.is_split) {
            for (int part : recursion.parts(whole)) waiting.emplace_back(ceiling, part);
            continue;
        }
        int i = choose_top(recursion, whole, random);
        ceiling *= std::pow(random.fine_uniform(), 1.0 / whole.size);  // The greatest of so many uniform numbers.
        placed.emplace_back(ceiling, recursion.tops(whole)[i]);
        waiting.emplace_back(ceiling, recursion.parts(whole)[i]);
    }
    assert(length(placed) == recursion.matrix.n);
    std::ranges::reverse(placed);
    std::ranges::stable_sort(placed, [](const auto& a, const auto& b) { return a.first < b.first; });
    for (const auto& [coordinate, x] : placed) lines.push_back(x);
}

// Entry x·width + c is the last element of chain c that is at or below x, or -1.
Ints last_of_chains(const Matrix& matrix, const Ints& successor, int width) {
    Ints chain(matrix.n, -1);
    int begun = 0;
    for (int x = 0; x < matrix.n; ++x) {
        if (chain[x] < 0) chain[x] = begun++;
        if (successor[x] >= 0) chain[successor[x]] = chain[x];
    }
    Ints last(static_cast<std::size_t>(matrix.n) * width, -1);
    for (int x = 0; x < matrix.n; ++x) {
        auto mark = [&](int y) { last[x * width + chain[y]] = y; };
        each_bit(0, matrix.words, [&](int w) { return matrix.down(x, w); }, mark);
    }
    return last;
}

}  // namespace

std::vector<double> mean_coordinates(const Recursion& recursion) {
    assert(recursion.is_finished());
    std::vector<double> means(recursion.matrix.n);
    std::vector<double> ceilings(recursion.downsets.size());  // The mean, with 0 where the downset is not passed.
    ceilings[0] = 1;
    for (int step = length(recursion.finished) - 1; step >= 0; --step) {
        int index = recursion.finished[step];
        const Recursion::Downset& whole = recursion.downsets[index];
        for (int i = 0; i < whole.part_count; ++i) {
            double passed = ceilings[index];
            if (!whole.is_split) {
                passed *= recursion.chance(whole, i) * whole.size / (whole.size + 1);
                means[recursion.tops(whole)[i]] += passed;
            }
            ceilings[recursion.parts(whole)[i]] += passed;
        }
    }
    assert(is_nearly(std::reduce(means.begin(), means.end()), recursion.matrix.n / 2.0));
    return means;
}

Ints draw_by_counting(const Recursion& recursion, Word seed, int first, int count) {
    assert(recursion.is_finished());
    Ints lines;
    for (int number = first; number < first + count; ++number) {
        append_extension(recursion, Random{seed}.branch(number), lines);
    }
    return lines;
}

// A downset holds a beginning of each chain. So a step is booked only at the last element of each beginning, and
// handed down the chains in the end.
std::vector<double> shares_after(const Recursion& recursion) {
    assert(recursion.is_finished());
    std::size_t n = recursion.matrix.n;
    Ints successor = chain_successors(recursion.matrix);
    int width = static_cast<int>(std::ranges::count(successor, -1));
    Ints last_below = last_of_chains(recursion.matrix, successor, width);

    std::vector<double> shares(n * n);
    std::vector<double> passing(recursion.downsets.size());  // The share of the extensions that begin with each.
    passing[0] = 1;
    Ints last;
    for (int step = length(recursion.finished) - 1; step >= 0; --step) {
        int index = recursion.finished[step];
        const Recursion::Downset& whole = recursion.downsets[index];
        last.assign(width, -1);
        for (int x : recursion.tops(whole)) {
            for (int c = 0; c < width; ++c) last[c] = std::max(last[c], last_below[x * width + c]);
        }
        std::erase(last, -1);
        for (int i = 0; i < whole.part_count; ++i) {
            double share = passing[index] * recursion.chance(whole, i);
            passing[recursion.parts(whole)[i]] += share;
            for (int y : last) shares[recursion.tops(whole)[i] * n + y] += share;
        }
    }
    for (std::size_t x = 0; x < n; ++x) {
        for (int y = length(successor) - 1; y >= 0; --y) {
            if (successor[y] >= 0) shares[x * n + y] += shares[x * n + successor[y]];
        }
        shares[x * n + x] = 0;
    }
    assert(are_complementary(shares, n));
    return shares;
}

}  // namespace diametral
