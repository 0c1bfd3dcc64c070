#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "17_uniform_buffers/camera.hpp"
#include "27_storage_buffers/picker.hpp"
#include "27_storage_buffers/spark_motion.hpp"

namespace steps {

/// Draws each living spark as a streak, without knowing how many there are.
class SparkRenderer {
public:
    /// `picker` may be null. It and `motion` have to outlive this.
    SparkRenderer(const Gpu& gpu, vk::Format targetFormat, const SparkMotion& motion, const Picker* picker);

    /// Call it after the motion's record(). It uses the frame's image as a blendTarget.
    void record(const Frame& frame, const OrbitCamera& camera) const;

private:
    void bind(const Frame& frame, const OrbitCamera& camera) const;

    const SparkMotion& motion_;
    const Picker* picker_;
    Buffer palette_;
    vk::raii::BufferView paletteView_;
    SetAllocator sets_;
    vk::DescriptorSet paletteSet_;
    vk::PushConstantRange viewRange_;
    vk::raii::PipelineLayout layout_{nullptr};
    vk::raii::Pipeline pipeline_{nullptr};
};

} // namespace steps
