#include "intake/names.hpp"

#include "formats/text.hpp"

#include <algorithm>
#include <filesystem>

namespace steps {
namespace {

bool isDigits(const std::string& text) {
    return parseWholeNumber(text).has_value();
}

/// `Full name_ID_assignsubmission_file`, and then the file's name where the download has no folders.
std::optional<PlatformName> parseMoodleName(const std::string& name) {
    constexpr std::string_view mark = "_assignsubmission_";
    const std::size_t idEnd = name.find(mark);
    const std::size_t nameEnd = idEnd == std::string::npos ? idEnd : name.substr(0, idEnd).rfind('_');
    if (nameEnd == std::string::npos || !isDigits(name.substr(nameEnd + 1, idEnd - nameEnd - 1))) {
        return std::nullopt;
    }
    const std::size_t pluginEnd = name.find('_', idEnd + mark.size());
    return PlatformName{.student = {.name = name.substr(0, nameEnd),
                                    .platform = "moodle",
                                    .id = name.substr(nameEnd + 1, idEnd - nameEnd - 1)},
                        .file = pluginEnd == std::string::npos ? "" : name.substr(pluginEnd + 1)};
}

/// `name[_LATE]_ID_FILEID_file` or `[LATE_]anon_ID_FILEID_file`. A text entry or a link has no FILEID.
std::optional<PlatformName> parseCanvasName(const std::string& name) {
    const std::vector<std::string> parts = split(name, '_');
    Student student{.platform = "canvas"};
    std::size_t length = 0;
    for (std::size_t index = 0; index + 1 < parts.size(); ++index) {
        const std::string& next = parts[index + 1];
        length += parts[index].size() + 1;
        const bool isId = index > 0 && (isDigits(parts[index]) || student.name == "anon");
        const bool isLast = index + 2 == parts.size();
        if (isId && (isLast ? next == "text.html" || next == "link.html" : isDigits(next))) {
            student.id = parts[index];
            student.name += student.name == "anon" || student.name.empty() ? '_' + student.id : "";
            // Canvas writes names in lower case, with no spaces. "Lab 2_2026_10_work.zip" is not its doing.
            const bool isCanvas =
                student.name.starts_with("anon_") ||
                (lowerCase(student.name) == student.name && student.name.find(' ') == name.npos);
            return isCanvas ? std::optional{PlatformName{
                                  student, isLast ? next : name.substr(length + next.size() + 1)}}
                            : std::nullopt;
        }
        if (parts[index] == "LATE") {
            student.late = true;
        } else {
            student.name += (student.name.empty() ? "" : "_") + parts[index];
        }
    }
    return std::nullopt;
}

/// As in "-1", " (2)", "_3", " - copy", or Canvas's dash and UUID.
bool isResubmissionSuffix(std::string suffix) {
    suffix = replaceAll(suffix, "copy", "1");
    return suffix.find_first_of("-_ (") == 0 && suffix.find_first_of("0123456789") != suffix.npos &&
           suffix.find_first_not_of(suffix.size() > 36 ? "-_ ()0123456789abcdef" : "-_ ()0123456789") ==
               suffix.npos;
}

} // namespace

std::optional<PlatformName> parsePlatformName(const std::string& name) {
    const std::optional<PlatformName> moodle = parseMoodleName(name);
    // Canvas makes only files, and a file that matters has an ending.
    return moodle || name.find('.') == std::string::npos ? moodle : parseCanvasName(name);
}

std::string wantedName(const std::string& name, const std::vector<std::string>& wanted) {
    const std::optional<PlatformName> platform = parsePlatformName(name);
    std::filesystem::path given = lowerCase(platform ? platform->file : name);
    given = given.extension() == ".txt" ? given.stem() : given;
    for (const bool exactly : {true, false}) {
        for (const std::string& file : wanted) {
            const std::filesystem::path plain = lowerCase(file);
            const std::string stem = given.stem();
            if (exactly ? given == plain || name == file
                        : given.extension() == plain.extension() && stem.starts_with(plain.stem().string()) &&
                              isResubmissionSuffix(stem.substr(plain.stem().string().size()))) {
                return file;
            }
        }
    }
    return "";
}

bool resemblesWanted(const std::string& name, const std::vector<std::string>& wanted) {
    const std::filesystem::path given = lowerCase(name);
    return std::ranges::any_of(wanted, [&](const std::filesystem::path& file) {
        return given.extension() == file.extension() &&
               given.stem().string().find(lowerCase(file.stem())) != std::string::npos;
    });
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
