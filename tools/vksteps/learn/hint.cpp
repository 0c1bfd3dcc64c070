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

std::size_t hintsGiven(const Workspace& workspace, const Region& region) {
    return static_cast<std::size_t>(std::ranges::count(workspace.state.hints, region.key()));
}

std::vector<std::string> regionNames(const Unit& unit) {
    std::vector<std::string> names;
    for (const Region& region : unit.regions) {
        const bool isShared = std::ranges::count(unit.regions, region.name, &Region::name) > 1;
        names.push_back(isShared ? region.key() : region.name);
    }
    return names;
}

/// The regions that the last check's first failure is about, or else all of them.
std::vector<const Region*> suspectsIn(const Workspace& workspace) {
    const bool wasChecked = std::filesystem::exists(workspace.lastVerdict());
    const std::vector<std::string> lines = split(wasChecked ? readText(workspace.lastVerdict()) : "", '\n');
    std::vector<const Region*> named;
    for (std::size_t index = 1; index < lines.size(); ++index) {
        for (const Region& region : workspace.unit.regions) {
            if (region.isCalled(lines[index])) {
                named.push_back(&region);
            }
        }
    }
    if (named.empty()) {
        std::ranges::transform(workspace.unit.regions, std::back_inserter(named),
                               [](const Region& region) { return &region; });
    }
    return named;
}

/// With no name: the first that is not written yet, or else the first suspect with a hint left.
const Region& chooseRegion(const Workspace& workspace, const std::string& name) {
    const std::vector<Region>& regions = workspace.unit.regions;
    if (!name.empty()) {
        const auto named =
            std::ranges::find_if(regions, [&](const Region& region) { return region.isCalled(name); });
        if (named == regions.end()) {
            throw Error{fmt::format("{} has no part '{}'. Name one of these: {}.", workspace.unit.id, name,
                                    fmt::join(regionNames(workspace.unit), ", ")),
                        exitUsage};
        }
        return *named;
    }
    const Sources sources = takeSources(workspace.unit, workspace.folder);
    const auto chosen = std::ranges::find_if(
        regions, [&](const Region& region) { return unwrittenLine(sources, region).has_value(); });
    if (chosen != regions.end()) {
        return *chosen;
    }
    const std::vector<const Region*> suspects = suspectsIn(workspace);
    const auto fresh = std::ranges::find_if(suspects, [&](const Region* region) {
        return hintsGiven(workspace, *region) < hintsFor(workspace.unit, *region).size();
    });
    return fresh == suspects.end() ? *suspects.at(0) : **fresh;
}

} // namespace

int giveHint(Workspace workspace, const std::string& regionName) {
    const Region& region = chooseRegion(workspace, regionName);
    const std::vector<std::string> hints = hintsFor(workspace.unit, region);
    const std::size_t given = hintsGiven(workspace, region);
    fmt::print("{}, in {}\n", region.tag(), region.file);
    for (std::size_t index = 0; index < std::min(given + 1, hints.size()); ++index) {
        fmt::print("\n  Hint {} of {}:\n{}", index + 1, hints.size(),
                   prefixLines(wrapWords(hints[index], 96), "    "));
    }
    if (given + 1 < hints.size()) {
        fmt::print("\nAsk again for the next one.\n");
    } else if (workspace.unit.kind == UnitKind::chapter && !workspace.unit.isChallenge()) {
        fmt::print("\nThere are no more. Ours is in {}.\n",
                   typed(shortest(workspace.unit.solvedFile(region.file))));
    } else {
        fmt::print("\nThere are no more.\n");
    }
    fmt::print("{}", wrapWords(fmt::format("For another part, add --on and one of: {}",
                                           fmt::join(regionNames(workspace.unit), ", ")),
                               100));
    if (given < hints.size()) {
        workspace.state.hints.push_back(region.key());
        workspace.saveState();
    }
    return exitDone;
}

} // namespace steps
