// A Rig with Vulkan 1.4, and two small pictures to draw into with the shaders beside this file.
#pragma once

#include "../observed.hpp"
#include "../pipelines.hpp"
#include "../resources.hpp"

#include <array>

#define STEPS_FUNCTION(rig, name) reinterpret_cast<PFN_##name>(vkGetDeviceProcAddr((rig).device, #name))

namespace steps::test {

/// The device has what the core of 1.4 requires, by its core names alone, and this besides.
enum class Feature { none, hostCopies, shaderObjects, meshes, presentFences, olderPresentFences };

Run withFeature(Feature feature, const std::string& profile, const std::function<void(Rig&)>& use,
                const Environment& changes = {});

constexpr VkFormat pictureFormat = VK_FORMAT_R8G8B8A8_UNORM;
/// As pixels of that format.
constexpr std::uint32_t orange = 0xFF0080FF;
constexpr std::uint32_t magenta = 0xFFFF00FF;

struct Canvas {
    VkImage image{};
    VkImageView view{};
};

/// What a barrier waits for, or what waits for it.
struct Side {
    VkPipelineStageFlags2 stages = 0;
    VkAccessFlags2 access = 0;
};
void barrier(VkCommandBuffer commands, Side before, Side after, VkDependencyFlags flags = 0);

class Bench {
public:
    /// With `hasDepth`, pipelines and renderings have a depth attachment.
    explicit Bench(Rig& rig, bool hasDepth = false);

    enum Shaders { painting, gathering, meshPainting, following };
    /// With its code in place of modules. Gathering writes the second picture alone, and the others the
    /// first.
    [[nodiscard]] VkPipeline pipeline(Shaders which) const;
    /// Those that paint: the vertex shader, and then the fragment shader.
    [[nodiscard]] std::array<VkShaderCreateInfoEXT, 2> objectInfos() const;
    [[nodiscard]] std::array<VkShaderEXT, 2> objects(const std::array<VkShaderCreateInfoEXT, 2>& infos) const;
    /// Sets all that shader objects need, except the piece that a finding has these words for.
    void setAllBut(VkCommandBuffer commands, const std::array<VkShaderEXT, 2>& shaders,
                   const std::string& leftOut = {}) const;

    /// Pushes `words`, the input attachment, and the index of the word to paint with.
    void push(VkCommandBuffer commands, std::uint32_t index = 0) const;
    /// Clears the pictures.
    void begin(VkCommandBuffer commands) const;
    /// Waits for the queue.
    [[nodiscard]] std::uint32_t pixelOf(const Canvas& canvas) const;

    /// Four words, all orange.
    Mapped words;
    std::array<Canvas, 2> pictures;
    Canvas depth;
    /// The first picture, at first.
    VkImageView input{};

private:
    Rig& rig_;
    VkDescriptorSetLayout setLayout_{};
    VkPipelineLayout layout_{};
};

} // namespace steps::test
