#include "27_storage_buffers/fireworks.hpp"

#include <cmath>

namespace steps {
namespace {

constexpr std::uint32_t shellCount = 10;
constexpr std::uint32_t sparksPerShell = 500;
/// As in spark_step.comp.
constexpr float period = 4;

/// Numbers from 0 to 1 that look random, and are the same with every standard library.
float scatter(std::uint32_t index, double step) {
    return static_cast<float>(std::fmod(0.5 + step * index, 1));
}

/// Directions that cover a sphere evenly.
glm::vec3 direction(std::uint32_t index) {
    const float up = 1 - (2 * static_cast<float>(index) + 1) / sparksPerShell;
    const float around = glm::two_pi<float>() * scatter(index, 0.381966);
    const float out = std::sqrt(1 - up * up);
    return {out * std::cos(around), up, out * std::sin(around)};
}

} // namespace

std::vector<Shell> makeShells() {
    std::vector<Shell> shells(shellCount);
    for (std::uint32_t index = 0; index < shellCount; ++index) {
        const glm::vec3 place{scatter(index, 0.618034), scatter(index, 0.754878), scatter(index, 0.569840)};
        shells[index] = {.center = (place - 0.5f) * glm::vec3{10, 6, 6}, .color = index};
    }
    return shells;
}

std::vector<Spark> makeSparks(vk::DeviceAddress shells) {
    std::vector<Spark> sparks(std::size_t{shellCount} * sparksPerShell);
    for (std::uint32_t index = 0; index < sparks.size(); ++index) {
        const std::uint32_t shell = index / sparksPerShell;
        const float speed = (index % 3 == 0 ? 1.7f : 3.4f) + 0.5f * scatter(index, 0.754878);
        // [begin spark]
        sparks[index] = {
            .position = glm::vec3{0},
            // The age starts past the period, so the first step launches the spark, and the first frame is
            // not empty.
            .age = period * (1 + (static_cast<float>(shell) + 0.6f) / shellCount),
            .velocity = glm::vec3{0},
            .life = 2 + 1.2f * scatter(index, 0.569840),
            .launch = speed * direction(index % sparksPerShell),
            .shell = shells + shell * sizeof(Shell),
        };
        // [end spark]
    }
    return sparks;
}

std::vector<glm::u8vec4> makePalette() {
    std::vector<glm::u8vec4> palette(shellCount);
    for (std::uint32_t index = 0; index < shellCount; ++index) {
        const glm::vec4 color = toVec4(rainbow(0.1 + 0.3 * index));
        const float brightest = glm::max(color.r, glm::max(color.g, color.b));
        palette[index] = glm::u8vec4{glm::round(255.0f * glm::min(color / brightest + 0.07f, 1.0f))};
    }
    return palette;
}

} // namespace steps
