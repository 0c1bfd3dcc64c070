#include "reports/reports.hpp"

#include "common/files.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "reports/page_style.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;

/// The policy lets no script run and nothing be fetched, should any markup ever slip through.
std::string page(const std::string& heading, const std::string& below, const std::string& body) {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{0}: {1}</title>
<style>{2}</style>
<h1><bdi>{0}</bdi></h1>
<p class="quiet">{1}</p>
{3}</html>
)",
                       escapeMarkup(heading), escapeMarkup(below), pageStyle, body);
}

std::string scoreText(const Result& result) {
    return result.graded ? fmt::format("{} / {}", *result.score(), pointsOf(result)) : "not graded";
}

/// One mistake often fails many lines in the same words, which are then given once.
std::string whatWentWrong(const Result& result) {
    std::string html;
    std::set<std::string> told;
    for (const LineResult& failed : result.lines) {
        if (failed.passed || !told.insert(feedbackOn(failed)).second) {
            continue;
        }
        std::vector<std::string> titles;
        for (const LineResult& other : result.lines) {
            if (feedbackOn(other) == feedbackOn(failed)) {
                titles.push_back(escapeMarkup(other.line.title));
            }
        }
        if (titles.size() == result.lines.size()) {
            titles = {"Every line"};
        }
        html += fmt::format("<h3>{}</h3>\n<pre>{}</pre>\n<div class=\"pictures\">", fmt::join(titles, "; "),
                            escapeMarkup(feedbackOn(failed)));
        for (const fs::path& picture : failed.pictures) {
            html += fmt::format(
                R"(<figure><img alt="The {0} picture" src="{1}"><figcaption>{0}</figcaption></figure>)",
                roleOf(picture), dataUrlOf(picture));
        }
        html += "</div>\n";
    }
    return html.empty() ? "" : "<h2>What went wrong</h2>\n" + html;
}

std::string studentPage(const Marks& marks, const Marked& marked) {
    const auto& [student, result] = marked;
    std::string body = fmt::format("<p class=\"score\">{}</p>\n", scoreText(result));
    if (result.graded) {
        body += "<table>\n<tr><th>Line<th>Result<th class=\"number\">Points\n";
        for (const LineResult& each : result.lines) {
            body += fmt::format("<tr><td>{0}<td class=\"{1}\">{1}<td class=\"number\">{2} / {3}\n",
                                escapeMarkup(each.line.title), each.passed ? "passed" : "failed",
                                each.passed ? each.line.points : 0, each.line.points);
        }
        body += "</table>\n";
    }
    body +=
        whatWentWrong(result) + "<p class=\"quiet\">" + escapeMarkup(result.testbed.sentence()) + "</p>\n";
    return page(student.name,
                fmt::format("{} ({}){}", marks.title, marks.unit, student.late ? ", handed in late" : ""),
                body);
}

std::string barCells(std::size_t count, std::size_t most) {
    return fmt::format("<td class=\"number\">{}<td class=\"bars\"><div style=\"width: {}%\"></div>\n", count,
                       100 * count / std::max<std::size_t>(most, 1));
}

std::string spreadOfScores(const Marks& marks) {
    std::vector<int> scores;
    std::array<std::size_t, 11> counts{};
    for (const auto& [student, result] : marks.submissions) {
        if (result.graded) {
            scores.push_back(*result.score());
            ++counts.at(10 * scores.back() / std::max(pointsOf(result), 1));
        }
    }
    if (scores.empty()) {
        return "";
    }
    std::ranges::sort(scores);
    std::string html =
        fmt::format("<h2>Scores</h2>\n<p>{} graded, out of {} points. The median is {:g}, and the mean "
                    "{:.1f}.</p>\n<table class=\"spread\">\n",
                    scores.size(), pointsOf(marks.submissions.front().result),
                    (scores[(scores.size() - 1) / 2] + scores[scores.size() / 2]) / 2.0,
                    std::accumulate(scores.begin(), scores.end(), 0.0) / static_cast<double>(scores.size()));
    for (std::size_t tenth = counts.size(); tenth-- > 0;) {
        html += fmt::format("<tr><td class=\"number\">{}{}",
                            tenth == 10 ? "100%" : fmt::format("{} to {}%", 10 * tenth, 10 * tenth + 9),
                            barCells(counts.at(tenth), std::ranges::max(counts)));
    }
    return html + "</table>\n";
}

