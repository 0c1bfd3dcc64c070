#include "intake/archive_reader.hpp"

#include "common/error.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

namespace steps {
namespace {

/// A zip file ends with its directory, and then a record that says where that is. libarchive takes the last
/// such record that it finds, which in a download that is cut short may be that of one student's zip file.
bool isZipWithoutItsEnd(const std::filesystem::path& file) {
    std::ifstream stream{file, std::ios::binary};
    if (!stream) {
        throw Error{"cannot be read: check your rights to it."};
    }
    const auto readAt = [&](std::uint64_t start, std::uint64_t count) {
        std::string bytes(count, '\0');
        stream.seekg(static_cast<std::streamoff>(start))
            .read(bytes.data(), static_cast<std::streamsize>(count));
        return bytes;
    };
    if (readAt(0, 4) != "PK\3\4") {
        return false;
    }
    const std::uint64_t size = std::filesystem::file_size(file);
    const std::uint64_t start = size - std::min<std::uint64_t>(size, 66'000);
    const std::string tail = readAt(start, size - start);
    const std::size_t record = tail.rfind("PK\5\6");
    if (record == std::string::npos || record < 20 || record + 22 > tail.size()) {
        return true;
    }
    const auto numberAt = [&](std::size_t at, std::size_t bytes) {
        std::uint64_t number = 0;
        while (bytes-- > 0) {
            number = number << 8 | static_cast<unsigned char>(tail[at + bytes]);
        }
        return number;
    };
    // A large one has 20 bytes before that, which lead to a longer record right before them.
    if (tail.compare(record - 20, 4, "PK\6\7") == 0) {
        return numberAt(record - 12, 8) + 56 + 20 != start + record;
    }
    return numberAt(record + 16, 4) + numberAt(record + 12, 4) != start + record;
}

} // namespace

ArchiveReader::ArchiveReader(const std::filesystem::path& file)
    : isCutShort_{isZipWithoutItsEnd(file)}, archive_{archive_read_new(), archive_read_free} {
    // What is left of it can still show that it was a class's download.
    const auto zip =
        isCutShort_ ? archive_read_support_format_zip_streamable : archive_read_support_format_zip_seekable;
    for (const auto support : {zip, archive_read_support_format_tar, archive_read_support_format_7zip,
                               archive_read_support_format_rar, archive_read_support_format_rar5,
                               archive_read_support_filter_gzip, archive_read_support_filter_bzip2,
                               archive_read_support_filter_xz, archive_read_support_filter_zstd}) {
        support(archive_.get());
    }
    if (archive_read_open_filename(archive_.get(), file.c_str(), 65536) != ARCHIVE_OK) {
        fail();
    }
}

std::optional<ArchiveReader::Member> ArchiveReader::next() {
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(archive_.get(), &entry);
    if (status == ARCHIVE_EOF && !isCutShort_) {
        return std::nullopt;
    }
    // A warning is about a name that is not in the encoding that it claims.
    const char* name =
        status == ARCHIVE_OK || status == ARCHIVE_WARN ? archive_entry_pathname(entry) : nullptr;
    if (name == nullptr) {
        fail();
    }
    const bool isZip = (archive_format(archive_.get()) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_ZIP;
    const bool isFile = archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == nullptr;
    // The header counts too, or there could be no end to members that are empty.
    const auto cost =
        std::min<std::uint64_t>(archive_entry_size(entry), UINT64_MAX / 2) + 512 + std::strlen(name);
    return Member{.name = name,
                  .kind = isFile                                      ? Member::Kind::file
                          : archive_entry_filetype(entry) == AE_IFDIR ? Member::Kind::folder
                                                                      : Member::Kind::link,
                  .costToSkip = isZip && !isCutShort_ ? 0 : cost};
}

std::uint64_t ArchiveReader::copyTo(const std::filesystem::path& file, std::uint64_t most) {
    std::ofstream stream{file, std::ios::binary};
    std::array<char, 65536> block{};
    std::uint64_t size = 0;
    while (size <= most) {
        const la_ssize_t count = archive_read_data(archive_.get(), block.data(), block.size());
        if (count < 0) {
            fail();
        }
        if (count == 0) {
            break;
        }
        stream.write(block.data(), count);
        size += static_cast<std::uint64_t>(count);
    }
    if (!stream.flush()) {
        throw std::filesystem::filesystem_error{
            "cannot unpack a file", file.parent_path(), {errno, std::generic_category()}};
    }
    return size;
}

void ArchiveReader::fail() const {
    const char* cause = archive_error_string(archive_.get());
    throw BadArchive{std::string{"is damaged, has a password, or is no archive ("} +
                     (isCutShort_        ? "it is cut short"
                      : cause != nullptr ? cause
                                         : "no reason given") +
                     ")."};
}

} // namespace steps
