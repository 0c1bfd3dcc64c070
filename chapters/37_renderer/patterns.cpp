#include "37_renderer/patterns.hpp"

#include <cmath>

namespace steps {
namespace {

constexpr float wholeCircle = glm::two_pi<float>();

/// `valueAt` takes a uv, and returns the channels to store there, each from 0 to 1.
Picture paintSquare(std::uint32_t side, const std::function<glm::vec3(glm::vec2)>& valueAt) {
    Picture picture{.width = side, .height = side};
    picture.bytes.reserve(std::size_t{4} * side * side);
    for (std::uint32_t texel = 0; texel < side * side; ++texel) {
        const glm::vec3 value =
            valueAt((glm::vec2{texel % side, texel / side} + 0.5f) / static_cast<float>(side));
        for (const float channel : {value.r, value.g, value.b, 1.0f}) {
            picture.bytes.push_back(static_cast<std::uint8_t>(std::lround(255 * channel)));
        }
    }
    return picture;
}

/// 0 in a joint, and 1 on a stone.
float onStone(glm::vec2 at) {
    const float fromMiddle =
        std::max(std::abs(glm::fract(4 * at.x) - 0.5f), std::abs(glm::fract(4 * at.y) - 0.5f));
    return 1 - glm::smoothstep(0.44f, 0.49f, fromMiddle);
}

bool isDark(glm::vec2 at) {
    return (static_cast<int>(4 * at.x) + static_cast<int>(4 * at.y)) % 2 == 0;
}

float veins(glm::vec2 at) {
    return std::sin(wholeCircle * (3 * at.x + 2 * at.y) +
                    2.5f * std::sin(wholeCircle * (2 * at.x - 3 * at.y)));
}

} // namespace

Picture paintNormals(std::uint32_t side, const HeightMap& height) {
    const float step = 0.5f / static_cast<float>(side);
    return paintSquare(side, [&](glm::vec2 at) {
        const float left = height({at.x - step, at.y}) - height({at.x + step, at.y});
        const float below = height({at.x, at.y + step}) - height({at.x, at.y - step});
        return 0.5f + 0.5f * glm::normalize(glm::vec3{left, below, 2 * step});
    });
}

float pavingHeight(glm::vec2 at) {
    return 0.005f * onStone(at) + 0.0004f * veins(at);
}

Picture paintPavingColors() {
    return paintSquare(128, [](glm::vec2 at) {
        const glm::vec3 stone = isDark(at) ? glm::vec3{0.2f, 0.3f, 0.34f} : glm::vec3{0.86f, 0.82f, 0.76f};
        return glm::mix(glm::vec3{0.25f}, stone * (0.96f + 0.04f * veins(at)), onStone(at));
    });
}

Picture paintPavingRoughness() {
    return paintSquare(128, [](glm::vec2 at) {
        return glm::vec3{0, glm::mix(1.0f, isDark(at) ? 0.25f : 0.55f, onStone(at)), 0};
    });
}

float flutedHeight(glm::vec2 at) {
    return -0.018f * std::abs(std::sin(7 * wholeCircle * at.x));
}

float hammeredHeight(glm::vec2 at) {
    return 0.004f * std::sin(10 * wholeCircle * at.x) * std::sin(5 * wholeCircle * at.y);
}

} // namespace steps
