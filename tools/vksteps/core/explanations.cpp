#include "core/explanations.hpp"

#include "formats/toml_fields.hpp"

#include <algorithm>

namespace steps {

std::vector<Explanation> readExplanations(const std::filesystem::path& file) {
    constexpr std::string_view nextStep = "Mend it, or restore it with git.";
    const toml::table table = parseToml(file, nextStep);
    const Fields fields{table, file, nextStep};
    fields.requireVersion();
    std::vector<Explanation> rules;
    for (const Fields& rule : fields.tables("rule")) {
        rule.allowOnly({"ids", "text", "words", "lesson"});
        const auto optional = [&](std::string_view key) {
            return rule.table.contains(key) ? rule.text(key) : "";
        };
        rules.push_back({.ids = rule.texts("ids"),
                         .text = optional("text"),
                         .words = optional("words"),
                         .lesson = rule.text("lesson")});
    }
    return rules;
}

Explanation explain(const std::vector<Explanation>& rules, const Finding& finding) {
    const auto isInId = [&](const std::string& part) { return finding.id.find(part) != std::string::npos; };
    const auto rule = std::ranges::find_if(rules, [&](const Explanation& candidate) {
        return std::ranges::any_of(candidate.ids, isInId) &&
               finding.text.find(candidate.text) != std::string::npos;
    });
    Explanation found = rule != rules.end() ? *rule
                                            : Explanation{.words = "The program broke a rule of Vulkan.",
                                                          .lesson = "02_validation"};
    found.words = found.words.empty() ? finding.text : found.words;
    return found;
}

} // namespace steps
