// Whole numbers whose differences cost least: the convex cost tension problem, by minimum cuts.
//
// Each cost is a convex function of one difference. Values are then optimal as soon as no set of them gains by rising
// together, and the set that gains most is a minimum cut (Kolmogorov and Shioura, 2009). The steps shrink by halves.
#pragma once

#include <tuple>
#include <vector>

#include "common/arrays.hpp"

namespace diametral {

// (a, b, least): value[b] - value[a] is at least that.
using Separation = std::tuple<int, int, int>;

// (a, b, slack, linear, quadratic): if the two values are d more than the slack apart, that costs
// linear * d + quadratic * d * d.
using Spring = std::tuple<int, int, int, Count, Count>;

// The values at the start must keep the separations. Adding one number to all changes nothing; the first stays as it
// was. The result is exact unless the step 1 needs more than `most_rounds` cuts.
Ints least_tension(const Ints& start, const std::vector<Separation>& separations, const std::vector<Spring>& springs,
                   int first_step, int most_rounds);

}  // namespace diametral
