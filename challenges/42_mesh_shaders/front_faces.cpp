#include "challenge/front_faces.hpp"

#include "42_mesh_shaders/meshlet_renderer.hpp"
#include "shaders/front_faces.mesh.h"

namespace steps {

GraphicsPipelineBuilder frontFacesPipeline() {
    GraphicsPipelineBuilder builder = meshletPipeline(shaders::frontFacesMesh);
    builder.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    return builder;
}

} // namespace steps
