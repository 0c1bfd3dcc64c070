// Runs the shaders beside this file on a simulated GPU. cases.glsl has what they may use.
#pragma once

#include "common/vulkan.hpp"
#include "support/observer.hpp"

#include <array>
#include <functional>
#include <map>
#include <set>
#include <span>

namespace steps::test {

using Code = std::span<const std::uint32_t>;
using ShaderCodes = std::map<vk::ShaderStageFlagBits, Code>;
using Chosen = std::array<int, 4>;

class Workbench {
public:
    explicit Workbench(const std::string& profile, bool isRobust = false);

    /// `chosen` has the specialization constants, by their ids.
    [[nodiscard]] vk::raii::Pipeline compute(Code code, int chosen) const;
    [[nodiscard]] vk::raii::Pipeline graphics(const ShaderCodes& stages, const Chosen& chosen) const;
    [[nodiscard]] vk::raii::Pipeline rayTracing(Code generation, Code callable, const Chosen& chosen) const;

    /// All wait for the end. The results are zeros before.
    void dispatch(const vk::raii::Pipeline& pipeline, float number, std::uint32_t workgroups = 1);
    void drawTwoInstances(const vk::raii::Pipeline& pipeline, float number);
    void drawOneMeshTask(const vk::raii::Pipeline& pipeline, float number);
    void traceOneRay(const vk::raii::Pipeline& pipeline, float number);

    std::span<std::uint32_t> results;
    /// Those that have come since the last call.
    std::vector<Finding> newFindings();
    Observer observer;

private:
    struct Picture {
        vk::raii::Image image{nullptr};
        vk::raii::ImageView view{nullptr};
    };

    void createDevice(bool isRobust);
    void createDescriptors();
    const vk::raii::DeviceMemory& allocate(const vk::MemoryRequirements& needs, vk::MemoryPropertyFlags flags,
                                           const void* next = nullptr);
    Picture createPicture(vk::ImageUsageFlags usage);
    using Recorder = std::function<void(const vk::raii::CommandBuffer&)>;
    void render(const vk::raii::Pipeline& pipeline, float number, const Recorder& draw);
    void run(const vk::raii::Pipeline& pipeline, vk::PipelineBindPoint point, float number,
             const Recorder& record);

    ScopedEnvironment scope_;
    std::set<std::string> seen_;
    vk::raii::Context context_;
    vk::raii::Instance instance_{nullptr};
    vk::raii::PhysicalDevice gpu_{nullptr};
    vk::raii::Device device_{nullptr};
    std::vector<vk::raii::DeviceMemory> memory_;
    vk::raii::Buffer buffer_{nullptr};
    Picture texture_;
    Picture target_;
    vk::raii::Sampler sampler_{nullptr};
    vk::raii::DescriptorSetLayout setLayout_{nullptr};
    vk::raii::PipelineLayout layout_{nullptr};
    vk::raii::DescriptorPool descriptorPool_{nullptr};
    vk::raii::DescriptorSet set_{nullptr};
    vk::raii::CommandPool commandPool_{nullptr};
};

} // namespace steps::test
