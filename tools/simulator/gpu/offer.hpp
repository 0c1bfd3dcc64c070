#pragma once

#include "profile/profile.hpp"

#include <string_view>

namespace steps::simulator {

/// What remains of a driver under a profile. Whatever needs something that is taken away goes with it, so
/// that the rest is still a GPU that the specification allows.
class Offer {
public:
    /// From the driver's own version and extensions.
    Offer(const GpuProfile& gpu, std::uint32_t version, const std::vector<VkExtensionProperties>& extensions);

    [[nodiscard]] std::uint32_t version() const { return version_; }
    [[nodiscard]] bool hasExtension(const std::string& name) const { return extensions_.contains(name); }
    /// The driver may still lack it.
    [[nodiscard]] bool allowsFeature(const std::string& name) const;
    /// Whether a struct of features or properties belongs to a version or an extension that remains.
    [[nodiscard]] bool knowsStruct(std::string_view name) const;

private:
    /// A version, an extension, or a feature as in "VkPhysicalDeviceFeatures::logicOp".
    [[nodiscard]] bool has(std::string_view name) const;
    [[nodiscard]] bool meets(std::string_view condition) const;
    void assumeRequiredFeatures();
    /// Each says whether it has found something to drop.
    bool dropExtensionsThatLackTheirNeeds();
    bool dropWhatLacksItsFeatures();
    bool dropFeaturesThatLackTheirExtensions();

    NameFilter features_;
    std::uint32_t version_;
    std::set<std::string> extensions_;
};

const Offer& offerOf(VkPhysicalDevice gpu);

} // namespace steps::simulator
