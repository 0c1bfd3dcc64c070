// What you are given, and the function that you write. This copy is for reading: the course uses its own.
#pragma once

#include "10_buffers/buffer.hpp"
#include "common/glm.hpp"
#include "shared/not_written.hpp"

#include <array>

namespace steps {

/// An upright rectangle between two rooms. `low` and `high` are opposite corners, so they have the same x or
/// the same z.
struct Doorway {
    glm::vec3 low{0};
    glm::vec3 high{0};
    /// In no particular order.
    std::array<std::uint32_t, 2> rooms{};
};

/// A GLSL struct with the same three members has the same layout under std430.
struct Plank {
    /// Scales, rotates and moves a cube whose corners are at -0.5 and 0.5 on each axis.
    glm::mat4 cubeToWorld{1};
    glm::vec3 color{1};
    /// The whole plank is inside this room.
    std::uint32_t room = 0;
};
static_assert(sizeof(Plank) == 80);

/// The camera in one frame.
struct EyeView {
    glm::mat4 worldToClip{1};
    glm::vec3 eye{0};
    /// The room that the eye is in. Exactly in a doorway, it is either of the two.
    std::uint32_t room = 0;
};

/// Records the commands that fill the draw list, outside any rendering pass. `slot` is chapter 09's.
using RecordCulling =
    std::function<void(const vk::raii::CommandBuffer& commands, std::size_t slot, const EyeView& view)>;

/// The program has barriers before and after your commands, for compute shaders and transfers.
struct CullJob {
    /// Rooms are numbered from 0.
    std::uint32_t roomCount = 0;
    std::span<const Doorway> doorways;

    std::uint32_t plankCount = 0;
    /// A storage buffer of Plank, in no particular order. It has new contents in each frame.
    const Buffer& planks;
    /// A storage buffer that you can also fill and copy to. It holds 32-bit unsigned numbers: a count, and
    /// then room for `plankCount` indices into `planks`. When a frame begins, it still has the last list.
    const Buffer& drawList;

    std::size_t framesInFlight = 0;
    /// Draws all the frames, and calls your function once for each. Afterward, the GPU is idle.
    std::function<void(const RecordCulling&)> runFrames;
};

/// Sets up, and then calls job.runFrames() once.
void cullPlanks(const Gpu& gpu, const CullJob& job);

} // namespace steps
