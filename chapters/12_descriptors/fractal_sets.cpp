#include "12_descriptors/fractal_sets.hpp"

#include "12_descriptors/descriptors.hpp"
#include "common/error.hpp"

namespace steps {

// [begin create]
FractalSets::FractalSets(const Gpu& gpu, std::size_t framesInFlight)
    : gpu_{gpu}, canvasSets_{gpu, canvasBindings}, parameterSets_{gpu, parameterBindings},
      pipelineLayout_{createPipelineLayout(gpu, std::array{canvasSets_.layout(), parameterSets_.layout()})},
      canvasSet_{canvasSets_.allocate()} {
    // A buffer and a set for each frame in flight: the GPU may still be reading those of the frame before.
    while (slots_.size() < framesInFlight) {
        Buffer buffer =
            createBuffer(gpu, sizeof(FractalParameters), vk::BufferUsageFlagBits::eUniformBuffer, cpuWrites);
        const vk::DescriptorSet set = parameterSets_.allocate();
        writeUniformBuffer(gpu, set, 0, {.buffer = *buffer.handle, .range = buffer.size});
        slots_.push_back({.parameters = std::move(buffer), .set = set});
    }
}
// [end create]

const Image& FractalSets::canvas() const {
    if (!canvas_) {
        throw Error{"the fractal has no canvas yet. Call resize() first."};
    }
    return *canvas_;
}

// [begin resize]
void FractalSets::resize(vk::Extent2D extent) {
    // The old view and image are destroyed first, so that memory never has to hold two canvases.
    canvasView_.clear();
    canvas_.reset();
    const ImageRequest request{
        .format = canvasFormat,
        .extent = extent,
        .usage = vk::ImageUsageFlagBits::eStorage | vk::ImageUsageFlagBits::eTransferSrc,
    };
    canvas_ = createImage(gpu_, request);
    nameObject(gpu_.device, *canvas_->handle, "canvas");
    canvasView_ = createView(gpu_, *canvas_);
    // A descriptor owns nothing, so until this write it still points at the view that is gone.
    writeStorageImage(gpu_, canvasSet_, 0, *canvasView_);
}
// [end resize]

// [begin bind]
void FractalSets::setParameters(std::size_t slot, const FractalParameters& parameters) const {
    // The descriptor still points at the same buffer, so it needs no new write.
    slots_[slot].parameters.memory.write(std::as_bytes(std::span{&parameters, 1}));
}

void FractalSets::bind(const vk::raii::CommandBuffer& commands, std::size_t slot) const {
    const std::array sets{canvasSet_, slots_[slot].set};
    commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *pipelineLayout_, /*firstSet=*/0, sets, {});
}
// [end bind]

} // namespace steps
