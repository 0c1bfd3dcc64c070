// A workspace is a folder with the files that a learner edits, and a small file that names their unit.
#pragma once

#include "course/course.hpp"

namespace steps {

constexpr const char* workspaceFileName = "vksteps.toml";

/// What that file holds.
struct WorkspaceState {
    std::string unit;
    /// A fingerprint of the starter that the work began from. It may be empty.
    std::string starter;
    /// A region's file and name, for each hint that has been given about it.
    std::vector<std::string> hints;
};

struct Workspace {
    std::filesystem::path folder;
    const Unit& unit;
    WorkspaceState state;

    /// Where the learner's programs and pictures go. Nothing there is worth keeping.
    [[nodiscard]] std::filesystem::path build() const { return folder / "build"; }
    /// The last `check`'s: "passed" or "failed", and then a line for each region that its first failure is
    /// about.
    [[nodiscard]] std::filesystem::path lastVerdict() const { return build() / "verdict.txt"; }
    /// Whether the course has changed the starter since.
    [[nodiscard]] bool isOutdated() const;
    void saveState() const;
};

bool isWorkspace(const std::filesystem::path& folder);

/// ./<unit>, or the course's workspaces/<unit> when run from inside the course, where Git ignores it.
std::filesystem::path defaultWorkspace(const Course& course, const Unit& unit);

struct Started {
    std::vector<std::string> written;
    /// These were there already, and have not been touched.
    std::vector<std::string> kept;
};

/// Writes whichever of the workspace's files are missing.
Started startWorkspace(const Unit& unit, const std::filesystem::path& folder, bool solved);

/// Copies the work to a new folder under backups/, which it returns, and only then writes the starter again.
std::filesystem::path resetWorkspace(const Workspace& workspace);

/// The workspace that `name` names, by its folder or its unit. With no name: the one that we are in, or else
/// the last edited of those that `start` has made from here.
Workspace openWorkspace(const Course& course, const std::string& name);

} // namespace steps
