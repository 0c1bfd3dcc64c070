#include "reports/reports.hpp"

#include "common/files.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "marking/digest.hpp"

namespace steps {

std::string escapeMarkup(const std::string& text) {
    std::string escaped = fitForMarkup(text);
    for (const auto& [from, to] : {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}}) {
        escaped = replaceAll(escaped, from, to);
    }
    return escaped;
}

std::string feedbackOn(const LineResult& line) {
    if (line.hidden && !line.limit.empty()) {
        return "This passes its visible test. On a hidden input, your program was stopped at the limit of " +
               line.limit + ". Look for a case in which a loop never ends, or a size is far too large.";
    }
    return line.hidden ? "This passes its visible test, but fails on a hidden input. Look in the brief for a "
                         "case that your code does not cover."
                       : line.message;
}

std::string markText(const Marked& marked, const char* between) {
    if (marked.mark.points) {
        return numberText(*marked.mark.points) + between + std::to_string(pointsOf(marked.result));
    }
    return marked.result.graded || !marked.doubt.empty() ? "undecided" : "not graded";
}

std::string statusOf(const Student& student) {
    if (student.status.empty() || student.status == "Submitted for grading") {
        return student.late ? "late" : "";
    }
    return student.status;
}

std::vector<std::string> remarksOn(const Marked& marked) {
    std::vector<std::string> remarks = marked.notes;
    if (const std::optional<int> score = marked.result.score(); !marked.mark.reason.empty()) {
        remarks.insert(remarks.begin(),
                       (score ? "The tests give " + std::to_string(*score) : "The tests give no score") +
                           "; " + marked.mark.reason + '.');
    }
    return remarks;
}

std::string roleOf(const std::filesystem::path& picture) {
    const std::string role = picture.stem().extension();
    return role == ".expected" || role == ".difference" ? role.substr(1) : "actual";
}

std::string dataUrlOf(const std::filesystem::path& picture) {
    return "data:image/png;base64," + base64(readFile(picture));
}

} // namespace steps
