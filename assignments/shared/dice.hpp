#pragma once

#include <cstdint>
#include <iterator>
#include <random>
#include <utility>

namespace steps {

/// Makes inputs from a seed. The generator's own numbers are the same in every standard library. Its
/// distributions and std::shuffle are not, so they are not used.
class Dice {
public:
    explicit Dice(std::uint32_t seed) : generator_{seed} {}

    std::uint32_t next() { return static_cast<std::uint32_t>(generator_()); }

    /// From `low` to `high`, both included.
    std::uint32_t roll(std::uint32_t low, std::uint32_t high) { return low + next() % (high - low + 1); }

    float between(float low, float high) {
        return low + (high - low) * static_cast<float>(next() % 4096) / 4096;
    }

    bool oneIn(std::uint32_t count) { return next() % count == 0; }

    auto pick(const auto& choices) { return choices[next() % std::size(choices)]; }

    void shuffle(auto& items) {
        for (std::size_t left = std::size(items); left > 1; --left) {
            std::swap(items[left - 1], items[next() % left]);
        }
    }

private:
    std::mt19937 generator_;
};

} // namespace steps
