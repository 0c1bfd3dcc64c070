#include "common/files.hpp"

#include "common/error.hpp"

#include <cerrno>
#include <fstream>
#include <iterator>
#include <random>

namespace steps {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failToWrite(const fs::path& file) {
    const std::string cause = std::generic_category().message(errno);
    throw Error{"cannot write " + file.string() + ": " + cause +
                ". Name a file in a folder that exists and that you may write to."};
}

} // namespace

std::string readFile(const fs::path& file) {
    std::error_code ignored;
    if (fs::is_directory(file, ignored)) {
        throw Error{"cannot read " + file.string() + ": it is a folder. Name a file."};
    }
    std::ifstream stream{file, std::ios::binary};
    if (!stream) {
        const std::string cause = std::generic_category().message(errno);
        throw Error{"cannot read " + file.string() + ": " + cause + ". Check the path."};
    }
    return {std::istreambuf_iterator<char>{stream}, {}};
}

void writeFile(const fs::path& file, std::string_view bytes) {
    std::ofstream stream{file, std::ios::binary};
    stream.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    stream.close();
    if (!stream) {
        failToWrite(file);
    }
}

void requireWritable(const fs::path& file) {
    std::error_code ignored;
    const bool existed = fs::exists(fs::symlink_status(file, ignored));
    if (!std::ofstream{file, std::ios::app}) {
        failToWrite(file);
    }
    if (!existed) {
        fs::remove(file, ignored);
    }
}

TemporaryFolder::TemporaryFolder() {
    std::error_code error;
    const fs::path parent = fs::temp_directory_path(error);
    std::random_device random;
    while (!error) {
        path_ = parent / ("vksteps-" + std::to_string(random()));
        if (fs::create_directory(path_, error)) {
            fs::permissions(path_, fs::perms::owner_all, error);
            return;
        }
    }
    throw Error{"cannot make a temporary folder: " + error.message() +
                ". Set TMPDIR to a folder that you may write to."};
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

} // namespace steps
