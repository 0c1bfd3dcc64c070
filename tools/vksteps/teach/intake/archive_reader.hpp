#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <stdexcept>

struct archive;

namespace steps {

/// The archive's fault, as a sentence but for its subject.
class BadArchive : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Goes through a zip, tar, 7z or RAR file once, with libarchive.
class ArchiveReader {
public:
    struct Member {
        enum class Kind { file, folder, link };
        std::string name;
        Kind kind = Kind::file;
        /// What reading past it will unpack. A zip file's members are passed over for nothing.
        std::uint64_t costToSkip = 0;
    };

    explicit ArchiveReader(const std::filesystem::path& file);

    std::optional<Member> next();

    /// Writes the current member to a file, and returns its size. It stops soon after `most` bytes, whatever
    /// size the archive claims.
    std::uint64_t copyTo(const std::filesystem::path& file, std::uint64_t most);

private:
    [[noreturn]] void fail() const;

    bool isCutShort_ = false;
    std::unique_ptr<archive, int (*)(archive*)> archive_;
};

} // namespace steps
