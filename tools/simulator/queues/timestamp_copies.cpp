// vkCmdCopyQueryPoolResults for timestamps that wrap. No transfer command can add, so the GPU hands its
// readings to the CPU, and waits for the results.
#include "helpers.hpp"
#include "queues/timestamps.hpp"
#include "report.hpp"
#include "resources/objects.hpp"

#include <thread>

namespace steps::simulator {
namespace {

/// One such copy.
class Detour {
public:
    Detour(const Device& device, const QueryRequest& request) : device_{device}, request_{request} {}
    ~Detour() {
        vk_.vkDestroyEvent(device_.handle, asked_, nullptr);
        vk_.vkDestroyEvent(device_.handle, answered_, nullptr);
        vk_.vkDestroyBuffer(device_.handle, buffer_, nullptr);
        vk_.vkFreeMemory(device_.handle, memory_, nullptr);
    }
    Detour(const Detour&) = delete;
    Detour& operator=(const Detour&) = delete;

    void record(VkCommandBuffer commands, VkBuffer target, VkDeviceSize offset, VkDeviceSize stride) {
        create();
        std::vector<VkBufferCopy> there;
        std::vector<VkBufferCopy> back;
        for (std::uint32_t index = 0; index < request_.count; ++index) {
            const VkDeviceSize size = request_.numberSize() * (request_.wantsAvailability() ? 2 : 1);
            const VkDeviceSize ours = (request_.count + index) * sizeof(QueryReading);
            there.push_back({offset + index * stride, ours, size});
            back.push_back({ours, offset + index * stride, size});
        }
        constexpr VkPipelineStageFlags transfer = VK_PIPELINE_STAGE_TRANSFER_BIT;
        constexpr VkPipelineStageFlags host = VK_PIPELINE_STAGE_HOST_BIT;
        const VkMemoryBarrier toHost{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_TRANSFER_WRITE_BIT,
                                     VK_ACCESS_HOST_READ_BIT | VK_ACCESS_HOST_WRITE_BIT};
        const VkMemoryBarrier fromHost{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_HOST_WRITE_BIT,
                                       VK_ACCESS_TRANSFER_READ_BIT};
        // A result that is not available leaves the old bytes in place.
        vk_.vkCmdCopyBuffer(commands, target, buffer_, request_.count, there.data());
        vk_.vkCmdCopyQueryPoolResults(commands, request_.pool, request_.first, request_.count, buffer_, 0,
                                      sizeof(QueryReading), request_.driverFlags());
        vk_.vkCmdPipelineBarrier(commands, transfer, host, 0, 1, &toHost, 0, nullptr, 0, nullptr);
        vk_.vkCmdSetEvent(commands, asked_, transfer);
        vk_.vkCmdWaitEvents(commands, 1, &answered_, host, transfer, 1, &fromHost, 0, nullptr, 0, nullptr);
        vk_.vkCmdCopyBuffer(commands, buffer_, target, request_.count, back.data());
        vk_.vkCmdResetEvent(commands, answered_, transfer);
    }

    void serve() const {
        while (vk_.vkGetEventStatus(device_.handle, asked_) == VK_EVENT_RESET) {
            std::this_thread::sleep_for(std::chrono::microseconds{100});
        }
        auto* readings = static_cast<QueryReading*>(mapped_);
        deliverTimestamps(device_, request_, {readings, request_.count},
                          reinterpret_cast<std::byte*>(readings + request_.count), sizeof(QueryReading));
        vk_.vkResetEvent(device_.handle, asked_);
        vk_.vkSetEvent(device_.handle, answered_);
    }

private:
    void create() {
        const VkEventCreateInfo event{.sType = VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
        check(vk_.vkCreateEvent(device_.handle, &event, nullptr, &asked_));
        check(vk_.vkCreateEvent(device_.handle, &event, nullptr, &answered_));
        const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                      .size = 2 * sizeof(QueryReading) * request_.count,
                                      .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                               VK_BUFFER_USAGE_TRANSFER_DST_BIT};
        check(vk_.vkCreateBuffer(device_.handle, &info, nullptr, &buffer_));
        VkMemoryRequirements requirements{};
        vk_.vkGetBufferMemoryRequirements(device_.handle, buffer_, &requirements);
        memory_ = allocate(device_, requirements, VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, 0);
        check(vk_.vkBindBufferMemory(device_.handle, buffer_, memory_, 0));
        check(vk_.vkMapMemory(device_.handle, memory_, 0, VK_WHOLE_SIZE, 0, &mapped_));
    }

