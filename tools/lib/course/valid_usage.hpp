// The specification's rules, from the registry that came with the Vulkan headers.
#pragma once

#include <optional>
#include <string>

namespace steps {

struct UsageRule {
    /// It may name another function than the one asked for: those that share a rule share its number.
    std::string vuid;
    std::string text;
};

/// Nothing where the registry is not installed, or lacks the rule.
std::optional<UsageRule> findUsageRule(const std::string& vuid);

} // namespace steps
