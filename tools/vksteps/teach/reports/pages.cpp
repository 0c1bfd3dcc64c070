#include "reports/reports.hpp"

#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "reports/student_pages.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

namespace steps {
namespace {

std::string barCells(std::size_t count, std::size_t most) {
    return fmt::format("<td class=\"number\">{}<td class=\"bars\"><div style=\"width: {}%\"></div>\n", count,
                       100 * count / std::max<std::size_t>(most, 1));
}

std::string spreadOfScores(const Marks& marks) {
    std::vector<double> scores;
    std::array<std::size_t, 11> counts{};
    for (const Marked& marked : marks.submissions) {
        if (marked.mark.points) {
            scores.push_back(*marked.mark.points);
            ++counts.at(std::min<std::size_t>(
                10, static_cast<std::size_t>(10 * scores.back() / std::max(pointsOf(marked.result), 1))));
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
    for (const Marked& marked : marks.submissions) {
        const Result& result = marked.result;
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
    for (const Marked& marked : marks.submissions) {
        if (marked.result.work) {
            byWork.emplace(*marked.result.work, &marked.student);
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

std::string section(const std::string& heading, const std::string& kind, const std::string& rows) {
    return rows.empty() ? ""
                        : fmt::format("<h2>{}</h2>\n<table class=\"{}\">\n{}</table>\n", heading, kind, rows);
}

} // namespace

std::vector<std::string> writePages(const Marks& marks, MarksFolder& folder) {
    std::vector<std::string> pages;
    std::set<std::string> taken;
    std::map<std::string, std::string> reviews;
    std::string troubles;
    std::string everyone = "<tr><th>Student<th>Remarks<th class=\"number\">Mark<th>For you\n";
    for (const Marked& marked : marks.submissions) {
        const std::string file = escapeMarkup(fileNameFor(marked.student, taken));
        const std::string name = "<bdi>" + escapeMarkup(marked.student.name) + "</bdi>";
        folder.write(pages.emplace_back("students/" + file), studentPage(marks, marked));
        folder.write("review/" + file, reviewPage(marks, marked));
        reviews[marked.student.name] = fmt::format(R"(<a href="review/{}">{}</a>)", file, name);
        const std::string status = marked.isWithheld ? "It goes to no row." : statusOf(marked.student);
        everyone += fmt::format(
            R"(<tr><td><a href="students/{0}">{1}</a><td>{2}{3}<td class="number">{4}<td><a href="review/{0}">source</a>)"
            "\n",
            file, name, status.empty() ? "" : "<b>" + escapeMarkup(status) + "</b> ",
            escapeMarkup(fmt::format("{}", fmt::join(remarksOn(marked), " "))), markText(marked));
        if (const std::string trouble = troubleOf(marked); !trouble.empty() && marked.result.graded) {
            troubles +=
                fmt::format("<tr><td>{}<td>{}\n", reviews[marked.student.name], escapeMarkup(trouble));
        }
    }
    const auto linked = [&](const std::string& name) {
        return reviews.contains(name) ? reviews.at(name) : escapeMarkup(name);
    };
    std::string decisions;
    for (const auto& [student, doubt, remedy] : marks.decisions) {
        decisions += fmt::format("<tr><td>{}<td>{}<pre>{}</pre>\n", linked(student), escapeMarkup(doubt),
                                 escapeMarkup(remedy));
    }
    // A row for each student, with the closest first.
    std::vector<std::pair<std::string, std::string>> matches;
    std::map<std::string, std::size_t> rowOf;
    for (const auto& [student, other, percent] : marks.resemblances) {
        if (rowOf.emplace(student, matches.size()).second) {
            matches.emplace_back(student, "");
        }
        std::string& others = matches[rowOf[student]].second;
        others += fmt::format("{}{} ({}%)", others.empty() ? "" : ", ", linked(other), percent);
    }
    std::string similar;
    for (const auto& [student, others] : matches) {
        similar += fmt::format("<tr><td>{}<td>{}\n", linked(student), others);
    }
    const std::string caution =
        "<caption>They match with the starter's code left out, whatever the names, comments and "
        "layout. That changes no mark, and proves nothing: read both.</caption>\n";
    const std::string body =
        section("Needs your decision", "troubles", decisions) + spreadOfScores(marks) + mostFailed(marks) +
        leaderboard(marks) + section("No test was run", "troubles", troubles) +
        section("Similar sources", "troubles", similar.empty() ? "" : caution + similar) +
        section("Everyone", "everyone", everyone);
    folder.write(
        "index.html",
        htmlPage(marks.title, fmt::format("{}: {} submissions", marks.unit, marks.submissions.size()), body));
    return pages;
}

} // namespace steps
