#pragma once

#include "17_uniform_buffers/solids.hpp"
#include "43_vulkan_1_4/host_copy.hpp"
#include "43_vulkan_1_4/shader_objects.hpp"

#include <map>

namespace steps {

/// Two choices of state, which make four combinations.
struct PosterLook {
    /// The back of the poster is culled.
    bool oneSided = false;
    /// The poster is added to the background.
    bool glows = false;

    auto operator<=>(const PosterLook&) const = default;
};

/// Chapter 19's one texture on one square. It is drawn with shader objects where the GPU has them.
class Poster {
public:
    Poster(const Gpu& gpu, vk::Format targetFormat, const Picture& picture);

    /// Uses the frame's image as a blendTarget.
    void record(const Frame& frame, const OrbitCamera& camera, PosterLook look) const;

private:
    UploadedTexture picture_;
    vk::raii::Sampler sampler_;
    SetAllocator allocator_;
    vk::DescriptorSet set_;
    Mesh square_;
    vk::raii::PipelineLayout layout_;
    /// Only one of these two is filled.
    std::optional<ShaderPair> shaders_;
    std::map<PosterLook, vk::raii::Pipeline> pipelines_;
};

} // namespace steps
