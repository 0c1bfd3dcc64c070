#pragma once

#include "29_queues/minimap.hpp"

namespace steps {

/// The island through the camera, with a map in the top right corner.
class MainView {
public:
    MainView(const Gpu& gpu, const Island& island, vk::Format targetFormat, std::size_t framesInFlight);

    /// Call it with each new swapchain, while the GPU is idle.
    void resize(vk::Extent2D extent) { view_.resize(extent); }
    /// Uses the frame's image as a colorTarget. The frame has to wait for the map, at `sampled.stages`.
    void record(const Frame& frame, const OrbitCamera& camera, const MinimapImage& map);

private:
    IslandView view_;
    vk::PushConstantRange insetRange_;
    vk::raii::PipelineLayout insetLayout_;
    vk::raii::Pipeline inset_{nullptr};
};

} // namespace steps
