// Holds each profile to the specification. This reads the registry itself, apart from the layer's tables.
#include "described.hpp"
#include "observed.hpp"
#include "profile/profile.hpp"
#include "required.hpp"

#include <pugixml.hpp>

#include <regex>
#include <sstream>

namespace steps::test {
namespace {

using nlohmann::json;
using Breaches = std::set<std::string>;

/// A comparison with this shows what was found.
const Breaches none;

pugi::xml_node registry() {
    static pugi::xml_document document;
    static const bool loaded = document.load_file(STEPS_VULKAN_REGISTRY);
    REQUIRE(loaded);
    return document.child("registry");
}

std::vector<std::string> wordsIn(const std::string& text, char separator) {
    std::vector<std::string> words;
    std::istringstream stream{text};
    for (std::string word; std::getline(stream, word, separator);) {
        words.push_back(word);
    }
    return words;
}

class Inspection {
public:
    explicit Inspection(json gpu) : gpu_(std::move(gpu)), limits_(plain()["limits"]) {
        for (const char* version : {"11", "12", "13"}) {
            limits_.update(
                gpu_["properties"][std::string{"VkPhysicalDeviceVulkan"} + version + "Properties"]);
        }
        for (const pugi::xml_node& extension : registry().child("extensions").children()) {
            if (std::string{extension.attribute("type").value()} == "instance") {
                ofInstance_.insert(extension.attribute("name").value());
            }
        }
        for (const pugi::xml_node& type : registry().child("types").children()) {
            if (type.attribute("alias")) {
                aliases_[type.attribute("name").value()] = type.attribute("alias").value();
            }
        }
        inspectRegistry();
        inspectLimits();
        inspectFormats();
    }

    Breaches breaches;

    /// Those in which this GPU has more than it must.
    Breaches generous;

private:
    [[nodiscard]] const json& plain() const { return gpu_["properties"]["VkPhysicalDeviceProperties"]; }
    [[nodiscard]] std::uint32_t minor() const {
        return VK_API_VERSION_MINOR(plain()["apiVersion"].get<std::uint32_t>());
    }
    [[nodiscard]] std::string newest(const std::string& type) const {
        return aliases_.contains(type) ? newest(aliases_.at(type)) : type;
    }

    [[nodiscard]] bool hasFeature(const std::string& holder, const std::string& name) const {
        return gpu_["features"].value(newest(holder), json::object()).value(name, 0) == 1;
    }

    [[nodiscard]] bool has(const std::string& name) const {
        if (const std::size_t colons = name.find("::"); colons != std::string::npos) {
            return hasFeature(name.substr(0, colons), name.substr(colons + 2));
        }
        if (name.find("_VERSION_") != std::string::npos) {
            return name.starts_with("VK_") && static_cast<int>(minor()) >= name.back() - '0';
        }
        return name == "1" || ofInstance_.contains(name) || gpu_["extensions"].contains(name);
    }

    [[nodiscard]] bool meets(const std::string& condition) const {
        static const std::regex innermost{R"(\(([^()]*)\))"};
        if (std::smatch part; std::regex_search(condition, part, innermost)) {
            return meets(part.prefix().str() + (meets(part[1]) ? "1" : "0") + part.suffix().str());
        }
        return condition.empty() || std::ranges::any_of(wordsIn(condition, ','), [&](const std::string& all) {
                   return std::ranges::all_of(wordsIn(all, '+'), [&](auto& name) { return has(name); });
               });
    }

