#include "course/hints.hpp"

#include "course/starter.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <set>

namespace steps {
namespace {

bool isInName(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || letter == ':';
}

/// Adds the functions, fields and constants in a line of code. Its own variables would say nothing.
void addNames(const std::string& code, std::vector<std::string>& names) {
    static const std::set<std::string> keywords{"if", "for", "while", "switch", "return", "sizeof"};
    bool inText = false;
    for (auto next = code.begin(); next != code.end();) {
        const auto end = std::find_if_not(next, code.end(), isInName);
        if (next == end) {
            inText = inText != (*next++ == '"');
            continue;
        }
        const std::string name{next, end};
        const bool isMember =
            next != code.begin() && next[-1] == '.' && std::isalpha(static_cast<unsigned char>(*next)) != 0;
        const bool isCalled = end != code.end() && *end == '(' && !keywords.contains(name);
        const bool isVulkans =
            name.starts_with("vk::") || name.starts_with("VK_") || name.starts_with("gl_") ||
            (name.size() > 1 && name[0] == 'e' && std::isupper(static_cast<unsigned char>(name[1])) != 0);
        if (!inText && (isMember || isCalled || isVulkans) && std::ranges::count(names, name) == 0) {
            names.push_back(name);
        }
        next = end;
    }
}

std::string outlineOf(const std::string& solution) {
    const std::vector<std::string> lines = split(solution, '\n');
    std::vector<std::string> names;
    std::string comments;
    for (const std::string& line : lines) {
        const std::size_t comment = line.find("// ");
        addNames(line.substr(0, comment), names);
        comments += comment == std::string::npos ? "" : line.substr(comment + 2);
    }
    return fmt::format("Ours has {} line{}{}{}.{}{}", lines.size(), lines.size() == 1 ? "" : "s",
                       names.empty() ? "" : ", and uses these, in this order: ", fmt::join(names, ", "),
                       comments.empty() ? "" : " Its comments say:", comments);
}

/// The section that a failure tells the learner to read, or nothing.
std::string sectionToRead(const Course& course, const Unit& unit, const std::string& failure) {
    constexpr std::string_view start = "Read \"";
    const std::size_t note = failure.rfind(start);
    if (unit.kind != UnitKind::chapter || note == std::string::npos) {
        return "";
    }
    const std::string rest = failure.substr(note + start.size());
    const std::string lesson = readText(course.lessonOf(unit.id));
    const std::size_t heading = lesson.find("## " + rest.substr(0, rest.find('"')) + '\n');
    return heading == std::string::npos ? ""
                                        : lesson.substr(heading, lesson.find("\n## ", heading) - heading);
}

/// A lesson may indent it differently, so its longest line stands for it.
bool isQuotedIn(const std::string& section, const std::string& solution) {
    std::string longest;
    for (const std::string& line : split(solution, '\n')) {
        const std::string code = line.substr(std::min(line.find_first_not_of(' '), line.size()));
        longest = code.size() > longest.size() ? code : longest;
    }
    return !longest.empty() && section.find(longest) != std::string::npos;
}

} // namespace

const Region* regionBehind(const Course& course, const Unit& unit, const std::string& failure) {
    auto found = std::ranges::find_if(unit.regions, [&](const Region& region) {
        return failure.starts_with(region.name + '\n') ||
               failure.find(region.name + '(') != std::string::npos;
    });
    if (found == unit.regions.end()) {
        const std::string section = sectionToRead(course, unit, failure);
        found = std::ranges::find_if(unit.regions, [&](const Region& region) {
            return !section.empty() && isQuotedIn(section, solutionOf(unit, region));
        });
    }
    return found == unit.regions.end() ? nullptr : &*found;
}

std::vector<std::string> hintsFor(const Unit& unit, const Region& region) {
    std::vector<std::string> hints = region.hints;
    // An assignment is graded, so its hints are only those that its author chose to give.
    if (unit.kind == UnitKind::chapter) {
        hints.push_back(outlineOf(solutionOf(unit, region)));
    }
    return hints;
}

} // namespace steps
