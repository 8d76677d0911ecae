// How bad a diagram looks: a sum of penalties.
//
// Nodes stand on a grid of whole numbers, whose two steps may differ. All other lengths are in points. Penalties are
// whole numbers of 1/SCALE, so their sums vectorise, and are the same in any order. Clang vectorises a sum only if its
// term is inlined, which it does not do by itself for the longer terms.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "common/arrays.hpp"
#include "common/invariants.hpp"
#include "drawing/crossings.hpp"
#include "drawing/penalties.hpp"
#include "drawing/symmetry.hpp"

namespace diametral {

using Floats = std::vector<float>;
using Diamond = std::array<int, 4>;  // The bottom, two sides and the top of a parallelogram that should be one.
using Spot = std::array<float, 5>;   // For a label: its centre from the node, its half sizes, and its own penalty.

// The label that a motion should make of another, and the signs of that motion.
struct Partner {
    int label;
    float across, along;
};

struct Extent {
    float left = HUGE_VALF, bottom = HUGE_VALF, right = -HUGE_VALF, top = -HUGE_VALF;

    void include(float x, float y, float half_width, float half_height) {
        left = std::min(left, x - half_width);
        right = std::max(right, x + half_width);
        bottom = std::min(bottom, y - half_height);
        top = std::max(top, y + half_height);
    }
};

class LayoutCost {
public:
    // The units in a penalty of 1: enough that rounding hardly matters, and few enough for sums to fit an int.
    static constexpr float SCALE = 1024;
    int n, m, labels;
    Ints lower, upper;
    std::vector<Diamond> diamonds;
    Ints layer, kind;  // Nodes of one layer like to be level, and those of one kind to be mirror images.
    Ints weight;       // The elements that a node stands for: more than one in a group of twins.
    Ints owner;
    std::vector<std::vector<Spot>> spots;
    std::vector<Motion> motions;
    std::vector<std::vector<Partner>> partners;  // Of each label.
    std::vector<Ints> edges_at, diamonds_at, labels_at;
    Ints column, row, choice;  // The state: each node's place on the grid, and each label's spot.
    float step_x = 1, step_y = 1;
    Penalties prices;

    LayoutCost(Ints from, Ints to, std::vector<Diamond> cycles, Ints layers, Ints kinds, Ints weights, Ints owners,
               std::vector<std::vector<Spot>> places, std::vector<Motion> group)
        : n(length(layers)), m(length(from)), labels(length(owners)), lower(std::move(from)), upper(std::move(to)),
          diamonds(std::move(cycles)), layer(std::move(layers)), kind(std::move(kinds)), weight(std::move(weights)),
          owner(std::move(owners)), spots(std::move(places)), motions(std::move(group)), partners(labels), edges_at(n),
          diamonds_at(n), labels_at(n), column(n), row(n), choice(labels), x(n), y(n), box_half_height(n), x0(m), y0(m),
          x1(m), y1(m), along_x(m), along_y(m), span(m), centre_x(labels), centre_y(labels), wide(labels), tall(labels),
          strike_weight(labels), room(labels), covered(labels) {
        assert(are_arcs(n, lower, upper) && length(kind) == n && length(weight) == n && all_positive(weight));
        assert(length(spots) == labels && all_in_range(owner, n));
        assert(std::ranges::all_of(diamonds, [&](const Diamond& corners) { return all_in_range(corners, n); }));
        for (int e = 0; e < m; ++e) {
            edges_at[lower[e]].push_back(e);
            edges_at[upper[e]].push_back(e);
        }
        for (int l = 0; l < labels; ++l) labels_at[owner[l]].push_back(l);
        for (int d = 0; d < length(diamonds); ++d) {
            for (int corner : diamonds[d]) {
                if (diamonds_at[corner].empty() || diamonds_at[corner].back() != d) diamonds_at[corner].push_back(d);
            }
        }
        for (int a = 0; a < n; ++a) {
            peers.push_back(static_cast<float>(std::count(layer.begin(), layer.end(), layer[a])));
        }
        for (int l = 0; l < labels; ++l) find_partners(l);
    }

    static int units(float penalty) { return static_cast<int>(penalty * SCALE); }

