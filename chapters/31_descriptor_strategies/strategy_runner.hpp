#pragma once

#include "31_descriptor_strategies/bindless.hpp"
#include "31_descriptor_strategies/frame_pools.hpp"
#include "31_descriptor_strategies/kept_sets.hpp"
#include "31_descriptor_strategies/pages.hpp"
#include "31_descriptor_strategies/pushed_sets.hpp"
#include "31_descriptor_strategies/support.hpp"

#include <variant>

namespace steps {

/// Draws each frame's blocks with the next strategy in turn, and measures what each strategy costs.
class StrategyRunner {
public:
    /// There has to be at least one strategy, and the tower has to outlive this.
    StrategyRunner(const Gpu& gpu, const Tower& tower, std::size_t framesInFlight,
                   std::span<const Strategy> strategies);

    void draw(const Frame& frame, std::uint32_t blockCount);
    /// A row for each strategy that has had a turn: the calls of its last one, and its time for each block.
    void printCosts(bool withTime) const;

private:
    using Drawer = std::variant<KeptSets, FramePools, PushedSets, Pages, BindlessTable>;

    struct Turn {
        Strategy strategy;
        Drawer drawer;
        CallCounts lastCalls;
        std::uint64_t blocksDrawn = 0;
        double milliseconds = 0;
    };

    std::vector<Turn> turns_;
    std::size_t next_ = 0;
};

} // namespace steps
