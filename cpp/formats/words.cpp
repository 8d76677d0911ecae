#include "formats/words.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <functional>
#include <utility>

namespace diametral {

Ints Vocabulary::number(std::string_view text) {
    auto is_gap = [](char c) { return c == ' ' || c == '\n'; };
    Ints numbers;
    for (auto end = text.begin();;) {
        auto start = std::find_if_not(end, text.end(), is_gap);
        if (start == text.end()) return numbers;
        end = std::find_if(start, text.end(), is_gap);
        numbers.push_back(number_of({start, end}));
    }
}

int Vocabulary::number_of(std::string_view word) {
    assert(std::has_single_bit(slots.size()) && 2 * count <= length(slots));
    assert(!word.empty() && word.find(' ') == std::string_view::npos);
    auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>{}(word));
    std::size_t mask = slots.size() - 1;
    std::size_t i = hash & mask;
    for (; slots[i].number >= 0; i = (i + 1) & mask) {
        const WordEntry& slot = slots[i];
        if (slot.hash == hash && words.compare(slot.start, word.size(), word) == 0 &&
            words[slot.start + word.size()] == ' ') {
            return slot.number;
        }
    }
    slots[i] = {words.size(), hash, count++};
    words.append(word).push_back(' ');
    if (count > length(slots) / 2) grow();
    return count - 1;
}

void Vocabulary::grow() {
    std::vector<WordEntry> old = std::exchange(slots, std::vector<WordEntry>(2 * slots.size()));
    std::size_t mask = slots.size() - 1;
    for (const WordEntry& slot : old) {
        if (slot.number < 0) continue;
        std::size_t i = slot.hash & mask;
        while (slots[i].number >= 0) i = (i + 1) & mask;
        slots[i] = slot;
    }
}

}  // namespace diametral
