#include "common/stop.hpp"

#include <algorithm>
#include <chrono>

namespace diametral {

namespace {

double seconds_now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

Stop::Stop(double limit, const Stop* outer) : deadline(seconds_now() + limit), parent(outer) {}

double Stop::left() const {
    if (raised) return 0;
    double own = deadline - seconds_now();
    return std::max(0.0, parent ? std::min(own, parent->left()) : own);
}

}  // namespace diametral
