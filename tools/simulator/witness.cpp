// A second layer in this library, which `vksteps simulate` puts above validation. It sees to it that
// validation runs with the settings that it was given, and reports each error with the calls that led to it.
#include "callers.hpp"
#include "common/environment.hpp"
#include "common/validation_log.hpp"
#include "helpers.hpp"
#include "recorded/commands.hpp"
#include "recorded/named_resources.hpp"
#include "recorded/suspects.hpp"
#include "report.hpp"
#include "settings.hpp"
#include "shaders/stage.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>
#include <span>

extern "C" char** environ;

namespace steps::simulator::witness {
namespace {

/// Validation reads its settings while an instance is made. This hides all others for that long, whether the
/// user has set them, a script or the program. Where there are none, it changes nothing.
class OnlyOurSettings {
public:
    OnlyOurSettings() {
        const std::filesystem::path ours = getEnvironment("VKSTEPS_VALIDATION_SETTINGS");
        std::vector<std::string> names;
        for (char** entry = environ; *entry != nullptr; ++entry) {
            const std::string_view text{*entry};
            names.emplace_back(text.substr(0, text.find('=')));
        }
        for (const std::string& name : names) {
            if (isASetting(name)) {
                change(name, "");
            }
        }
        change("VK_LAYER_SETTINGS_PATH", ours.string());
        change("VK_KHRONOS_VALIDATION_SYNCVAL_MESSAGE_EXTRA_PROPERTIES", "true");
        for (const auto& [name, value] : validationSettingsFor(profile().shaders)) {
            change(name, value);
        }

        // Vulkan Configurator's file comes before that path.
        const std::string data = getEnvironment("XDG_DATA_HOME");
        const std::filesystem::path home = data.empty() ? getEnvironment("HOME") + "/.local/share" : data;
        if (std::error_code ignored; exists(home / "vulkan/settings.d/vk_layer_settings.txt", ignored)) {
            change("XDG_DATA_HOME", ours.parent_path().string());
        }
    }
    ~OnlyOurSettings() {
        for (const auto& [name, value] : before_) {
            setEnvironment(name.c_str(), value);
        }
    }
    OnlyOurSettings(const OnlyOurSettings&) = delete;
    OnlyOurSettings& operator=(const OnlyOurSettings&) = delete;

private:
    static bool isASetting(const std::string& name) {
        return name.starts_with("VK_KHRONOS_VALIDATION_") || name.starts_with("VK_VALIDATION_") ||
               (name.starts_with("VK_LAYER_") && !name.ends_with("_PATH"));
    }

    void change(const std::string& name, const std::string& value) {
        if (std::string old = getEnvironment(name.c_str()); old != value) {
            before_.emplace(name, std::move(old));
            setEnvironment(name.c_str(), value);
        }
    }

