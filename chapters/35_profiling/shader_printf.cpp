#include "35_profiling/shader_printf.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

namespace steps {
namespace {

// [begin listen]
VKAPI_ATTR vk::Bool32 VKAPI_CALL onPrint(DebugSeverity /*severity*/, DebugTypes /*types*/,
                                         const DebugData* data, void* /*user*/) {
    // The beginning of this id differs between versions of the layer, so we compare only its end.
    if (data->pMessageIdName != nullptr && std::string_view{data->pMessageIdName}.ends_with("DEBUG-PRINTF")) {
        fmt::print("{}\n", data->pMessage);
    }
    return VK_FALSE;
}
// [end listen]

VKAPI_ATTR void VKAPI_CALL waitThenFree(VkDevice device, VkCommandPool pool, std::uint32_t count,
                                        const VkCommandBuffer* buffers) {
    vkDeviceWaitIdle(device);
    vkFreeCommandBuffers(device, pool, count, buffers);
}

/// While it prints, layer 1.4.341 may crash in a submission that closely follows the freeing of a command
/// buffer, since a thread of its own has not yet let go of that. An idle wait lets the thread finish.
void avoidLayersCrash(const vk::raii::Device& device) {
    const_cast<PFN_vkFreeCommandBuffers&>(device.getDispatcher()->vkFreeCommandBuffers) = waitThenFree;
}

} // namespace

vk::raii::DebugUtilsMessengerEXT listenToShaders(const Gpu& gpu) {
    if (!gpu.instance.validating) {
        throw Error{"--print needs the validation layer. Install it, and use --validation on."};
    }
    // The layer enables these by itself, where they exist.
    if (!gpu.info.features.fragmentStoresAndAtomics || !gpu.info.features.vertexPipelineStoresAndAtomics) {
        throw Unsupported{
            "this GPU lacks stores from shaders that draw, so they cannot print. Leave out --print."};
    }
    avoidLayersCrash(gpu.device);
    return gpu.instance.handle.createDebugUtilsMessengerEXT({
        .messageSeverity = Severity::eInfo,
        .messageType = MessageType::eGeneral | MessageType::eValidation,
        .pfnUserCallback = onPrint,
    });
}

} // namespace steps
