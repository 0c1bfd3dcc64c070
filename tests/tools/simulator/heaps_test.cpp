#include "observed.hpp"
#include "pipelines.hpp"
#include "resources.hpp"
#include "shaders/canary.comp.h"

#include <algorithm>

namespace steps::test {
namespace {

#ifdef VK_EXT_descriptor_heap
#define STEPS_CALL(rig, name) reinterpret_cast<PFN_##name>(vkGetInstanceProcAddr((rig).instance, #name))

VkPhysicalDeviceDescriptorHeapPropertiesEXT heapLimitsOf(const Rig& rig) {
    VkPhysicalDeviceDescriptorHeapPropertiesEXT limits{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                    .pNext = &limits};
    vkGetPhysicalDeviceProperties2(rig.gpu, &all);
    return limits;
}

Run withHeapsOn(const std::string& profile, const std::function<void(Rig&)>& use) {
    VkPhysicalDeviceMaintenance5Features older{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_FEATURES, .maintenance5 = VK_TRUE};
    VkPhysicalDeviceDescriptorHeapFeaturesEXT features{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_FEATURES_EXT,
        .pNext = &older,
        .descriptorHeap = VK_TRUE};
    return onProfile(profile, use, {}, {VK_EXT_DESCRIPTOR_HEAP_EXTENSION_NAME, &features});
}

/// The driver decides, so that a profile which hides the extension fails.
void needHeaps() {
    static const bool has = [] {
        bool found = false;
        observe(
            [&](Rig& rig) { found = extensionsOf(rig.gpu).contains(VK_EXT_DESCRIPTOR_HEAP_EXTENSION_NAME); });
        return found;
    }();
    if (!has) {
        skipTest("this driver lacks VK_EXT_descriptor_heap");
    }
}

struct Addressed : Mapped {
    Addressed(Rig& rig, VkDeviceSize size, VkBufferUsageFlags usage, VkMemoryPropertyFlags flags) {
        const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                      .size = size,
                                      .usage = usage | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT};
        buffer = make<VkBuffer>(rig, info, vkCreateBuffer, vkDestroyBuffer);
        const VkMemoryRequirements needs = requirementsOf(rig, buffer);
        VkPhysicalDeviceMemoryProperties types{};
        vkGetPhysicalDeviceMemoryProperties(rig.gpu, &types);
        const VkMemoryAllocateFlagsInfo withAddress{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                                    .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
        VkMemoryAllocateInfo allocation{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &withAddress, needs.size, 0};
        while ((needs.memoryTypeBits >> allocation.memoryTypeIndex & 1U) == 0 ||
               (types.memoryTypes[allocation.memoryTypeIndex].propertyFlags & flags) != flags) {
            ++allocation.memoryTypeIndex;
        }
        memory = make<VkDeviceMemory>(rig, allocation, vkAllocateMemory, vkFreeMemory);
        must(vkBindBufferMemory(rig.device, buffer, memory, 0));
        void* start = nullptr;
        must(vkMapMemory(rig.device, memory, 0, VK_WHOLE_SIZE, 0, &start));
        words = {static_cast<std::uint32_t*>(start), size / 4};
        const VkBufferDeviceAddressInfo which{.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO,
                                              .buffer = buffer};
        address = vkGetBufferDeviceAddress(rig.device, &which);
    }

    [[nodiscard]] VkDeviceSize offsetAlignedTo(VkDeviceSize alignment) const {
        return (alignment - address % alignment) % alignment;
    }

    VkDeviceAddress address = 0;
};

/// A heap of four descriptors and then a reserved range. A dispatch writes 1 through the descriptor whose
/// index is in the push data at offset 8. Only descriptor 1 is valid.
class HeapWriter {
public:
    explicit HeapWriter(Rig& rig, VkMemoryPropertyFlags flags = coherent)
        : rig_{rig}, limits_{heapLimitsOf(rig)},
          target_{rig, 512, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, coherent},
          heap_{rig, 1 << 18, VK_BUFFER_USAGE_DESCRIPTOR_HEAP_BIT_EXT, flags},
          start_{heap_.offsetAlignedTo(limits_.resourceHeapAlignment)},
          info_{.sType = VK_STRUCTURE_TYPE_BIND_HEAP_INFO_EXT,
                .heapRange = {heap_.address + start_, 512 + limits_.minResourceHeapReservedRange},
                .reservedRangeOffset = 512,
                .reservedRangeSize = limits_.minResourceHeapReservedRange} {
        std::ranges::fill(target_.words, 0);
        std::ranges::fill(descriptor(), ~0U);
        const VkDeviceAddressRangeEXT range{target_.address + target_.offsetAlignedTo(256), 4};
        const VkResourceDescriptorInfoEXT resource{.sType = VK_STRUCTURE_TYPE_RESOURCE_DESCRIPTOR_INFO_EXT,
                                                   .type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                                   .data = {.pAddressRange = &range}};
        const VkHostAddressRangeEXT place{descriptor().data(), descriptor().size_bytes()};
        must(STEPS_CALL(rig, vkWriteResourceDescriptorsEXT)(rig.device, 1, &resource, &place));
        createPipeline();
    }

