// What the specification requires of every GPU, and the registry does not list.
#pragma once

#include <vulkan/vulkan_core.h>

#include <string_view>
#include <vector>

namespace steps::test {

struct RequiredLimit {
    const char* name;
    std::vector<double> core;
    /// Empty where version 1.4 asks no more.
    std::vector<double> raised = {};
    /// Null where it needs none.
    const char* feature = nullptr;
};

/// A mask of sample counts has to hold these bits.
inline const std::vector<RequiredLimit> leastLimits{
    {"maxImageDimension1D", {4096}, {8192}},
    {"maxImageDimension2D", {4096}, {8192}},
    {"maxImageDimension3D", {256}, {512}},
    {"maxImageDimensionCube", {4096}, {8192}},
    {"maxImageArrayLayers", {256}, {2048}},
    {"maxTexelBufferElements", {65536}},
    {"maxUniformBufferRange", {16384}, {65536}},
    {"maxStorageBufferRange", {0x1p27}},
    {"maxPushConstantsSize", {128}, {256}},
    {"maxMemoryAllocationCount", {4096}},
    {"maxSamplerAllocationCount", {4000}},
    {"maxBoundDescriptorSets", {4}, {7}},
    {"maxPerStageDescriptorSamplers", {16}},
    {"maxPerStageDescriptorUniformBuffers", {12}, {15}},
    {"maxPerStageDescriptorStorageBuffers", {4}},
    {"maxPerStageDescriptorSampledImages", {16}},
    {"maxPerStageDescriptorStorageImages", {4}},
    {"maxPerStageDescriptorInputAttachments", {4}},
    {"maxDescriptorSetUniformBuffersDynamic", {8}},
    {"maxDescriptorSetStorageBuffersDynamic", {4}},
    {"maxDescriptorSetInputAttachments", {4}},
    {"maxVertexInputAttributes", {16}},
    {"maxVertexInputBindings", {16}},
    {"maxVertexInputAttributeOffset", {2047}},
    {"maxVertexInputBindingStride", {2048}},
    {"maxVertexOutputComponents", {64}},
    {"maxFragmentInputComponents", {64}},
    {"maxFragmentOutputAttachments", {4}},
    {"maxFragmentCombinedOutputResources", {4}, {16}},
    {"maxComputeSharedMemorySize", {16384}},
    {"maxComputeWorkGroupCount", {65535, 65535, 65535}},
    {"maxComputeWorkGroupInvocations", {128}, {256}},
    {"maxComputeWorkGroupSize", {128, 128, 64}, {256, 256, 64}},
    {"maxDrawIndexedIndexValue", {0xFFFFFF}},
    {"maxSamplerLodBias", {2}, {14}},
    {"maxViewportDimensions", {4096, 4096}, {7680, 7680}},
    {"maxTexelOffset", {7}},
    {"maxFramebufferWidth", {4096}, {7680}},
    {"maxFramebufferHeight", {4096}, {7680}},
    {"maxFramebufferLayers", {256}},
    {"maxColorAttachments", {4}, {8}},
    {"framebufferColorSampleCounts", {5}},
    {"framebufferDepthSampleCounts", {5}},
    {"framebufferStencilSampleCounts", {5}},
    {"framebufferNoAttachmentsSampleCounts", {5}},
    {"framebufferIntegerColorSampleCounts", {1}},
    {"sampledImageColorSampleCounts", {5}},
    {"sampledImageDepthSampleCounts", {5}},
    {"sampledImageStencilSampleCounts", {5}},
    {"sampledImageIntegerSampleCounts", {1}},
    {"standardSampleLocations", {0}, {1}},
    {"maxMultiviewViewCount", {6}},
    {"maxMultiviewInstanceIndex", {0x7FFFFFF}},
    {"maxPerSetDescriptors", {1024}},
    {"maxMemoryAllocationSize", {0x1p30}},
    {"maxBufferSize", {0x1p30}},
    {"maxTimelineSemaphoreValueDifference", {0x7FFFFFFF}},
    {"maxInlineUniformBlockSize", {256}},
    {"maxInlineUniformTotalSize", {256}},
    {"maxDrawIndexedIndexValue", {0xFFFFFFFF}, {}, "fullDrawIndexUint32"},
    {"maxDrawIndirectCount", {65535}, {}, "multiDrawIndirect"},
    {"maxSamplerAnisotropy", {16}, {}, "samplerAnisotropy"},
    {"maxViewports", {16}, {}, "multiViewport"},
    {"maxClipDistances", {8}, {}, "shaderClipDistance"},
    {"maxCullDistances", {8}, {}, "shaderCullDistance"},
    {"maxFragmentDualSrcAttachments", {1}, {}, "dualSrcBlend"},
    {"storageImageSampleCounts", {5}, {}, "shaderStorageImageMultisample"},
};

inline const std::vector<RequiredLimit> greatestLimits{
    {"bufferImageGranularity", {131072}, {4096}},
    {"minTexelBufferOffsetAlignment", {256}},
    {"minUniformBufferOffsetAlignment", {256}},
    {"minStorageBufferOffsetAlignment", {256}},
    {"storageTexelBufferOffsetAlignmentBytes", {256}},
    {"uniformTexelBufferOffsetAlignmentBytes", {256}},
    {"nonCoherentAtomSize", {256}},
    {"minTexelOffset", {-8}},
};

/// Each is for one stage, and a set holds that many for each stage that the GPU has.
inline const std::vector<RequiredLimit> leastInSets{
    {"maxDescriptorSetSamplers", {16}},
    {"maxDescriptorSetUniformBuffers", {12}, {15}},
    {"maxDescriptorSetStorageBuffers", {4}, {16}},
    {"maxDescriptorSetSampledImages", {16}},
    {"maxDescriptorSetStorageImages", {4}, {24}},
};

/// The columns of mandatoryFormats. The last four are features of buffers.
constexpr VkFormatFeatureFlags formatColumns[] = {
    VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT,
    VK_FORMAT_FEATURE_BLIT_SRC_BIT,
    VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT,
    VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT,
    VK_FORMAT_FEATURE_STORAGE_IMAGE_ATOMIC_BIT,
    VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT,
    VK_FORMAT_FEATURE_BLIT_DST_BIT,
    VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT,
    VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT,
    VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT,
    VK_FORMAT_FEATURE_UNIFORM_TEXEL_BUFFER_BIT,
    VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_BIT,
    VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_ATOMIC_BIT,
};

// clang-format off
constexpr std::pair<std::string_view, const char*> mandatoryFormats[] = {
    {"xxx..........", "B4G4R4A4_UNORM_PACK16 E5B9G9R9_UFLOAT_PACK32"},
    {"xxx..xxx.....", "R5G6B5_UNORM_PACK16 A1R5G5B5_UNORM_PACK16 R8G8B8A8_SRGB B8G8R8A8_SRGB "
                      "A8B8G8R8_SRGB_PACK32"},
    {"xxx..xxx.xx..", "R8_UNORM R8G8_UNORM B8G8R8A8_UNORM A2B10G10R10_UNORM_PACK32 R16_SFLOAT R16G16_SFLOAT"},
    {"xxx......xx..", "R8_SNORM R8G8_SNORM"},
    {"xx...xx..xx..", "R8_UINT R8_SINT R8G8_UINT R8G8_SINT R16_UINT R16_SINT R16G16_UINT R16G16_SINT"},
    {"xxxx.xxx.xxx.", "R8G8B8A8_UNORM R16G16B16A16_SFLOAT"},
    {"xxxx.....xxx.", "R8G8B8A8_SNORM"},
    {"xx.x.xx..xxx.", "R8G8B8A8_UINT R8G8B8A8_SINT R16G16B16A16_UINT R16G16B16A16_SINT R32G32_UINT "
                      "R32G32_SINT R32G32_SFLOAT R32G32B32A32_UINT R32G32B32A32_SINT R32G32B32A32_SFLOAT"},
    {"xxx..xxx.xxx.", "A8B8G8R8_UNORM_PACK32"},
    {"xxx......xxx.", "A8B8G8R8_SNORM_PACK32"},
    {"xx...xx..xxx.", "A8B8G8R8_UINT_PACK32 A8B8G8R8_SINT_PACK32"},
    {"xx...xx...x..", "A2B10G10R10_UINT_PACK32"},
    {".........x...", "R16_UNORM R16_SNORM R16G16_UNORM R16G16_SNORM R16G16B16A16_UNORM R16G16B16A16_SNORM "
                      "R32G32B32_UINT R32G32B32_SINT R32G32B32_SFLOAT"},
    {"xx.xxxx..xxx.", "R32_UINT R32_SINT"},
    {"xx.x.xx..xxx.", "R32_SFLOAT"},
    {"xxx.......x..", "B10G11R11_UFLOAT_PACK32"},
    {"xx......x....", "D16_UNORM"},
    {"xx...........", "D32_SFLOAT"},
};
// clang-format on

} // namespace steps::test
