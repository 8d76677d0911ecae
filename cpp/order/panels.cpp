#include "order/panels.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "common/bits.hpp"
#include "common/invariants.hpp"

namespace diametral {

Panels::Panels(IntSpan lower, IntSpan upper, IntSpan weights)
    : weight(weights.data(), weights.data() + weights.size()), below(length(weight), upper, lower),
      place(weight.size()), slot(weight.size(), EMPTY), waiting(weight.size() / 64 + 1) {
    assert(are_rising_arcs(length(weight), lower, upper));
    assert(std::ranges::all_of(weight, [](int own) { return own >= 0; }));
    for (int x = 0; x < length(weight); ++x) {
        place[x] = length(chosen);
        if (weight[x]) chosen.push_back(x);
    }
    weight_above.resize(chosen.size());
}

void Panels::scan(int from, int to) {
    for (int panel = from; panel < std::min(to, count()); ++panel) scan_one(panel);
}

void Panels::scan_one(int panel) {
    assert(in_range(panel, count()));
    first = panel * COLUMNS;
    last = std::min(first + COLUMNS, length(chosen));
    weigh_columns();
    for (int i = first; i < last; ++i) set(waiting.data(), chosen[i]);
    for (int w = chosen[last - 1] / 64; w >= chosen[0] / 64; --w) {
        while (waiting[w]) {
            int x = w * 64 + 63 - std::countl_zero(waiting[w]);
            reset(waiting.data(), x);
            finish(x);
        }
    }
    assert(free_slots.size() == rows.size());  // No row is left over for the next panel.
}

bool Panels::is_column(int x) const { return weight[x] && place[x] >= first; }

void Panels::weigh_columns() {
    all = {};
    digits.clear();
    whole = 0;
    for (int i = 0; i < last - first; ++i) {
        int own = weight[chosen[first + i]];
        set(all.data(), i);
        whole += own;
        for (int digit = 0; own >> digit; ++digit) {
            if (digit == length(digits)) digits.emplace_back();
            if (own >> digit & 1) set(digits[digit].data(), i);
        }
    }
}

// All vertices above x have handed it their rows.
void Panels::finish(int x) {
    int own = std::exchange(slot[x], EMPTY);
    if (own != EMPTY && own != FULL) free_slots.push_back(own);
    if (own == FULL || (own != EMPTY && rows[own].implied == all)) {
        if (weight[x]) weight_above[place[x]] += whole;
        for (int y : below[x]) fill(y);
        return;
    }
    PanelRow row = own == EMPTY ? PanelRow{} : rows[own];
    if (weight[x]) {
        tally(x, row);
        row.implied = row.above;
    }
    if (is_column(x)) set(row.above.data(), place[x] - first);
    for (int y : below[x]) merge(y, row);
}

void Panels::tally(int x, const PanelRow& row) {
    for (int digit = 0; digit < length(digits); ++digit) {
        int columns = 0;
        for (int w = 0; w < WORDS; ++w) columns += std::popcount(row.above[w] & digits[digit][w]);
        weight_above[place[x]] += columns << digit;
    }
    each_bit(
        0, WORDS, [&](int w) { return row.above[w] & ~row.implied[w]; },
        [&](int column) {
            covers.first.push_back(place[x]);
            covers.second.push_back(first + column);
        });
}

void Panels::fill(int y) {
    if (y < chosen[0]) return;
    if (slot[y] >= 0) free_slots.push_back(slot[y]);
    slot[y] = FULL;
    set(waiting.data(), y);
}

void Panels::merge(int y, const PanelRow& row) {
    if (y < chosen[0] || slot[y] == FULL) return;
    if (slot[y] == EMPTY) {
        if (free_slots.empty()) {
            free_slots.push_back(length(rows));
            rows.emplace_back();
        }
        slot[y] = free_slots.back();
        free_slots.pop_back();
        rows[slot[y]] = row;
        set(waiting.data(), y);
        return;
    }
    PanelRow& target = rows[slot[y]];
    for (int w = 0; w < WORDS; ++w) {
        target.above[w] |= row.above[w];
        target.implied[w] |= row.implied[w];
    }
}

}  // namespace diametral
