#include "report.hpp"

#include "layer.hpp"
#include "settings.hpp"

#include <fstream>
#include <map>

namespace steps::simulator {

void report(const std::string& id, const std::string& text) {
    // A mistake in the frame loop would otherwise be reported in every frame.
    constexpr int mostOfOneKind = 3;
    static std::mutex mutex;
    static auto& counts = *new std::map<std::string, int>;
    const std::lock_guard lock{mutex};
    if (counts[id] == mostOfOneKind) {
        return;
    }
    ++counts[id];
    complain(id + ": " + text);
    if (!settings().reportFile.empty()) {
        std::ofstream{settings().reportFile, std::ios::app} << id << '\t' << text << '\n';
    }
}

} // namespace steps::simulator