    [[nodiscard]] std::span<std::uint32_t> descriptor() const {
        return heap_.words.subspan((start_ + 128) / 4, 32);
    }
    [[nodiscard]] bool hasWritten() const { return target_.words[target_.offsetAlignedTo(256) / 4] == 1; }
    [[nodiscard]] const VkBindHeapInfoEXT& info() const { return info_; }
    void flush() const { flushWords(rig_, heap_, 0, heap_.words.size()); }

    void bind(VkCommandBuffer commands) const {
        STEPS_CALL(rig_, vkCmdBindResourceHeapEXT)(commands, &info_);
    }
    void push(VkCommandBuffer commands, std::uint32_t index = 1, std::uint32_t offset = 8) const {
        const VkPushDataInfoEXT data{
            .sType = VK_STRUCTURE_TYPE_PUSH_DATA_INFO_EXT, .offset = offset, .data = {&index, 4}};
        STEPS_CALL(rig_, vkCmdPushDataEXT)(commands, &data);
    }
    void dispatch(VkCommandBuffer commands) const {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_);
        vkCmdDispatch(commands, 1, 1, 1);
    }
    void run() const {
        rig_.run([&](VkCommandBuffer commands) {
            bind(commands);
            push(commands);
            dispatch(commands);
            hostBarrier(commands);
        });
    }

private:
    void createPipeline() {
        const auto mapped = [](std::uint32_t set, std::uint32_t heapOffset) {
            return VkDescriptorSetAndBindingMappingEXT{
                .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_AND_BINDING_MAPPING_EXT,
                .descriptorSet = set,
                .bindingCount = 1,
                .resourceMask = VK_SPIRV_RESOURCE_TYPE_ALL_EXT,
                .source = VK_DESCRIPTOR_MAPPING_SOURCE_HEAP_WITH_PUSH_INDEX_EXT,
                .sourceData = {
                    .pushIndex = {.heapOffset = heapOffset, .pushOffset = 8, .heapIndexStride = 128}}};
        };
        // The shader has no set 1, so it does not matter that this mapping leaves the heap.
        const std::array all{mapped(1, 1 << 20), mapped(0, 0)};
        const VkShaderDescriptorSetAndBindingMappingInfoEXT mappings{
            VK_STRUCTURE_TYPE_SHADER_DESCRIPTOR_SET_AND_BINDING_MAPPING_INFO_EXT, nullptr, all.size(),
            all.data()};
        const VkShaderModuleCreateInfo code{.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                            .codeSize = canary_comp_size,
                                            .pCode = canary_comp};
        const VkPipelineCreateFlags2CreateInfo flags{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO,
            .flags = VK_PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT};
        const VkComputePipelineCreateInfo info{
            .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
            .pNext = &flags,
            .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                      .pNext = &mappings,
                      .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                      .module = make<VkShaderModule>(rig_, code, vkCreateShaderModule, vkDestroyShaderModule),
                      .pName = "main"}};
        must(vkCreateComputePipelines(rig_.device, {}, 1, &info, nullptr, &pipeline_));
        rig_.atEnd([device = rig_.device, made = pipeline_] { vkDestroyPipeline(device, made, nullptr); });
    }

    Rig& rig_;
    VkPhysicalDeviceDescriptorHeapPropertiesEXT limits_;
    Addressed target_;
    Addressed heap_;
    VkDeviceSize start_;
    VkBindHeapInfoEXT info_;
    VkPipeline pipeline_{};
};

/// The commands are only recorded, since a driver may crash on them.
Findings recordedOn(const std::string& profile,
                    const std::function<void(Rig&, const HeapWriter&, VkCommandBuffer)>& record) {
    return withHeapsOn(profile,
                       [&](Rig& rig) {
                           const HeapWriter writer{rig};
                           rig.record([&](VkCommandBuffer commands) { record(rig, writer, commands); });
                       })
        .findings;
}

TEST_CASE("a dispatch finds its descriptor in a heap on each kind of GPU that has heaps") {
    const std::string profile = GENERATE("discrete", "integrated", "mobile", "lagging");
    needHeaps();
    const Run run = withHeapsOn(profile, [](Rig& rig) {
        const HeapWriter writer{rig};
        writer.run();
        CHECK(writer.hasWritten());
    });
    CHECK(run.findings.silent());
    CHECK(run.trace.first("vkWriteResourceDescriptorsEXT")["resources"][0]["data"]["addressRange"]["size"] ==
          4);
}

