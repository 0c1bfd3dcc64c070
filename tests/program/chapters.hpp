#pragma once

#include "support/catch.hpp"
#include "support/run.hpp"

#include <algorithm>

namespace steps::test {

/// Every chapter from `first` on, as in chaptersFrom("04"). One that the build leaves out has a skipped test
/// of its own.
inline std::vector<std::string> chaptersFrom(const std::string& first) {
    std::vector<std::string> ids;
    for (const auto& folder : std::filesystem::directory_iterator{sourceFolder() / "chapters"}) {
        const std::string id = folder.path().filename().string();
        if (id >= first && std::filesystem::exists(buildFolder() / "exercises" / id)) {
            ids.push_back(id);
        }
    }
    std::ranges::sort(ids);
    return ids;
}

inline bool draws(const std::string& id) {
    return id >= "07" && id != "12_descriptors";
}

/// As a learner would run it: no flag is added and no layer is forced on.
inline Outcome runPlainly(const std::string& id, std::vector<std::string> flags,
                          const Environment& environment = {}) {
    const TemporaryFolder folder;
    flags.insert(flags.begin(), (buildFolder() / "bin" / id).string());
    return runCaptured({.words = std::move(flags), .environment = environment, .directory = folder.path()});
}

} // namespace steps::test
