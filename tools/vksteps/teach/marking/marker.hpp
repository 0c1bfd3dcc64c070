#pragma once

#include "marking/store.hpp"

#include <future>

namespace steps {

/// Turns sources into results, for a chapter or an assignment. Any number of threads may share one.
class Marker {
public:
    /// Builds the unit's tests. `fresh` passes over what earlier runs have stored.
    Marker(const Course& course, const Unit& unit, Isolation isolation, bool fresh);

    struct Answer {
        Result result;
        bool wasStored = false;
    };

    /// `getSources` may throw, as chooseSources does, and the result then says why. This throws only where
    /// the solution fails here: a machine with no driver would otherwise fail a whole class.
    Answer mark(const std::function<Sources()>& getSources) const;

    /// For a chapter, it has a line for each test.
    [[nodiscard]] const std::vector<RubricLine>& rubric() const { return rubric_; }

private:
    [[nodiscard]] Result run(const Sources& sources) const;
    [[nodiscard]] Result proveOnSolution() const;
    [[nodiscard]] Result weighed(Result result) const;

    const Course& course_;
    const Unit& unit_;
    Isolation isolation_;
    bool fresh_;
    Testbed testbed_;
    std::optional<Store> store_;
    std::vector<RubricLine> rubric_;
    /// Worked out when it is first needed.
    std::shared_future<Result> proof_;
};

/// Calls `work` with each number below `count`, on that many threads. The first exception stops them.
void forEachInParallel(std::size_t count, std::size_t jobs, const std::function<void(std::size_t)>& work);

} // namespace steps
