#include "24_models/model_renderer.hpp"

#include "12_descriptors/descriptors.hpp"
#include "16_push_constants/constants.hpp"
#include "17_uniform_buffers/blocks.hpp"
#include "22_blending/blending.hpp"
#include "24_models/framing.hpp"
#include "shaders/model.frag.h"
#include "shaders/model.vert.h"

#include <algorithm>
#include <array>
#include <cstddef>

namespace steps {
namespace {

constexpr Color backdrop{.red = 0.045f, .green = 0.055f, .blue = 0.085f};

constexpr vk::VertexInputBindingDescription modelBinding{.binding = 0, .stride = sizeof(ModelVertex)};

constexpr std::array<vk::VertexInputAttributeDescription, 4> modelAttributes{{
    {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(ModelVertex, position)},
    {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(ModelVertex, normal)},
    {.location = 2, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(ModelVertex, uv)},
    {.location = 3, .format = vk::Format::eR32G32B32A32Sfloat, .offset = offsetof(ModelVertex, color)},
}};

struct SwitchConstants {
    vk::Bool32 lighting;
    vk::Bool32 textures;
    vk::Bool32 showNormals;
};

vk::PrimitiveTopology listOf(Topology topology) {
    if (topology == Topology::triangles) {
        return vk::PrimitiveTopology::eTriangleList;
    }
    return topology == Topology::lines ? vk::PrimitiveTopology::eLineList : vk::PrimitiveTopology::ePointList;
}

} // namespace

ModelRenderer::ModelRenderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                             std::uint32_t samples, const Model& model)
    : gpu_{gpu}, targetFormat_{targetFormat}, target_{gpu, targetFormat, samples},
      mesh_{uploadMesh(gpu, std::as_bytes(std::span{model.vertices}), model.indices)},
      views_{gpu, sizeof(ViewBlock), 1, framesInFlight}, materials_{gpu, model},
      partRange_{pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(PartConstants))},
      switchRange_{
          pushRange(vk::ShaderStageFlagBits::eFragment, sizeof(PartConstants), sizeof(SwitchConstants))},
      layout_{createPipelineLayout(gpu, std::array{views_.layout(), materials_.layout()},
                                   std::array{partRange_, switchRange_})} {
    // [begin plan]
    const glm::dmat4 sceneToWorld = fitIntoUnitBall(model);
    for (const Part& part : model.parts) {
        const Primitive& primitive = model.primitives[part.primitive];
        const Material& material = model.materials[primitive.material];
        const glm::dmat4 toWorld = sceneToWorld * part.toScene;
        std::vector<Draw>& draws = material.coverage == Coverage::blended ? blendedDraws_ : solidDraws_;
        draws.push_back({
            .pipeline = pipelineFor(primitive.topology, material.coverage),
            .culled = material.twoSided ? vk::CullModeFlagBits::eNone : vk::CullModeFlagBits::eBack,
            .frontFace = mirrors(toWorld) ? vk::FrontFace::eClockwise : vk::FrontFace::eCounterClockwise,
            .constants = {.objectToWorld = toWorld, .normalToWorld = glm::mat3x4{normalMatrix(toWorld)}},
            .primitive = primitive,
            .center = toWorld * glm::dvec4{primitive.bounds.center(), 1},
            .place = draws.size(),
        });
    }
    // Draws that share a pipeline and a material come together, so that each is bound once.
    std::ranges::sort(solidDraws_, {}, [&](const Draw& draw) {
        const std::size_t material = draw.primitive.material;
        return std::tuple{model.materials[material].coverage, draw.primitive.topology, material, draw.place};
    });
    // [end plan]
}

// [begin pipeline]
GraphicsPipelineBuilder modelPipeline(Topology topology, Coverage coverage) {
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(modelBinding);
    builder.vertexInput.setVertexAttributeDescriptions(modelAttributes);
    builder.inputAssembly.topology = listOf(topology);
    builder.depthStencil = coverage == Coverage::blended ? hidesNothing : nearestWins;
    builder.dynamicStates.push_back(vk::DynamicState::eCullMode);
    builder.dynamicStates.push_back(vk::DynamicState::eFrontFace);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::modelVert);
    return builder;
}

Specialization specializeFor(Topology topology, Coverage coverage) {
    Specialization constants;
    constants.set(0, vk::Bool32{coverage == Coverage::cutOut});
    constants.set(1, vk::Bool32{coverage == Coverage::blended});
    constants.set(2, vk::Bool32{topology == Topology::triangles});
    return constants;
}

vk::Pipeline ModelRenderer::pipelineFor(Topology topology, Coverage coverage) {
    const std::pair kind{topology, coverage};
    if (!pipelines_.contains(kind)) {
        const bool blended = coverage == Coverage::blended;
        const Specialization constants = specializeFor(topology, coverage);
        const vk::SpecializationInfo info = constants.info();

        GraphicsPipelineBuilder builder = modelPipeline(topology, coverage);
        builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::modelFrag, &info);
        builder.addColorAttachment(targetFormat_, blended ? blendOver : overwrite);
        target_.fit(builder);
        pipelines_.emplace(kind, builder.build(gpu_, *layout_));
    }
    return *pipelines_.at(kind);
}
// [end pipeline]

// [begin draws]
void ModelRenderer::recordDraws(const vk::raii::CommandBuffer& commands, std::span<const Draw> draws) const {
    const Draw* last = nullptr;
    for (const Draw& draw : draws) {
        const Primitive& primitive = draw.primitive;
        if (last == nullptr || last->pipeline != draw.pipeline) {
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, draw.pipeline);
        }
        if (last == nullptr || last->primitive.material != primitive.material) {
            commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, /*firstSet=*/1,
                                        materials_[primitive.material], {});
            commands.setCullMode(draw.culled);
        }
        commands.setFrontFace(draw.frontFace);
        push(commands, *layout_, partRange_, bytesOf(draw.constants));
        commands.drawIndexed(primitive.indexCount, 1, primitive.firstIndex,
                             /*vertexOffset=*/static_cast<std::int32_t>(primitive.firstVertex), 0);
        last = &draw;
    }
}
// [end draws]

// [begin record]
void ModelRenderer::record(const Frame& frame, const OrbitCamera& camera, const ModelSwitches& switches) {
    const ViewBlock view = describeView(camera, frame.extent);
    std::ranges::sort(blendedDraws_, {}, [&](const Draw& draw) {
        return std::pair{-glm::distance(draw.center, view.eye), draw.place}; // the farthest first
    });

    target_.begin(frame, backdrop, {.extent = frame.extent});
    views_.bind(frame.commands, *layout_, /*setNumber=*/0, views_.write(frame.slot, 0, bytesOf(view)));
    const SwitchConstants constants{switches.lighting, switches.textures, switches.showNormals};
    push(frame.commands, *layout_, switchRange_, bytesOf(constants));
    bindMesh(frame.commands, mesh_);
    recordDraws(frame.commands, solidDraws_);
    recordDraws(frame.commands, blendedDraws_);
    frame.commands.endRendering();
}
// [end record]

} // namespace steps
