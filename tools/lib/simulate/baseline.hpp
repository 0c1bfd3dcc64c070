// The findings that a project knows of, and that are not to fail its runs. docs/simulate-in-ci.md has the
// format.
#pragma once

#include "simulate/places.hpp"

namespace steps {

class Baseline {
public:
    Baseline() = default;
    /// One that `grows` may not exist yet, and takes in each finding that it does not know.
    Baseline(std::filesystem::path file, bool grows);

    bool accepts(const Finding& finding, const std::vector<Place>& backtrace, const std::string& profile);
    /// Adds what it has taken in to the end of its file, and returns how many entries that is.
    [[nodiscard]] std::size_t save() const;
    /// The entries for any of these profiles that no finding has matched, as in "known.toml:3: VUID-…".
    [[nodiscard]] std::vector<std::string> unused(const std::vector<std::string>& profiles) const;

private:
    struct Entry {
        std::string id;
        /// Each of these three matches everything where it is empty.
        std::string text;
        std::string place;
        std::vector<std::string> profiles;
        /// 0 for one that is not in the file yet.
        std::uint32_t line = 0;
        bool used = false;

        [[nodiscard]] bool isFor(const std::string& profile) const;
    };

    std::filesystem::path file_;
    bool grows_ = false;
    std::vector<Entry> entries_;
};

} // namespace steps
