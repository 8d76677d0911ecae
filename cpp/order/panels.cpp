// The covers and the comparable pairs among chosen vertices of a DAG, in memory that is linear in its arcs.
//
// The columns of the order's matrix are taken a panel at a time. One pass from the top down hands each vertex's row of
// the panel on to the vertices below it, and then forgets it. An empty row costs nothing and a full one little, so wide
// and shallow orders are quick, and so are long and narrow ones.
#include <array>

#include "common.hpp"

namespace {

class Panels {
public:
    Count comparable = 0;  // The weight of the comparable pairs so far.
    Pair covers;           // As places among the chosen vertices.

    // Arcs point to larger numbers. A vertex is chosen if its weight is not 0.
    Panels(IntArray lower, IntArray upper, IntArray weights)
        : weight(weights.data(), weights.data() + weights.size()), below(length(weight), upper, lower),
          place(weight.size()), slot(weight.size(), EMPTY) {
        for (int x = 0; x < length(weight); ++x) {
            place[x] = length(chosen);
            if (weight[x]) chosen.push_back(x);
        }
    }

    // Goes through the next panel. Returns the share of all panels that is done.
    VECTORISED double advance() {
        if (last == length(chosen)) return 1;
        first = last;
        last = std::min(first + COLUMNS, length(chosen));
        weigh_columns();
        for (int x = chosen[last - 1]; x >= chosen[0]; --x)
            if (slot[x] != EMPTY || is_column(x)) finish(x);
        return static_cast<double>(last) / length(chosen);
    }

private:
    // Wider panels need fewer passes, but more memory for each row that waits.
    static constexpr int WORDS = 16;
    static constexpr int COLUMNS = 64 * WORDS;
    static constexpr int EMPTY = -1;
    static constexpr int FULL = -2;

    using Bits = std::array<Word, WORDS>;
    struct Row {
        Bits above;
        Bits implied;  // The columns that are above, with a chosen vertex between.
    };

    Ints weight;
    Lists below;
    Ints chosen, place;
    Ints slot;  // Where each vertex's row is, unless all of it is EMPTY or FULL.
    std::vector<Row> rows;
    Ints free_slots;
    int first = 0;  // The panel, as places among the chosen.
    int last = 0;
    Bits all{};
    std::vector<Bits> digits;  // For each binary digit, the columns whose weight has it.
    Count whole = 0;

    bool is_column(int x) const { return weight[x] && place[x] >= first; }

    void weigh_columns() {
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
    void finish(int x) {
        int own = std::exchange(slot[x], EMPTY);
        if (own != EMPTY && own != FULL) free_slots.push_back(own);
        if (own == FULL || (own != EMPTY && rows[own].implied == all)) {
            comparable += weight[x] * whole;
            for (int y : below[x]) fill(y);
            return;
        }
        Row row = own == EMPTY ? Row{} : rows[own];
        if (weight[x]) {
            count(x, row);
            row.implied = row.above;
        }
        if (is_column(x)) set(row.above.data(), place[x] - first);
        for (int y : below[x]) merge(y, row);
    }

    void count(int x, const Row& row) {
        for (int digit = 0; digit < length(digits); ++digit) {
            Count columns = 0;
            for (int w = 0; w < WORDS; ++w) columns += std::popcount(row.above[w] & digits[digit][w]);
            comparable += (columns << digit) * weight[x];
        }
        each_bit(0, WORDS, [&](int w) { return row.above[w] & ~row.implied[w]; }, [&](int column) {
            covers.first.push_back(place[x]);
            covers.second.push_back(first + column);
        });
    }

    void fill(int y) {
        if (y < chosen[0]) return;
        if (slot[y] >= 0) free_slots.push_back(slot[y]);
        slot[y] = FULL;
    }

    void merge(int y, const Row& row) {
        if (y < chosen[0] || slot[y] == FULL) return;
        if (slot[y] == EMPTY) {
            if (free_slots.empty()) {
                free_slots.push_back(length(rows));
                rows.emplace_back();
            }
            slot[y] = free_slots.back();
            free_slots.pop_back();
            rows[slot[y]] = row;
            return;
        }
        Row& target = rows[slot[y]];
        for (int w = 0; w < WORDS; ++w) {
            target.above[w] |= row.above[w];
            target.implied[w] |= row.implied[w];
        }
    }
};

}  // namespace

void bind_panels(nb::module_& m) {
    nb::class_<Panels>(m, "Panels")
        .def(nb::init<IntArray, IntArray, IntArray>())
        .def("advance", &Panels::advance, NoGil())
        .def_ro("comparable", &Panels::comparable)
        .def("covers", [](const Panels& panels) { return to_numpy(panels.covers); });
}
