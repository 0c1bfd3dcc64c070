#pragma once

#include "14_graphics_pipeline/graphics_pipeline.hpp"

namespace steps {

/// The chapter's pipeline with front_faces.mesh, and with a rasterizer that culls nothing.
GraphicsPipelineBuilder frontFacesPipeline();

} // namespace steps
