// What a figure in rows costs. src/diametral/drawing/flow/prices.py gives the values, and says what each means.
#pragma once

namespace diametral::flow {

#define FLOW_PRICE_FIELDS(X) \
    X(crossing)              \
    X(length)                \
    X(line)                  \
    X(tallness)              \
    X(sideways)              \
    X(bend)                  \
    X(swing)                 \
    X(floating)              \
    X(pressure)              \
    X(stiffness)             \
    X(page_width)            \
    X(page_height)           \
    X(box_margin)            \
    X(slot_margin)           \
    X(between_components)    \
    X(least_gap)             \
    X(gap_for_travel)

struct Prices {
#define DECLARE(name) float name = 0;
    FLOW_PRICE_FIELDS(DECLARE)
#undef DECLARE

    // For a piece of an edge that runs so far sideways, between two slots or not.
    float slope(bool is_inner) const { return is_inner ? bend : sideways; }
    float travel(float distance, bool is_inner) const { return (slope(is_inner) + swing * distance) * distance; }
};

}  // namespace diametral::flow
