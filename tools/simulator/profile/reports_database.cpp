// A report of the Vulkan Hardware Database, as its viewer saves one and as its site offers one.
#include "profile/limits.hpp"
#include "profile/reports.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps::simulator {
namespace {

std::vector<Json> membersOf(const std::optional<Json>& object, const char* key) {
    const std::optional<Json> part = object ? object->find(key) : std::nullopt;
    return part ? part->members() : std::vector<Json>{};
}

std::vector<Json> itemsOf(const std::optional<Json>& object, const char* key) {
    const std::optional<Json> part = object ? object->find(key) : std::nullopt;
    return part ? part->items() : std::vector<Json>{};
}

void readFeaturesAndLimits(const Json& report, Profile& profile) {
    for (const Json& feature : report.at("features").members()) {
        takeFeature(feature.key, feature, profile);
    }
    for (const char* version : {"core11", "core12", "core13", "core14"}) {
        for (const Json& feature : membersOf(report.find(version), "features")) {
            takeFeature(feature.key, feature, profile);
        }
        for (const Json& property : membersOf(report.find(version), "properties")) {
            takeProperty(property.key, property, profile);
        }
    }
    for (const Json& property : membersOf(report.at("properties"), "subgroupProperties")) {
        takeProperty(limitNameOf("VkPhysicalDeviceSubgroupProperties", property.key), property, profile);
    }
    for (const Json& feature : itemsOf(report.find("extended"), "devicefeatures2")) {
        takeFeature(feature.at("name").text(), feature.at("supported"), profile);
    }
    for (const Json& property : itemsOf(report.find("extended"), "deviceproperties2")) {
        // A vendor's own extension may have a limit of the same name as the common one.
        const std::string extension = property.at("extension").text();
        const std::optional<Json> value = property.find("value");
        if (value && (extension.starts_with("VK_KHR_") || extension.starts_with("VK_EXT_"))) {
            takeProperty(property.at("name").text(), *value, profile);
        }
    }
}

void readFormatPairs(const Json& formats, Profile& profile) {
    const Type& names = *findType("VkFormat");
    const Type& bits = *findType("VkFormatFeatureFlags");
    for (const Json& entry : formats.items()) {
        const std::vector<Json> pair = entry.items();
        if (pair.size() != 2) {
            entry.fail("must be a format's number and then its features");
        }
        if (const std::uint32_t format = pair[0].whole(); nameOf(names, format) != nullptr) {
            takeFormat(static_cast<VkFormat>(format), pair[1], bits, profile);
        }
    }
}

/// A report does not say what a type may hold, so it holds all that the specification lets it.
std::set<ResourceKind> mostThatFits(VkMemoryPropertyFlags flags) {
    using enum ResourceKind;
    constexpr VkMemoryPropertyFlags ordinary =
        VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
        VK_MEMORY_PROPERTY_HOST_COHERENT_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
    if ((flags & ~ordinary) == 0) {
        return {buffer, linearImage, colorImage, depthImage, transientImage};
    }
    return (flags & ~ordinary) == VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT ? std::set{transientImage}
                                                                          : std::set<ResourceKind>{};
}

void readHeapsAndTypes(const Json& given, Profile& profile) {
    MemoryProfile& memory = profile.memory;
    const Json heaps = given.at("memoryHeaps");
    for (const Json& heap : heaps.items()) {
        const double size = heap.at("size").number();
        if (size < 1 || size > 0x1p62) {
            heap.at("size").fail("must be a number of bytes");
        }
        memory.heaps.push_back({.size = static_cast<VkDeviceSize>(size),
                                .flags = heap.at("flags").whole() & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT});
    }
    if (memory.heaps.empty() || memory.heaps.size() > VK_MAX_MEMORY_HEAPS) {
        heaps.fail("must list 1 to 16 heaps");
    }
    const Json types = given.at("memoryTypes");
    const auto lastHeap = static_cast<std::uint32_t>(memory.heaps.size() - 1);
    for (const Json& type : types.items()) {
        const VkMemoryPropertyFlags flags = type.at("propertyFlags").whole();
        memory.types.push_back(
            {.type = {.propertyFlags = flags, .heapIndex = type.at("heapIndex").whole(0, lastHeap)},
             .holds = mostThatFits(flags)});
        if (memory.types.back().holds.empty()) {
            profile.unreproduced.emplace_back(
                "Memory types that are protected, or a vendor's own, are listed but hold nothing.");
        }
    }
    const auto hasTypeThatIs = [&](VkMemoryPropertyFlags flags) {
        return std::ranges::any_of(memory.types, [&](const MemoryType& type) {
            return (type.type.propertyFlags & flags) == flags && type.holds.contains(ResourceKind::buffer);
        });
    };
    if (memory.types.size() > VK_MAX_MEMORY_TYPES || !hasTypeThatIs(VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT) ||
        !hasTypeThatIs(VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)) {
        types.fail("must list 32 types at most, with a device-local one and a host-coherent one");
    }
    profile.unreproduced.emplace_back(
        "A report does not say which memory types a resource may use, so each may use all that suit it.");
}

VkExtent2D extentOf(const Json& extent) {
    return {extent.at("width").whole(), extent.at("height").whole()};
}

/// False where some had to be left out.
bool readSurfaceFormats(const Json& formats, DisplayProfile& display) {
    bool isWhole = true;
    for (const Json& entry : formats.items()) {
        const std::uint32_t format = entry.at("format").whole();
        const std::uint32_t space = entry.at("colorSpace").whole();
        const bool isKnownSpace = space == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR ||
                                  (space >= VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT &&
                                   space <= VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT);
        if (isKnownSpace &&
            std::ranges::any_of(displayFormats, [&](std::uint32_t shown) { return shown == format; })) {
            display.formats.push_back(
                {.format = static_cast<VkFormat>(format), .colorSpace = static_cast<VkColorSpaceKHR>(space)});
        } else {
            isWhole = false;
        }
    }
    if (std::ranges::count(display.formats, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
                           &VkSurfaceFormatKHR::colorSpace) == 0) {
        formats.fail("has no format of 8, 10 or 16 bits a channel in the color space sRGB");
    }
    return isWhole;
}

/// False where some had to be left out.
bool readPresentModes(const Json& modes, DisplayProfile& display) {
    const std::vector<Json> listed = modes.items();
    for (const Json& mode : listed) {
        if (mode.whole() <= VK_PRESENT_MODE_FIFO_RELAXED_KHR) {
            display.presentModes.push_back(static_cast<VkPresentModeKHR>(mode.whole()));
        }
    }
    if (std::ranges::count(display.presentModes, VK_PRESENT_MODE_FIFO_KHR) == 0) {
        modes.fail("lacks FIFO, which every surface has");
    }
    return display.presentModes.size() == listed.size();
}

void readSurface(const Json& surface, Profile& profile) {
    constexpr VkImageUsageFlags plainUsage = (VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT << 1) - 1;
    constexpr VkSurfaceTransformFlagsKHR turns = (VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR << 1) - 1;
    const std::optional<Json> extension = surface.find("surfaceExtension");
    const bool isWayland = extension && extension->text() == "VK_KHR_wayland_surface";
    const VkExtent2D smallest = extentOf(surface.at("minImageExtent"));
    const VkExtent2D largest = extentOf(surface.at("maxImageExtent"));
    // Where the two are equal, they are the size that the tool's window happened to have.
    const bool followsWindow = smallest.width == largest.width && smallest.height == largest.height;
    const VkImageUsageFlags usage = surface.at("supportedUsageFlags").whole();
    const VkSurfaceTransformFlagsKHR transforms = surface.at("supportedTransforms").whole();

    DisplayProfile& display = profile.display.emplace(DisplayProfile{
        .hasCurrentExtent = !isWayland,
        .keepsX11Extent = true,
        .scales = !isWayland && !followsWindow,
        .minImages = surface.at("minImageCount").whole(1, 16),
        .maxImages = surface.at("maxImageCount").whole(),
        .compositeAlpha = surface.at("supportedCompositeAlpha").whole(1, 15),
        .usage = (usage & plainUsage) | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .transfers = 0, // They are in the usage, if it has them.
        .turns = (transforms & turns) == turns,
        .largest = followsWindow ? DisplayProfile{}.largest : largest,
    });
    if (display.maxImages > 0U && display.maxImages < display.minImages) {
        surface.at("maxImageCount").fail("must be 0, or no less than minImageCount");
    }
    if (display.largest.width == 0 || display.largest.height == 0) {
        surface.at("maxImageExtent").fail("must have an area");
    }
    const std::pair<bool, const char*> parts[] = {
        {readSurfaceFormats(surface.at("surfaceformats"), display), "formats"},
        {readPresentModes(surface.at("presentmodes"), display), "present modes"},
        {(usage & ~plainUsage) == 0, "usages"},
        {transforms == (display.turns ? turns : VkFlags{VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR}),
         "transforms"},
        {surface.at("maxImageArrayLayers").whole() <= 1, "array layers"},
    };
    for (const auto& [isWhole, what] : parts) {
        if (!isWhole) {
            profile.unreproduced.push_back(fmt::format("The surface has fewer {} than in the report.", what));
        }
    }
}

} // namespace

void readDatabaseReport(const Json& report, Profile& profile) {
    takeIdentity(report.at("properties"), profile);
    readFeaturesAndLimits(report, profile);
    for (const Json& extension : report.at("extensions").items()) {
        profile.gpu.extensions.only->insert(extension.at("extensionName").text());
    }
    readFormatPairs(report.at("formats"), profile);
    readHeapsAndTypes(report.at("memory"), profile);

    // The key is spelled so.
    const std::optional<Json> surface = report.find("surfacecapabilites");
    const bool hasSurface = surface && surface->at("validSurface").truth();
    if (hasSurface) {
        readSurface(*surface, profile);
    } else {
        profile.unreproduced.emplace_back("The report has no surface, so that is the simulator's own.");
    }
    for (const Json& family : report.at("queues").items()) {
        takeFamily(family, hasSurface ? std::optional{family.at("supportsPresent").truth()} : std::nullopt,
                   profile);
    }
}

} // namespace steps::simulator
