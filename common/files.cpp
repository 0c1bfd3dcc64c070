#include "common/files.hpp"

#include "common/error.hpp"

#include <array>
#include <cerrno>
#include <fstream>
#include <random>

namespace steps {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failToWrite(const fs::path& file) {
    const std::error_code cause{errno, std::generic_category()};
    throw Error{"cannot write " + file.string() + ": " +
                causeAndAdvice(cause, "Name a file in a folder that exists and that you may write to.")};
}

std::ifstream openToRead(const fs::path& file) {
    std::error_code ignored;
    if (fs::is_directory(file, ignored)) {
        throw Error{"cannot read " + file.string() + ": it is a folder. Name a file."};
    }
    std::ifstream stream{file, std::ios::binary};
    if (!stream) {
        const std::string cause = std::generic_category().message(errno);
        throw Error{"cannot read " + file.string() + ": " + cause + ". Check the path."};
    }
    return stream;
}

} // namespace

std::string causeAndAdvice(std::error_code cause, const std::string& advice) {
    bool isFull = cause == std::errc::no_space_on_device;
#ifdef EDQUOT
    isFull = isFull || cause.value() == EDQUOT;
#endif
    return cause.message() + ". " + (isFull ? "The disk is full: make room, and try again." : advice);
}

std::string readFile(const fs::path& file, std::size_t most) {
    std::ifstream stream = openToRead(file);
    std::string bytes;
    std::array<char, 16384> block{};
    while (stream) {
        stream.read(block.data(), block.size());
        bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
        if (bytes.size() > most) {
            throw Error{"cannot read " + file.string() + ": it is past the limit of " + std::to_string(most) +
                        " bytes. Check that it is the right file."};
        }
    }
    if (stream.bad()) {
        throw Error{"cannot read " + file.string() + ": reading failed part way. Check the disk."};
    }
    return bytes;
}

std::vector<std::uint8_t> readBytes(const fs::path& file, std::uintmax_t most) {
    std::error_code ignored;
    if (fs::is_other(file, ignored)) {
        throw Error{"cannot read " + file.string() + ": it is a device or a pipe. Name an ordinary file."};
    }
    std::ifstream stream = openToRead(file);
    const std::uintmax_t size = fs::file_size(file);
    if (size > most) {
        throw Error{"cannot read " + file.string() + ": its " + std::to_string(size) +
                    " bytes are past the limit of " + std::to_string(most) + ". Use a smaller file."};
    }
    std::vector<std::uint8_t> bytes(size);
    if (!stream.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(size))) {
        throw Error{"cannot read " + file.string() + ": it ended early. Try again once it is written."};
    }
    return bytes;
}

void writeFile(const fs::path& file, std::string_view bytes) {
    std::ofstream stream{file, std::ios::binary};
    stream.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    stream.close();
    if (!stream) {
        failToWrite(file);
    }
}

// [begin replace]
void replaceFile(const fs::path& file, std::string_view bytes) {
    fs::path draft = file;
    draft += '.' + std::to_string(std::random_device{}());
    try {
        writeFile(draft, bytes);
        fs::rename(draft, file);
    } catch (const std::exception&) {
        std::error_code ignored;
        fs::remove(draft, ignored);
        throw;
    }
}
// [end replace]

void saveFile(const fs::path& file, std::string_view bytes) {
    std::error_code absent;
    const fs::file_status status = fs::status(file, absent);
    if (fs::is_regular_file(status)) {
        replaceFile(fs::canonical(file), bytes);
        fs::permissions(file, status.permissions(), absent);
    } else if (fs::exists(fs::symlink_status(file, absent))) {
        writeFile(file, bytes);
    } else {
        replaceFile(file, bytes);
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
    throw Error{"cannot make a temporary folder: " +
                causeAndAdvice(error, "Set TMPDIR to a folder that you may write to.")};
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

} // namespace steps
