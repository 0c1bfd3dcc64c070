#include "challenge/sheets.hpp"

#include "07_commands/commands.hpp"

namespace steps {
namespace {

constexpr vk::PipelineStageFlags2 readers =
    vk::PipelineStageFlagBits2::eAccelerationStructureBuildKHR | vk::PipelineStageFlagBits2::eFragmentShader;

AccelerationStructure build(const Gpu& gpu, const vk::AccelerationStructureGeometryKHR& geometry,
                            std::uint32_t count, const AlignedBuffer& input,
                            std::span<const std::byte> bytes) {
    AccelerationStructure structure{gpu, geometry, count};
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordBuildInput(commands, input, bytes);
        structure.recordBuild(commands, readers);
    });
    return structure;
}

AccelerationStructure buildSquare(const Gpu& gpu) {
    const std::array<glm::vec3, 6> corners{
        {{-1, 0, -1}, {-1, 0, 1}, {1, 0, 1}, {1, 0, -1}, {-1, 0, -1}, {1, 0, 1}}};
    const AlignedBuffer input = createBuildInput(gpu, sizeof(corners));
    vk::AccelerationStructureGeometryKHR geometry = describeTriangles(input.address, 6);
    // Without eOpaque, a hit is only a candidate.
    geometry.flags = {};
    return build(gpu, geometry, 2, input, std::as_bytes(std::span{corners}));
}

AccelerationStructure buildTopLevel(const Gpu& gpu, vk::DeviceAddress square) {
    std::array instances{
        describeInstance({.scale = {2.6f, 1, 2}}, 0, square, 0),
        describeInstance({.center = {-0.5f, 0.6f, 0.2f}, .scale = {1.25f, 1, 1}, .spin = 0.3f}, 1, square, 0),
        describeInstance({.center = {0.5f, 1.2f, 0}, .scale = {1.25f, 1, 1}, .spin = -0.4f}, 2, square, 0),
    };
    instances[0].flags = VK_GEOMETRY_INSTANCE_FORCE_OPAQUE_BIT_KHR;
    const AlignedBuffer input = createBuildInput(gpu, sizeof(instances));
    const vk::AccelerationStructureGeometryKHR geometry{
        .geometryType = vk::GeometryTypeKHR::eInstances,
        .geometry = vk::AccelerationStructureGeometryInstancesDataKHR{.data = input.address},
    };
    return build(gpu, geometry, 3, input, std::as_bytes(std::span{instances}));
}

} // namespace

Sheets::Sheets(const Gpu& gpu) : square_{buildSquare(gpu)}, top_{buildTopLevel(gpu, square_.address())} {}

} // namespace steps
