// Lists a folder or an archive, and the archives inside it, as one tree. An archive is never unpacked: each
// wanted file in it is copied out under a number, so no name in it ever reaches the file system.
#pragma once

#include "common/files.hpp"

#include <compare>

namespace steps {

/// The file that shows a folder to be one that --output has made.
constexpr const char* marksFolderSign = ".vksteps-marks";

using Parts = std::vector<std::string>;

struct Entry {
    enum class Kind {
        /// Only shows that a student is there: a name at the top, or one that a platform has made.
        sign,
        /// A file at the top that is none of the others.
        stray,
        wanted,
        /// Another file with the ending of a wanted one.
        other,
        /// An archive that is damaged or too large, or a link. What it holds is unknown.
        closed,
        /// We could not read it, which is no fault of the student's.
        unreadable,
    };

    /// From the listed path down. An archive counts as a folder.
    Parts path;
    Kind kind = Kind::sign;
    /// For a wanted file: its name in the manifest.
    std::string wanted;
    /// For that and any other: where its bytes are, unless it has a problem.
    std::filesystem::path content;
    /// A sentence, but for its subject.
    std::string problem;

    auto operator<=>(const Entry&) const = default;
};

class Lister {
public:
    /// `skipped` is a folder to leave out, or empty. So is any that holds marks.
    Lister(std::vector<std::string> wanted, std::filesystem::path skipped);

    /// In order. The entries' contents last as long as this object.
    std::vector<Entry> list(const std::filesystem::path& top);

private:
    struct Allowance;

    void addFromDisk(const std::filesystem::path& file, const Parts& path);
    void addArchive(const std::filesystem::path& file, const Parts& path, Allowance& allowance, int depth);
    void addMembers(const std::filesystem::path& file, const Parts& path, Allowance& allowance, int depth);
    void addSigns(const Parts& path, bool isPlainFile);
    [[nodiscard]] bool isOther(const std::string& name) const;

    std::vector<std::string> wanted_;
    std::filesystem::path skipped_;
    TemporaryFolder copies_;
    std::size_t copyCount_ = 0;
    std::vector<Entry> entries_;
};

} // namespace steps
