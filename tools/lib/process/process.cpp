#include "process/process.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "formats/text.hpp"
#include "internal.hpp"

namespace steps {

void appendOutput(std::string& text, std::string_view chunk) {
    constexpr std::size_t kept = std::size_t{2} << 20;
    text += chunk;
    if (text.size() > 3 * kept) {
        text.replace(kept, text.size() - 2 * kept, "\n[output is left out here]\n");
    }
}

std::string Outcome::ending() const {
    if (timedOut) {
        return "did not finish in time";
    }
    if (!limit.empty()) {
        return "was stopped at the limit of " + limit;
    }
    if (exitCode) {
        return "exited with code " + std::to_string(*exitCode);
    }
    return "was ended by " + describeSignal(signal);
}

std::chrono::seconds learnersTimeLimit() {
    const std::string text = getEnvironment("STEPS_RUN_SECONDS");
    const std::uint64_t seconds = text.empty() ? 20 : parseWholeNumber(text).value_or(0);
    if (seconds < 1 || seconds > 86'400) {
        throw Error{"STEPS_RUN_SECONDS is '" + text + "'. Give it a whole number from 1 to 86400.",
                    exitUsage};
    }
    return std::chrono::seconds{seconds};
}

} // namespace steps
