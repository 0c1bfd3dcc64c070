#include "report.hpp"

#include "callers.hpp"
#include "formats/text.hpp"
#include "layer.hpp"
#include "settings.hpp"

#include <algorithm>
#include <fstream>
#include <set>

namespace steps::simulator {
namespace {

struct Report {
    std::mutex mutex;
    std::set<std::string> kinds;
    /// Opened by the first line. It stays open, since each frame adds one.
    std::ofstream file;

    static Report& get() {
        static Report& report = *new Report;
        return report;
    }
};

bool isFirst(const std::string& kind) {
    const std::lock_guard lock{Report::get().mutex};
    return Report::get().kinds.insert(kind).second;
}

std::string lineOf(Note what, const std::string& first, const std::string& second) {
    std::string line = noteNames.at(static_cast<std::size_t>(what)) + ('\t' + first + '\t' + second);
    std::ranges::replace(line, '\n', ' ');
    return line + '\n';
}

std::string linesOf(const std::vector<Caller>& callers) {
    std::string lines;
    for (const Caller& caller : callers) {
        lines += lineOf(Note::caller, caller.address, caller.binary);
    }
    return lines;
}

void appendToReport(const std::string& lines) {
    if (settings().reportFile.empty()) {
        return;
    }
    Report& report = Report::get();
    const std::lock_guard lock{report.mutex};
    if (!report.file.is_open()) {
        report.file.open(settings().reportFile, std::ios::app | std::ios::binary);
    }
    // One write at the file's end, so that the lines of several processes stay whole.
    report.file << lines << std::flush;
}

} // namespace

void note(Note what, const std::string& first, const std::string& second) {
    appendToReport(lineOf(what, first, second));
}

void reportFinding(const std::string& kind, const std::string& text, const std::string& place) {
    if (isFirst(kind + place)) {
        complain("SIMULATOR-" + kind + ": " + text);
        appendToReport(lineOf(Note::finding, "SIMULATOR-" + kind, text) + linesOf(programsCallers()));
    }
}

void reportValidation(const std::string& id, const std::string& text) {
    const std::string callers = linesOf(programsCallers());
    if (!isFirst(id + withoutNumbers(text) + callers)) {
        return;
    }
    std::string lines;
    for (const std::string& line : split(text, '\n')) {
        lines += lines.empty() ? lineOf(Note::validation, id, line) : lineOf(Note::more, {}, line);
    }
    appendToReport(lines + callers);
}

void reportHint(const std::string& kind, const std::string& text) {
    if (isFirst(kind)) {
        note(Note::hint, "SIMULATOR-" + kind, text);
    }
}

void reportUnchecked(const std::string& text) {
    if (isFirst(text)) {
        note(Note::unchecked, {}, text);
    }
}

void reportRefusal(const Error& error) {
    if (settings().reportFile.empty()) {
        complain(error.what());
    }
    note(Note::refused, std::to_string(error.exitCode()), error.what());
}

void resetReport() {
    const std::lock_guard lock{Report::get().mutex};
    Report::get().kinds.clear();
    Report::get().file = std::ofstream{};
}

} // namespace steps::simulator
