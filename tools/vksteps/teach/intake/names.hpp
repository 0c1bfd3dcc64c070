// What the name of a file or folder says about it.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace steps {

/// Who handed something in.
struct Student {
    std::string name;
    /// "canvas" or "moodle", and the student's number there. Both are empty for a plain folder or archive.
    std::string platform;
    std::string id;
    bool late = false;
};

/// A name that Canvas or Moodle has made, in a class's download.
struct PlatformName {
    Student student;
    /// The name that the student gave the file. Empty for a folder.
    std::string file;
};

std::optional<PlatformName> parsePlatformName(const std::string& name);

/// The one of `wanted` that this file is, or nothing. Letter case, a platform's prefix, a resubmission's
/// suffix and an added .txt make no difference.
std::string wantedName(const std::string& name, const std::vector<std::string>& wanted);

/// As filter_final.cpp does filter.cpp. Such a file is never taken, but it is named where the real one is
/// missing.
bool resemblesWanted(const std::string& name, const std::vector<std::string>& wanted);

/// The name without its ending. Nothing where it is not that of an archive.
std::optional<std::string> archiveStem(const std::string& name);

/// Left by Git or by an operating system. Nothing in it is ever a student's work.
bool isLitter(const std::string& name);

/// A build's or an editor's folder, which may hold old copies of the work.
bool isByproduct(const std::string& name);

} // namespace steps
