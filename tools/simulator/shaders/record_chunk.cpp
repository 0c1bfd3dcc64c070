// A checked shader holds the address of its records, and a driver's cache knows a shader by its code. So that
// the cache serves the next run too, the records lie at the same address each time, where that can be
// arranged.
#include "shaders/shaders.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace steps::simulator {
namespace {

constexpr std::size_t recordsInChunk = std::size_t{4} * spirv::mostSites;
constexpr std::size_t bytesInChunk = recordsInChunk * sizeof(spirv::Record);

/// The system gives another address where this one is taken.
void* pagesAtTheUsualAddress() {
#ifdef __linux__
    constexpr auto usual = static_cast<std::uintptr_t>(0x5A'0000'0000);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it is a wish, and is never followed
    void* pages = mmap(reinterpret_cast<void*>(usual), bytesInChunk, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return pages != MAP_FAILED ? pages : nullptr;
#else
    return nullptr;
#endif
}

std::uint32_t mappableType(VkPhysicalDevice gpu, std::uint32_t allowed) {
    constexpr VkMemoryPropertyFlags needed =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    VkPhysicalDeviceMemoryProperties memory{};
    belowShaders(gpu).vkGetPhysicalDeviceMemoryProperties(gpu, &memory);
    // The specification promises one for every buffer.
    std::uint32_t type = 0;
    while ((allowed >> type & 1U) == 0 || (memory.memoryTypes[type].propertyFlags & needed) != needed) {
        ++type;
    }
    return type;
}

} // namespace

RecordChunk::RecordChunk(const Device& device, bool imports)
    : device_{device.handle}, gpu_{device.gpu}, vk_{device.calls.below(Stage::shaders)},
      pages_{imports ? pagesAtTheUsualAddress() : nullptr} {
    try {
        create();
    } catch (const Failure&) {
        destroy();
        throw;
    }
}

RecordChunk::~RecordChunk() {
    destroy();
}

void RecordChunk::create() {
    constexpr auto fromHost = VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT;
    const VkExternalMemoryBufferCreateInfo external{
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, .handleTypes = fromHost};
    const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                  .pNext = pages_ != nullptr ? &external : nullptr,
                                  .size = bytesInChunk,
                                  .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                           VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT};
    check(vk_.vkCreateBuffer(device_, &info, nullptr, &buffer_));
    VkMemoryRequirements needs{};
    vk_.vkGetBufferMemoryRequirements(device_, buffer_, &needs);

    const VkImportMemoryHostPointerInfoEXT imported{.sType =
                                                        VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT,
                                                    .handleType = fromHost,
                                                    .pHostPointer = pages_};
    const VkMemoryAllocateFlagsInfo flags{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                          .pNext = pages_ != nullptr ? &imported : nullptr,
                                          .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    const VkMemoryAllocateInfo allocation{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                          .pNext = &flags,
                                          .allocationSize = needs.size,
                                          .memoryTypeIndex = mappableType(gpu_, needs.memoryTypeBits)};
    check(vk_.vkAllocateMemory(device_, &allocation, nullptr, &memory_));
    check(vk_.vkBindBufferMemory(device_, buffer_, memory_, 0));
    void* mapped = nullptr;
    check(vk_.vkMapMemory(device_, memory_, 0, VK_WHOLE_SIZE, 0, &mapped));
    const VkBufferDeviceAddressInfo which{.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO,
                                          .buffer = buffer_};
    address = vk_.vkGetBufferDeviceAddress(device_, &which);
    records = {static_cast<spirv::Record*>(mapped), recordsInChunk};
    records[0] = {};
}

void RecordChunk::destroy() {
    vk_.vkDestroyBuffer(device_, buffer_, nullptr);
    vk_.vkFreeMemory(device_, memory_, nullptr);
#ifdef __linux__
    if (pages_ != nullptr) {
        munmap(pages_, bytesInChunk);
    }
#endif
}

} // namespace steps::simulator
