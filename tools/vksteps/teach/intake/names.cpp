#include "intake/names.hpp"

#include "formats/text.hpp"

#include <algorithm>
#include <filesystem>

namespace steps {
namespace {

bool isDigits(const std::string& text) {
    return parseWholeNumber(text).has_value();
}

/// `Name_ID_assignsubmission_file`, and then the file's name where the download has no folders. The name and
/// the number may be a team's, and the default team has no number.
std::optional<PlatformName> parseMoodleName(const std::string& name) {
    constexpr std::string_view mark = "_assignsubmission_";
    const std::size_t idEnd = name.find(mark);
    if (idEnd == std::string::npos || idEnd == 0) {
        return std::nullopt;
    }
    Student student{.name = name.substr(0, idEnd), .platform = "moodle", .upload = name};
    if (const std::size_t nameEnd = student.name.rfind('_');
        nameEnd != std::string::npos && isDigits(student.name.substr(nameEnd + 1))) {
        student.id = student.name.substr(nameEnd + 1);
        student.name.erase(nameEnd);
    }
    const std::size_t pluginEnd = name.find('_', idEnd + mark.size());
    return PlatformName{student, pluginEnd == std::string::npos ? "" : name.substr(pluginEnd + 1)};
}

/// As in adams_2026_10_05.zip.
bool isYearAndMonth(const std::string& year, const std::string& month) {
    return year.size() == 4 && year.starts_with("20") && month.size() == 2 && month <= "31";
}

/// `name[_LATE]_ID_FILEID_file` or `[LATE_]anon_ID_FILEID_file`. A text entry or a link has no FILEID.
/// Canvas leaves a number between underscores only at the end of a name, so there are two readings at most.
std::vector<PlatformName> parseCanvasName(const std::string& name) {
    const std::vector<std::string> parts = split(name, '_');
    std::vector<PlatformName> readings;
    Student student{.platform = "canvas", .upload = name};
    std::size_t length = 0;
    for (std::size_t index = 0; index + 1 < parts.size() && readings.size() < 2; ++index) {
        const std::string& next = parts[index + 1];
        length += parts[index].size() + 1;
        const bool isAnonymous = student.name == "anon";
        const bool isId = index > 0 && (isDigits(parts[index]) || isAnonymous);
        const bool isLast = index + 2 == parts.size();
        // Canvas writes names in lower case, with no spaces. "Lab 2_17_3_work.zip" is not its doing.
        if (lowerCase(student.name) != student.name || student.name.find(' ') != std::string::npos ||
            isYearAndMonth(parts[index], next)) {
            break;
        }
        if (isId && (isLast ? next == "text.html" || next == "link.html" : isDigits(next))) {
            PlatformName& reading = readings.emplace_back(
                PlatformName{student, isLast ? next : name.substr(length + next.size() + 1),
                             parseWholeNumber(next).value_or(0)});
            reading.student.id = parts[index];
            reading.student.name += isAnonymous || student.name.empty() ? '_' + parts[index] : "";
        }
        if (!readings.empty() &&
            (readings.front().student.id != parts[index] || isAnonymous || student.late)) {
            break;
        }
        if (parts[index] == "LATE") {
            student.late = true;
        } else {
            student.name += (student.name.empty() ? "" : "_") + parts[index];
        }
    }
    return readings;
}

/// As in "-1", " (2)", "_3", " - copy", or Canvas's dash and UUID.
bool isResubmissionSuffix(std::string suffix) {
    suffix = replaceAll(suffix, "copy", "1");
    return suffix.find_first_of("-_ (") == 0 && suffix.find_first_of("0123456789") != suffix.npos &&
           suffix.find_first_not_of(suffix.size() > 36 ? "-_ ()0123456789abcdef" : "-_ ()0123456789") ==
               suffix.npos;
}

} // namespace

std::vector<PlatformName> readingsOf(const std::string& name) {
    if (const std::optional<PlatformName> moodle = parseMoodleName(name)) {
        return {*moodle};
    }
    std::vector<PlatformName> readings = parseCanvasName(name);
    // Canvas has more files than users, and more users than a course has teams.
    if (readings.size() == 2 && readings[1].student.id.size() >= readings[0].student.id.size() &&
        readings[1].fileId > readings[0].fileId) {
        std::swap(readings[0], readings[1]);
    }
    return readings;
}

std::optional<PlatformName> parsePlatformName(const std::string& name) {
    const std::vector<PlatformName> readings = readingsOf(name);
    if (readings.empty()) {
        return std::nullopt;
    }
    return std::ranges::min(readings, {}, [](const PlatformName& each) { return each.student.name.size(); });
}

std::string wantedName(const std::string& name, const std::vector<std::string>& wanted) {
    std::vector<std::string> names{name};
    for (const PlatformName& reading : readingsOf(name)) {
        names.push_back(reading.file);
    }
    for (const bool exactly : {true, false}) {
        for (const std::string& each : names) {
            std::filesystem::path given = lowerCase(each);
            given = given.extension() == ".txt" ? given.stem() : given;
            const std::string stem = given.stem();
            for (const std::string& file : wanted) {
                const std::filesystem::path plain = lowerCase(file);
                if (exactly
                        ? given == plain || name == file
                        : given.extension() == plain.extension() && stem.starts_with(plain.stem().string()) &&
                              isResubmissionSuffix(stem.substr(plain.stem().string().size()))) {
                    return file;
                }
            }
        }
    }
    return "";
}

bool couldBe(const std::string& name, const std::string& wanted) {
    std::filesystem::path given = lowerCase(name);
    given = given.extension() == ".txt" ? given.stem() : given;
    const std::string ending = given.extension();
    const bool isCpp = ending == ".cc" || ending == ".cxx" || ending == ".c++";
    return !ending.empty() && ending != ".toml" && lowerCase(wanted).ends_with(isCpp ? ".cpp" : ending);
}

bool resembles(const std::string& name, const std::string& wanted) {
    const std::optional<PlatformName> platform = parsePlatformName(name);
    const std::string stem = lowerCase(std::filesystem::path{wanted}.stem());
    return couldBe(name, wanted) &&
           lowerCase(platform ? platform->file : name).find(stem) != std::string::npos;
}

std::optional<std::string> archiveStem(const std::string& name) {
    // Canvas turns a second work.tar.gz into work.tar-1.gz.
    for (const std::string_view ending : {".tar.gz", ".tar.bz2", ".tar.xz", ".tar.zst", ".zip", ".tar",
                                          ".tgz", ".gz", ".bz2", ".xz", ".zst", ".7z", ".rar"}) {
        if (name.size() > ending.size() && lowerCase(name).ends_with(ending)) {
            return name.substr(0, name.size() - ending.size());
        }
    }
    return std::nullopt;
}

bool isLitter(const std::string& name) {
    return name == ".git" || name == "__MACOSX" || name.starts_with("._") || name == ".DS_Store" ||
           name == "Thumbs.db" || name == "desktop.ini";
}

bool isByproduct(const std::string& name) {
    const std::string plain = lowerCase(name);
    return plain.starts_with('.') || plain == "build" || plain.starts_with("build-") ||
           plain.starts_with("build_") || plain.starts_with("cmake-build") || plain == "out";
}

} // namespace steps
