// Each of these throws an Error that names the file and the cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace steps {

/// It gives up on one of more than `most` bytes.
std::string readFile(const std::filesystem::path& file, std::size_t most = SIZE_MAX);
/// For large files. It refuses one of more than `most` bytes, and anything that might never end, as a pipe.
std::vector<std::uint8_t> readBytes(const std::filesystem::path& file, std::uintmax_t most);
void writeFile(const std::filesystem::path& file, std::string_view bytes);
/// A reader, or a crash, finds either the old contents or the new ones, and never half of them.
void replaceFile(const std::filesystem::path& file, std::string_view bytes);
/// For a file that a person has named. As replaceFile, but a link stays a link, a file keeps its permissions,
/// and a device or a pipe is simply written to.
void saveFile(const std::filesystem::path& file, std::string_view bytes);

/// The cause as a sentence, and then the next step. That is `advice`, unless the disk is full.
std::string causeAndAdvice(std::error_code cause, const std::string& advice);

/// Fails now, before the work that would be saved there. It changes no file and leaves none behind.
void requireWritable(const std::filesystem::path& file);

/// A new folder that only this user can open, removed with all that it holds.
class TemporaryFolder {
public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

} // namespace steps
