#include "formats/validation_log.hpp"

#include "common/files.hpp"

#include <algorithm>
#include <sstream>

namespace steps {
namespace {

/// Old layers know only `enables`, and new ones warn about it. A manifest that lists settings tells which it
/// is.
std::string synchronizationSettings(const std::filesystem::path& layerFolder) {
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

} // namespace

std::string strictValidationSettings(const std::filesystem::path& layerFolder,
                                     const std::filesystem::path& log) {
    return synchronizationSettings(layerFolder) +
           "khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG\n"
           "khronos_validation.report_flags = error,warn\n"
           "khronos_validation.log_filename = " +
           log.string() + '\n';
}

std::vector<Finding> parseValidationLog(const std::string& log) {
    std::vector<Finding> findings;
    std::istringstream lines{log};
    for (std::string line; std::getline(lines, line);) {
        const std::size_t start = std::min(line.find("Validation Error"), line.find("Validation Warning"));
        if (start != std::string::npos) {
            findings.push_back({.id = idIn(line, start), .text = line.substr(start)});
        } else if (!line.empty() && !findings.empty()) {
            findings.back().text += '\n' + line;
        }
    }
    return findings;
}

void dropAnnouncements(std::string& output) {
    const std::string start = "Validation Layer Info - Logging";
    for (std::size_t at = output.find(start); at != std::string::npos; at = output.find(start, at)) {
        const std::size_t end = output.find('\n', at);
        output.erase(at, end == std::string::npos ? end : end + 1 - at);
    }
}

} // namespace steps
