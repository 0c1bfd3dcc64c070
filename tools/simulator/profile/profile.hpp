// A kind of GPU, as a data file describes it. docs/profiles.md gives the meaning of each field.
// What a profile leaves out stays as the driver has it.
#pragma once

#include <vulkan/vulkan_core.h>

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace steps::simulator {

/// Which of the driver's features or extensions remain.
struct NameFilter {
    std::optional<std::set<std::string>> only;
    std::set<std::string> without;

    [[nodiscard]] bool allows(const std::string& name) const {
        return !without.contains(name) && (!only || only->contains(name));
    }
    [[nodiscard]] bool allowsAll() const { return !only && without.empty(); }
};

struct Family {
    VkQueueFlags flags = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT;
    std::uint32_t queues = 1;
    bool presents = true;
    /// No more than the driver's are reported.
    std::uint32_t timestampBits = 64;
    VkExtent3D granularity{1, 1, 1};
};

constexpr VkFormatFeatureFlags allFormatFeatures = ~VkFormatFeatureFlags{0};
constexpr const char* portabilitySubset = "VK_KHR_portability_subset";

/// The members of VkPhysicalDevicePortabilitySubsetFeaturesKHR, which is not in vulkan_core.h.
inline constexpr std::array portabilityFeatures{
    "constantAlphaColorBlendFactors",
    "events",
    "imageViewFormatReinterpretation",
    "imageViewFormatSwizzle",
    "imageView2DOn3DImage",
    "multisampleArrayImage",
    "mutableComparisonSamplers",
    "pointPolygons",
    "samplerMipLodBias",
    "separateStencilMaskRef",
    "shaderSampleRateInterpolationFunctions",
    "tessellationIsolines",
    "tessellationPointMode",
    "triangleFans",
    "vertexAttributeAccessBeyondStride",
};

struct GpuProfile {
    /// Of a real GPU, whose report this is. Such a GPU has all that the filters below allow.
    std::optional<std::string> product;
    std::uint32_t productVersion = 0;
    std::optional<VkPhysicalDeviceType> type;
    std::optional<std::uint32_t> apiVersion;
    std::map<std::string, std::vector<double>> limits;
    NameFilter features;
    NameFilter extensions;
    /// Reported as there, whatever the driver has.
    std::vector<std::string> claimedFeatures;
    /// Masks over the driver's own features.
    std::map<VkFormat, VkFormatProperties> formats;
    VkFormatFeatureFlags otherFormats = allFormatFeatures;
    bool linearTiling = true;
    bool otherImageTypes = true;
    bool countsDescriptors = false;
    bool portability = false;
    /// Of a vertex binding, under the portability subset.
    std::uint32_t strideAlignment = 4;
    std::vector<Family> families;
    /// Those of the driver's layouts that the host may copy from, and to. Empty stands for all.
    std::vector<VkImageLayout> hostCopySources;
    std::vector<VkImageLayout> hostCopyTargets;

    /// Whether the profile turns off this property, which is among the `limits`.
    [[nodiscard]] bool denies(const std::string& property) const {
        const auto found = limits.find(property);
        return found != limits.end() && found->second.front() == 0;
    }
};

enum class ResourceKind { buffer, linearImage, colorImage, depthImage, transientImage };

struct MemoryType {
    VkMemoryType type{};
    std::set<ResourceKind> holds;
};

struct MemoryProfile {
    std::vector<VkMemoryHeap> heaps;
    std::vector<MemoryType> types;
    VkDeviceSize alignment = 1;
};

/// Those that a simulated display can show.
inline constexpr std::array displayFormats{
    VK_FORMAT_R8G8B8A8_SRGB,      VK_FORMAT_R8G8B8A8_UNORM,           VK_FORMAT_B8G8R8A8_SRGB,
    VK_FORMAT_B8G8R8A8_UNORM,     VK_FORMAT_A2B10G10R10_UNORM_PACK32, VK_FORMAT_A2R10G10B10_UNORM_PACK32,
    VK_FORMAT_R16G16B16A16_SFLOAT};

struct DisplayProfile {
    bool hasCurrentExtent = true;
    /// Without a current extent, a surface that the program itself has made for X11 still has one.
    bool keepsX11Extent = false;
    bool scales = false;
    std::optional<std::uint32_t> minImages;
    std::optional<std::uint32_t> maxImages;
    /// A swapchain has at least this many, whatever was asked for.
    std::uint32_t images = 0;
    std::vector<VkSurfaceFormatKHR> formats;
    std::vector<VkPresentModeKHR> presentModes;
    VkCompositeAlphaFlagsKHR compositeAlpha = 0;
    VkImageUsageFlags usage = 0;
    VkImageUsageFlags transfers = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    VkSurfaceTransformFlagBitsKHR transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    /// A swapchain may be turned even while the display is upright.
    bool turns = false;
    VkExtent2D largest{UINT32_MAX, UINT32_MAX};
    bool holdsImages = false;
    bool resizes = false;
    /// Some of those resizes go through a size with no area.
    bool minimizes = false;
    bool needsWindow = false;
    /// 0 where there is no refresh clock. With one, the frames take these times in turn, and there is at
    /// least one.
    std::uint32_t refreshHertz = 0;
    std::vector<std::uint32_t> frameMilliseconds;
};

struct ShaderProfile {
    bool checks = false;
    /// Validation's GPU-assisted checks.
    bool assisted = false;
    bool halfPrecision = false;
    bool reversedWorkgroups = false;
    std::optional<std::uint32_t> subgroupSize;
};

/// How a correct program's picture compares with the one that it shows on the driver as it is.
enum class Likeness { same, similar, any };

struct Profile {
    /// Empty where no profile was asked for.
    std::string name;
    std::string summary;
    /// The rule of the specification that this profile breaks, as real drivers do. Most break none.
    std::string breaks;
    Likeness picture = Likeness::same;
    bool lateWork = false;
    bool poison = false;
    GpuProfile gpu;
    /// A second GPU, which is listed first.
    std::optional<GpuProfile> decoy;
    MemoryProfile memory;
    ShaderProfile shaders;
    /// With this, the simulator stands in for the presentation engine of real windows too.
    std::optional<DisplayProfile> display;
    /// What a real GPU's report lacks, or has that no driver could be made to show. Each is a sentence.
    std::vector<std::string> unreproduced;

    /// Once one thing about queues is simulated, all is, and `gpu` has families and there is a `display`.
    [[nodiscard]] bool simulatesQueues() const { return !gpu.families.empty(); }
    /// The driver then sees other queues, swapchains or memory than the program does.
    [[nodiscard]] bool standsInForDriver() const {
        return simulatesQueues() || !memory.types.empty() || poison;
    }
};

/// The folder of those that come with the course.
std::filesystem::path builtInProfiles();
/// Plain, and then the others by the alphabet.
std::vector<std::string> profileNames(const std::filesystem::path& folder = builtInProfiles());
/// `wanted` is one of those, or the path of a file.
std::filesystem::path findProfile(const std::string& wanted,
                                  const std::filesystem::path& folder = builtInProfiles());
/// Also reads a real GPU's report. A malformed file throws an Error with the place and the cause.
Profile readProfile(const std::filesystem::path& file);

/// From text such as "1.2".
std::optional<std::uint32_t> parseApiVersion(const std::string& text);

} // namespace steps::simulator
