// The structs of shaders/27_storage_buffers/spark.glsl as C++ sees them, and the show that fills them.
#pragma once

#include "common/glm.hpp"
#include "common/vulkan.hpp"

#include <cstddef>
#include <vector>

namespace steps {

// [begin structs]
struct Shell {
    alignas(16) glm::vec3 center;
    /// The index of the shell's color in the palette.
    std::uint32_t color = 0;
};

struct Spark {
    alignas(16) glm::vec3 position;
    /// Seconds since its shell burst.
    float age = 0;
    alignas(16) glm::vec3 velocity;
    /// The age at which it goes out.
    float life = 0;
    /// Its velocity at the burst.
    alignas(16) glm::vec3 launch;
    alignas(8) vk::DeviceAddress shell = 0;
};

static_assert(offsetof(Shell, color) == 12 && sizeof(Shell) == 16);
static_assert(offsetof(Spark, age) == 12 && offsetof(Spark, velocity) == 16 && offsetof(Spark, life) == 28);
static_assert(offsetof(Spark, launch) == 32 && offsetof(Spark, shell) == 48 && sizeof(Spark) == 64);
// [end structs]

std::vector<Shell> makeShells();

/// `shells` is the address of the buffer that holds the result of makeShells().
std::vector<Spark> makeSparks(vk::DeviceAddress shells);

/// The shells' linear colors, in which 255 stands for 1.
std::vector<glm::u8vec4> makePalette();

} // namespace steps
