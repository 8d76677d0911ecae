// The covers and the comparable pairs among chosen vertices of a DAG, in memory that is linear in its arcs.
//
// The columns of the order's matrix are taken a panel at a time. One pass from the top down hands each vertex's row of
// the panel on to the vertices below it, and then forgets it. An empty row costs nothing and a full one little, so wide
// and shallow orders are quick, and so are long and narrow ones.
#pragma once

#include <array>
#include <vector>

#include "common/arrays.hpp"
#include "common/lists.hpp"

namespace diametral {

class Panels {
public:
    Ints weight_above;  // For each chosen vertex, the weight of those above it so far.
    Pair covers;        // As places among the chosen vertices.

    // Arcs point to larger numbers. A vertex is chosen if its weight is not 0.
    Panels(IntSpan lower, IntSpan upper, IntSpan weights);

    int count() const { return (length(chosen) + COLUMNS - 1) / COLUMNS; }

    // Goes through the panels in [from, to), and adds what they hold.
    void scan(int from, int to);

private:
    // The width of a panel in words. Wider panels need fewer passes, but more memory for each row that waits.
    static constexpr int WORDS = 16;
    static constexpr int COLUMNS = 64 * WORDS;
    static constexpr int EMPTY = -1;
    static constexpr int FULL = -2;

    using ColumnSet = std::array<Word, WORDS>;
    struct PanelRow {
        ColumnSet above;
        ColumnSet implied;  // The columns that are above, with a chosen vertex between.
    };

    Ints weight;
    Lists below;
    Ints chosen, place;
    Ints slot;      // Where each vertex's row is, unless all of it is EMPTY or FULL.
    Words waiting;  // The vertices that have a row, and the columns, until they are finished.
    std::vector<PanelRow> rows;
    Ints free_slots;
    int first = 0;  // The panel, as places among the chosen.
    int last = 0;
    ColumnSet all{};
    std::vector<ColumnSet> digits;  // For each binary digit, the columns whose weight has it.
    int whole = 0;

    void scan_one(int panel);
    bool is_column(int x) const;
    void weigh_columns();
    void finish(int x);
    void tally(int x, const PanelRow& row);
    void fill(int y);
    void merge(int y, const PanelRow& row);
};

}  // namespace diametral
