#include "support/observer.hpp"

#include "common/environment.hpp"

#include <algorithm>
#include <fstream>

namespace steps::test {
namespace {

namespace fs = std::filesystem;

/// Old layers know only `enables`, and new ones warn about it. A manifest that lists settings tells which it
/// is.
std::string synchronizationSettings(const fs::path& layerFolder) {
    const std::string manifest = readFile(layerFolder / "VkLayer_khronos_validation.json");
    if (manifest.find("\"enables\"") != std::string::npos &&
        manifest.find("\"validate_sync\"") == std::string::npos) {
        return "khronos_validation.enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT\n";
    }
    return "khronos_validation.validate_sync = true\n"
           "khronos_validation.syncval_shader_accesses_heuristic = true\n";
}

std::string idIn(const std::string& line, std::size_t from) {
    const std::size_t open = line.find("[ ", from);
    const std::size_t close = line.find(" ]", open);
    return close == std::string::npos ? "" : line.substr(open + 2, close - open - 2);
}

std::string summarize(const std::vector<Finding>& findings) {
    // The later ones mostly follow from the first.
    constexpr std::size_t shown = 3;
    std::string text = "validation reported " + std::to_string(findings.size()) + " finding(s)";
    for (std::size_t index = 0; index < std::min(shown, findings.size()); ++index) {
        text += "\n\n" + findings[index].text;
    }
    return text;
}

} // namespace

Verdict Findings::silent() const {
    if (!validated) {
        return {false,
                "the validation layer never started. Either it is not installed, or no instance was made."};
    }
    return {all.empty(), summarize(all)};
}

Verdict Findings::mention(const std::string& part) const {
    const bool found = std::ranges::any_of(
        all, [&](const Finding& finding) { return finding.text.find(part) != std::string::npos; });
    return {found, "looked for " + part + ", and " + summarize(all)};
}

Environment Observer::environment(const Environment& changes) const {
    Environment result{
        {"VK_INSTANCE_LAYERS", "VK_LAYER_STEPS_simulator"},
        {"VKSTEPS_TRACE", file("trace.jsonl")},
        {"VKSTEPS_CAPTURE", file("frame.png")},
    };
    if (const fs::path layerFolder = validationFolder(changes); !layerFolder.empty()) {
        writeFile(file("vk_layer_settings.txt"),
                  synchronizationSettings(layerFolder) +
                      "khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG\n"
                      "khronos_validation.report_flags = error,warn\n"
                      "khronos_validation.log_filename = " +
                      file("validation.txt") + "\n");
        result["VK_LAYER_SETTINGS_PATH"] = file("vk_layer_settings.txt");
        result["VK_INSTANCE_LAYERS"].insert(0, std::string{"VK_LAYER_KHRONOS_validation"} + listSeparator);
    }
    return merged(result, changes);
}

Findings Observer::findings() const {
    std::ifstream log{file("validation.txt")};
    Findings result{.validated = log.is_open()};
    for (std::string line; std::getline(log, line);) {
        const std::size_t start = std::min(line.find("Validation Error"), line.find("Validation Warning"));
        if (start != std::string::npos) {
            result.all.push_back({.id = idIn(line, start), .text = line.substr(start)});
        } else if (!line.empty() && !result.all.empty()) {
            result.all.back().text += '\n' + line;
        }
    }
    return result;
}

Trace Observer::trace() const {
    return fs::exists(file("trace.jsonl")) ? Trace::read(file("trace.jsonl")) : Trace{};
}

std::optional<Picture> Observer::lastFrame() const {
    return fs::exists(file("frame.png")) ? std::optional{readPng(file("frame.png"))} : std::nullopt;
}

} // namespace steps::test
