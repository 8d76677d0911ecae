// The signal by which a long kernel is interrupted.
#pragma once

#include <atomic>

namespace diametral {

// Tells kernels to return: after some seconds, when set from another thread, or when its parent does.
class Stop {
public:
    Stop(double limit, const Stop* outer);
    void raise() { raised = true; }
    double left() const;  // In seconds.
    bool reached() const { return left() <= 0; }

private:
    std::atomic<bool> raised{false};
    double deadline;
    const Stop* parent;
};

}  // namespace diametral
