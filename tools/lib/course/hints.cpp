#include "course/hints.hpp"

#include "course/starter.hpp"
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

} // namespace

std::vector<std::string> hintsFor(const Unit& unit, const Region& region) {
    std::vector<std::string> hints = region.hints;
    // An assignment is graded and a challenge is to be thought out, so they have only their authors' hints.
    if (unit.kind == UnitKind::chapter && !unit.isChallenge()) {
        hints.push_back(outlineOf(solutionOf(unit, region)));
    }
    return hints;
}

} // namespace steps