    void place(int a, int to_column, int to_row) {
        column[a] = to_column;
        row[a] = to_row;
        x[a] = step_x * static_cast<float>(to_column);
        y[a] = step_y * static_cast<float>(to_row);
        for (int e : edges_at[a]) {
            x0[e] = x[lower[e]];
            y0[e] = y[lower[e]];
            x1[e] = x[upper[e]];
            y1[e] = y[upper[e]];
            float dx = x1[e] - x0[e];
            float dy = y1[e] - y0[e];
            span[e] = std::sqrt(dx * dx + dy * dy) + LEAST_SPAN;
            along_x[e] = dx / span[e];
            along_y[e] = dy / span[e];
        }
        for (int l : labels_at[a]) choose(l, choice[l]);
    }

    void choose(int l, int spot) {
        assert(in_range(spot, length(spots[l])));
        const Spot& s = spots[l][choice[l] = spot];
        centre_x[l] = x[owner[l]] + s[0];
        centre_y[l] = y[owner[l]] + s[1];
        wide[l] = s[2];
        tall[l] = s[3];
        covered[l] = s[0] == 0 && s[1] == 0 ? owner[l] : -1;  // A label that is its node ends that node's edges.
        box_half_height[owner[l]] = covered[l] < 0 ? 0 : tall[l];
        float from_own = std::sqrt(square(positive(std::abs(s[0]) - s[2])) + square(positive(std::abs(s[1]) - s[3])));
        room[l] = std::max(NODE_GAP, from_own + FOR_ROUNDING - prices.radius);
    }

    void rescale(float to_x, float to_y) {
        assert(to_x > 0 && to_y > 0);
        step_x = to_x;
        step_y = to_y;
        for (int a = 0; a < n; ++a) place(a, column[a], row[a]);
        // Evenness is judged against the figure's own edges, so that it may grow for its labels at no such cost.
        float mean = std::accumulate(span.begin(), span.end(), 0.0f) / static_cast<float>(std::max(m, 1));
        typical = std::max(prices.edge_length, TYPICAL_SHARE * mean);
        comfort = std::max(prices.comfort, prices.comfort_share * typical);
    }

    // The first edge through a label harms more than the fifth. Each edge is priced by itself, so this sets each
    // label's weight by how many edges strike it now.
    void reweight() {
        gap_x = prices.label_gap;
        gap_y = LINE_GAP;
        rim_x = 0;
        rim_y = BLANK_RIM;
        if (prices.sideways > 0) {
            std::swap(gap_x, gap_y);
            std::swap(rim_x, rim_y);
        }
        rescale(step_x, step_y);
        for (int l = 0; l < labels; ++l) {
            strike_weight[l] = 1;
            strike_weight[l] = prices.struck / std::sqrt(std::max(1.0f, static_cast<float>(striking_edges(l)) / SCALE));
            strike_weight[l] *= static_cast<float>(weight[owner[l]]);  // An edge through a group strikes several names.
        }
    }

    // All penalties that depend on where a and its labels are, but for the size. It may stop once it is past `most`.
    Count around(int a, Count most = INT64_MAX) const {
        Count sum = regularity(a, false) + crowding(a) + irregularity(a, false);
        for (int e : edges_at[a]) sum += shape(e);
        for (int d : diamonds_at[a]) sum += skew(diamonds[d]);
        if (sum > most) return sum;
        sum += grazing_edges(a) + labels_near(a);
        for (int l : labels_at[a]) {
            if (sum <= most) sum += around_label(l, l);
        }
        for (int e : edges_at[a]) {
            if (sum <= most) sum += crossings_and_angles(e, a) + grazed_nodes(e) + struck_labels(e, a);
        }
        return sum;
    }

    // The penalties that depend on where a label is. Its node's other labels count only from `first_sibling` on.
    Count around_label(int l, int first_sibling = 0) const {
        return units(spots[l][choice[l]][4]) + overlaps(l, first_sibling) + nodes_near(l) + striking_edges(l) +
               unlikeness(l);
    }

    // The spot of a partner that is most like the image of the label's own.
    int most_alike(int l, const Partner& partner) const {
        const std::vector<Spot>& own = spots[partner.label];
        auto price = [&](const Spot& spot) {
            return prices.unlike * turn(spots[l][choice[l]], spot, partner) + spot[4];
        };
        return static_cast<int>(std::ranges::min_element(own, {}, price) - own.begin());
    }

    // The penalties of node a and its labels for overlaps, and for edges that strike through the labels.
    Count conflicts(int a) const {
        Count sum = crowding(a) + labels_near(a);
        for (int l : labels_at[a]) sum += around_label(l);
        return sum;
    }

