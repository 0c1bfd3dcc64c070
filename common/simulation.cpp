#include "common/simulation.hpp"

#include "common/environment.hpp"
#include "common/log.hpp"

namespace steps {
namespace {

/// A test may be listening already.
std::string reportFile(const TemporaryFolder& folder) {
    if (getEnvironment("VKSTEPS_REPORT").empty()) {
        setEnvironment("VKSTEPS_REPORT", (folder.path() / "report.txt").string());
    }
    return getEnvironment("VKSTEPS_REPORT");
}

} // namespace

Simulation::Simulation(const std::string& profile) : report_{reportFile(folder_)} {
    setEnvironment("VKSTEPS_PROFILE", profile);
    // Mesa's device-selection layer would put the simulated GPUs in an order of its own.
    setEnvironment("NODEVICE_SELECT", "1");
}

void Simulation::explainFailure() {
    report_.update();
    if (report_.refusal) {
        throw Error{*report_.refusal};
    }
    tellUnchecked();
    for (const Finding& hint : report_.hints) {
        logLine("simulator: " + hint.text);
    }
}

unsigned Simulation::findings() {
    report_.update();
    tellUnchecked();
    return static_cast<unsigned>(report_.findings.size());
}

void Simulation::tellUnchecked() const {
    for (const std::string& text : report_.unchecked) {
        logLine("simulator: " + text);
    }
}

} // namespace steps
