#include "downsets/identity.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "common/invariants.hpp"

namespace diametral {

namespace {

// Rows are aligned to this many bytes, a line of the cache, so that no vector load straddles two lines.
constexpr int CACHE_LINE = 64;

struct alignas(CACHE_LINE) Lanes : std::array<Residue, LANES> {};

inline Residue add(Residue a, Residue b, Residue p) { return std::min(a + b, a + b - p); }

inline void add_to(Lanes& __restrict sum, const Lanes& __restrict term, Residue p) {
    for (int l = 0; l < LANES; ++l) sum[l] = add(sum[l], term[l], p);
}

// For i < rows and the columns j = first.., out[i] is the sum over the paths m -> ... -> i of sign(m, j) U(m, j).
// The sign is that of rank(m) - rank(j), or else of m - j. Columns outside 0..n-1 hold nothing of use.
void sweep(const int* rank, const Residue* f, int n, int first, int rows, bool sign_by_rank, Residue p,
           std::vector<Lanes>& out) {
    std::array<int, LANES> column;
    std::array<int, LANES> column_rank;
    for (int l = 0; l < LANES; ++l) {
        column[l] = first + l;
        column_rank[l] = rank[std::clamp(first + l, 0, n - 1)];
    }
    Ints at_rank(n);
    for (int i = 0; i < n; ++i) at_rank[rank[i]] = i;

    // U(i, j) where i has the higher rank: 1 plus f(m) over the m before i and j that rank above i.
    Lanes running;
    running.fill(1);
    for (int r = n - 1; r >= 0; --r) {
        int i = at_rank[r];
        Residue paths = f[i];
        if (i < rows) {
            for (int l = 0; l < LANES; ++l) out[i][l] = i < column[l] ? paths : running[l];
        }
        for (int l = 0; l < LANES; ++l) running[l] = add(running[l], i < column[l] ? paths : 0, p);
    }

    // Where j has the higher rank, U(i, j) grows along with i.
    running.fill(1);
    std::vector<Lanes> tree(n + 1);
    for (int i = 0; i < rows; ++i) {
        Lanes sum = out[i];
        int r = rank[i];
        Residue paths = f[i];
        for (int l = 0; l < LANES; ++l) {
            bool higher = r > column_rank[l];
            bool earlier = i < column[l];
            Residue u = higher ? sum[l] : running[l];
            Residue signed_u = (sign_by_rank ? higher : !earlier) ? u : add(p - u, 0, p);
            sum[l] = i == column[l] ? 0 : signed_u;
            running[l] = add(running[l], (higher & earlier) ? paths : 0, p);
        }
        for (int t = n - r - 1; t > 0; t &= t - 1) add_to(sum, tree[t], p);
        for (int t = n - r; t <= n; t += t & -t) add_to(tree[t], sum, p);
        out[i] = sum;
    }
}

[[maybe_unused]] bool are_residues(Residues values, Residue p) {
    return p < Residue{1} << 31 && std::ranges::all_of(values, [p](Residue value) { return value < p; });
}

}  // namespace

void fill_panel(Panel panel, int top, const Ints& blocks, IntSpan rank, Residues f, Residue p) {
    assert(is_permutation_of(length(rank), rank) && in_range(top, length(rank)));
    assert(f.size() == rank.size() && are_residues(f, p));
    assert(all_in_range(blocks, (length(rank) + LANES - 1) / LANES));
    int n = length(rank);
    int rows = std::min(n, top + panel.height);
    std::vector<Lanes> y(n);
    for (int block : blocks) {
        sweep(rank.data(), f.data(), n, block * LANES, rows, true, p, y);
        for (int k = top; k < rows; ++k) std::copy(y[k].begin(), y[k].end(), panel.row(block, k - top));
    }
}

Word contract_panel(Panel panel, int top, const Ints& blocks, IntSpan rank, Residues g, Residue p) {
    assert(is_permutation_of(length(rank), rank));
    assert(g.size() == rank.size() && are_residues(g, p));
    int n = length(rank);
    std::vector<Lanes> z(n);
    Word total = 0;
    for (int block : blocks) {
        int first = block * LANES;
        int rows = std::min(LANES, n - first);
        assert(rows > 0 && top <= first && first + rows <= top + panel.height);
        sweep(rank.data(), g.data(), n, n - first - LANES, n, false, p, z);
        Word low = 0;
        Word high = 0;
        for (int j = 0; j < n; ++j) {
            const Residue* y = panel.row(j / LANES, first - top) + j % LANES;
            for (int k = 0; k < rows; ++k) {
                Word product = Word{y[k * LANES]} * z[n - 1 - j][LANES - 1 - k];
                low += product & 0xffffffff;
                high += product >> 32;
            }
        }
        total = (total + low % p + (high % p << 32)) % p;
    }
    return total;
}

}  // namespace diametral
