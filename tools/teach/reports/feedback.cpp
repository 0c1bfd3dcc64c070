#include "reports/reports.hpp"

#include "common/files.hpp"
#include "formats/text.hpp"
#include "marking/digest.hpp"

namespace steps {

std::string escapeMarkup(const std::string& text) {
    std::string escaped = printable(validUtf8(text));
    for (const auto& [from, to] : {std::pair{"&", "&amp;"},
                                   {"<", "&lt;"},
                                   {">", "&gt;"},
                                   {"\"", "&quot;"},
                                   {"\xEF\xBF\xBE", "?"},
                                   {"\xEF\xBF\xBF", "?"}}) {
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
