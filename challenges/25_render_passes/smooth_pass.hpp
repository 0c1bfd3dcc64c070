#pragma once

#include "05_device/gpu.hpp"

#include <vector>

namespace steps {

constexpr vk::Format sceneFormat = vk::Format::eR8G8B8A8Srgb;
constexpr vk::SampleCountFlagBits sceneSamples = vk::SampleCountFlagBits::e4;

enum SmoothAttachment : std::uint32_t {
    /// In sceneFormat, with sceneSamples.
    samplesAttachment,
    /// With sceneSamples.
    sceneDepthAttachment,
    /// In sceneFormat, with one sample.
    resolvedAttachment,
    frameAttachment,
    smoothAttachmentCount
};
enum SmoothSubpass : std::uint32_t { sceneSubpass, effectSubpass };

std::vector<vk::SubpassDependency> describeSmoothDependencies();

/// It finds the frame's image as a colorTarget, and leaves it so.
vk::raii::RenderPass createSmoothPass(const Gpu& gpu, vk::Format depthFormat, vk::Format frameFormat);

} // namespace steps
