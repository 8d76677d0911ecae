#include "drawing/crossings.hpp"

#include <algorithm>

#include "common/invariants.hpp"

namespace diametral {

Count count_crossings(const std::vector<double>& x, const std::vector<double>& y, IntSpan lower, IntSpan upper) {
    assert(x.size() == y.size() && are_arcs(length(x), lower, upper));
    int m = length(lower);
    Ints edges = identity(m);
    std::sort(edges.begin(), edges.end(), [&](int e, int f) { return y[lower[e]] < y[lower[f]]; });
    std::vector<double> x0;
    std::vector<double> y0;
    std::vector<double> x1;
    std::vector<double> y1;
    for (int e : edges) {
        x0.push_back(x[lower[e]]);
        y0.push_back(y[lower[e]]);
        x1.push_back(x[upper[e]]);
        y1.push_back(y[upper[e]]);
    }
    Count count = 0;
    for (int e = 0; e < m; ++e) {
        int end = static_cast<int>(std::lower_bound(y0.begin(), y0.end(), y1[e]) - y0.begin());
        for (int f = e + 1; f < end; ++f) count += cross(x0[e], y0[e], x1[e], y1[e], x0[f], y0[f], x1[f], y1[f]);
    }
    return count;
}

}  // namespace diametral
