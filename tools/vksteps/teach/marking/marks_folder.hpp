#pragma once

#include "marking/marks.hpp"

namespace steps {

/// The folder of --output. It knows what it has written, so that it never overwrites what a person has
/// changed.
class MarksFolder {
public:
    /// Only a new folder is taken, or one that we have made for this unit.
    MarksFolder(std::filesystem::path folder, const std::string& unit);

    [[nodiscard]] const std::filesystem::path& path() const { return folder_; }

    /// What an earlier run has left there, if any.
    [[nodiscard]] std::optional<Marks> earlierMarks() const;

    /// A file that was edited stays, as long as we have nothing new for it. Then it moves to edited/.
    void write(const std::string& name, const std::string& bytes);

    /// Removes what we once wrote and did not write now, unless it was edited. It would pass for part of this
    /// run.
    void finish();

private:
    [[nodiscard]] bool isAsWritten(const std::string& name) const;

    std::filesystem::path folder_;
    /// The digest of each file, by name.
    std::map<std::string, std::string> before_;
    std::map<std::string, std::string> written_;
    std::vector<std::string> stayed_;
    std::vector<std::string> moved_;
};

/// Copies a file into `folder`, as NAME.edited-N with its ending, and returns the copy's path.
std::filesystem::path keepAside(const std::filesystem::path& file, const std::filesystem::path& folder);

} // namespace steps
