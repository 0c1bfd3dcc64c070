#include "31_descriptor_strategies/strategy_runner.hpp"

#include "common/clock.hpp"

#include <fmt/format.h>

namespace steps {

StrategyRunner::StrategyRunner(const Gpu& gpu, const Tower& tower, std::size_t framesInFlight,
                               std::span<const Strategy> strategies) {
    const auto drawerFor = [&](Strategy strategy) -> Drawer {
        switch (strategy) {
        case Strategy::pool:
            return FramePools{gpu, tower, framesInFlight};
        case Strategy::push:
            return PushedSets{gpu, tower};
        case Strategy::array:
            return Pages{gpu, tower};
        case Strategy::bindless:
            return BindlessTable{gpu, tower, chooseTableSize(queryLimits12(gpu))};
        default:
            return KeptSets{gpu, tower};
        }
    };
    turns_.reserve(strategies.size());
    for (const Strategy strategy : strategies) {
        turns_.push_back({.strategy = strategy, .drawer = drawerFor(strategy)});
    }
}

void StrategyRunner::draw(const Frame& frame, std::uint32_t blockCount) {
    Turn& turn = turns_[next_];
    next_ = (next_ + 1) % turns_.size();

    const Stopwatch stopwatch;
    turn.lastCalls = std::visit([&](auto& drawer) { return drawer.draw(frame, blockCount); }, turn.drawer);
    turn.milliseconds += stopwatch.milliseconds();
    turn.blocksDrawn += blockCount;
}

void StrategyRunner::printCosts(bool withTime) const {
    fmt::print("strategy  allocations  updates   binds  pushes   draws{}\n",
               withTime ? "  ns to record a block" : "");
    for (const Turn& turn : turns_) {
        if (turn.blocksDrawn == 0) {
            continue;
        }
        const CallCounts& calls = turn.lastCalls;
        fmt::print("{:8} {:12} {:8} {:7} {:7} {:7}", strategyNames[static_cast<std::size_t>(turn.strategy)],
                   calls.allocations, calls.updates, calls.binds, calls.pushes, calls.draws);
        if (withTime) {
            fmt::print(" {:21.1f}", 1e6 * turn.milliseconds / static_cast<double>(turn.blocksDrawn));
        }
        fmt::print("\n");
    }
}

} // namespace steps
