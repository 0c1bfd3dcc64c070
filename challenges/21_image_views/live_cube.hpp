#pragma once

#include "21_image_views/sky.hpp"
#include "21_image_views/views.hpp"
#include "common/color.hpp"
#include "common/glm.hpp"

#include <functional>
#include <vector>

namespace steps {

constexpr float nearPlane = 0.1f;
constexpr float farPlane = 100;

/// From the world to the clip space of one face of a cube at the origin. The faces are numbered as its
/// layers.
glm::mat4 worldToFace(std::uint32_t face);

/// A cube texture that is drawn anew in each frame. It has one level.
class LiveCube {
public:
    static constexpr vk::Format format = vk::Format::eR8G8B8A8Srgb;

    LiveCube(const Gpu& gpu, std::uint32_t side);

    [[nodiscard]] const Image& image() const { return image_; }
    /// For a samplerCube.
    [[nodiscard]] vk::ImageView view() const { return *cube_; }

    /// Calls `drawFace` within a pass for each face, and leaves them all `sampled`. The passes have no depth.
    void record(const vk::raii::CommandBuffer& commands, Color background,
                const std::function<void(std::uint32_t face)>& drawFace) const;

private:
    void createViews(const Gpu& gpu);

    Image image_;
    vk::raii::ImageView cube_{nullptr};
    /// One for each face, to draw to.
    std::vector<vk::raii::ImageView> faces_;
};

} // namespace steps
