#pragma once

#include "rig.hpp"
#include "support/catch.hpp"
#include "support/run.hpp"

namespace steps::test {

/// Runs `use` on a rig in this process, and returns what the layers saw, up to the instance's destruction.
inline Run observe(const std::function<void(Rig&)>& use, const Environment& changes = {},
                   const Extras& extras = {}) {
    const Observer observer;
    const ScopedEnvironment scope{observer.environment(changes)};
    {
        Rig rig{/*everything=*/changes.contains("VKSTEPS_PROFILE"), extras};
        use(rig);
    }
    return {.outcome = {.exitCode = 0},
            .findings = observer.findings(),
            .trace = observer.trace(),
            .screenshot = observer.lastFrame()};
}

inline Run onProfile(const std::string& profile, const std::function<void(Rig&)>& use,
                     const Environment& changes = {}, const Extras& extras = {}) {
    return observe(use, merged({{"VKSTEPS_PROFILE", profile}}, changes), extras);
}

/// The ids of a run's findings, each followed by a space.
inline std::string idsOf(const Run& run) {
    std::string ids;
    for (const Finding& finding : run.findings.all) {
        ids += finding.id + ' ';
    }
    return ids;
}

/// Puts validation below the simulator, where it sees the layer's own calls. Old loaders order layers by
/// where they find them, so both lists are reversed.
inline Environment withValidationBelow() {
    return {{"VK_INSTANCE_LAYERS", "VK_LAYER_STEPS_simulator:VK_LAYER_KHRONOS_validation"},
            {"VK_LAYER_PATH", (buildFolder() / "layers").string() + ':' + validationFolder().string()}};
}

inline Run runClient(const std::string& ending, const Environment& changes = {}) {
    return runObserved(
        {.words = {(buildFolder() / "tests" / "simulator_client").string(), ending}, .environment = changes});
}

} // namespace steps::test
