#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "17_uniform_buffers/uniform_ranges.hpp"
#include "common/glm.hpp"

#include <array>
#include <vector>

namespace steps {

/// The members of agate.frag's block, but not its layout.
struct Paint {
    glm::mat3 worldToPattern{1};
    /// Where each color gives way to the next, from 0 to 1.
    std::array<float, 3> edges{};
    std::array<glm::vec3, 4> colors{};
    bool lit = true;
    glm::vec2 shift{0};

    bool operator==(const Paint&) const = default;
};

constexpr std::size_t paintBlockSize = 176;

std::vector<std::byte> toStd140(const Paint& paint);

/// Gives each draw its paint.
class Palette {
public:
    static constexpr std::uint32_t setNumber = 2;

    Palette(const Gpu& gpu, std::size_t framesInFlight, std::uint32_t mostPaints);

    [[nodiscard]] vk::DescriptorSetLayout layout() const { return ranges_.layout(); }

    /// Call it once in each frame, before use().
    void beginFrame() { written_.clear(); }
    /// Throws an Error where a frame uses more than mostPaints different paints.
    void use(const Frame& frame, vk::PipelineLayout pipelineLayout, const Paint& paint);

private:
    struct Written {
        Paint paint;
        std::uint32_t offset = 0;
    };

    UniformRanges ranges_;
    std::vector<Written> written_;
};

} // namespace steps
