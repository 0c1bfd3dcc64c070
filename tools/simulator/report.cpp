#include "report.hpp"

#include "layer.hpp"
#include "settings.hpp"

#include <algorithm>
#include <fstream>
#include <set>

namespace steps::simulator {
namespace {

std::mutex kindsMutex;

std::set<std::string>& reportedKinds() {
    static auto& kinds = *new std::set<std::string>;
    return kinds;
}

bool isFirst(const std::string& kind) {
    const std::lock_guard lock{kindsMutex};
    return reportedKinds().insert(kind).second;
}

} // namespace

void note(Note what, const std::string& first, const std::string& second) {
    if (settings().reportFile.empty()) {
        return;
    }
    std::string line = noteNames.at(static_cast<std::size_t>(what)) + ('\t' + first + '\t' + second);
    std::ranges::replace(line, '\n', ' ');
    // One write at the file's end, so that the lines of several threads or processes stay whole.
    std::ofstream{settings().reportFile, std::ios::app | std::ios::binary} << line + '\n';
}

void reportFinding(const std::string& kind, const std::string& text) {
    if (isFirst(kind)) {
        complain("SIMULATOR-" + kind + ": " + text);
        note(Note::finding, "SIMULATOR-" + kind, text);
    }
}

void reportHint(const std::string& kind, const std::string& text) {
    if (isFirst(kind)) {
        note(Note::hint, "SIMULATOR-" + kind, text);
    }
}

void reportRefusal(const Error& error) {
    if (settings().reportFile.empty()) {
        complain(error.what());
    }
    note(Note::refused, std::to_string(error.exitCode()), error.what());
}

void resetReport() {
    const std::lock_guard lock{kindsMutex};
    reportedKinds().clear();
}

} // namespace steps::simulator
