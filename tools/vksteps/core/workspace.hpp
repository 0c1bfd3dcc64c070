// A workspace is a folder with the files that a student edits, and a small file that names their unit.
#pragma once

#include "core/course.hpp"

namespace steps {

constexpr const char* workspaceFileName = "vksteps.toml";

/// Replaces what lies between `// [begin name]` and `// [end name]` with the region's task and stub.
std::string blankRegion(const std::string& source, const Region& region);

/// ./<unit>, or the course's workspaces/<unit> when run from inside the course, where Git ignores it.
std::filesystem::path defaultWorkspace(const Course& course, const Unit& unit);

struct Started {
    std::vector<std::string> written;
    /// These were there already, and have not been touched.
    std::vector<std::string> kept;
};

/// Writes whichever of the workspace's files are missing.
Started startWorkspace(const Unit& unit, const std::filesystem::path& folder, bool solved);

/// The workspace that `folder` names. With no folder: the one that we are in, or else the only one that
/// `start` has made from here.
std::filesystem::path findWorkspace(const Course& course, const std::filesystem::path& folder);

} // namespace steps
