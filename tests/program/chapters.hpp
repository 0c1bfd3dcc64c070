#pragma once

#include "support/catch.hpp"
#include "support/run.hpp"

#include <algorithm>

namespace steps::test {

inline const std::string rayTracing = "36_ray_tracing";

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

/// Chapters 41 and 42 need descriptor indexing, and chapter 44 descriptor heaps. Older drivers lack them.
inline bool lacksBindless(const std::string& id, const Outcome& run) {
    if (id == "44_descriptor_heaps") {
        return run.exitCode == 77 && run.err.find("lacks VK_EXT_descriptor_heap") != std::string::npos;
    }
    return (id == "41_gpu_driven" || id == "42_mesh_shaders") && run.exitCode == 77 &&
           run.err.find("lacks descriptor indexing") != std::string::npos;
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
