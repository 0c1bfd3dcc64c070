#include "intake/listing.hpp"

#include "common/error.hpp"
#include "course/submission.hpp"
#include "formats/text.hpp"
#include "intake/archive_reader.hpp"
#include "intake/names.hpp"

#include <algorithm>

namespace steps {
namespace {

namespace fs = std::filesystem;

constexpr int deepestNesting = 3;

/// Old zip programs on Windows part names with a backslash.
Parts withMember(Parts path, const std::string& member) {
    for (const std::string& part : split(replaceAll(member, "\\", "/"), '/')) {
        if (!part.empty() && part != "." && part != "..") {
            path.push_back(part);
        }
    }
    return path;
}

} // namespace

/// What may still be taken from an archive. One inside another has its own, so that a student cannot use up
/// that of the class's download.
struct Lister::Allowance {
    std::uint64_t mebibytes = 0;
    std::uint64_t bytes = 0;
    std::uint64_t copies = 0;
    std::uint64_t mostCopies = 0;
    /// Past as many again, these are passed over. They may be a whole library's.
    std::uint64_t others = 0;

    void spend(std::uint64_t moreBytes, std::uint64_t moreCopies) {
        bytes += std::min(moreBytes, left() + 1);
        copies += moreCopies;
        if (bytes > mebibytes << 20 || copies > mostCopies) {
            throw BadArchive{"unpacks to more than " + std::to_string(mebibytes) +
                             " MiB, or holds more than " + std::to_string(mostCopies) +
                             " archives and sources."};
        }
    }
    [[nodiscard]] std::uint64_t left() const { return (mebibytes << 20) - bytes; }
};

Lister::Lister(std::vector<std::string> wanted, fs::path skipped)
    : wanted_{std::move(wanted)}, skipped_{std::move(skipped)} {}

std::vector<Entry> Lister::list(const fs::path& top) {
    addFromDisk(top, {});
    std::ranges::sort(entries_);
    entries_.erase(std::ranges::unique(entries_).begin(), entries_.end());
    return std::exchange(entries_, {});
}

void Lister::addSigns(const Parts& path, bool isPlainFile) {
    const auto named =
        std::ranges::find_if(path, [](auto& part) { return parsePlatformName(part).has_value(); });
    Entry entry;
    if (named != path.end()) {
        entry.path.assign(path.begin(), named + 1);
    } else if (!path.empty()) {
        entry = {.path = {path.front()},
                 .kind = path.size() == 1 && isPlainFile ? Entry::Kind::stray : Entry::Kind::sign};
    }
    if (!entry.path.empty() && (entries_.empty() || entries_.back() != entry)) {
        entries_.push_back(entry);
    }
}

bool Lister::isOther(const std::string& name) const {
    return std::ranges::any_of(wanted_, [&](const std::string& wanted) { return couldBe(name, wanted); });
}

void Lister::addFromDisk(const fs::path& file, const Parts& path) {
    std::error_code ignored;
    if (file == skipped_ ||
        (!path.empty() && (isLitter(path.back()) || fs::exists(file / marksFolderSign, ignored)))) {
        return;
    }
    try {
        const fs::file_status status = fs::symlink_status(file);
        const std::string wanted = path.empty() ? "" : wantedName(path.back(), wanted_);
        const bool isArchive = fs::is_regular_file(status) && (path.empty() || archiveStem(path.back()));
        addSigns(path, fs::is_regular_file(status) && wanted.empty() && !isArchive);
        if (fs::is_directory(status)) {
            for (const fs::directory_entry& inner : fs::directory_iterator{file}) {
                Parts below = path;
                below.push_back(inner.path().filename());
                addFromDisk(inner, below);
            }
        } else if (!wanted.empty() || (!path.empty() && isOther(path.back()))) {
            const char* problem = !fs::is_regular_file(status)          ? notAFileWords
                                  : fs::file_size(file) > largestSource ? tooLargeWords
                                                                        : "";
            entries_.push_back(
                {path, wanted.empty() ? Entry::Kind::other : Entry::Kind::wanted, wanted, file, problem});
        } else if (isArchive) {
            Allowance allowance{.mebibytes = 4096, .mostCopies = 20000};
            addArchive(file, path, allowance, 1);
        } else if (fs::is_symlink(status) && path.size() == 1) {
            entries_.push_back(
                {.path = path, .kind = Entry::Kind::closed, .problem = " is a link, which is not followed."});
        }
    } catch (const fs::filesystem_error& error) {
        if (error.path1() == copies_.path()) {
            throw; // Our own trouble, which is none of this submission's.
        }
        entries_.push_back({.path = path,
                            .kind = Entry::Kind::unreadable,
                            .problem = " cannot be read: " + error.code().message() + '.'});
    } catch (const Error& error) {
        entries_.push_back(
            {.path = path, .kind = Entry::Kind::unreadable, .problem = std::string{" "} + error.what()});
    }
}

void Lister::addArchive(const fs::path& file, const Parts& path, Allowance& allowance, int depth) {
    const auto first = static_cast<std::ptrdiff_t>(entries_.size());
    try {
        addMembers(file, path, allowance, depth);
    } catch (const BadArchive& fault) {
        // Half of an archive could hide a second candidate. The signs stay, to show whose it was.
        const auto isSource = [](const Entry& entry) { return !entry.content.empty(); };
        entries_.erase(std::remove_if(entries_.begin() + first, entries_.end(), isSource), entries_.end());
        entries_.push_back(
            {.path = path, .kind = Entry::Kind::closed, .problem = std::string{" "} + fault.what()});
    }
}

void Lister::addMembers(const fs::path& file, const Parts& path, Allowance& allowance, int depth) {
    if (depth > deepestNesting) {
        throw BadArchive{"lies inside " + std::to_string(deepestNesting) +
                         " other archives, and is not opened."};
    }
    ArchiveReader reader{file};
    while (const std::optional<ArchiveReader::Member> member = reader.next()) {
        allowance.spend(member->costToSkip, 0);
        const Parts inner = withMember(path, member->name);
        if (inner.size() == path.size() || std::ranges::any_of(inner, isLitter)) {
            continue;
        }
        const bool isFile = member->kind == ArchiveReader::Member::Kind::file;
        const std::string wanted =
            member->kind == ArchiveReader::Member::Kind::folder ? "" : wantedName(inner.back(), wanted_);
        const bool isArchive = isFile && wanted.empty() && archiveStem(inner.back());
        addSigns(inner, false);
        const bool isAnother = isFile && wanted.empty() && !isArchive;
        if (isAnother ? !isOther(inner.back()) || ++allowance.others > allowance.mostCopies
                      : wanted.empty() && !isArchive) {
            continue;
        }

        Allowance own{.mebibytes = 256, .mostCopies = 100};
        const std::uint64_t most = isArchive ? own.left() : largestSource;
        const fs::path copy = copies_.path() / std::to_string(++copyCount_);
        const std::uint64_t size = reader.copyTo(copy, std::min(most, allowance.left()));
        allowance.spend(member->costToSkip == 0 ? size : 0, isAnother ? 0 : 1);
        if (!isArchive) {
            entries_.push_back({inner, isAnother ? Entry::Kind::other : Entry::Kind::wanted, wanted, copy,
                                !isFile       ? notAFileWords
                                : size > most ? tooLargeWords
                                              : ""});
            continue;
        }
        if (size > most) {
            entries_.push_back(
                {.path = inner, .kind = Entry::Kind::closed, .problem = " is larger than 256 MiB."});
        } else {
            addArchive(copy, inner, depth == 1 ? own : allowance, depth + 1);
        }
        fs::remove(copy);
    }
}

} // namespace steps