    Count total() const {
        Count twice = 2 * size(extent(-1));
        for (int a = 0; a < n; ++a) twice += regularity(a, true) + crowding(a) + irregularity(a, true);
        for (int e = 0; e < m; ++e) twice += 2 * (shape(e) + grazed_nodes(e)) + crossings_and_angles(e, -1);
        for (const Diamond& diamond : diamonds) twice += 2 * skew(diamond);
        for (int l = 0; l < labels; ++l) twice += 2 * around_label(l) - overlaps(l, 0) - unlikeness(l);
        return twice / 2;
    }

    void extend(Extent& box, int a) const {
        box.include(x[a], y[a], prices.radius, prices.radius);
        for (int l : labels_at[a]) box.include(centre_x[l], centre_y[l], wide[l], tall[l]);
    }

    Extent extent(int without) const {
        Extent box;
        for (int a = 0; a < n; ++a) {
            if (a != without) extend(box, a);
        }
        return box;
    }

    // The penalties for being larger than the page, for being large at all, and for cones that are not right angles.
    Count size(const Extent& box) const {
        float width = box.right - box.left;
        float height = box.top - box.bottom;
        float across = positive(width / prices.page_width - 1);
        float up = positive(height / prices.page_height - 1);
        float excess = std::log1p(std::max(across, up) + LESSER_EXCESS * std::min(across, up));
        float slant = prices.slant * std::abs(std::log(step_x / step_y));
        float shrinking = prices.pressure * (excess + prices.overpressure * positive(excess - prices.most_shrinking));
        return static_cast<Count>(SCALE * (shrinking + prices.sprawl * (width + height) + slant));
    }

    // The labels and nodes that touch a label or a node, and the labels that are nearer to a foreign node.
    int collisions() const {
        int count = 0;
        for (int l = 0; l < labels; ++l) {
            for (int k = 0; k < labels; ++k) count += k != l && overlap(l, k) > 0;
            for (int a = 0; a < n; ++a) count += a != owner[l] && gap(l, a) < room[l];
        }
        for (int a = 0; a < n; ++a) {
            for (int b = 0; b < n; ++b) {
                count += a != b && std::hypot(x[a] - x[b], y[a] - y[b]) < COLLISION_RADII * prices.radius;
            }
        }
        return count;
    }

private:
    // The least space between a label and another node, in points, so that the two do not seem to touch.
    static constexpr float NODE_GAP = 2;
    // One over the height of a line in points. That height is the unit of how deeply things overlap.
    static constexpr float PER_LINE = 1.0f / 12;
    // A label needs this many points more from foreign nodes, since rounding leaves it a little farther from its own.
    static constexpr float FOR_ROUNDING = 0.5f;
    // The least space above and below a label, in points. It is small, since lines have blank rims.
    static constexpr float LINE_GAP = 0.5f;
    // The points at the top and the bottom of a line of text that are blank, so that an edge may pass there.
    static constexpr float BLANK_RIM = 1;
    // An edge between boxes that touch cannot be seen, and costs as much as this many flat edges.
    static constexpr float HIDDEN_EDGE = 3;
    // The most times that a hidden edge pays that price, since the overlap of its boxes is charged by itself.
    static constexpr float MOST_HIDDEN = 2;
    // This is added to the length of each edge, so that one of no length causes no division by zero.
    static constexpr float LEAST_SPAN = 1e-6f;
    // The typical edge is this share of the mean one, since a few long edges raise the mean.
    static constexpr float TYPICAL_SHARE = 0.9f;
    // The weight of the side that exceeds the page less. It does not set the scale, but should not grow for free.
    static constexpr float LESSER_EXCESS = 0.02f;
    // Two nodes collide if their centres are nearer than this many radii, which leaves hardly a gap to be seen.
    static constexpr float COLLISION_RADII = 2.2f;
    // The centres of two nodes must be this many radii apart, so that an edge between them shows.
    static constexpr float NEEDED_RADII = 3.2f;
    // Nodes like to be this many times as far from each other as from edges, so that an edge can pass between them.
    static constexpr float NODE_COMFORT = 1.3f;
    // Whatever is forbidden costs this much more than its depth, so that even the slightest case is gone in the end.
    static constexpr float FORBIDDEN_STEP = 0.3f;
    // An isolated node gains this many times as much by being level with its peers, since no edge holds it in place.
    static constexpr int ISOLATED_LEVEL = 4;
    // An edge is flat if it is over this many times as long as it rises, since its upper end is then hard to tell.
    static constexpr float FLAT_RATIO = 2;
    // The price of an edge's relative error in length grows as a square up to about this error, and then linearly, so
    // that a few long edges do not rule the figure.
    static constexpr float EVEN_RANGE = 0.5f;
    // A bend in a straight line through a node costs this many times less than a skew parallelogram, as it shows less.
    static constexpr float BEND_DISCOUNT = 3;
    // A parallelogram that is skew at all pays this share of the price beside its error, so that exact ones are sought.
    static constexpr float SKEW_STEP = 0.5f;
    // An overlap of labels along their lines counts by this share, since a label is much longer than it is high.
    static constexpr float ALONG_LINE = 0.5f;
    // Labels of different nodes begin to cost when they are nearer than this share of a line, lest they read as one.
    static constexpr float LABEL_MARGIN = 0.25f;
    // Within that margin, the cost rises by this many times the price of ambiguity for each line's height.
    static constexpr float LABEL_MARGIN_SLOPE = 2;
    // An edge begins to cost this many points before it enters a label, so that it keeps clear of the letters.
    static constexpr float STRIKE_MARGIN = 1.5f;
    // The part of a strike's price that grows with its depth, which shows the edge the way out.
    static constexpr float STRIKE_SLOPE = 0.4f;
    // The part of a strike's price that is due at any depth. It is the larger, since even a shallow strike harms.
    static constexpr float STRIKE_STEP = 0.8f;

