// Numbers for the words of a text. Python takes several times as long, since it makes an object of each mention.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/arrays.hpp"

namespace diametral {

class Vocabulary {
public:
    std::string words;  // The different ones, by their numbers. A space follows each.

    // A number for each word. Spaces and line breaks part them, and a new word gets the next number.
    Ints number(std::string_view text);

    int size() const { return count; }

private:
    // A hash table with linear probing, which is at most half full.
    struct WordEntry {
        std::size_t start = 0;  // In `words`.
        std::uint32_t hash = 0;
        int number = -1;
    };
    // The table begins with the least power of two that holds a word when half full, and doubles.
    static constexpr int FIRST_SLOTS = 2;
    std::vector<WordEntry> slots = std::vector<WordEntry>(FIRST_SLOTS);
    int count = 0;

    int number_of(std::string_view word);
    void grow();
};

}  // namespace diametral
