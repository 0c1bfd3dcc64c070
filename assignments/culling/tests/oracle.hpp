#pragma once

#include "oracles/scene.hpp"

#include <compare>

namespace steps::test {

/// The frames of one run. Frame N, from 0, is at N seconds.
struct Tour {
    std::string scene;
    std::uint32_t seed = 0;
    std::uint32_t width = 160;
    std::uint32_t height = 100;
    std::uint32_t frames = 12;

    auto operator<=>(const Tour&) const = default;
};

/// The steps of the brief's method. Each keeps fewer planks than the one before.
enum class Step { frustum, rooms, rectangles, boxes };

// These cast rays at every wall and plank, and know nothing of doorways.

[[gnu::weak]] Scene expectedFrame(const Tour& tour, std::uint32_t frame);

/// The planks that are in front at a pixel's center, and an eighth of a pixel around it.
[[gnu::weak]] std::vector<std::uint32_t> planksSeen(const Tour& tour, std::uint32_t frame);

/// How many planks that step keeps in all frames together. It works in doubles, with no matrices.
[[gnu::weak]] std::size_t planksKept(const Tour& tour, Step step);

} // namespace steps::test