    // The points between a node's centre and its label, about, from which the label's bearing is measured.
    static constexpr float LABEL_REACH = 5;
    // Bearings that differ by less than this are the same but for the sizes of their texts.
    static constexpr float SAME_BEARING = 0.15f;

    float typical = 1, comfort = 1;
    float gap_x = 0, gap_y = 0, rim_x = 0, rim_y = 0;  // A label's least space and blank rim, along the grid's axes.
    Floats peers, x, y;
    Floats box_half_height;  // Half the height of a label that is its node.
    Floats x0, y0, x1, y1, along_x, along_y, span;
    Floats centre_x, centre_y, wide, tall, strike_weight;
    Floats room;  // The space that a label needs from foreign nodes.
    Ints covered;

    static float positive(float value) { return (value + std::abs(value)) / 2; }
    static float least(float a, float b) { return a < b ? a : b; }
    static float square(float value) { return value * value; }

    // The penalty for breaking a hard constraint to some depth: a fixed step, and a slope that shows the way out.
    float forbidden(float depth) const {
        return prices.strictness * (positive(depth) + (depth > 0 ? FORBIDDEN_STEP : 0));
    }

    // A reward, for being level with peers and for having a mirror image. In the total, pairs are met twice.
    int regularity(int a, bool in_total) const {
        int level = units(prices.level / peers[a]) * (edges_at[a].empty() ? ISOLATED_LEVEL : 1);
        int mirror = units(prices.mirror);
        int sum = column[a] == 0 ? (in_total ? mirror : mirror / 2) : 0;
        for (int b = 0; b < n; ++b) {
            int same_row = -((row[a] == row[b]) & (a != b));
            sum += level & same_row & -(layer[a] == layer[b]);
            sum += mirror & same_row & -((kind[a] == kind[b]) & (column[a] == -column[b]));
        }
        return -sum;
    }

    // The penalties of a symmetric figure for a layer that is not level, or whose middle is off the axis.
    int irregularity(int a, bool in_total) const {
        if (motions.empty()) return 0;
        float per_typical = 1 / typical;
        auto priced = [&](float price, float off) {
            return units(price * (SKEW_STEP + least(std::abs(off) * per_typical, 1))) & -(off != 0);
        };
        float unlevel = prices.unlevel / peers[a];
        int sum = 0;
        int columns = 0;
        for (int b = 0; b < n; ++b) {
            sum += priced(unlevel, y[a] - y[b]) & -(layer[a] == layer[b]);
            columns += column[b] & -(layer[a] == layer[b]);
        }
        float price = peers[a] == 1 ? prices.off_axis : prices.lopsided;
        float share = in_total ? 2 / peers[a] : 1;  // The total meets the layer at each of its nodes.
        return sum + priced(share * price, step_x * static_cast<float>(columns) / peers[a]);
    }

    // From 0 to 1: how far the bearing of the second spot from its node is from the image of that of the first.
    static float turn(const Spot& first, const Spot& second, const Partner& partner) {
        auto bearing = [](const Spot& spot, int axis) {
            return std::clamp(spot[axis] / (spot[axis + 2] + LABEL_REACH), -1.0f, 1.0f);
        };
        float sum = std::abs(partner.across * bearing(first, 0) - bearing(second, 0)) +
                    std::abs(partner.along * bearing(first, 1) - bearing(second, 1));
        return sum < SAME_BEARING ? 0 : least(SKEW_STEP + sum / 2, 1);
    }

