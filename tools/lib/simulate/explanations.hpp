#pragma once

#include "common/simulator_report.hpp"

namespace steps {

struct Explanation {
    /// Parts of a finding's id, any of which will do, and a part that its text must have too.
    std::vector<std::string> ids;
    std::string text;
    /// Empty where the finding's own text is in plain words.
    std::string words;
    /// What to say about the id alone, where `words` is empty.
    std::string cause;
    /// A chapter's id.
    std::string lesson;
};

/// The rules of explanations.toml, in their order.
std::vector<Explanation> readExplanations();
/// By the first rule that matches. Its `words` are never empty, and its `ids` are where none matched.
Explanation explain(const std::vector<Explanation>& rules, const Finding& finding);

/// Each different VUID, hazard or finding of the simulator that a text names, with the text from there to the
/// next.
std::vector<Finding> findingsIn(const std::string& text);

} // namespace steps
