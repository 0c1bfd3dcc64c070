#include "core/valid_usage.hpp"

#include "common/files.hpp"
#include "core/json_files.hpp"
#include "formats/text.hpp"

#include <map>

namespace steps {
namespace {

std::string plainText(std::string_view html) {
    static const std::map<std::string_view, std::string_view> entities{
        {"&lt;", "<"},     {"&gt;", ">"},     {"&amp;", "&"},    {"&#8217;", "'"}, {"&#8220;", "\""},
        {"&#8221;", "\""}, {"&#8804;", "<="}, {"&#8805;", ">="}, {"&#215;", "x"},  {"&#43;", "+"}};
    std::string text;
    while (!html.empty()) {
        const std::size_t end = html[0] == '<' ? html.find('>') : html[0] == '&' ? html.find(';') : 0;
        const std::string_view piece = html.substr(0, end == std::string_view::npos ? 1 : end + 1);
        const auto entity = entities.find(piece);
        text += entity != entities.end()              ? entity->second
                : piece == "<li>"                     ? " - "
                : piece.size() > 1 && piece[0] == '<' ? ""
                                                      : piece;
        html.remove_prefix(piece.size());
    }
    return text;
}

} // namespace

std::optional<UsageRule> findUsageRule(const std::string& vuid) {
    const std::filesystem::path file =
        std::filesystem::path{STEPS_VULKAN_REGISTRY}.replace_filename("validusage.json");
    if (!std::filesystem::exists(file)) {
        return std::nullopt;
    }
    // Parsing all of its megabytes would take seconds. Each field has a line of its own.
    const std::string json = readFile(file);
    const std::string number = vuid.substr(vuid.rfind('-') + 1);
    std::size_t at = json.find(vuid + "\",");
    if (at == std::string::npos && number.size() == 5 && parseWholeNumber(number)) {
        at = json.find('-' + number + "\",");
    }
    if (at == std::string::npos) {
        return std::nullopt;
    }
    const auto valueOnLine = [&](std::size_t within) {
        const std::size_t first = json.find(": ", json.rfind('\n', within)) + 2;
        return parseJsonText(json.substr(first, json.rfind('"', json.find('\n', within)) + 1 - first));
    };
    return UsageRule{.vuid = valueOnLine(at), .text = plainText(valueOnLine(json.find("\"text\"", at)))};
}

} // namespace steps