    // Of the labels at a node's image, the partner is the one that can take the image of the label's usual spot.
    void find_partners(int l) {
        for (const Motion& motion : motions) {
            for (int k : labels_at[motion.image[owner[l]]]) {
                Partner partner{k, static_cast<float>(motion.across), static_cast<float>(motion.along)};
                auto is_image = [&](const Spot& spot) { return turn(spots[l][0], spot, partner) == 0; };
                if (owner[k] != owner[l] && std::ranges::any_of(spots[k], is_image)) partners[l].push_back(partner);
            }
        }
    }

    int unlikeness(int l) const {
        int sum = 0;
        for (const Partner& partner : partners[l]) {
            const Spot& other = spots[partner.label][choice[partner.label]];
            sum += units(prices.unlike * turn(spots[l][choice[l]], other, partner));
        }
        return sum;
    }

    int crowding(int a) const {
        int sum = 0;
        float wanted = 1 / square(std::max(prices.edge_length, NODE_COMFORT * comfort));
        float needed = 1 / square(NEEDED_RADII * prices.radius);
        for (int b = 0; b < n; ++b) {
            float apart = square(x[a] - x[b]) + square(y[a] - y[b]);
            float penalty = prices.huddle * square(positive(1 - apart * wanted)) + forbidden(1 - apart * needed);
            sum += units(penalty) & -(a != b);
        }
        return sum;
    }

    [[gnu::always_inline]] int graze(int a, int e, float needed, float wanted) const {
        float dx = x[a] - x0[e];
        float dy = y[a] - y0[e];
        float along = dx * along_x[e] + dy * along_y[e];
        float touching = 1 / square(prices.radius);
        float beyond = positive(-along) + positive(along - span[e]);
        float apart = square(dx * along_y[e] - dy * along_x[e]) + square(beyond);
        float penalty = prices.discomfort * square(positive(1 - apart * wanted)) +
                        prices.grazing * forbidden(1 - apart * needed) +
                        prices.touching * forbidden(1 - apart * touching);
        return units(penalty) & -((lower[e] != a) & (upper[e] != a));
    }

    int grazing_edges(int a) const {
        int sum = 0;
        float needed = 1 / square(prices.clearance);
        float wanted = 1 / square(comfort);
        for (int e = 0; e < m; ++e) sum += graze(a, e, needed, wanted);
        return sum;
    }

    int grazed_nodes(int e) const {
        int sum = 0;
        float needed = 1 / square(prices.clearance);
        float wanted = 1 / square(comfort);
        for (int a = 0; a < n; ++a) sum += graze(a, e, needed, wanted);
        return sum;
    }

    // Crossings, and edges that meet or cross at so narrow an angle that they read as one. The edges at `shared`
    // meet each other from both sides, and count half.
    int crossings_and_angles(int e, int shared) const {
        int sum = 0;
        float per_sine = 1 / prices.narrow_sine;
        for (int f = 0; f < m; ++f) {
            int meets = (lower[e] == lower[f]) ^ (upper[e] == upper[f]);
            int touches = meets | (lower[e] == upper[f]) | (upper[e] == lower[f]) | (e == f);
            int crosses = cross(x0[e], y0[e], x1[e], y1[e], x0[f], y0[f], x1[f], y1[f]) & (touches ^ 1);
            float sine = std::abs(along_x[e] * along_y[f] - along_y[e] * along_x[f]);
            float half = ((lower[f] == shared) | (upper[f] == shared)) ? 0.5f : 1;
            int narrow = units(half * prices.narrow * square(positive(1 - sine * per_sine)));
            sum += (units(prices.crossing) & -crosses) + (narrow & -(meets | crosses));
        }
        return sum;
    }

    // Edges should be of one length, rise clearly, and best be vertical or run along a side of the cones.
    int shape(int e) const {
        float off = span[e] / typical - 1;
        int across = std::abs(column[upper[e]] - column[lower[e]]);
        int up = row[upper[e]] - row[lower[e]];
        float flat =
            square(positive(1 - (y1[e] - y0[e]) / prices.least_rise)) + square(positive(1 - FLAT_RATIO * along_y[e]));
        // Between two boxes, enough of the edge must show to tell which is the upper one.
        float hidden = box_half_height[lower[e]] + box_half_height[upper[e]];
        if (hidden > 0) {
            flat += HIDDEN_EDGE * least(positive(1 - (y1[e] - y0[e] - hidden) / prices.least_shown), MOST_HIDDEN);
        }
        return units(prices.uneven * (std::sqrt(off * off + EVEN_RANGE * EVEN_RANGE) - EVEN_RANGE) +
                     prices.flat * flat + (across == 0 || across == up ? 0 : prices.oblique));
    }