    void inspectProvider(const pugi::xml_node& provider, std::set<std::string>& structs) {
        const std::string name = provider.attribute("name").value();
        // An early registry has a list of all that is needed.
        const std::string needs =
            provider.attribute("depends").value() +
            std::regex_replace(provider.attribute("requires").value(), std::regex{","}, "+");
        if (!meets(needs)) {
            breaches.insert(name + " needs " + needs);
        }
        for (const pugi::xml_node& part : provider.children("require")) {
            for (const pugi::xml_node& type : part.children("type")) {
                structs.insert(newest(type.attribute("name").value()));
            }
            for (const pugi::xml_node& feature : part.children("feature")) {
                const std::string holder = feature.attribute("struct").value();
                const std::string choices = feature.attribute("name").value();
                // The catalog has no struct that is provisional, and a version's is not for an earlier GPU.
                const bool canBeAsked = gpu_["features"].contains(newest(holder)) &&
                                        (minor() >= 2 || !holder.starts_with("VkPhysicalDeviceVulkan1"));
                if (canBeAsked && meets(part.attribute("depends").value()) &&
                    std::ranges::none_of(wordsIn(choices, ','),
                                         [&](auto& choice) { return hasFeature(holder, choice); })) {
                    breaches.insert(std::string{name}.append(" needs ").append(choices));
                }
            }
        }
    }

    void inspectRegistry() {
        std::set<std::string> structs;
        for (const pugi::xpath_node& provider : registry().select_nodes("feature | extensions/extension")) {
            const std::string name = provider.node().attribute("name").value();
            if (has(name) && !ofInstance_.contains(name)) {
                inspectProvider(provider.node(), structs);
            }
        }
        for (const auto& [holder, features] : gpu_["features"].items()) {
            if (!structs.contains(holder) && std::count(features.begin(), features.end(), 1) > 0) {
                breaches.insert(holder + " belongs to nothing that the GPU has");
            }
        }
    }

    /// `sign` is 1 where the bound is the least allowed, and -1 where it is the greatest.
    void inspectLimit(const RequiredLimit& limit, int sign, int times = 1) {
        if (limit.feature != nullptr && !hasFeature("VkPhysicalDeviceFeatures", limit.feature)) {
            return;
        }
        const std::vector<double>& bounds = minor() >= 4 && !limit.raised.empty() ? limit.raised : limit.core;
        const json& given = limits_.at(limit.name);
        for (std::size_t index = 0; index < bounds.size(); ++index) {
            const double value = given.is_array() ? given[index] : given;
            const double bound = bounds[index] * times;
            const bool isMask = std::string_view{limit.name}.ends_with("SampleCounts");
            if (isMask ? (static_cast<int>(bound) & ~static_cast<int>(value)) != 0
                       : sign * (value - bound) < 0) {
                breaches.insert(limit.name);
            } else if (value != bound) {
                generous.insert(limit.name);
            }
        }
    }

    void inspectLimits() {
        for (const RequiredLimit& limit : leastLimits) {
            inspectLimit(limit, 1);
        }
        for (const RequiredLimit& limit : greatestLimits) {
            inspectLimit(limit, -1);
        }
        const int stages = 3 + (has("VkPhysicalDeviceFeatures::geometryShader") ? 1 : 0) +
                           (has("VkPhysicalDeviceFeatures::tessellationShader") ? 2 : 0);
        for (const RequiredLimit& limit : leastInSets) {
            inspectLimit(limit, 1, stages);
        }
        double sum = limits_["maxColorAttachments"];
        for (const std::string kind :
             {"UniformBuffers", "StorageBuffers", "SampledImages", "StorageImages", "InputAttachments"}) {
            sum += limits_["maxPerStageDescriptor" + kind].get<double>();
        }
        inspectLimit({"maxPerStageResources", {std::min(sum, 128.0)}, {std::min(sum, 200.0)}}, 1);
    }

    [[nodiscard]] VkFlags formatFeatures(const std::string& format, const char* where) const {
        return gpu_["formats"].at("VK_FORMAT_" + format)["VkFormatProperties"][where];
    }

