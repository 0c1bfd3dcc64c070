#include "36_ray_tracing/support.hpp"

#include "common/error.hpp"

namespace steps {

// [begin enable]
void RaySupport::enable(Gpu& gpu, const DeviceRequest& request) {
    // A GPU that has one of these extensions has to have its main feature too.
    const auto take = [&](const char* extension, auto& features, vk::Bool32& feature) {
        if (hasExtension(gpu.info.extensions, extension)) {
            gpu.enabledExtensions.push_back(extension);
            feature = VK_TRUE;
            features.pNext = std::exchange(request.features12.pNext, &features);
        }
    };
    take(VK_KHR_ACCELERATION_STRUCTURE_EXTENSION_NAME, structures_, structures_.accelerationStructure);
    take(VK_KHR_RAY_QUERY_EXTENSION_NAME, queries_, queries_.rayQuery);
    take(VK_KHR_RAY_TRACING_PIPELINE_EXTENSION_NAME, pipelines_, pipelines_.rayTracingPipeline);
    if (!structures_.accelerationStructure || (!hasQueries() && !hasPipelines())) {
        throw Unsupported{
            "this GPU lacks ray tracing. Try another with --gpu, such as lavapipe from Mesa 24.1 on."};
    }
    gpu.enabledExtensions.push_back(
        VK_KHR_DEFERRED_HOST_OPERATIONS_EXTENSION_NAME); // Required, though unused.
    request.features12.bufferDeviceAddress = VK_TRUE;
}
// [end enable]

} // namespace steps
