#include "intake/archive_reader.hpp"

#include "common/error.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <fstream>

namespace steps {

ArchiveReader::ArchiveReader(const std::filesystem::path& file)
    : archive_{archive_read_new(), archive_read_free} {
    if (!std::ifstream{file}) {
        throw Error{"cannot be read: check your rights to it."};
    }
    // Only this kind of zip reader notices that a file is cut short between two members.
    for (const auto support :
         {archive_read_support_format_zip_seekable, archive_read_support_format_tar,
          archive_read_support_format_7zip, archive_read_support_format_rar, archive_read_support_format_rar5,
          archive_read_support_filter_gzip, archive_read_support_filter_bzip2, archive_read_support_filter_xz,
          archive_read_support_filter_zstd}) {
        support(archive_.get());
    }
    if (archive_read_open_filename(archive_.get(), file.c_str(), 65536) != ARCHIVE_OK) {
        fail();
    }
}

std::optional<ArchiveReader::Member> ArchiveReader::next() {
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(archive_.get(), &entry);
    if (status == ARCHIVE_EOF) {
        return std::nullopt;
    }
    // A warning is about a name that is not in the encoding that it claims.
    const char* name = status >= ARCHIVE_WARN ? archive_entry_pathname(entry) : nullptr;
    if (name == nullptr) {
        fail();
    }
    const bool isZip = (archive_format(archive_.get()) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_ZIP;
    const bool isFile = archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == nullptr;
    return Member{.name = name,
                  .kind = isFile                                      ? Member::Kind::file
                          : archive_entry_filetype(entry) == AE_IFDIR ? Member::Kind::folder
                                                                      : Member::Kind::link,
                  .costToSkip = isZip ? 0 : static_cast<std::uint64_t>(archive_entry_size(entry))};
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
        throw Error{"cannot be unpacked: check that the disk has room."};
    }
    return size;
}

void ArchiveReader::fail() const {
    const char* cause = archive_error_string(archive_.get());
    throw BadArchive{std::string{"is damaged, has a password, or is no archive ("} +
                     (cause != nullptr ? cause : "no reason given") + ")."};
}

} // namespace steps