    void inspectFormats() {
        for (const auto& [marks, formats] : mandatoryFormats) {
            for (const std::string& format : wordsIn(formats, ' ')) {
                for (std::size_t column = 0; column < std::size(formatColumns); ++column) {
                    const char* where = column < 9 ? "optimalTilingFeatures" : "bufferFeatures";
                    if (marks.at(column) == 'x' &&
                        (formatFeatures(format, where) & formatColumns[column]) == 0) {
                        breaches.insert(format);
                    }
                }
            }
        }
        for (const auto& [one, other] : {std::pair{"X8_D24_UNORM_PACK32", "D32_SFLOAT"},
                                         std::pair{"D24_UNORM_S8_UINT", "D32_SFLOAT_S8_UINT"}}) {
            if (((formatFeatures(one, "optimalTilingFeatures") |
                  formatFeatures(other, "optimalTilingFeatures")) &
                 VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT) == 0) {
                breaches.insert(other);
            }
        }
        static const std::regex depthOrStencil{"_(D16|D24|D32|S8)_"};
        const bool copiesOnHost = hasFeature("VkPhysicalDeviceHostImageCopyFeaturesEXT", "hostImageCopy");
        for (const auto& [format, features] : gpu_["formats"].items()) {
            const auto wide = features["wide"].get<std::uint64_t>();
            const bool isColor = !std::regex_search(format, depthOrStencil);
            if (copiesOnHost && isColor && (wide & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT) != 0 &&
                (wide >> 46 & 1) == 0) {
                breaches.insert(format + " needs HOST_IMAGE_TRANSFER");
            }
        }
        if (minor() >= 4 && !copiesOnHost && gpu_["queueFamiliesProperties"].size() == 1) {
            breaches.insert("VK_VERSION_1_4 needs hostImageCopy or a second family");
        }
    }

    json gpu_;
    json limits_;
    std::set<std::string> ofInstance_;
    std::map<std::string, std::string> aliases_;
};

/// Those that the driver does not have by itself.
Breaches breachesOn(const std::string& profile) {
    static const Breaches ofDriver = Inspection{gpusOn("plain").at(0)}.breaches;
    Breaches all;
    for (const json& gpu : gpusOn(profile)) {
        std::ranges::set_difference(Inspection{gpu}.breaches, ofDriver, std::inserter(all, all.end()));
    }
    return all;
}

Breaches breachesOfGpu(const std::string& table) {
    const TemporaryFolder folder;
    writeFile(folder.path() / "mine.toml", "version = 1\n[gpu]\n" + table);
    return breachesOn((folder.path() / "mine.toml").string());
}

TEST_CASE("every profile is a GPU that the specification allows") {
    for (const std::string& profile : simulator::profileNames()) {
        INFO(profile);
        CHECK(breachesOn(profile) == none);
    }
}

TEST_CASE("minimum has no limit that is better than the specification requires") {
    CHECK(Inspection{gpusOn("minimum").at(0)}.generous == none);
}

TEST_CASE("a profile that is below the specification is seen to be") {
    CHECK(breachesOfGpu("limits = { maxBoundDescriptorSets = 3, nonCoherentAtomSize = 512 }") ==
          Breaches{"maxBoundDescriptorSets", "nonCoherentAtomSize"});
    CHECK(breachesOfGpu("formats = [{ names = ['R8_UNORM'], without = ['BLIT_DST'] }]") ==
          Breaches{"R8_UNORM"});
    // An early registry does not say which features are required.
    CHECK(breachesOfGpu("without_features = ['imagelessFramebuffer']")
              .contains("VK_VERSION_1_2 needs imagelessFramebuffer") ==
          !registry().select_nodes("feature/require/feature").empty());
}

TEST_CASE("what needs a thing that a profile takes away goes with it") {
    for (const char* table :
         {"without_extensions = ['VK_KHR_pipeline_library', 'VK_KHR_deferred_host_operations']",
          "without_features = ['runtimeDescriptorArray', 'logicOp', 'shaderInt64']"}) {
        INFO(table);
        CHECK(breachesOfGpu(table) == none);
    }
}

} // namespace
} // namespace steps::test
