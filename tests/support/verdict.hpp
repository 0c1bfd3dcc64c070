#pragma once

#include <ostream>
#include <string>

namespace steps::test {

/// A yes or a no with its reason, which CHECK(verdict) prints when it fails.
struct [[nodiscard]] Verdict {
    bool passed = false;
    std::string message;

    explicit operator bool() const { return passed; }
    friend std::ostream& operator<<(std::ostream& stream, const Verdict& verdict) {
        return stream << verdict.message;
    }
};

} // namespace steps::test
