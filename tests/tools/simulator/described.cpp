#include "described.hpp"

#include "catalog.hpp"
#include "observed.hpp"

#include <deque>

namespace steps::test {
namespace {

using nlohmann::json;
using simulator::Kind;
using simulator::Type;

template <typename Number>
json numberAt(const char* address) {
    return *reinterpret_cast<const Number*>(address);
}

json describeValue(const Type& type, const char* address) {
    switch (type.kind) {
    case Kind::structure:
        break;
    case Kind::real:
        return numberAt<float>(address);
    case Kind::signedInteger:
        return numberAt<std::int32_t>(address);
    default:
        return type.size == 8 ? numberAt<std::uint64_t>(address) : numberAt<std::uint32_t>(address);
    }
    json members = json::object();
    for (const simulator::Field& field : std::span{type.fields, type.count}) {
        if (field.pointers > 0 || field.type->size < 4) {
            continue;
        }
        json items;
        for (std::size_t at = 0; at < field.size; at += field.type->size) {
            items.push_back(describeValue(*field.type, address + field.offset + at));
        }
        members[field.name] = items.size() == 1 ? items[0] : items;
    }
    return members;
}

json describeStruct(const char* type, const void* address) {
    return describeValue(*simulator::findType(type), static_cast<const char*>(address));
}

/// Asks for every struct with `kind` in its name, whether or not the GPU should know it.
template <typename Head>
json describeChain(VkPhysicalDevice gpu, void (*get)(VkPhysicalDevice, Head*), Head& head, const char* kind) {
    std::map<const Type*, std::vector<VkBaseOutStructure>> structs;
    for (const Type* type : simulator::catalogTypes()) {
        const std::string name = type->name;
        if (name.starts_with("VkPhysicalDevice") && name.find(kind) != std::string::npos && type->tag >= 0 &&
            type->tag != head.sType && name.find("MemoryProperties2") == std::string::npos) {
            std::vector<VkBaseOutStructure>& memory = structs[type];
            memory.resize(type->size / sizeof(VkBaseOutStructure) + 1);
            memory[0] = {static_cast<VkStructureType>(type->tag),
                         static_cast<VkBaseOutStructure*>(head.pNext)};
            head.pNext = memory.data();
        }
    }
    get(gpu, &head);
    json all;
    for (const auto& [type, memory] : structs) {
        all[type->name] = describeStruct(type->name, memory.data());
    }
    return all;
}

} // namespace

json describeGpu(VkPhysicalDevice gpu) {
    json all;
    VkPhysicalDeviceFeatures2 features{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    all["features"] = describeChain(gpu, vkGetPhysicalDeviceFeatures2, features, "Features");
    all["features"]["VkPhysicalDeviceFeatures"] =
        describeStruct("VkPhysicalDeviceFeatures", &features.features);
    VkPhysicalDeviceProperties2 properties{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
    all["properties"] = describeChain(gpu, vkGetPhysicalDeviceProperties2, properties, "Properties");
    json& plain = all["properties"]["VkPhysicalDeviceProperties"];
    plain = describeStruct("VkPhysicalDeviceProperties", &properties.properties);
    plain["deviceName"] = properties.properties.deviceName;

    all["extensions"] = json::object();
    for (const std::string& extension : extensionsOf(gpu)) {
        all["extensions"][extension] = 1;
    }
    for (int format = 1; format <= VK_FORMAT_ASTC_12x12_SRGB_BLOCK; ++format) {
        VkFormatProperties3 wide{.sType = VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3};
        VkFormatProperties2 narrow{.sType = VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, .pNext = &wide};
        vkGetPhysicalDeviceFormatProperties2(gpu, static_cast<VkFormat>(format), &narrow);
        all["formats"][nameOf(*simulator::findType("VkFormat"), format)] = {
            {"VkFormatProperties", describeStruct("VkFormatProperties", &narrow.formatProperties)},
            {"wide", wide.optimalTilingFeatures}};
    }
    std::array<VkQueueFamilyProperties, 32> families{};
    auto count = static_cast<std::uint32_t>(families.size());
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, families.data());
    for (const VkQueueFamilyProperties& family : std::span{families.data(), count}) {
        all["queueFamiliesProperties"].push_back(
            {{"VkQueueFamilyProperties", describeStruct("VkQueueFamilyProperties", &family)}});
    }
    return all;
}

std::vector<json> gpusOn(const std::string& profile) {
    std::vector<json> described;
    const auto use = [&](Rig& rig) {
        std::array<VkPhysicalDevice, 2> gpus{};
        auto count = static_cast<std::uint32_t>(gpus.size());
        must(vkEnumeratePhysicalDevices(rig.instance, &count, gpus.data()));
        for (VkPhysicalDevice gpu : std::span{gpus.data(), count}) {
            described.push_back(describeGpu(gpu));
        }
    };
    onProfile(profile, use, merged(withoutValidation(), {{"VKSTEPS_TRACE", ""}}));
    return described;
}

json khronosReport() {
    static const json driver = gpusOn("plain").at(0);
    json report = json::parse(R"({"profiles": {"VP_MINE": {"capabilities": ["device"]}}})");
    report["capabilities"]["device"] = driver;
    return report;
}

json databaseReport() {
    json report = json::parse(R"({
        "extended": {"devicefeatures2": [], "deviceproperties2": []},
        "memory": {
            "memoryHeaps": [{"flags": 1, "size": "0x140000000"}, {"flags": 0, "size": "0x4000000"}],
            "memoryTypes": [{"heapIndex": 1, "propertyFlags": 0}, {"heapIndex": 0, "propertyFlags": 7},
                            {"heapIndex": 0, "propertyFlags": 11}, {"heapIndex": 0, "propertyFlags": 17},
                            {"heapIndex": 0, "propertyFlags": 33}]},
        "queues": [
            {"queueFlags": 23, "queueCount": 2, "supportsPresent": true, "timestampValidBits": 36,
             "minImageTransferGranularity": {"width": 1, "height": 1, "depth": 1}},
            {"queueFlags": 12, "queueCount": 1, "supportsPresent": false, "timestampValidBits": 0,
             "minImageTransferGranularity": {"width": 16, "height": 16, "depth": 8}},
            {"queueFlags": 32, "queueCount": 1, "supportsPresent": false, "timestampValidBits": 0,
             "minImageTransferGranularity": {"width": 0, "height": 0, "depth": 0}}],
        "surfacecapabilites": {
            "validSurface": true, "surfaceExtension": "VK_KHR_android_surface",
            "minImageCount": 3, "maxImageCount": 40, "maxImageArrayLayers": 1,
            "minImageExtent": {"width": 1, "height": 1}, "maxImageExtent": {"width": 2000, "height": 1000},
            "supportedCompositeAlpha": 8, "supportedTransforms": 15, "supportedUsageFlags": 18,
            "presentmodes": [1, 2, 1000111000],
            "surfaceformats": [{"format": 37, "colorSpace": 0}, {"format": 4, "colorSpace": 0}]}})");
    const json driver = khronosReport()["capabilities"]["device"];
    report["properties"] = driver["properties"]["VkPhysicalDeviceProperties"];
    report["properties"]["deviceName"] = "Pocket 3000";
    report["features"] = driver["features"]["VkPhysicalDeviceFeatures"];
    for (const std::string version : {"11", "12", "13"}) {
        report["core" + version] = {
            {"features", driver["features"]["VkPhysicalDeviceVulkan" + version + "Features"]},
            {"properties", driver["properties"]["VkPhysicalDeviceVulkan" + version + "Properties"]}};
    }
    report["properties"]["apiVersion"] = VK_MAKE_API_VERSION(0, 1, 3, 200);
    for (const char* extension : {"VK_KHR_swapchain", "VK_KHR_synchronization2"}) {
        report["extensions"].push_back({{"extensionName", extension}});
    }
    for (int format = 1; format <= VK_FORMAT_D32_SFLOAT_S8_UINT; ++format) {
        report["formats"].push_back(
            {format,
             driver["formats"][nameOf(*simulator::findType("VkFormat"), format)]["VkFormatProperties"]});
    }
    return report;
}

} // namespace steps::test
