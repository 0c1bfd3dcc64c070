#include "reports/reports.hpp"

#include "common/files.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "marking/digest.hpp"

namespace steps {

std::string fitForMarkup(const std::string& text) {
    return replaceAll(replaceAll(printable(validUtf8(text)), "\xEF\xBF\xBE", "?"), "\xEF\xBF\xBF", "?");
}

std::string escapeMarkup(const std::string& text) {
    std::string escaped = fitForMarkup(text);
    for (const auto& [from, to] : {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}}) {
        escaped = replaceAll(escaped, from, to);
    }
    return escaped;
}

std::string feedbackOn(const LineResult& line) {
    return line.hidden ? "This passes its visible test, but fails on a hidden input. Look in the brief for a "
                         "case that your code does not cover."
                       : line.message;
}

std::string roleOf(const std::filesystem::path& picture) {
    const std::string role = picture.stem().extension();
    return role == ".expected" || role == ".difference" ? role.substr(1) : "actual";
}

std::string dataUrlOf(const std::filesystem::path& picture) {
    return "data:image/png;base64," + base64(readFile(picture));
}

} // namespace steps
