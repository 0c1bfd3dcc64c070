// Each of these throws an Error that names the file and the cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace steps {

std::string readFile(const std::filesystem::path& file);
/// For large files. It refuses one of more than `most` bytes, and anything that might never end, as a pipe.
std::vector<std::uint8_t> readBytes(const std::filesystem::path& file, std::uintmax_t most);
void writeFile(const std::filesystem::path& file, std::string_view bytes);
/// A reader, or a crash, finds either the old contents or the new ones, and never half of them.
void replaceFile(const std::filesystem::path& file, std::string_view bytes);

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
