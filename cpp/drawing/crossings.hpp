// Crossings of straight edges.
#pragma once

#include <vector>

#include "common/arrays.hpp"

namespace diametral {

// Whether two segments cross in a point inside both.
template <typename T>
inline bool cross(T ax, T ay, T bx, T by, T cx, T cy, T dx, T dy) {
    T ux = bx - ax;
    T uy = by - ay;
    T vx = dx - cx;
    T vy = dy - cy;
    return ((ux * (cy - ay) - uy * (cx - ax)) * (ux * (dy - ay) - uy * (dx - ax)) < 0) &
           ((vx * (ay - cy) - vy * (ax - cx)) * (vx * (by - cy) - vy * (bx - cx)) < 0);
}

// The pairs of upward edges that cross.
Count count_crossings(const std::vector<double>& x, const std::vector<double>& y, IntSpan lower, IntSpan upper);

}  // namespace diametral
