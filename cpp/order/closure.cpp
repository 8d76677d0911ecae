#include "order/closure.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "common/lists.hpp"
#include "common/random.hpp"

namespace diametral {

namespace {

// Members. Most closures meet an outer cover before they have so many, if the lower covers have their verdicts.
constexpr int NEARBY = 100;

class Closure {
public:
    enum Verdict : char { UNKNOWN, INNER, OUTER };
    std::vector<Verdict> verdicts;  // For each cover.

    Closure(int size, IntSpan lower, IntSpan upper)
        : verdicts(lower.size(), UNKNOWN), n(size), sides{Side{Lists(n, upper, identity(length(lower))), lower, {}},
                                                          Side{Lists(n, lower, identity(length(lower))), upper, {}}},
          met_in(n) {}

    // Gives the cover a verdict, and if that is inner, also the others that it followed. It gives up and returns false
    // once the closure has more than `most` members.
    bool judge(int cover, int most) {
        if (verdicts[cover] != UNKNOWN) return true;
        ++attempt;
        members = 0;
        followed.clear();
        pending.clear();
        for (Side& side : sides) side.outermost.clear();
        for (const Side& side : sides) add(side.ends[cover]);
        Verdict verdict = verdicts[cover] = grow(most);
        if (verdict == INNER) {
            for (int inner : followed) verdicts[inner] = INNER;
        }
        return verdict != UNKNOWN;
    }

private:
    static constexpr int DOWN = 0;
    static constexpr int UP = 1;

    struct Side {
        Lists covers;    // The numbers of each element's covers on this side.
        IntSpan ends;    // Each cover's end on this side.
        Ints outermost;  // The members that may still be minimal, or maximal. They have the same covers here.
    };

    int n;
    std::array<Side, 2> sides;
    Ints met_in;  // For each element, the last attempt whose closure held it.
    int attempt = 0;
    int members = 0;
    Ints followed;
    std::vector<std::pair<int, int>> pending;  // Members, each with a side on which its covers must be followed.

    Verdict grow(int most) {
        // NOLINTNEXTLINE(modernize-loop-convert): the list grows.
        for (int i = 0; i < length(pending); ++i) {
            auto [x, direction] = pending[i];
            for (int cover : sides[direction].covers[x]) {
                if (verdicts[cover] == OUTER) return OUTER;
                if (members > most) return UNKNOWN;
                followed.push_back(cover);
                add(sides[direction].ends[cover]);
            }
        }
        return members < n ? INNER : OUTER;
    }

    void add(int x) {
        if (std::exchange(met_in[x], attempt) == attempt) return;
        ++members;
        for (int direction : {DOWN, UP}) {
            Ints& outermost = sides[direction].outermost;
            int lead = outermost.empty() ? 0 : further_out(x, outermost.front(), direction);
            if (lead < 0) {
                pending.emplace_back(x, direction);
                continue;
            }
            if (lead > 0) {
                for (int y : outermost) pending.emplace_back(y, direction);
                outermost.clear();
            }
            outermost.push_back(x);
        }
    }

    // Positive if only x can be minimal (or maximal) in a module that holds both, negative if only y can, and 0 if
    // they have the same covers on that side.
    int further_out(int x, int y, int direction) const {
        const Side& side = sides[direction];
        Lists::Span of_x = side.covers[x];
        Lists::Span of_y = side.covers[y];
        auto nearest = [&](Lists::Span covers, int i) {
            return side.ends[direction == UP ? covers.first[i] : covers.last[-1 - i]];
        };
        for (int i = 0; i < std::min(of_x.size(), of_y.size()); ++i) {
            if (int higher = nearest(of_x, i) - nearest(of_y, i)) return direction == UP ? higher : -higher;
        }
        return of_y.size() - of_x.size();
    }
};

}  // namespace

Ints inner_covers(int n, IntSpan lower, IntSpan upper, const Stop& stop) {
    Closure closure(n, lower, upper);
    Ints sequence = identity(length(lower));
    Random{0}.shuffle(sequence);
    auto drawn = sequence.begin();
    for (int cover = 0; cover < length(lower); ++cover) {
        if (!closure.judge(cover, NEARBY) && !stop.reached()) closure.judge(*drawn++, n);
    }
    for (; drawn != sequence.end(); ++drawn) {
        if (closure.verdicts[*drawn] == Closure::UNKNOWN && !stop.reached()) closure.judge(*drawn, n);
    }
    Ints is_inner;
    for (Closure::Verdict verdict : closure.verdicts) is_inner.push_back(verdict == Closure::INNER);
    return is_inner;
}

}  // namespace diametral
