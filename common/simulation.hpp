#pragma once

#include "common/files.hpp"
#include "common/simulator_report.hpp"

namespace steps {

/// --simulate: tells the simulator layer which profile to load, and listens to what it reports.
class Simulation {
public:
    explicit Simulation(const std::string& profile);

    /// Where the layer refused the profile, throws that as the real cause. Otherwise prints its hints,
    /// and what it left unchecked.
    void explainFailure();
    /// The layer has printed them already. This prints what it left unchecked.
    [[nodiscard]] unsigned findings();

private:
    void tellUnchecked() const;

    TemporaryFolder folder_;
    SimulatorReport report_;
};

} // namespace steps
