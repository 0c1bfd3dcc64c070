#include "course/terminal.hpp"

#include "formats/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace steps {

void printResult(const Result& result) {
    for (const LineResult& each : result.lines) {
        fmt::print("{}  {:>2}/{:<2}  {:14} {}\n",
                   each.passed ? inked(Ink::green, "pass") : inked(Ink::red, "FAIL"),
                   each.passed ? each.line.points : 0, each.line.points, each.line.name, each.line.title);
    }
    printMessages(result);
}

void printMessages(const Result& result) {
    // One mistake often fails many lines in the same words.
    std::set<std::string> shown;
    for (const LineResult& failed : result.lines) {
        if (failed.passed || !shown.insert(failed.message).second) {
            continue;
        }
        std::vector<std::string> names;
        for (const LineResult& other : result.lines) {
            if (other.message == failed.message) {
                names.push_back(other.line.name);
            }
        }
        if (names.size() == result.lines.size()) {
            names = {"every line"};
        }
        fmt::print("\n{}:\n{}", fmt::join(names, ", "), prefixLines(printable(failed.message), "    "));
    }
}

} // namespace steps
