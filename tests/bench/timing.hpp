#pragma once

#include <algorithm>
#include <array>
#include <chrono>

namespace bench {

template <class Action>
double seconds(const Action& action) {
    const auto start = std::chrono::steady_clock::now();
    action();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The best times of two actions that take turns, so that both meet the same machine.
template <class Ours, class Peer>
std::array<double, 2> race(int rounds, const Ours& ours, const Peer& peer) {
    std::array<double, 2> best{seconds(ours), seconds(peer)};
    for (int round = 1; round < rounds; ++round)
        best = {std::min(best[0], seconds(ours)), std::min(best[1], seconds(peer))};
    return best;
}

}  // namespace bench