    std::map<std::string, std::string> before_;
};

struct WitnessedInstance {
    VkInstance handle{};
    PFN_vkGetInstanceProcAddr next{};
    PFN_GetPhysicalDeviceProcAddr nextForGpus{};
    PFN_vkDestroyInstance destroy{};
    PFN_vkDestroyDebugUtilsMessengerEXT destroyMessenger{};
    VkDebugUtilsMessengerEXT messenger{};
};

struct WitnessedDevice {
    PFN_vkGetDeviceProcAddr next{};
    Dispatch below{};
};

/// As a handle's loader pointer finds it. Other registries have an owner, and these have none.
template <typename State>
State& stateOf(const void* handle) {
    return *recall<State>(nullptr, *static_cast<void* const*>(handle));
}

template <typename State>
std::unique_ptr<State> takeStateOf(const void* handle) {
    return forget<State>(nullptr, *static_cast<void* const*>(handle));
}

/// To find a message's commands takes a search of its command buffers, and it may come with each of many
/// draws. A few repeats are looked into all the same, since their other side may differ.
bool isWornOut(const Finding& finding) {
    constexpr int mostRepeats = 16;
    constexpr std::size_t mostRemembered = 4096;
    static std::mutex mutex;
    static auto& repeats = *new std::map<std::string, int>;
    // A command's own call tells which it is. At submission, only the handles do.
    const std::string key =
        fmt::format("{} {} {}", finding.id, currentChain(),
                    finding.text.starts_with("vkCmd") ? withoutNumbers(finding.text) : finding.text);
    const std::lock_guard lock{mutex};
    if (repeats.size() == mostRemembered) {
        repeats.clear();
    }
    int& count = repeats[key];
    count = std::min(count, mostRepeats) + 1;
    return count > mostRepeats;
}

VKAPI_ATTR VkBool32 VKAPI_CALL hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                    VkDebugUtilsMessageTypeFlagsEXT,
                                    const VkDebugUtilsMessengerCallbackDataEXT* data, void*) {
    const std::string_view message = data->pMessage;
    const Finding finding{.id = data->pMessageIdName != nullptr ? data->pMessageIdName : "UNASSIGNED",
                          .text = std::string{message.substr(0, message.find(extraProperties))}};
    if (finding.id.ends_with("-GPU-Assisted-Validation")) {
        reportUnchecked("GPU-assisted validation, which has given up. " + finding.text);
        return VK_FALSE;
    }
    if (severity != VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT) {
        return VK_FALSE;
    }
    // Best practices are advice, which a correct program may get too.
    if (finding.id.find("BestPractices") == std::string::npos && !isFalseAlarm(finding)) {
        if (!isWornOut(finding)) {
            reportValidation(finding.id, finding.text,
                             involvedIn(message, {data->pObjects, data->objectCount}));
        }
    }
    return VK_FALSE;
}

constexpr VkDebugUtilsMessengerCreateInfoEXT listening{
    .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
    .messageSeverity =
        VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
    .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
    .pfnUserCallback = hear,
};

/// The loader's filters and its settings file can leave a layer out, or put it in another place.
bool hasValidationAboveTheSimulator(const VkLayerInstanceLink* link) {
    for (; link != nullptr; link = link->pNext) {
        Dl_info library{.dli_fname = ""};
        dladdr(reinterpret_cast<void*>(link->pfnNextGetInstanceProcAddr), &library);
        const std::string_view name{library.dli_fname};
        if (name.find("VkLayer_khronos_validation") != std::string::npos) {
            return true;
        }
        if (name.find("VkLayer_STEPS_simulator") != std::string::npos) {
            break;
        }
    }
    return false;
}

VKAPI_ATTR VkResult VKAPI_CALL createInstance(const VkInstanceCreateInfo* info,
                                              const VkAllocationCallbacks* allocator, VkInstance* handle) {
    if (!acquireSettings()) {
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    VkLayerInstanceLink*& link =
        loaderInfo<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO,
                                              VK_LAYER_LINK_INFO)
            .u.pLayerInfo;
    if (hasValidationAboveTheSimulator(link)) {
        note(Note::validated);
    }
    WitnessedInstance instance{.next = link->pfnNextGetInstanceProcAddr,
                               .nextForGpus = link->pfnNextGetPhysicalDeviceProcAddr};
    link = link->pNext;

    std::vector<const char*> extensions{info->ppEnabledExtensionNames,
                                        info->ppEnabledExtensionNames + info->enabledExtensionCount};
    if (!enables(*info, VK_EXT_DEBUG_UTILS_EXTENSION_NAME)) {
        extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    }
    // This one hears the instance's creation and destruction, and the messenger all between.
    VkDebugUtilsMessengerCreateInfoEXT atBothEnds = listening;
    atBothEnds.pNext = info->pNext;
    VkInstanceCreateInfo amended = *info;
    amended.pNext = &atBothEnds;
    amended.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    amended.ppEnabledExtensionNames = extensions.data();
    // GPU-assisted validation needs Vulkan 1.1. The other profiles hold a program to its own version.
    VkApplicationInfo application = info->pApplicationInfo != nullptr
                                        ? *info->pApplicationInfo
                                        : VkApplicationInfo{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO};
    if (profile().shaders.assisted && application.apiVersion < VK_API_VERSION_1_1) {
        application.apiVersion = VK_API_VERSION_1_1;
        amended.pApplicationInfo = &application;
    }

    const OnlyOurSettings onlyOurs;
    const auto create = reinterpret_cast<PFN_vkCreateInstance>(instance.next(nullptr, "vkCreateInstance"));
    if (const VkResult result = create(&amended, allocator, handle); result != VK_SUCCESS) {
        releaseSettings();
        return result;
    }
    instance.handle = *handle;
    instance.destroy = reinterpret_cast<PFN_vkDestroyInstance>(instance.next(*handle, "vkDestroyInstance"));
    instance.destroyMessenger = reinterpret_cast<PFN_vkDestroyDebugUtilsMessengerEXT>(
        instance.next(*handle, "vkDestroyDebugUtilsMessengerEXT"));
    const auto createMessenger = reinterpret_cast<PFN_vkCreateDebugUtilsMessengerEXT>(
        instance.next(*handle, "vkCreateDebugUtilsMessengerEXT"));
    if (createMessenger == nullptr ||
        createMessenger(*handle, &listening, nullptr, &instance.messenger) != VK_SUCCESS) {
        reportFinding("unchecked", "Validation's messages cannot be heard, so the program cannot be judged.");
    }
    remember(nullptr, *reinterpret_cast<void**>(*handle), instance);
    return VK_SUCCESS;
}

VKAPI_ATTR void VKAPI_CALL destroyInstance(VkInstance handle, const VkAllocationCallbacks* allocator) {
    const auto instance = takeStateOf<WitnessedInstance>(handle);
    if (instance->messenger != VK_NULL_HANDLE) {
        instance->destroyMessenger(handle, instance->messenger, nullptr);
    }
    instance->destroy(handle, allocator);
    releaseSettings();
}

const Hooks& deviceHooks();

VKAPI_ATTR VkResult VKAPI_CALL createDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                            const VkAllocationCallbacks* allocator, VkDevice* handle) {
    VkLayerDeviceLink*& link =
        loaderInfo<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO,
                                            VK_LAYER_LINK_INFO)
            .u.pLayerInfo;
    const PFN_vkGetDeviceProcAddr next = link->pfnNextGetDeviceProcAddr;
    const auto create = reinterpret_cast<PFN_vkCreateDevice>(
        link->pfnNextGetInstanceProcAddr(stateOf<WitnessedInstance>(gpu).handle, "vkCreateDevice"));
    link = link->pNext;
    const VkResult result = create(gpu, info, allocator, handle);
    if (result == VK_SUCCESS) {
        WitnessedDevice device{.next = next};
        for (const Hook& hook : deviceHooks()) {
            const Function& function = *findFunction(hook.name);
            // A hook may serve both names of a function, of which the device may have only one.
            if (const PFN_vkVoidFunction found = next(*handle, hook.name)) {
                writeSlot(device.below, function.slot, found);
                writeSlot(device.below, function.canonicalSlot, found);
            }
        }
        remember(nullptr, *reinterpret_cast<void**>(*handle), device);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL destroyDevice(VkDevice handle, const VkAllocationCallbacks* allocator) {
    takeStateOf<WitnessedDevice>(handle)->below.vkDestroyDevice(handle, allocator);
}

/// A semaphore wait at TOP_OF_PIPE holds back all commands, and any wait makes memory visible to all
/// accesses. Validation 1.4.341 sees hazards after one all the same, so it is told the equivalent stage.
template <typename Stages>
void spellOutTopOfPipe(Stages& stages) {
    if ((stages & VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT) != 0) {
        stages |= VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    }
}

/// Points `items` at a copy that lives in `copies`. A null pointer is left for validation to object to.
template <typename Item>
std::span<Item> copyToAmend(const Item*& items, std::uint32_t count, std::vector<std::vector<Item>>& copies) {
    if (items == nullptr || count == 0) {
        return {};
    }
    items = copies.emplace_back(items, items + count).data();
    return copies.back();
}

VKAPI_ATTR VkResult VKAPI_CALL queueSubmit(VkQueue queue, std::uint32_t count, const VkSubmitInfo* infos,
                                           VkFence fence) {
    std::vector<std::vector<VkSubmitInfo>> batches;
    std::vector<std::vector<VkPipelineStageFlags>> waits;
    for (VkSubmitInfo& batch : copyToAmend(infos, count, batches)) {
        for (std::uint32_t at = 0; batch.pCommandBuffers != nullptr && at < batch.commandBufferCount; ++at) {
            noteSubmission(batch.pCommandBuffers[at], "vkQueueSubmit");
        }
        for (VkPipelineStageFlags& stages :
             copyToAmend(batch.pWaitDstStageMask, batch.waitSemaphoreCount, waits)) {
            spellOutTopOfPipe(stages);
        }
    }
    return belowWitness(queue).vkQueueSubmit(queue, count, infos, fence);
}

VKAPI_ATTR VkResult VKAPI_CALL queueSubmit2(VkQueue queue, std::uint32_t count, const VkSubmitInfo2* infos,
                                            VkFence fence) {
    std::vector<std::vector<VkSubmitInfo2>> batches;
    std::vector<std::vector<VkSemaphoreSubmitInfo>> waits;
    for (VkSubmitInfo2& batch : copyToAmend(infos, count, batches)) {
        for (std::uint32_t at = 0; batch.pCommandBufferInfos != nullptr && at < batch.commandBufferInfoCount;
             ++at) {
            noteSubmission(batch.pCommandBufferInfos[at].commandBuffer, "vkQueueSubmit2");
        }
        for (VkSemaphoreSubmitInfo& wait :
             copyToAmend(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount, waits)) {
            spellOutTopOfPipe(wait.stageMask);
        }
    }
    return belowWitness(queue).vkQueueSubmit2(queue, count, infos, fence);
}

const Hooks& deviceHooks() {
    static const Hooks& hooks = *new Hooks{
        joined(resourceHooks(),
               {STEPS_HOOK(vkDestroyDevice, destroyDevice), STEPS_HOOK(vkQueueSubmit, queueSubmit),
                STEPS_HOOK(vkQueueSubmit2, queueSubmit2), STEPS_HOOK(vkQueueSubmit2KHR, queueSubmit2)})};
    return hooks;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL getDeviceProcAddr(VkDevice handle, const char* name) {
    if (std::string_view{name} == "vkGetDeviceProcAddr") {
        return reinterpret_cast<PFN_vkVoidFunction>(getDeviceProcAddr);
    }
    const PFN_vkVoidFunction next = stateOf<WitnessedDevice>(handle).next(handle, name);
    for (const Hook& hook : deviceHooks()) {
        if (next != nullptr && std::string_view{name} == hook.name) {
            return hook.function;
        }
    }
    return next;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL getGpuProcAddr(VkInstance handle, const char* name) {
    const PFN_GetPhysicalDeviceProcAddr next = stateOf<WitnessedInstance>(handle).nextForGpus;
    return next != nullptr ? next(handle, name) : nullptr;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL getInstanceProcAddr(VkInstance handle, const char* name) {
    for (const Hook& hook :
         {STEPS_HOOK(vkGetInstanceProcAddr, getInstanceProcAddr),
          STEPS_HOOK(vkGetDeviceProcAddr, getDeviceProcAddr), STEPS_HOOK(vkCreateInstance, createInstance),
          STEPS_HOOK(vkDestroyInstance, destroyInstance), STEPS_HOOK(vkCreateDevice, createDevice)}) {
        if (std::string_view{name} == hook.name) {
            return hook.function;
        }
    }
    return handle != VK_NULL_HANDLE ? stateOf<WitnessedInstance>(handle).next(handle, name) : nullptr;
}

} // namespace

const Dispatch& belowWitness(const void* handle) {
    return stateOf<WitnessedDevice>(handle).below;
}

} // namespace steps::simulator::witness

/// The witness's manifest names this in place of vkNegotiateLoaderLayerInterfaceVersion.
extern "C" VKAPI_ATTR VkResult VKAPI_CALL stepsNegotiateWitness(VkNegotiateLayerInterface* version) {
    if (version->loaderLayerInterfaceVersion < 2) {
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    version->loaderLayerInterfaceVersion = 2;
    version->pfnGetInstanceProcAddr = steps::simulator::witness::getInstanceProcAddr;
    version->pfnGetDeviceProcAddr = steps::simulator::witness::getDeviceProcAddr;
    version->pfnGetPhysicalDeviceProcAddr = steps::simulator::witness::getGpuProcAddr;
    return VK_SUCCESS;
}
