#include "course/valid_usage.hpp"

#include "common/files.hpp"
#include "formats/text.hpp"

#include <rapidjson/reader.h>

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

/// Sees each text of the registry in turn, where a rule is {"vuid": ..., "text": ...}.
struct RuleFinder : rapidjson::BaseReaderHandler<rapidjson::UTF8<>, RuleFinder> {
    // NOLINTNEXTLINE(readability-identifier-naming,bugprone-derived-method-shadowing-base-method): its name.
    bool String(const char* letters, rapidjson::SizeType length, bool /*copy*/) {
        const std::string_view text{letters, length};
        if (previous == "vuid") {
            current = text;
        } else if (previous == "text" && (current == wanted || (!found && current.ends_with(number)))) {
            found = {.vuid = current, .text = plainText(text)};
        }
        previous = text;
        return !found || found->vuid != wanted;
    }

    std::string wanted;
    /// A rule that several functions share has one number, and an id for each.
    std::string number;
    std::string_view previous;
    std::string current;
    std::optional<UsageRule> found;
};

} // namespace

std::optional<UsageRule> findUsageRule(const std::string& vuid) {
    const std::filesystem::path file =
        std::filesystem::path{STEPS_VULKAN_REGISTRY}.replace_filename("validusage.json");
    if (!std::filesystem::exists(file)) {
        return std::nullopt;
    }
    const std::string number = vuid.substr(vuid.rfind('-') + 1);
    RuleFinder finder{.wanted = vuid,
                      .number = number.size() == 5 && parseWholeNumber(number) ? '-' + number : vuid};
    std::string json = readFile(file);
    rapidjson::InsituStringStream stream{json.data()};
    rapidjson::Reader{}.Parse<rapidjson::kParseInsituFlag>(stream, finder);
    return finder.found;
}

} // namespace steps
