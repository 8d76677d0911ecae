// The four-fold sum of the downset identity (docs/mathematics.md), modulo a prime below 2^31.
//
// The sum is that of Y(k, j) Z(k, j) with Y = N^T W and Z = X N^T. A sweep computes LANES columns of Y at once, one in
// each vector lane. Turning the permutation by half a circle swaps f with g and U with V, so the same sweep gives LANES
// rows of Z. Only a panel of rows of Y is stored.
#pragma once

#include <cstdint>
#include <span>

#include "common/arrays.hpp"

namespace diametral {

// The columns that one sweep computes: enough to fill several vector registers for each step in its Fenwick tree.
constexpr int LANES = 32;

using Residue = std::uint32_t;
using Residues = std::span<const Residue>;

// Some rows of Y, which the caller owns: by block of LANES columns, then by row, then by lane.
struct Panel {
    Residue* data;
    int height;

    Residue* row(int block, int k) const { return data + (static_cast<std::size_t>(block) * height + k) * LANES; }
};

// Stores the rows from `top` on of some blocks of columns of Y in the panel.
void fill_panel(Panel panel, int top, const Ints& blocks, IntSpan rank, Residues f, Residue p);

// The part of the sum in some blocks of rows. `rank` and `g` are those of the dual order.
Word contract_panel(Panel panel, int top, const Ints& blocks, IntSpan rank, Residues g, Residue p);

}  // namespace diametral
