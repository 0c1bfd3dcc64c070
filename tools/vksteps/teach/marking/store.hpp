#pragma once

#include "marking/marks.hpp"

namespace steps {

/// Where results are kept.
std::filesystem::path storeFolder();

/// Results that outlast a run, in the user's cache folder. Each is saved whole or not at all, so a run may be
/// killed at any moment, and several may share the folder.
class Store {
public:
    /// A result is found again only while the tests, the libraries, the driver and the settings are the same.
    Store(const Course& course, const Unit& unit, Isolation isolation, const Testbed& testbed);

    [[nodiscard]] std::optional<Result> find(const Sources& sources) const;
    /// The result's pictures move into the store.
    void save(const Sources& sources, Result& result) const;

private:
    [[nodiscard]] std::filesystem::path fileFor(const Sources& sources) const;

    std::filesystem::path folder_;
};

} // namespace steps