    const Device& device_;
    const Dispatch& vk_ = device_.calls.below(Stage::timestamps);
    QueryRequest request_;
    VkEvent asked_{};
    VkEvent answered_{};
    /// The driver's readings, and then the program's results.
    VkBuffer buffer_{};
    VkDeviceMemory memory_{};
    void* mapped_ = nullptr;
};

/// Those of one command buffer, in their order.
struct Detours {
    VkCommandPool pool{};
    std::vector<std::shared_ptr<const Detour>> list;
};

Detours& detoursOf(VkCommandBuffer commands) {
    Detours* detours = recall<Detours>(&deviceOf(commands), commands);
    return detours != nullptr
               ? *detours
               : remember(
                     &deviceOf(commands), commands,
                     Detours{objectOf<CommandsObject>(commands, commands).value_or(CommandsObject{}).pool,
                             {}});
}

VKAPI_ATTR void VKAPI_CALL copyResults(VkCommandBuffer commands, VkQueryPool pool, std::uint32_t first,
                                       std::uint32_t count, VkBuffer buffer, VkDeviceSize offset,
                                       VkDeviceSize stride, VkQueryResultFlags flags) {
    if (holdsTimestamps(deviceOf(commands), pool) && count > 0) {
        try {
            auto detour =
                std::make_shared<Detour>(deviceOf(commands), QueryRequest{pool, first, count, flags});
            detour->record(commands, buffer, offset, stride);
            detoursOf(commands).list.push_back(detour);
            return;
        } catch (const Failure&) {
            reportUnchecked("Timestamps that were copied to a buffer did not wrap, since memory ran out.");
        }
    }
    belowTimestamps(commands).vkCmdCopyQueryPoolResults(commands, pool, first, count, buffer, offset, stride,
                                                        flags);
}

VKAPI_ATTR VkResult VKAPI_CALL createCopyable(VkDevice device, const VkBufferCreateInfo* info,
                                              const VkAllocationCallbacks* allocator, VkBuffer* buffer) {
    VkBufferCreateInfo copyable = *info;
    copyable.usage |=
        (info->usage & VK_BUFFER_USAGE_TRANSFER_DST_BIT) != 0 ? VK_BUFFER_USAGE_TRANSFER_SRC_BIT : 0;
    return belowTimestamps(device).vkCreateBuffer(device, &copyable, allocator, buffer);
}

VKAPI_ATTR void VKAPI_CALL inheritDetours(VkCommandBuffer commands, std::uint32_t count,
                                          const VkCommandBuffer* secondaries) {
    for (VkCommandBuffer secondary : std::span{secondaries, count}) {
        const Detours inner = objectOf<Detours>(commands, secondary).value_or(Detours{});
        for (const auto& detour : inner.list) {
            detoursOf(commands).list.push_back(detour);
        }
    }
    belowTimestamps(commands).vkCmdExecuteCommands(commands, count, secondaries);
}

/// The scheduler above sends only this form, and only work whose waits are met.
VKAPI_ATTR VkResult VKAPI_CALL submitThenServe(VkQueue queue, std::uint32_t count, const VkSubmitInfo* infos,
                                               VkFence fence) {
    Detours due;
    for (const VkSubmitInfo& info : std::span{infos, count}) {
        for (VkCommandBuffer commands : std::span{info.pCommandBuffers, info.commandBufferCount}) {
            const Detours more = objectOf<Detours>(queue, commands).value_or(Detours{});
            due.list.insert(due.list.end(), more.list.begin(), more.list.end());
        }
    }
    const VkResult result = belowTimestamps(queue).vkQueueSubmit(queue, count, infos, fence);
    for (std::size_t index = 0; result == VK_SUCCESS && index < due.list.size(); ++index) {
        due.list[index]->serve();
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL beginWithoutDetours(VkCommandBuffer commands,
                                                   const VkCommandBufferBeginInfo* info) {
    forget<Detours>(&deviceOf(commands), commands);
    return belowTimestamps(commands).vkBeginCommandBuffer(commands, info);
}

VKAPI_ATTR void VKAPI_CALL freeAllDetours(VkDevice device, const VkAllocationCallbacks* allocator) {
    Registry<Detours>::get().removeIf(&deviceOf(device), [](const Detours&) { return true; });
    belowTimestamps(device).vkDestroyDevice(device, allocator);
}

} // namespace

Hooks timestampCopyHooks() {
    return {
        STEPS_HOOK(vkCreateBuffer, createCopyable),
        STEPS_HOOK(vkCmdCopyQueryPoolResults, copyResults),
        STEPS_HOOK(vkCmdExecuteCommands, inheritDetours),
        STEPS_HOOK(vkQueueSubmit, submitThenServe),
        STEPS_HOOK(vkBeginCommandBuffer, beginWithoutDetours),
        STEPS_FORGET_WITH_COMMANDS(Stage::timestamps, Detours),
        STEPS_HOOK(vkDestroyDevice, freeAllDetours),
    };
}

} // namespace steps::simulator
