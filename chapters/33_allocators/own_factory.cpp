#include "33_allocators/allocator.hpp"
#include "33_allocators/resource_factory.hpp"

namespace steps {
namespace {

// [begin bound]
/// A buffer or an image. Its memory comes first, and so is given back last.
struct BoundResource {
    std::shared_ptr<const Allocation> allocation;
    vk::raii::Buffer buffer{nullptr};
    vk::raii::Image image{nullptr};
};
// [end bound]

AllocatedResource describeBound(const std::shared_ptr<BoundResource>& bound) {
    return {.owner = bound,
            .buffer = *bound->buffer,
            .image = *bound->image,
            .block = bound->allocation->memory.handle(),
            .blockSize = bound->allocation->blockSize,
            .range = bound->allocation->range};
}

} // namespace

ResourceFactory makeOwnFactory(const Gpu& gpu, vk::DeviceSize blockSize) {
    const auto allocator = std::make_shared<Allocator>(gpu, blockSize);
    const auto createBuffer = [&gpu, allocator](const vk::BufferCreateInfo& info) {
        const auto bound = std::make_shared<BoundResource>();
        // [begin bind]
        bound->buffer = gpu.device.createBuffer(info);
        bound->allocation = allocator->allocate(requestFor(gpu, *bound->buffer, gpuOnly));
        bound->buffer.bindMemory(bound->allocation->memory.handle(), bound->allocation->range.offset);
        // [end bind]
        return describeBound(bound);
    };
    const auto createImage = [&gpu, allocator](const vk::ImageCreateInfo& info) {
        const auto bound = std::make_shared<BoundResource>();
        bound->image = gpu.device.createImage(info);
        bound->allocation = allocator->allocate(requestFor(gpu, *bound->image, gpuOnly));
        bound->image.bindMemory(bound->allocation->memory.handle(), bound->allocation->range.offset);
        return describeBound(bound);
    };
    return {.createBuffer = createBuffer, .createImage = createImage};
}

} // namespace steps
