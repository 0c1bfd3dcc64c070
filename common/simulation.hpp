#pragma once

#include "common/files.hpp"
#include "common/simulator_report.hpp"

namespace steps {

/// --simulate: tells the simulator layer which profile to load, and listens to what it reports.
class Simulation {
public:
    explicit Simulation(const std::string& profile);

    /// Where the layer refused the profile, throws that as the real cause. Otherwise prints its hints.
    void explainFailure();
    /// The layer has printed them already.
    [[nodiscard]] unsigned findings();

private:
    TemporaryFolder folder_;
    SimulatorReport report_;
};

} // namespace steps
