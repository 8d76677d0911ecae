// The prices of the flaws of a diagram.
#pragma once

namespace diametral {

// The fields of `Penalties` in drawing/layout/penalties.py, which explains them.
#define PENALTY_FIELDS(FIELD) \
    FIELD(page_width)         \
    FIELD(page_height)        \
    FIELD(pressure)           \
    FIELD(most_shrinking)     \
    FIELD(overpressure)       \
    FIELD(sprawl)             \
    FIELD(slant)              \
    FIELD(strictness)         \
    FIELD(radius)             \
    FIELD(clearance)          \
    FIELD(grazing)            \
    FIELD(touching)           \
    FIELD(comfort)            \
    FIELD(comfort_share)      \
    FIELD(discomfort)         \
    FIELD(edge_length)        \
    FIELD(uneven)             \
    FIELD(huddle)             \
    FIELD(least_rise)         \
    FIELD(flat)               \
    FIELD(oblique)            \
    FIELD(skew)               \
    FIELD(level)              \
    FIELD(mirror)             \
    FIELD(unlevel)            \
    FIELD(off_axis)           \
    FIELD(lopsided)           \
    FIELD(unlike)             \
    FIELD(narrow_sine)        \
    FIELD(narrow)             \
    FIELD(crossing)           \
    FIELD(label_gap)          \
    FIELD(struck)             \
    FIELD(ambiguous)          \
    FIELD(sideways)           \
    FIELD(least_shown)

struct Penalties {
#define DECLARE(name) float name = 0;
    PENALTY_FIELDS(DECLARE)
#undef DECLARE
};

}  // namespace diametral
