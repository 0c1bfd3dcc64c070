// What the name of a file or folder says about it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace steps {

/// Who handed something in: a student, or a team.
struct Student {
    std::string name;
    /// "canvas" or "moodle", and the student's number there. Both are empty for a plain folder or archive.
    std::string platform;
    std::string id;
    bool late = false;
    /// The name that the platform gave to one of their files or folders.
    std::string upload;
    /// What Moodle's worksheet says of the submission.
    std::string status;
};

/// A name that Canvas or Moodle has made, in a class's download.
struct PlatformName {
    Student student;
    /// The name that the student gave the file. Empty for a folder.
    std::string file;
    /// Canvas's number for the file, which is higher for a later one. 0 where there is none.
    std::uint64_t fileId = 0;
};

/// There are two for team_1_101_2001_a.zip, which may be from "team" or from "team_1". The likelier is first.
std::vector<PlatformName> readingsOf(const std::string& name);

/// The reading with the shortest name, which is the same for all of one student's files.
std::optional<PlatformName> parsePlatformName(const std::string& name);

/// The one of `wanted` that this file is, or nothing. Letter case, a platform's prefix, a resubmission's
/// suffix and an added .txt make no difference.
std::string wantedName(const std::string& name, const std::vector<std::string>& wanted);

/// Whether a file has the ending of the wanted one, and so could be it under another name.
bool couldBe(const std::string& name, const std::string& wanted);

/// The same, and its name holds the wanted one's, as filter_final.cpp does filter.cpp's.
bool resembles(const std::string& name, const std::string& wanted);

/// The name without its ending. Nothing where it is not that of an archive.
std::optional<std::string> archiveStem(const std::string& name);

/// Left by Git or by an operating system. Nothing in it is ever a student's work.
bool isLitter(const std::string& name);

/// A build's or an editor's folder, which may hold old copies of the work.
bool isByproduct(const std::string& name);

} // namespace steps
