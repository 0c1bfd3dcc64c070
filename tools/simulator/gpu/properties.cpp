// A GPU's name, type, version and limits. Each can only become stricter, since the driver has to keep the
// promise.
#include "gpu/chain.hpp"
#include "gpu/decoy.hpp"
#include "helpers.hpp"
#include "settings.hpp"

#include <fmt/format.h>

namespace steps::simulator {
namespace {

/// `index` counts within an array. The first of a range is its lower end.
bool largerIsStricter(std::string_view name, std::size_t index) {
    if (name.starts_with("max") || name == "minMemoryMapAlignment") {
        return false;
    }
    return name.starts_with("min") || isAlignment(name) || name.ends_with("Granularity") ||
           name.ends_with("DescriptorSize") || (name.ends_with("Range") && index == 0);
}

template <typename Number>
void tighten(char* address, double wanted, bool upward) {
    Number& value = *reinterpret_cast<Number*>(address);
    if (upward ? wanted > static_cast<double>(value) : wanted < static_cast<double>(value)) {
        value = static_cast<Number>(wanted);
    }
}

void applyLimits(const GpuProfile& gpu, const Type& holder, char* start) {
    forEachLimit(gpu, holder, [&](const Field& field, std::size_t index, double value) {
        const Type& type = *field.type;
        char* address = start + field.offset + index * type.size;
        const bool upward = largerIsStricter(field.name, index);
        if (type.kind == Kind::flags) {
            *reinterpret_cast<VkFlags*>(address) &= static_cast<VkFlags>(value);
        } else if (type.kind == Kind::real) {
            tighten<float>(address, value, upward);
        } else if (type.kind == Kind::signedInteger) {
            tighten<std::int32_t>(address, value, upward);
        } else if (type.size == sizeof(std::uint64_t)) {
            tighten<std::uint64_t>(address, value, upward);
        } else {
            tighten<std::uint32_t>(address, value, upward);
        }
    });
    // Where one texel is enough of an alignment, the profile's alignment in bytes would have no effect.
    for (const std::string buffer : {"storage", "uniform"}) {
        const Field* field = findField(holder, buffer + "TexelBufferOffsetSingleTexelAlignment");
        if (field != nullptr && gpu.limits.contains(buffer + "TexelBufferOffsetAlignmentBytes") &&
            !gpu.limits.contains(field->name)) {
            *reinterpret_cast<VkBool32*>(start + field->offset) = VK_FALSE;
        }
    }
}

void describe(VkPhysicalDevice handle, VkPhysicalDeviceProperties& properties) {
    const GpuProfile& gpu = profileOf(handle);
    for (const std::optional<std::uint32_t> version : {gpu.apiVersion, settings().apiVersion}) {
        if (version && properties.apiVersion >= *version + VK_MAKE_API_VERSION(0, 0, 1, 0)) {
            properties.apiVersion = *version;
        }
    }
    properties.deviceType = gpu.type.value_or(properties.deviceType);
    static const Type& limits = *findType("VkPhysicalDeviceLimits");
    applyLimits(gpu, limits, reinterpret_cast<char*>(&properties.limits));
    // A type that differs is the sign of other hardware, and the name should not deny it.
    if (gpu.type || gpu.product || isDecoy(handle)) {
        const std::string name = fmt::format("Simulated {}{} on {}", gpu.product.value_or(profile().name),
                                             isDecoy(handle) ? " (decoy)" : "", properties.deviceName);
        properties.deviceName[name.copy(properties.deviceName, sizeof properties.deviceName - 1)] = '\0';
    }
}

VKAPI_ATTR void VKAPI_CALL getProperties(VkPhysicalDevice gpu, VkPhysicalDeviceProperties* properties) {
    stackOf(gpu).below(Stage::properties).vkGetPhysicalDeviceProperties(gpu, properties);
    describe(gpu, *properties);
}

/// The two lists of layouts in a struct of properties. Their counts tell how much room the program has given,
/// until the driver overwrites them.
class HostCopyLayouts {
public:
    explicit HostCopyLayouts(void* chain) {
        forEachInChain(chain, [&](const Type& type, char* address) {
            for (const std::string side : {"Src", "Dst"}) {
                if (const Field* list = findField(type, "pCopy" + side + "Layouts")) {
                    auto* count = reinterpret_cast<std::uint32_t*>(
                        address + findField(type, "copy" + side + "LayoutCount")->offset);
                    lists_.push_back({side == "Src", *count, count,
                                      *reinterpret_cast<VkImageLayout**>(address + list->offset)});
                }
            }
        });
    }

    void narrow(VkPhysicalDevice gpu) const {
        for (const List& list : lists_) {
            std::vector<VkImageLayout> kept =
                list.isSource ? profileOf(gpu).hostCopySources : profileOf(gpu).hostCopyTargets;
            if (!kept.empty()) {
                const std::vector<VkImageLayout> real = driversOwn(gpu, list.isSource);
                std::erase_if(kept,
                              [&](VkImageLayout layout) { return std::ranges::count(real, layout) == 0; });
                *list.count = list.room;
                enumerate(kept, list.count, list.layouts);
            }
        }
    }

private:
    struct List {
        bool isSource;
        std::uint32_t room;
        std::uint32_t* count;
        VkImageLayout* layouts;
    };

    static std::vector<VkImageLayout> driversOwn([[maybe_unused]] VkPhysicalDevice gpu,
                                                 [[maybe_unused]] bool isSource) {
        std::vector<VkImageLayout> layouts;
#ifdef VK_EXT_host_image_copy
        VkPhysicalDeviceHostImageCopyPropertiesEXT copies{
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_HOST_IMAGE_COPY_PROPERTIES_EXT};
        VkPhysicalDeviceProperties2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                        .pNext = &copies};
        const auto ask = stackOf(gpu).below(Stage::properties).vkGetPhysicalDeviceProperties2;
        ask(gpu, &all);
        layouts.resize(isSource ? copies.copySrcLayoutCount : copies.copyDstLayoutCount);
        (isSource ? copies.pCopySrcLayouts : copies.pCopyDstLayouts) = layouts.data();
        ask(gpu, &all);
#endif
        return layouts;
    }

    std::vector<List> lists_;
};

VKAPI_ATTR void VKAPI_CALL getProperties2(VkPhysicalDevice gpu, VkPhysicalDeviceProperties2* properties) {
    const HostCopyLayouts layouts{properties->pNext};
    stackOf(gpu).below(Stage::properties).vkGetPhysicalDeviceProperties2(gpu, properties);
    layouts.narrow(gpu);
    describe(gpu, properties->properties);
    forEachInChain(properties->pNext, [&](const Type& type, char* address) {
        applyLimits(profileOf(gpu), type, address);
        if (const Field* id = findField(type, "deviceUUID"); id != nullptr && isDecoy(gpu)) {
            address[id->offset] ^= 1;
        }
    });
}

} // namespace

Hooks propertyHooks() {
    const GpuProfile& gpu = profile().gpu;
    if (!gpu.type && !gpu.apiVersion && !settings().apiVersion && gpu.limits.empty() &&
        gpu.hostCopyTargets.empty() && !profile().decoy) {
        return {};
    }
    return {STEPS_HOOK(vkGetPhysicalDeviceProperties, getProperties),
            STEPS_HOOK(vkGetPhysicalDeviceProperties2, getProperties2)};
}

} // namespace steps::simulator
