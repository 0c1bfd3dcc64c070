#include "intake/evidence.hpp"

#include "course/workspace.hpp"
#include "formats/text.hpp"

#include <algorithm>
#include <set>

namespace steps {
namespace {

bool isWorkspaceAt(const Submission& submission, Parts folder) {
    folder.emplace_back(workspaceFileName);
    return std::ranges::count(submission.entries, folder, &Entry::path) > 0;
}

/// Without a platform's prefix.
std::string givenName(const std::string& part) {
    const std::vector<PlatformName> readings = readingsOf(part);
    return lowerCase(readings.empty() ? part : readings.front().file);
}

std::set<std::string> wordsOfPath(const Entry& entry) {
    std::set<std::string> words;
    for (const std::string& part : entry.path) {
        std::string spaced = givenName(part);
        std::ranges::replace_if(
            spaced, [](unsigned char letter) { return letter < 0x80 && std::isalpha(letter) == 0; }, ' ');
        for (const std::string& word : split(spaced, ' ')) {
            words.insert(word);
        }
    }
    return words;
}

/// Whether all that its path adds to the rival's says that it is an old copy or something on the side. With
/// any word that we do not know, it could say the opposite.
bool soundsLesser(const Entry& entry, const Entry& rival) {
    static const std::set<std::string> lesser{
        "backup",   "backups",    "bak",         "copia",    "copie",   "copy",    "draft", "example",
        "examples", "experiment", "experiments", "helper",   "helpers", "kopie",   "old",   "older",
        "orig",     "original",   "prev",        "previous", "scratch", "starter", "temp",  "test",
        "tests",    "tmp",        "tries",       "unused",   "util",    "utils"};
    static const std::set<std::string> neutral{"",         "attempt", "attempts", "code", "files",
                                               "my",       "of",      "stuff",    "v",    "version",
                                               "versions", "work",    "zip"};
    std::set<std::string> words = wordsOfPath(entry);
    const std::set<std::string> shared = wordsOfPath(rival);
    std::erase_if(words,
                  [&](const std::string& word) { return shared.contains(word) || neutral.contains(word); });
    return !words.empty() && std::ranges::includes(lesser, words);
}

/// "work.zip" and 2 for "work (2).zip" or "work-2.zip". Programs number a second file of one name so.
std::pair<std::string, std::uint64_t> nameAndNumber(const std::string& part) {
    const std::string name = givenName(part);
    const std::size_t dot = std::min(name.rfind('.'), name.size());
    const std::string stem = name.substr(0, dot);
    const bool isBracketed = stem.ends_with(')');
    const std::size_t start = stem.rfind(isBracketed ? '(' : '-');
    const std::optional<std::uint64_t> number =
        start == std::string::npos
            ? std::nullopt
            : parseWholeNumber(stem.substr(start + 1, stem.size() - start - (isBracketed ? 2 : 1)));
    if (!number || start == 0) {
        return {name, 0};
    }
    return {stem.substr(0, stem.find_last_not_of(' ', start - 1) + 1) + name.substr(dot), *number};
}

/// The index of the first part that two paths do not share.
std::size_t partingOf(const Entry& one, const Entry& other) {
    return std::ranges::mismatch(one.path, other.path).in1 - one.path.begin();
}

/// A folder beside an archive of its name was unpacked from it. In Canvas's download, any folder is the
/// instructor's own work.
bool isUnpacked(const Entry& one, const Entry& other) {
    const std::size_t at = partingOf(one, other);
    const auto isCanvasFolder = [&](const Entry& entry) {
        const std::vector<PlatformName> readings = readingsOf(entry.path[at]);
        return !readings.empty() && readings.front().fileId != 0 && at + 1 < entry.path.size() &&
               !archiveStem(entry.path[at]);
    };
    return archiveStem(other.path[at]) == one.path[at] || (isCanvasFolder(one) && !isCanvasFolder(other));
}

bool hasOwnName(const Entry& entry) {
    return givenName(entry.path.back()) == lowerCase(entry.wanted);
}

} // namespace

bool isLeftOver(const Unit& unit, const Submission& submission, const Entry& entry) {
    for (auto part = entry.path.begin(); entry.path.end() - part > 1; ++part) {
        if (isByproduct(*part) || ((*part == "backups" || *part == unit.id + ".zip") &&
                                   isWorkspaceAt(submission, {entry.path.begin(), part}))) {
            return true;
        }
    }
    return false;
}

bool isLaterUpload(const Entry& one, const Entry& other) {
    const std::size_t at = partingOf(one, other);
    if (at == one.path.size() || at == other.path.size()) {
        return false;
    }
    const std::vector<PlatformName> first = readingsOf(one.path[at]);
    const std::vector<PlatformName> second = readingsOf(other.path[at]);
    // Among a student's own files, filter-2.cpp is just another name.
    const bool areUploads =
        !first.empty() || archiveStem(one.path[at]) ||
        (at > 0 && !readingsOf(one.path[at - 1]).empty() && givenName(one.path[at - 1]).empty());
    const auto [name, number] = nameAndNumber(one.path[at]);
    const auto [otherName, otherNumber] = nameAndNumber(other.path[at]);
    const bool haveIds = !first.empty() && !second.empty() && first.front().fileId != 0;
    return areUploads && name == otherName &&
           (haveIds ? number >= otherNumber && first.front().fileId > second.front().fileId
                    : number > otherNumber);
}

bool supersedes(const Submission& submission, const Entry& one, const Entry& other) {
    const std::size_t at = partingOf(one, other);
    if (at == one.path.size() || at == other.path.size()) {
        return false;
    }
    // From the strongest to the weakest. The first that tells the two apart decides.
    const auto signsFor = [&](const Entry& entry, const Entry& rival) {
        // `check` takes this one, so it is the one that the student has tried.
        const bool isChecked = at + 1 == entry.path.size() && hasOwnName(entry) &&
                               isWorkspaceAt(submission, {entry.path.begin(), entry.path.end() - 1});
        return std::tuple{isUnpacked(entry, rival), isLaterUpload(entry, rival), soundsLesser(rival, entry),
                          isChecked};
    };
    return signsFor(one, other) > signsFor(other, one);
}

} // namespace steps