/// Of those whose tests were run. Code that does not compile says nothing about any one line.
std::string mostFailed(const Marks& marks) {
    std::size_t tested = 0;
    std::map<std::size_t, std::size_t> failures;
    for (const auto& [student, result] : marks.submissions) {
        tested += troubleOf(result).empty() ? 1 : 0;
        for (std::size_t index = 0; index < result.lines.size() && troubleOf(result).empty(); ++index) {
            failures[index] += result.lines[index].passed ? 0 : 1;
        }
    }
    std::multimap<std::size_t, std::size_t, std::greater<>> byCount;
    for (const auto& [index, count] : failures) {
        byCount.emplace(count, index);
    }
    std::string rows;
    for (const auto& [count, index] : byCount) {
        rows += "<tr><td>" + escapeMarkup(marks.submissions.front().result.lines.at(index).line.title) +
                barCells(count, tested);
    }
    return rows.empty()
               ? ""
               : fmt::format(
                     "<h2>Most failed</h2>\n<p>Of the {} whose tests were run.</p>\n<table>\n{}</table>\n",
                     tested, rows);
}

/// Those with equal work share a place.
std::string leaderboard(const Marks& marks) {
    std::multimap<std::uint64_t, const Student*> byWork;
    for (const auto& [student, result] : marks.submissions) {
        if (result.work) {
            byWork.emplace(*result.work, &student);
        }
    }
    std::string rows;
    for (const auto& [work, student] : byWork) {
        rows += fmt::format("<tr><td class=\"number\">{}<td><bdi>{}</bdi><td class=\"number\">{}\n",
                            std::distance(byWork.begin(), byWork.lower_bound(work)) + 1,
                            escapeMarkup(student->name), work);
    }
    return rows.empty() ? ""
                        : "<h2>Leaderboard</h2>\n<table>\n<tr><th class=\"number\">Place<th>Student<th "
                          "class=\"number\">Work\n" +
                              rows + "</table>\n";
}

/// Letters of any script stay. The names differ even on a file system that ignores case.
std::string fileNameFor(const Student& student, std::set<std::string>& taken) {
    std::string name =
        validUtf8(student.name.substr(0, 100)) + (student.id.empty() ? "" : '_' + student.id.substr(0, 20));
    std::ranges::replace_if(
        name, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; }, '_');
    std::string free = name;
    for (int number = 2; !taken.insert(lowerCase(free)).second; ++number) {
        free = fmt::format("{}-{}", name, number);
    }
    return free + ".html";
}

} // namespace

void writePages(const Marks& marks, const fs::path& folder) {
    fs::create_directories(folder / "students");
    std::set<std::string> taken;
    std::string troubles;
    std::string rows;
    for (const Marked& marked : marks.submissions) {
        const std::string file = "students/" + fileNameFor(marked.student, taken);
        replaceFile(folder / file, studentPage(marks, marked));
        const std::string link =
            fmt::format("<a href=\"{}\"><bdi>{}</bdi></a>{}", escapeMarkup(file),
                        escapeMarkup(marked.student.name), marked.student.late ? " (late)" : "");
        rows += fmt::format("<tr><td>{}<td class=\"number\">{}\n", link, scoreText(marked.result));
        if (const std::string trouble = troubleOf(marked.result); !trouble.empty()) {
            troubles += fmt::format("<tr><td>{}<td>{}\n", link, escapeMarkup(trouble));
        }
    }
    const std::string body =
        spreadOfScores(marks) + mostFailed(marks) + leaderboard(marks) +
        (troubles.empty()
             ? ""
             : "<h2>No test was run</h2>\n<table class=\"troubles\">\n" + troubles + "</table>\n") +
        "<h2>Everyone</h2>\n<table>\n<tr><th>Student<th class=\"number\">Score\n" + rows + "</table>\n";
    replaceFile(
        folder / "index.html",
        page(marks.title, fmt::format("{}: {} submissions", marks.unit, marks.submissions.size()), body));
}

} // namespace steps
