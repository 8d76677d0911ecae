#include "order/contraction.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>
#include <vector>

#include "common/invariants.hpp"
#include "common/lists.hpp"
#include "common/random.hpp"

namespace diametral {

namespace {

// The covers of the modules on one side, up or down. A module has those of one member, its port on that side.
struct Side {
    Lists covers;
    Ints port;   // By module.
    Ints owner;  // By element: the module whose port it is, or -1.
    // By port, over the covers that are still ports of the other side. `only` is their XOR, and so names a single one.
    Ints degree, only;
    Words hash;

    Side(int n, IntSpan from, IntSpan to)
        : covers(n, from, to), port(identity(n)), owner(port), degree(n), only(n), hash(n) {
        for (int x = 0; x < n; ++x) {
            for (int y : covers[x]) count(x, y, 1);
        }
    }

    void count(int x, int cover, int change) {
        degree[x] += change;
        assert(degree[x] >= 0);
        only[x] ^= cover;
        hash[x] ^= Random{static_cast<Word>(cover)}.next();
    }
};

class Contraction {
public:
    Merges merges;

    Contraction(int n, IntSpan lower, IntSpan upper)
        : up(n, lower, upper), down(n, upper, lower), is_alive(n, true), is_waiting(n, true), waiting(identity(n)) {
        by_hash.reserve(n);
        // First come, first served: a hub is looked at again only after all its neighbours.
        for (std::size_t next = 0; next < waiting.size(); ++next) {
            int module = waiting[next];
            is_waiting[module] = false;
            if (is_alive[module] && !merge_chain(module, up, down) && !merge_chain(module, down, up)) {
                merge_twin(module);
            }
        }
    }

private:
    Side up, down;
    std::vector<bool> is_alive, is_waiting;
    Ints waiting;
    std::unordered_map<Word, int> by_hash;  // Entries may be out of date.

    void look_again(int module) {
        if (!is_waiting[module]) waiting.push_back(module);
        is_waiting[module] = true;
    }

    void record(int module, int other, bool series) {
        assert(module != other && is_alive[module] && is_alive[other]);
        merges.kept.push_back(module);
        merges.taken.push_back(other);
        merges.is_series.push_back(series);
        is_alive[other] = false;
    }

    bool merge_chain(int module, Side& ahead, Side& back) {
        int port = ahead.port[module];
        if (ahead.degree[port] != 1) return false;
        int next = ahead.only[port];
        if (back.degree[next] != 1) return false;
        int other = back.owner[next];
        ahead.owner[port] = -1;
        back.owner[next] = -1;
        ahead.port[module] = ahead.port[other];
        ahead.owner[ahead.port[module]] = module;
        record(module, other, true);
        look_again(module);
        return true;
    }

    void merge_twin(int module) {
        Word hash = std::rotl(up.hash[up.port[module]], 1) ^ down.hash[down.port[module]];
        int& known = by_hash.try_emplace(hash, module).first->second;
        int twin = known;
        if (twin == module || !is_alive[twin] || !agree(module, twin, up, down) || !agree(module, twin, down, up)) {
            known = module;
            return;
        }
        detach(module, up, down);
        detach(module, down, up);
        record(twin, module, false);
    }

    static bool agree(int module, int twin, const Side& ahead, const Side& back) {
        auto own = ahead.covers[ahead.port[module]];
        auto others = ahead.covers[ahead.port[twin]];
        auto is_shared = [&](int y) {
            return back.owner[y] < 0 || std::binary_search(others.begin(), others.end(), y);
        };
        return ahead.degree[ahead.port[module]] == ahead.degree[ahead.port[twin]] &&
               std::all_of(own.begin(), own.end(), is_shared);
    }

    void detach(int module, Side& ahead, Side& back) {
        int port = ahead.port[module];
        ahead.owner[port] = -1;
        for (int y : ahead.covers[port]) {
            if (back.owner[y] < 0) continue;
            back.count(y, port, -1);
            look_again(back.owner[y]);
        }
    }
};

}  // namespace

Merges contract(int n, IntSpan lower, IntSpan upper) {
    assert(are_sorted_arcs(n, lower, upper));
    return Contraction(n, lower, upper).merges;
}

}  // namespace diametral
