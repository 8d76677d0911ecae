// How bad a diagram looks: a sum of penalties, in units of one crossing. Lengths are in grid steps.
#pragma once

#include <array>

#include "common.hpp"

using Floats = std::vector<float>;
using Diamond = std::array<int, 4>;  // The bottom, two sides and the top of a four-cycle of covers.

// Whether two segments cross in a point inside both.
template <typename T>
inline bool cross(T ax, T ay, T bx, T by, T cx, T cy, T dx, T dy) {
    T ux = bx - ax, uy = by - ay, vx = dx - cx, vy = dy - cy;
    return ((ux * (cy - ay) - uy * (cx - ax)) * (ux * (dy - ay) - uy * (dx - ax)) < 0) &
           ((vx * (ay - cy) - vy * (ax - cx)) * (vx * (by - cy) - vy * (bx - cx)) < 0);
}

// Penalties are whole numbers of 1/SCALE, so their sums vectorise, and are the same in any order.
class Looks {
public:
    static constexpr float SCALE = 1024;
    int n, m;
    Ints lower, upper;
    std::vector<Diamond> diamonds;
    std::vector<Ints> diamonds_at;
    Floats x, y;
    float clearance = 1;   // How far a node should be from edges that are not its own.
    float strictness = 1;  // The penalty for being nearer.

    // Each node wants a box of half_width x half_height to itself, and to be level with the nodes of its layer.
    Looks(Ints from, Ints to, std::vector<Diamond> cycles, Floats half_width, Floats half_height, Ints layers)
        : n(length(layers)), m(length(from)), lower(std::move(from)), upper(std::move(to)),
          diamonds(std::move(cycles)), diamonds_at(n), x(n), y(n), wide(std::move(half_width)),
          tall(std::move(half_height)), layer(std::move(layers)), edges_at(n), x0(m), y0(m), x1(m), y1(m) {
        for (int e = 0; e < m; ++e) edges_at[lower[e]].push_back(e), edges_at[upper[e]].push_back(e);
        for (int d = 0; d < length(diamonds); ++d)
            for (int corner : diamonds[d]) diamonds_at[corner].push_back(d);
        for (int a = 0; a < n; ++a)
            peers.push_back(static_cast<float>(std::count(layer.begin(), layer.end(), layer[a])));
    }

    void place(int a, int u, int v) {
        x[a] = static_cast<float>(u - v), y[a] = static_cast<float>(u + v);
        for (int e : edges_at[a]) x0[e] = x[lower[e]], y0[e] = y[lower[e]], x1[e] = x[upper[e]], y1[e] = y[upper[e]];
    }

    int degree(int a) const { return length(edges_at[a]); }

    // All penalties that depend on where a is.
    Count around(int a) const {
        Count sum = crowding(a) + grazing_edges(a);
        for (int e : edges_at[a]) sum += shape(e) + crossings(e) + grazed_nodes(e);
        for (int d : diamonds_at[a]) sum += skew(diamonds[d]);
        return sum;
    }

    Count total() const {
        Count twice = 0;
        for (int a = 0; a < n; ++a) twice += crowding(a);
        for (int e = 0; e < m; ++e) twice += 2 * (shape(e) + grazed_nodes(e)) + crossings(e);
        for (const Diamond& diamond : diamonds) twice += 2 * skew(diamond);
        return twice / 2;
    }

private:
    Floats wide, tall, peers;
    Ints layer;
    std::vector<Ints> edges_at;
    Floats x0, y0, x1, y1;

    static int units(float penalty) { return static_cast<int>(penalty * SCALE); }
    static float positive(float value) { return (value + std::abs(value)) / 2; }

    int crowding(int a) const {
        int sum = 0;
        float uneven = 0.2f / peers[a];
        for (int b = 0; b < n; ++b) {
            float dx = (x[a] - x[b]) / (wide[a] + wide[b]), dy = (y[a] - y[b]) / (tall[a] + tall[b]);
            float apart = dx * dx + dy * dy, overlap = positive(1 - apart), near = positive(1 - apart / 5);
            int unlevel = units(uneven) & -((layer[a] == layer[b]) & (y[a] != y[b]));
            sum += (units(12 * overlap * overlap + 0.45f * near * near) + unlevel) & -(a != b);
        }
        return sum;
    }

    int graze(float px, float py, float ax, float ay, float bx, float by) const {
        float dx = bx - ax, dy = by - ay, t = ((px - ax) * dx + (py - ay) * dy) / (dx * dx + dy * dy + 1e-6f);
        t = positive(t) - positive(t - 1);
        float ex = ax + t * dx - px, ey = ay + t * dy - py, apart = (ex * ex + ey * ey) / (clearance * clearance);
        float near = positive(1 - apart / 5);
        return units(0.5f * near * near + strictness * (positive(1 - apart) + (apart < 0.7f ? 0.5f : 0)));
    }

    int grazing_edges(int a) const {
        int sum = 0;
        for (int e = 0; e < m; ++e)
            sum += graze(x[a], y[a], x0[e], y0[e], x1[e], y1[e]) & -((lower[e] != a) & (upper[e] != a));
        return sum;
    }

    int grazed_nodes(int e) const {
        int sum = 0;
        for (int a = 0; a < n; ++a)
            sum += graze(x[a], y[a], x0[e], y0[e], x1[e], y1[e]) & -((lower[e] != a) & (upper[e] != a));
        return sum;
    }

    int crossings(int e) const {
        int count = 0;
        for (int f = 0; f < m; ++f) count += cross(x0[e], y0[e], x1[e], y1[e], x0[f], y0[f], x1[f], y1[f]);
        return count * units(1);
    }

    // Short edges are better, and so are vertical and diagonal ones.
    int shape(int e) const {
        float dx = std::abs(x1[e] - x0[e]), dy = y1[e] - y0[e];
        return units(0.035f * std::sqrt(dx * dx + dy * dy) + (dx == 0 || dx == dy ? 0 : 0.06f));
    }

    int skew(const Diamond& d) const {
        bool parallel = x[d[0]] + x[d[3]] == x[d[1]] + x[d[2]] && y[d[0]] + y[d[3]] == y[d[1]] + y[d[2]];
        return parallel ? 0 : units(0.3f);
    }
};
