#include "17_uniform_buffers/pillars.hpp"

#include "14_graphics_pipeline/rendering.hpp"
#include "shaders/lit.frag.h"

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

constexpr std::uint32_t pillarCount = (2 * Pillars::reach + 1) * (2 * Pillars::reach + 1);

ObjectBlock describePillar(glm::vec3 foot, double seconds) {
    // The wave starts from off the middle, so that a mirrored picture cannot pass for the right one.
    const double along = glm::distance(foot, glm::vec3{-2, 0, -1});
    const auto height = static_cast<float>(1.5 + 1.1 * std::cos(0.9 * along - 2 * seconds));
    return {
        .objectToWorld = placeAt(foot + glm::vec3{0, height / 2, 0}, {0.8f, height, 0.8f}),
        .color = toVec4(rainbow(0.15 - along / 9)),
    };
}

} // namespace

Pillars::Pillars(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight)
    : cube_{uploadCube(gpu)}, renderer_{gpu, framesInFlight, pillarCount},
      pipeline_{solidPipeline(shaders::litFrag, targetFormat).build(gpu, renderer_.layout())} {
    for (int z = -reach; z <= reach; ++z) {
        for (int x = -reach; x <= reach; ++x) {
            feet_.emplace_back(x, 0, z);
        }
    }
}

// [begin record]
void Pillars::record(const Frame& frame, const OrbitCamera& camera, bool sorted) {
    if (sorted) {
        // Each draw paints over those before it, so the farthest has to come first.
        const glm::vec3 eye = camera.eye();
        std::ranges::sort(feet_, std::greater{}, [&](glm::vec3 foot) {
            return camera.perspective ? glm::distance(foot, eye) : glm::dot(foot, camera.target - eye);
        });
    }
    beginRendering(frame.commands, frame.view, frame.extent, night);
    setViewportAndScissor(frame.commands, frame.extent);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    renderer_.setView(frame, camera);
    for (const glm::vec3 foot : feet_) {
        renderer_.draw(frame, cube_, describePillar(foot, frame.seconds));
    }
    frame.commands.endRendering();
}
// [end record]

} // namespace steps
