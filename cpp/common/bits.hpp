// Sets of elements as rows of bits.
//
// An order is its symmetric comparability matrix. So the bits of row x above x are the elements above x, and the bits
// below x are the elements below it.
#pragma once

#include <bit>
#include <cassert>

#include "common/arrays.hpp"

namespace diametral {

inline bool test(const Word* row, int i) { return row[i >> 6] >> (i & 63) & 1; }
inline void set(Word* row, int i) { row[i >> 6] |= Word{1} << (i & 63); }
inline void reset(Word* row, int i) { row[i >> 6] &= ~(Word{1} << (i & 63)); }

// Calls visit(i) for each bit i of word(w), for the words w in [from, to).
template <typename Source, typename Visit>
void each_bit(int from, int to, Source word, Visit visit) {
    for (int w = from; w < to; ++w) {
        for (Word bits = word(w); bits; bits &= bits - 1) visit(w * 64 + std::countr_zero(bits));
    }
}

// A view of a bit matrix that the caller owns.
struct Matrix {
    const Word* data;
    int n, words;

    const Word* operator[](int x) const {
        assert(0 <= x && x < n);
        return data + static_cast<std::size_t>(x) * words;
    }

    // Whether a row has just the words for n elements, as in the matrix of an order.
    bool is_square() const { return words == (n + 63) / 64; }

    // Word w of the set of elements at or above x, and at or below x.
    Word up(int x, int w) const {
        Word own = Word{1} << (x & 63);
        return w < x >> 6 ? 0 : w > x >> 6 ? (*this)[x][w] : ((*this)[x][w] & ~(own - 1)) | own;
    }
    Word down(int x, int w) const {
        Word own = Word{1} << (x & 63);
        return w > x >> 6 ? 0 : w < x >> 6 ? (*this)[x][w] : ((*this)[x][w] & (own - 1)) | own;
    }
};

}  // namespace diametral
