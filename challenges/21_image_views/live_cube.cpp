#include "challenge/live_cube.hpp"

#include "08_synchronization/transition.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"

#include <array>

namespace steps {

glm::mat4 worldToFace(std::uint32_t face) {
    // For each face: the directions in which its x and its y grow, and that of its center.
    const std::array<glm::mat3, cubeFaces> axes{{
        {{0, 0, -1}, {0, -1, 0}, {1, 0, 0}},
        {{0, 0, 1}, {0, -1, 0}, {-1, 0, 0}},
        {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}},
        {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}},
        {{1, 0, 0}, {0, -1, 0}, {0, 0, 1}},
        {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}},
    }};
    // The transpose measures a point along those axes. LH is for a camera that looks along +z.
    const glm::mat4 worldToView{glm::transpose(axes[face])};
    return glm::perspectiveLH_ZO(glm::half_pi<float>(), 1.0f, nearPlane, farPlane) * worldToView;
}

LiveCube::LiveCube(const Gpu& gpu, std::uint32_t side)
    : image_{
          createImage(gpu, {.format = format,
                            .extent = {.width = side, .height = side},
                            // The tests copy from it.
                            .usage = vk::ImageUsageFlagBits::eColorAttachment |
                                     vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferSrc,
                            .layers = cubeFaces,
                            .flags = vk::ImageCreateFlagBits::eCubeCompatible})} {
    createViews(gpu);
}

void LiveCube::createViews(const Gpu& gpu) {
    cube_ = createImageView(gpu, image_, {.type = vk::ImageViewType::eCube});
    faces_.reserve(cubeFaces);
    for (std::uint32_t face = 0; face < cubeFaces; ++face) {
        const ViewRequest oneFace{
            .usage = vk::ImageUsageFlagBits::eColorAttachment, .firstLayer = face, .layers = 1};
        faces_.push_back(createImageView(gpu, image_, oneFace));
    }
}

void LiveCube::record(const vk::raii::CommandBuffer& commands, Color background,
                      const std::function<void(std::uint32_t face)>& drawFace) const {
    vk::ImageSubresourceRange allFaces = layerRange(0);
    allFaces.layerCount = cubeFaces;
    // No face may be cleared while the last frame's shaders still read it. Its contents may go.
    constexpr ImageUse lastReflection{.stages = sampled.stages};
    recordBarrier(commands, transition(*image_.handle, allFaces, lastReflection, colorTarget));
    // Each pass has a layer of its own, so there is no barrier between them.
    for (std::uint32_t face = 0; face < cubeFaces; ++face) {
        beginRendering(commands, *faces_[face], image_.extent, background);
        setViewportAndScissor(commands, image_.extent);
        drawFace(face);
        commands.endRendering();
    }
    // The mirror must not read a face until it is stored.
    recordBarrier(commands, transition(*image_.handle, allFaces, colorTarget, sampled));
}

} // namespace steps