    int skew(const Diamond& d) const {
        int across = column[d[0]] + column[d[3]] - column[d[1]] - column[d[2]];
        int up = row[d[0]] + row[d[3]] - row[d[1]] - row[d[2]];
        float off = std::abs(step_x * static_cast<float>(across)) + std::abs(step_y * static_cast<float>(up));
        float price = d[1] == d[2] ? prices.skew / BEND_DISCOUNT : prices.skew;
        return across == 0 && up == 0 ? 0 : units(price * (SKEW_STEP + least(off / typical, 1)));
    }

    float overlap(int l, int k) const {
        float across = wide[l] + wide[k] + gap_x - std::abs(centre_x[l] - centre_x[k]);
        float up = tall[l] + tall[k] + gap_y - std::abs(centre_y[l] - centre_y[k]);
        return least(across * (gap_x > gap_y ? ALONG_LINE : 1), up * (gap_x > gap_y ? 1 : ALONG_LINE));
    }

    // Labels must not overlap, and should not touch either, or they read as one.
    int overlaps(int l, int first_sibling) const {
        int sum = 0;
        int own = owner[l];
        for (int k = 0; k < labels; ++k) {
            float depth = overlap(l, k) * PER_LINE;
            int near =
                units(LABEL_MARGIN_SLOPE * prices.ambiguous * least(positive(depth + LABEL_MARGIN), LABEL_MARGIN));
            int foreign = owner[k] != own;
            sum += (units(forbidden(depth)) + (near & -foreign)) & -((k != l) & (foreign | (k >= first_sibling)));
        }
        return sum;
    }

    float gap(int l, int a) const {
        float across = std::abs(x[a] - centre_x[l]) - wide[l];
        float up = std::abs(y[a] - centre_y[l]) - tall[l];
        return -least(-across, -up) - prices.radius;
    }

    // A label that is as close to another node as to its own would be taken for that node's.
    [[gnu::always_inline]] int nearness(int l, int a) const {
        float apart = gap(l, a);
        float penalty = forbidden((room[l] - apart) * PER_LINE) +
                        prices.ambiguous * square(least(positive(1 - apart * PER_LINE), 1));
        return units(penalty) & -(owner[l] != a);
    }

    int nodes_near(int l) const {
        int sum = 0;
        for (int a = 0; a < n; ++a) sum += nearness(l, a);
        return sum;
    }

    int labels_near(int a) const {
        int sum = 0;
        for (int l = 0; l < labels; ++l) sum += nearness(l, a);
        return sum;
    }

    // How far the edge would have to move to leave the box: sideways, or past one of its ends.
    [[gnu::always_inline]] int strike(int l, int e) const {
        float dx = centre_x[l] - (x0[e] + x1[e]) / 2;
        float dy = centre_y[l] - (y0[e] + y1[e]) / 2;
        float half_width = wide[l] - rim_x;
        float half_height = tall[l] - rim_y;
        float sideways = half_width * std::abs(along_y[e]) + half_height * std::abs(along_x[e]) -
                         std::abs(dx * along_y[e] - dy * along_x[e]);
        float across = half_width + std::abs(x1[e] - x0[e]) / 2 - std::abs(dx);
        float depth = least(least(sideways, across), half_height + std::abs(y1[e] - y0[e]) / 2 - std::abs(dy));
        float penalty = strike_weight[l] * (least(positive(depth + STRIKE_MARGIN) * PER_LINE, 1) * STRIKE_SLOPE +
                                            (depth > 0 ? STRIKE_STEP : 0));
        return units(penalty) & -((covered[l] != lower[e]) & (covered[l] != upper[e]));
    }

    int striking_edges(int l) const {
        int sum = 0;
        for (int e = 0; e < m; ++e) sum += strike(l, e);
        return sum;
    }

    int struck_labels(int e, int but_of) const {
        int sum = 0;
        for (int l = 0; l < labels; ++l) sum += strike(l, e) & -(owner[l] != but_of);
        return sum;
    }
};

}  // namespace diametral
