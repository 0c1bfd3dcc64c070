// Lavapipe of Mesa 26 runs the rest of a loop's body after the last invocation has left the loop. A buffer
// then reads as zeros, but an address that is the same for all invocations is still followed. GPU-assisted
// validation loads such an address from a buffer for each access that it checks, so a correct loop crashes.
// Here that null pointer leads to zeros instead. No invocation is there to see them, so no check is lost.
#include "shaders/chain_copy.hpp"
#include "shaders/shaders.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace steps::simulator {
namespace {

/// Lavapipe's device addresses are the CPU's. It is the same in each run, for the sake of the driver's cache.
std::uint64_t addressOfZeros() {
#ifdef __linux__
    constexpr auto usual = static_cast<std::uintptr_t>(0x5B'0000'0000);
    constexpr std::size_t size = std::size_t{64} << 20;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it is a wish, and is never followed
    static void* const pages = mmap(reinterpret_cast<void*>(usual), size, PROT_READ,
                                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    // An index may be negative there too.
    return pages != MAP_FAILED ? bitsOf(pages) + (size / 2) : 0;
#else
    return 0;
#endif
}

/// Holds the new code of one call's shaders.
class MendedCode {
public:
    explicit MendedCode(VkDevice device) {
        VkPhysicalDeviceProperties properties{};
        belowShaders(deviceOf(device).gpu).vkGetPhysicalDeviceProperties(deviceOf(device).gpu, &properties);
        zeros_ = properties.vendorID == VK_VENDOR_ID_MESA ? addressOfZeros() : 0;
    }

    template <typename Info>
    void mend(Info& info) {
        try {
            const std::span code{static_cast<const std::uint32_t*>(info.pCode), info.codeSize / 4};
            const spirv::Words& words =
                codes_.emplace_back(zeros_ != 0 ? spirv::withoutNullPointers(code, zeros_) : spirv::Words{});
            if (!words.empty()) {
                info.pCode = words.data();
                info.codeSize = words.size() * 4;
            }
        } catch (const spirv::Refusal&) { // NOLINT(bugprone-empty-catch): validation has reported such code
        }
    }

    void mend(VkPipelineShaderStageCreateInfo& stage) {
        ChainCopy& chain = chains_.emplace_back(stage.pNext);
        if (auto* inlined =
                chain.find<VkShaderModuleCreateInfo>(VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO)) {
            mend(*inlined);
            stage.pNext = chain.head();
        }
    }

    void mend(VkComputePipelineCreateInfo& info) { mend(info.stage); }

    void mend(VkGraphicsPipelineCreateInfo& info) {
        // The stages of a library may be an invalid pointer.
        if (findInChain<void>(info.pNext, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT) ==
            nullptr) {
            auto& stages = stages_.emplace_back(info.pStages, info.pStages + info.stageCount);
            std::ranges::for_each(stages, [&](VkPipelineShaderStageCreateInfo& stage) { mend(stage); });
            info.pStages = stages.data();
        }
    }

private:
    std::uint64_t zeros_ = 0;
    std::list<spirv::Words> codes_;
    std::list<ChainCopy> chains_;
    std::list<std::vector<VkPipelineShaderStageCreateInfo>> stages_;
};

VKAPI_ATTR VkResult VKAPI_CALL createMendedModule(VkDevice device, const VkShaderModuleCreateInfo* given,
                                                  const VkAllocationCallbacks* allocator,
                                                  VkShaderModule* handle) {
    MendedCode code{device};
    VkShaderModuleCreateInfo info = *given;
    code.mend(info);
    return belowShaders(device).vkCreateShaderModule(device, &info, allocator, handle);
}

template <auto Create, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL createMendedPipelines(VkDevice device, VkPipelineCache cache,
                                                     std::uint32_t count, const Info* given,
                                                     const VkAllocationCallbacks* allocator,
                                                     VkPipeline* handles) {
    MendedCode code{device};
    std::vector<Info> infos{given, given + count};
    std::ranges::for_each(infos, [&](Info& info) { code.mend(info); });
    return (belowShaders(device).*Create)(device, cache, count, infos.data(), allocator, handles);
}

#ifdef VK_EXT_shader_object
VKAPI_ATTR VkResult VKAPI_CALL createMendedShaders(VkDevice device, std::uint32_t count,
                                                   const VkShaderCreateInfoEXT* given,
                                                   const VkAllocationCallbacks* allocator,
                                                   VkShaderEXT* handles) {
    MendedCode code{device};
    std::vector<VkShaderCreateInfoEXT> infos{given, given + count};
    for (VkShaderCreateInfoEXT& info : infos) {
        if (info.codeType == VK_SHADER_CODE_TYPE_SPIRV_EXT) {
            code.mend(info);
        }
    }
    return belowShaders(device).vkCreateShadersEXT(device, count, infos.data(), allocator, handles);
}
#endif

} // namespace

Hooks idlePointerHooks() {
    return {
        STEPS_HOOK(vkCreateShaderModule, createMendedModule),
        STEPS_HOOK(vkCreateGraphicsPipelines, createMendedPipelines<&Dispatch::vkCreateGraphicsPipelines>),
        STEPS_HOOK(vkCreateComputePipelines, createMendedPipelines<&Dispatch::vkCreateComputePipelines>),
#ifdef VK_EXT_shader_object
        STEPS_HOOK(vkCreateShadersEXT, createMendedShaders),
#endif
    };
}

} // namespace steps::simulator
