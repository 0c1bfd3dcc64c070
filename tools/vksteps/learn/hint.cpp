#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "course/hints.hpp"
#include "course/starter.hpp"
#include "course/terminal.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace steps {
namespace {

std::string keyOf(const Region& region) {
    return region.file + ':' + region.name;
}

std::size_t hintsGiven(const Workspace& workspace, const Region& region) {
    return static_cast<std::size_t>(std::ranges::count(workspace.state.hints, keyOf(region)));
}

std::vector<std::string> regionNames(const Unit& unit) {
    std::vector<std::string> names;
    for (const Region& region : unit.regions) {
        const bool isShared = std::ranges::count(unit.regions, region.name, &Region::name) > 1;
        names.push_back(isShared ? keyOf(region) : region.name);
    }
    return names;
}

/// With no name: the first that is not written yet, the one that failed the last check, or the first with a
/// hint left.
const Region& chooseRegion(const Course& course, const Workspace& workspace, const std::string& name) {
    const std::vector<Region>& regions = workspace.unit.regions;
    if (!name.empty()) {
        const auto named = std::ranges::find_if(
            regions, [&](const Region& region) { return name == region.name || name == keyOf(region); });
        if (named == regions.end()) {
            throw Error{fmt::format("{} has no part '{}'. Name one of these: {}.", workspace.unit.id, name,
                                    fmt::join(regionNames(workspace.unit), ", ")),
                        exitUsage};
        }
        return *named;
    }
    const Sources sources = takeSources(workspace.unit, workspace.folder);
    auto chosen = std::ranges::find_if(
        regions, [&](const Region& region) { return unwrittenLine(sources, region).has_value(); });
    if (chosen == regions.end() && std::filesystem::exists(workspace.lastFailure())) {
        if (const Region* failed = regionBehind(course, workspace.unit, readText(workspace.lastFailure()))) {
            return *failed;
        }
    }
    if (chosen == regions.end()) {
        chosen = std::ranges::find_if(regions, [&](const Region& region) {
            return hintsGiven(workspace, region) < hintsFor(workspace.unit, region).size();
        });
    }
    return chosen == regions.end() ? regions.at(0) : *chosen;
}

} // namespace

int giveHint(const Course& course, Workspace workspace, const std::string& regionName) {
    const Region& region = chooseRegion(course, workspace, regionName);
    const std::vector<std::string> hints = hintsFor(workspace.unit, region);
    const std::size_t given = hintsGiven(workspace, region);
    fmt::print("{}, in {}\n", region.name, region.file);
    for (std::size_t index = 0; index < std::min(given + 1, hints.size()); ++index) {
        fmt::print("\n  Hint {} of {}:\n{}", index + 1, hints.size(),
                   prefixLines(wrapWords(hints[index], 96), "    "));
    }
    if (given + 1 < hints.size()) {
        fmt::print("\nAsk again for the next one.\n");
    } else if (workspace.unit.kind == UnitKind::chapter) {
        fmt::print("\nThere are no more. Ours is in {}.\n",
                   typed(shortest(workspace.unit.solvedFile(region.file))));
    } else {
        fmt::print("\nThere are no more.\n");
    }
    fmt::print("{}", wrapWords(fmt::format("For another part, add --on and one of: {}",
                                           fmt::join(regionNames(workspace.unit), ", ")),
                               100));
    if (given < hints.size()) {
        workspace.state.hints.push_back(keyOf(region));
        workspace.saveState();
    }
    return exitDone;
}

} // namespace steps
