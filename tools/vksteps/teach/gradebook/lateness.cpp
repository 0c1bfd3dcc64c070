#include "gradebook/lateness.hpp"

#include "formats/text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace steps {
namespace {

/// Canvas says only whether work is late. Moodle's English worksheet says "… - 3 days 2 hours late".
std::optional<double> hoursLate(const Student& student) {
    static const std::map<std::string, double> hoursIn{
        {"year", 365 * 24}, {"day", 24}, {"hour", 1}, {"min", 1 / 60.0}, {"sec", 1 / 3600.0}};
    if (!student.late) {
        const bool isKnown = student.platform == "canvas" || student.status.starts_with("Submitted") ||
                             student.status.starts_with("Draft") || student.status.starts_with("Reopened");
        return isKnown ? std::optional{0.0} : std::nullopt;
    }
    const std::vector<std::string> words = split(student.status.substr(0, student.status.find(" late")), ' ');
    std::optional<double> hours;
    for (std::size_t at = 1; at < words.size(); ++at) {
        const std::optional<std::uint64_t> count = parseWholeNumber(words[at - 1]);
        const auto unit =
            hoursIn.find(words[at].ends_with('s') ? words[at].substr(0, words[at].size() - 1) : words[at]);
        if (count && unit != hoursIn.end()) {
            hours = hours.value_or(0) + static_cast<double>(*count) * unit->second;
        }
    }
    return hours;
}

std::string amountText(const Amount& amount) {
    return numberText(amount.number) + (amount.isPercent ? "%" : " points");
}

} // namespace

void applyStatus(Student& student, const std::string& status) {
    if (!status.empty()) {
        student.status = status;
        student.late = status.find(" late") != std::string::npos;
    }
}

Mark adjustedMark(const Marked& marked, const Adjustment& own, const Adjustment& everyone) {
    const std::string both = everyone.comment.empty() || own.comment.empty() ? "" : "\n";
    Mark mark{.points = marked.result.score(), .comment = own.comment + both + everyone.comment};
    const auto tell = [&](const std::string& words) {
        mark.reason += (mark.reason.empty() ? "" : "; ") + words;
    };
    const bool isOverridden = own.score && !(own.score->isFallback && mark.points);
    if (isOverridden) {
        mark.points = own.score->number * (own.score->isPercent ? pointsOf(marked.result) / 100.0 : 1);
        tell("set by the instructor");
    }
    const double extension = own.extension.value_or(everyone.extension.value_or(0));
    if (own.extension && extension > 0) {
        tell(std::isinf(extension) ? "with an extension"
                                   : "with an extension of " + numberText(extension / 24) + " day(s)");
    }
    // An override is final, unless its own row says otherwise.
    const std::optional<Amount> penalty = own.penalty || isOverridden ? own.penalty : everyone.penalty;
    if (!mark.points || !penalty || penalty->number == 0 || std::isinf(extension)) {
        return mark;
    }
    const std::optional<double> hours = hoursLate(marked.student);
    double times = 1;
    if (own.penalty && !penalty->isDaily) {
        // The instructor knows why. Only an extension that is known to cover the delay takes it back.
        times = hours > 0 && hours <= extension ? 0 : 1;
    } else if (hours) {
        const double days = std::ceil(std::max(0.0, *hours - extension) / 24);
        times = penalty->isDaily ? days : std::min(days, 1.0);
    } else if (!marked.student.late || penalty->isDaily || extension > 0) {
        return {.reason = marked.student.late ? "it is not known how late this was"
                                              : "it is not known whether this was late",
                .comment = mark.comment};
    }
    if (times > 0) {
        const Amount taken{penalty->number * times, penalty->isPercent};
        tell("less a penalty of " + amountText(taken));
        mark.points = std::max(0.0, *mark.points - taken.number * (taken.isPercent ? *mark.points / 100 : 1));
    }
    return mark;
}

} // namespace steps
