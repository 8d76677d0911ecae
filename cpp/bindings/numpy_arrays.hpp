// NumPy's arrays as the plain views that kernels take, and back.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <span>
#include <utility>

#include "common/arrays.hpp"
#include "common/bits.hpp"

namespace diametral {

namespace nb = nanobind;

template <typename T, int Rank>
using Array = nb::ndarray<T, nb::ndim<Rank>, nb::c_contig, nb::device::cpu>;
using IntArray = Array<const int, 1>;
using BitArray = Array<const Word, 2>;

template <typename AnyArray>
int extent(const AnyArray& array, int axis) {
    return static_cast<int>(array.shape(axis));
}

template <typename AnyArray>
auto as_span(const AnyArray& array) {
    return std::span(array.data(), array.size());
}

inline Matrix as_matrix(const BitArray& array) { return {array.data(), extent(array, 0), extent(array, 1)}; }

// It needs the GIL.
template <typename T>
auto to_numpy(std::vector<T> values) {
    auto* kept = new std::vector<T>(std::move(values));
    nb::capsule owner(kept, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
    return nb::ndarray<nb::numpy, T, nb::ndim<1>>(kept->data(), {kept->size()}, owner);
}

inline auto to_numpy(Pair arcs) { return std::pair(to_numpy(std::move(arcs.first)), to_numpy(std::move(arcs.second))); }

}  // namespace diametral
