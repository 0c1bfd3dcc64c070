#include "reports/student_pages.hpp"

#include "common/files.hpp"
#include "formats/text.hpp"
#include "reports/page_style.hpp"
#include "reports/reports.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;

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

std::string subtitleOf(const Marks& marks, const Student& student) {
    const std::string status = statusOf(student);
    return fmt::format("{} ({}){}", marks.title, marks.unit,
                       status == "late" ? ", handed in late"
                       : status.empty() ? ""
                                        : ". " + status);
}

std::string markAndRemarks(const Marked& marked) {
    std::string html = fmt::format("<p class=\"score\">{}</p>\n", markText(marked));
    for (const std::string& remark : remarksOn(marked)) {
        html += "<p>" + escapeMarkup(remark) + "</p>\n";
    }
    return html + (marked.mark.comment.empty()
                       ? ""
                       : "<blockquote>" + escapeMarkup(marked.mark.comment) + "</blockquote>\n");
}

} // namespace

/// The policy lets no script run and nothing be fetched, should any markup ever slip through.
std::string htmlPage(const std::string& heading, const std::string& below, const std::string& body) {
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

std::string studentPage(const Marks& marks, const Marked& marked) {
    const Result& result = marked.result;
    std::string body = markAndRemarks(marked);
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
    return htmlPage(marked.student.name, subtitleOf(marks, marked.student), body);
}

std::string studentText(const Marks& marks, const Marked& marked) {
    std::string text = fmt::format("{}\n{}\n\n{}\n", marked.student.name, subtitleOf(marks, marked.student),
                                   markText(marked));
    for (const std::string& remark : remarksOn(marked)) {
        text += remark + '\n';
    }
    text += prefixLines(marked.mark.comment, "> ");
    std::set<std::string> told;
    for (const LineResult& each : marked.result.lines) {
        text += fmt::format("\n{} / {}  {}\n", each.passed ? each.line.points : 0, each.line.points,
                            each.line.title);
        if (!each.passed) {
            text +=
                prefixLines(told.insert(feedbackOn(each)).second ? feedbackOn(each) : "As above.", "    ");
        }
    }
    return fitForMarkup(text);
}

std::string reviewPage(const Marks& marks, const Marked& marked) {
    std::string body = "<p><a href=\"../index.html\">The class</a>. This page is for you alone: it shows "
                       "hidden inputs.</p>\n" +
                       markAndRemarks(marked);
    std::set<std::string> told;
    for (const LineResult& each : marked.result.lines) {
        if (!each.passed) {
            const std::string why = each.message + (each.details.empty() ? "" : '\n' + each.details);
            body += fmt::format("<h3>Lost{}: {}</h3>\n{}", each.hidden ? " on a hidden input" : "",
                                escapeMarkup(each.line.title),
                                told.insert(why).second ? "<pre>" + escapeMarkup(why) + "</pre>\n"
                                                        : "<p>As above.</p>\n");
        }
    }
    for (const auto& [name, file] : marked.sources) {
        body += fmt::format("<h2>{}</h2>\n<pre class=\"source\">", escapeMarkup(name));
        for (const std::string& line : split(escapeMarkup(readFile(file)), '\n')) {
            body += "<span>" + line + "</span>\n";
        }
        body += "</pre>\n";
    }
    return htmlPage(marked.student.name, subtitleOf(marks, marked.student), body);
}

} // namespace steps
