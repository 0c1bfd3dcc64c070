#include "33_allocators/allocator.hpp"

#include "33_allocators/budget.hpp"
#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

/// This many allocations are left for the swapchain, and for the code of earlier chapters.
constexpr std::size_t allocationsLeftForOthers = 64;

bool isForCpu(MemoryNeeds needs) {
    return static_cast<bool>(needs.required & vk::MemoryPropertyFlagBits::eHostVisible);
}

} // namespace

// [begin request]
MemoryRequest requestFor(const Gpu& gpu, vk::Image image, MemoryNeeds needs) {
    const auto chain =
        gpu.device.getImageMemoryRequirements2<vk::MemoryRequirements2, vk::MemoryDedicatedRequirements>(
            {.image = image});
    const auto& wishes = chain.get<vk::MemoryDedicatedRequirements>();
    return {
        .requirements = chain.get<vk::MemoryRequirements2>().memoryRequirements,
        .needs = needs,
        .tiling = Tiling::optimal,
        .wantsDedicated = wishes.prefersDedicatedAllocation || wishes.requiresDedicatedAllocation,
        .resource = {.image = image},
    };
}
// [end request]

MemoryRequest requestFor(const Gpu& gpu, vk::Buffer buffer, MemoryNeeds needs) {
    const auto chain =
        gpu.device.getBufferMemoryRequirements2<vk::MemoryRequirements2, vk::MemoryDedicatedRequirements>(
            {.buffer = buffer});
    const auto& wishes = chain.get<vk::MemoryDedicatedRequirements>();
    return {
        .requirements = chain.get<vk::MemoryRequirements2>().memoryRequirements,
        .needs = needs,
        .tiling = Tiling::linear,
        .wantsDedicated = wishes.prefersDedicatedAllocation || wishes.requiresDedicatedAllocation,
        .resource = {.buffer = buffer},
    };
}

Allocator::Allocator(const Gpu& gpu, vk::DeviceSize blockSize)
    : gpu_{gpu}, properties_{gpu.physicalDevice.getMemoryProperties()}, blockSize_{blockSize} {}

// [begin allocate]
std::shared_ptr<const Allocation> Allocator::allocate(const MemoryRequest& request) {
    const auto type = findMemoryType(properties_, request.requirements.memoryTypeBits, request.needs);
    if (!type) {
        throw Unsupported{"this GPU has no such memory for this resource. Try another with --gpu."};
    }
    // A large resource gets an allocation of its own. In a shared block it would waste space, and save
    // little.
    const bool dedicated = request.wantsDedicated || request.requirements.size > blockSize_ / 2;
    for (auto block = blocks_.begin(); !dedicated && block != blocks_.end(); ++block) {
        const bool suits = !block->dedicated && block->memory.typeIndex() == *type &&
                           block->memory.mapped().empty() != isForCpu(request.needs);
        if (auto allocation = suits ? take(block, request) : nullptr) {
            return allocation;
        }
    }
    return take(addBlock(request, *type, dedicated), request);
}
// [end allocate]

// [begin add-block]
Allocator::Blocks::iterator Allocator::addBlock(const MemoryRequest& request, std::uint32_t type,
                                                bool dedicated) {
    const vk::PhysicalDeviceLimits& limits = gpu_.info.limits;
    if (blocks_.size() + allocationsLeftForOthers >= limits.maxMemoryAllocationCount) {
        throw Error{fmt::format("this GPU allows only {} allocations at once. Let resources share them.",
                                limits.maxMemoryAllocationCount)};
    }
    const std::uint32_t heap = properties_.memoryTypes[type].heapIndex;
    const auto size = chooseBlockSize(request.requirements.size, dedicated ? 0 : blockSize_,
                                      queryBudget(gpu_, heap, heapUsage_.at(heap)));
    if (!size) {
        throw Error{fmt::format("heap {} is at its budget. Free something first, or ask for less.", heap)};
    }
    blocks_.push_back({
        .memory = Memory{gpu_,
                         {.size = *size, .memoryTypeBits = 1u << type},
                         request.needs,
                         dedicated ? &request.resource : nullptr},
        .size = *size,
        .ranges = RangeAllocator{*size, limits.bufferImageGranularity},
        .dedicated = dedicated,
    });
    heapUsage_.at(heap) += *size;
    return std::prev(blocks_.end());
}
// [end add-block]

// [begin take]
std::shared_ptr<const Allocation> Allocator::take(Blocks::iterator block, const MemoryRequest& request) {
    const vk::DeviceSize size = request.requirements.size;
    // A flush is rounded out to whole atoms, and must not reach a neighbor.
    const vk::DeviceSize atom = isForCpu(request.needs) ? gpu_.info.limits.nonCoherentAtomSize : 1;
    const auto offset =
        block->ranges.allocate(size, std::max(request.requirements.alignment, atom), request.tiling);
    if (!offset) {
        return nullptr;
    }
    return {new Allocation{.memory = block->memory, .blockSize = block->size, .range = {*offset, size}},
            [this, block](const Allocation* allocation) {
                giveBack(block, allocation->range.offset);
                delete allocation;
            }};
}
// [end take]

void Allocator::giveBack(Blocks::iterator block, vk::DeviceSize offset) {
    block->ranges.free(offset);
    if (block->ranges.isEmpty()) {
        heapUsage_.at(properties_.memoryTypes[block->memory.typeIndex()].heapIndex) -= block->size;
        blocks_.erase(block);
    }
}

} // namespace steps