TEST_CASE("a profile's descriptors are as large as it says, and its heaps have a reserved range") {
    needHeaps();
    withHeapsOn("discrete", [](Rig& rig) {
        const VkPhysicalDeviceDescriptorHeapPropertiesEXT limits = heapLimitsOf(rig);
        CHECK(limits.bufferDescriptorSize == 128);
        CHECK(limits.bufferDescriptorAlignment == 128);
        CHECK(limits.resourceHeapAlignment == 65536);
        CHECK(limits.minResourceHeapReservedRange >= 98304);
        CHECK(limits.minSamplerHeapReservedRange >= 3072);
        CHECK(STEPS_CALL(rig, vkGetPhysicalDeviceDescriptorSizeEXT)(
                  rig.gpu, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER) == 128);
        CHECK(HeapWriter{rig}.descriptor().back() == 0);
    });
}

TEST_CASE("a descriptor in the reserved range, past the heap, or with no index is a finding") {
    const auto reading = [](std::uint32_t index, std::uint32_t offset = 8) {
        return recordedOn("discrete", [&](Rig&, const HeapWriter& writer, VkCommandBuffer commands) {
            writer.bind(commands);
            writer.push(commands, index, offset);
            writer.dispatch(commands);
        });
    };
    needHeaps();
    CHECK(reading(3).silent());
    CHECK(reading(4).mention("from bytes 512 to 639 of the resource heap, where bytes 512 to"));
    CHECK(reading(5000).mention("which has only"));
    CHECK(reading(1, 4).mention("push data at offset 8, which was never pushed"));
}

TEST_CASE("sets and heaps invalidate each other") {
    const auto mixing = [](const std::string& order) {
        return recordedOn("lagging", [&](Rig& rig, const HeapWriter& heaps, VkCommandBuffer commands) {
            const Writer sets{rig, mappedBuffer(rig, 1, coherent).buffer};
            const std::map<char, std::function<void()>> steps{
                {'h', [&] { heaps.bind(commands); }},
                {'p', [&] { heaps.push(commands); }},
                {'d', [&] { heaps.dispatch(commands); }},
                {'S', [&] { sets.bind(commands); }},
                {'D', [&] { vkCmdDispatch(commands, 1, 1, 1); }}};
            std::ranges::for_each(order, [&](char step) { steps.at(step)(); });
        });
    };
    needHeaps();
    CHECK(mixing("Shpd").silent());
    CHECK(mixing("hpSD").silent());
    CHECK(mixing("hSpd").mention("resource heap, which was bound before a command for descriptor sets"));
    CHECK(mixing("pShd").mention("was not pushed since a command for descriptor sets"));
    CHECK(mixing("SpD").mention("descriptor set 0, which was set before a command for descriptor heaps"));
}

TEST_CASE("a heap stays bound only over secondary command buffers that inherit it") {
    const auto executing = [](bool inherits) {
        return recordedOn("discrete", [&](Rig& rig, const HeapWriter& writer, VkCommandBuffer commands) {
            const VkCommandBufferInheritanceDescriptorHeapInfoEXT heaps{
                .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_DESCRIPTOR_HEAP_INFO_EXT,
                .pResourceHeapBindInfo = inherits ? &writer.info() : nullptr};
            const VkCommandBuffer secondary = rig.recordSecondary([](VkCommandBuffer) {}, &heaps);
            writer.bind(commands);
            vkCmdExecuteCommands(commands, 1, &secondary);
            writer.push(commands);
            writer.dispatch(commands);
        });
    };
    needHeaps();
    CHECK(executing(true).silent());
    CHECK(executing(false).mention("was bound before vkCmdExecuteCommands"));
}

TEST_CASE("a descriptor in memory that is not coherent has to be flushed") {
    const bool flushes = GENERATE(true, false);
    needHeaps();
    const Run run = withHeapsOn("mobile", [&](Rig& rig) {
        const HeapWriter writer{rig, mappable | VK_MEMORY_PROPERTY_HOST_CACHED_BIT};
        writer.flush();
        // The write never arrives, so the driver still has a descriptor that it can use.
        writer.descriptor()[0] ^= flushes ? 0 : 1;
        writer.run();
    });
    CHECK(idsOf(run) == (flushes ? "" : "SIMULATOR-unflushed "));
}
#endif

TEST_CASE("GPUs of the least kind have no descriptor heaps") {
    onProfile(GENERATE("minimum", "portability"),
              [](Rig& rig) { CHECK(!extensionsOf(rig.gpu).contains("VK_EXT_descriptor_heap")); });
}

} // namespace
} // namespace steps::test
