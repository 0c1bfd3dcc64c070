#include "35_profiling/graphs.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>

namespace steps {

void Graphs::add(std::span<const PassReport> reports) {
    for (const PassReport& report : reports) {
        auto pass = std::ranges::find(passes_, std::string_view{report.name},
                                      [](const Pass& each) { return each.last.name; });
        if (pass == passes_.end()) {
            pass = passes_.emplace(pass);
        }
        pass->last = report;
        if (report.milliseconds) {
            pass->recent.at(pass->frames++ % pass->recent.size()) = static_cast<float>(*report.milliseconds);
            pass->total += *report.milliseconds;
        }
    }
}

// [begin show]
void Graphs::show() const {
    for (const Pass& pass : passes_) {
        ImGui::PushID(pass.last.name);
        if (pass.last.milliseconds) {
            ImGui::Text("%s: %.2f ms", pass.last.name, *pass.last.milliseconds);
            ImGui::PlotLines("##times", pass.recent.data(), static_cast<int>(pass.recent.size()),
                             static_cast<int>(pass.frames % pass.recent.size()), nullptr, 0, FLT_MAX,
                             {170, 26});
        }
        if (pass.last.counts) {
            ImGui::TextDisabled("%.0f fragments", static_cast<double>(pass.last.counts->fragments));
        }
        ImGui::PopID();
    }
}
// [end show]

void Graphs::print() const {
    constexpr std::string_view row = "{:<10}{:>9}{:>10}{:>11}{:>11}\n";
    fmt::print(row, "pass", "ms", "vertices", "triangles", "fragments");
    for (const Pass& pass : passes_) {
        const auto count = [&](std::uint64_t PassCounts::* member) {
            return pass.last.counts ? std::to_string((*pass.last.counts).*member) : "-";
        };
        const std::string mean =
            pass.frames > 0 ? fmt::format("{:.3f}", pass.total / static_cast<double>(pass.frames)) : "-";
        fmt::print(row, pass.last.name, mean, count(&PassCounts::vertices), count(&PassCounts::triangles),
                   count(&PassCounts::fragments));
    }
}

} // namespace steps
