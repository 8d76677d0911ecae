// What all kernels share: array types, bit rows, adjacency lists, random numbers and the stop signal.
//
// Elements are 0..n-1, numbered along a linear extension. An order is its symmetric comparability matrix, so the
// bits of row x above x are the elements above x, and the bits below x are the elements below it.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

// Compiles a function twice, and lets the loader pick the version that the processor can run.
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define VECTORISED
#endif

namespace nb = nanobind;

using Word = std::uint64_t;
using Count = std::int64_t;
using Ints = std::vector<int>;
using Words = std::vector<Word>;
using Pair = std::pair<Ints, Ints>;
using NoGil = nb::call_guard<nb::gil_scoped_release>;

template <typename T, int Rank>
using Array = nb::ndarray<T, nb::ndim<Rank>, nb::c_contig, nb::device::cpu>;
using IntArray = Array<const int, 1>;
using BitArray = Array<const Word, 2>;

template <typename Container>
int length(const Container& c) { return static_cast<int>(c.size()); }

inline auto to_numpy(Ints values) {
    auto* kept = new Ints(std::move(values));
    nb::capsule owner(kept, [](void* p) noexcept { delete static_cast<Ints*>(p); });
    return nb::ndarray<nb::numpy, int, nb::ndim<1>>(kept->data(), {kept->size()}, owner);
}

inline auto to_numpy(Pair arcs) { return std::pair(to_numpy(std::move(arcs.first)), to_numpy(std::move(arcs.second))); }

inline Ints identity(int n) {
    Ints result(n);
    std::iota(result.begin(), result.end(), 0);
    return result;
}

inline Ints inverse(const Ints& permutation) {
    Ints result(permutation.size());
    for (int i = 0; i < length(permutation); ++i) result[permutation[i]] = i;
    return result;
}

inline bool test(const Word* row, int i) { return row[i >> 6] >> (i & 63) & 1; }
inline void set(Word* row, int i) { row[i >> 6] |= Word{1} << (i & 63); }
inline void reset(Word* row, int i) { row[i >> 6] &= ~(Word{1} << (i & 63)); }

// Calls visit(i) for each bit i of word(w), for the words w in [from, to).
template <typename Source, typename Visit>
void each_bit(int from, int to, Source word, Visit visit) {
    for (int w = from; w < to; ++w)
        for (Word bits = word(w); bits; bits &= bits - 1) visit(w * 64 + std::countr_zero(bits));
}

// A view of a bit matrix that Python owns.
struct Matrix {
    const Word* data;
    int n, words;

    explicit Matrix(const BitArray& array)
        : data(array.data()), n(static_cast<int>(array.shape(0))), words(static_cast<int>(array.shape(1))) {}
    const Word* operator[](int x) const { return data + static_cast<std::size_t>(x) * words; }

    // Word w of the set of elements at or above x, and at or below x.
    Word up(int x, int w) const {
        Word own = Word{1} << (x & 63);
        return w < x >> 6 ? 0 : w > x >> 6 ? (*this)[x][w] : ((*this)[x][w] & ~(own - 1)) | own;
    }
    Word down(int x, int w) const {
        Word own = Word{1} << (x & 63);
        return w > x >> 6 ? 0 : w < x >> 6 ? (*this)[x][w] : ((*this)[x][w] & (own - 1)) | own;
    }
};

// The heads of the arcs that leave each vertex.
class Lists {
    Ints start, heads;

public:
    struct Span {
        const int *first, *last;
        const int* begin() const { return first; }
        const int* end() const { return last; }
        int size() const { return static_cast<int>(last - first); }
    };
    template <typename Ends>
    Lists(int n, const Ends& from, const Ends& to) : start(n + 2), heads(from.size()) {
        for (int e = 0; e < length(from); ++e) ++start[from.data()[e] + 2];
        std::partial_sum(start.begin(), start.end(), start.begin());
        for (int e = 0; e < length(from); ++e) heads[start[from.data()[e] + 1]++] = to.data()[e];
    }
    Span operator[](int x) const { return {heads.data() + start[x], heads.data() + start[x + 1]}; }
};

// SplitMix64. The standard distributions differ between libraries, and seeded runs should not.
struct Random {
    Word state;

    Word next() {
        Word z = state += 0x9e3779b97f4a7c15;
        z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
        z = (z ^ z >> 27) * 0x94d049bb133111eb;
        return z ^ z >> 31;
    }
    int below(int n) { return static_cast<int>((next() >> 32) * static_cast<Word>(n) >> 32); }
    float uniform() { return (static_cast<float>(next() >> 41) + 0.5f) * 0x1p-23f; }
    float exponential() { return -std::log(uniform()); }
    void shuffle(Ints& items) {
        for (int i = length(items); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
    }
};

// Tells kernels to return: after some seconds, when set from another thread, or when its parent does.
class Stop {
    using Clock = std::chrono::steady_clock;
    std::atomic<bool> raised{false};
    Clock::time_point start = Clock::now();
    double seconds;
    const Stop* parent;

public:
    Stop(double limit, const Stop* outer) : seconds(limit), parent(outer) {}
    void raise() { raised = true; }
    double left() const {
        if (raised) return 0;
        double own = seconds - std::chrono::duration<double>(Clock::now() - start).count();
        return std::max(0.0, parent ? std::min(own, parent->left()) : own);
    }
    bool reached() const { return left() <= 0; }
};

// The weight of the pairs of elements that two permutations put in different orders, by a Fenwick tree.
inline Count distance(const Ints& first, const Ints& second, const Ints& weight) {
    int n = length(first);
    Ints rank = inverse(second), tree(n + 1);
    Count total = 0;
    for (int x : first) {
        Count later = 0;
        for (int i = n - rank[x] - 1; i > 0; i &= i - 1) later += tree[i];
        for (int i = n - rank[x]; i <= n; i += i & -i) tree[i] += weight[x];
        total += later * weight[x];
    }
    return total;
}
