#include "common/validation_log.hpp"

#include <algorithm>
#include <sstream>

namespace steps {
namespace {

std::string idIn(const std::string& line, std::size_t from) {
    const std::size_t open = line.find("[ ", from);
    const std::size_t close = line.find(" ]", open);
    return close == std::string::npos ? "" : line.substr(open + 2, close - open - 2);
}

} // namespace

bool isFalseAlarm(const Finding& finding) {
    // Layer 1.4.341 takes an event that the host has set for one that vkCmdSetEvent2 has set with no
    // barriers.
    return finding.id == "VUID-vkCmdWaitEvents2-pEvents-10788" &&
           finding.text.find("BarrierCount 0 and is being waited on") != std::string::npos;
}

std::string validationLogSettings(const std::filesystem::path& log) {
    return "khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG\n"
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
    std::erase_if(findings, isFalseAlarm);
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
