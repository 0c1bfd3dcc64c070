// The forms that list the whole class: the table, its notices, CSV and JUnit XML.
#include "reports/reports.hpp"

#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "gradebook/sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <pugixml.hpp>

#include <algorithm>
#include <sstream>

namespace steps {
namespace {

std::string onOneLine(const std::string& text) {
    return replaceAll(replaceAll(printable(text), "\n", " "), "\t", " ");
}

std::string summaryOf(const Marked& marked) {
    const Result& result = marked.result;
    if (std::string trouble = troubleOf(marked); !trouble.empty()) {
        return trouble;
    }
    std::vector<std::string> lost;
    for (const LineResult& each : result.lines) {
        if (!each.passed) {
            lost.push_back(each.line.name);
        }
    }
    const bool hasOneCause = lost.size() > 1 && lost.size() == result.lines.size();
    const std::string& message = result.lines.front().message;
    return lost.empty() ? ""
           : hasOneCause
               ? "lost every line. " + message.substr(0, std::min(message.find('\n'), message.find(". ")))
               : fmt::format("lost {}", fmt::join(lost, ", "));
}

} // namespace

std::string formatTable(const Marks& marks) {
    constexpr std::size_t widest = 32;
    std::size_t width = std::string_view{"student"}.size();
    for (const Marked& marked : marks.submissions) {
        width = std::max(width, std::min(marked.student.name.size(), widest));
    }
    std::string table = fmt::format("{:{}}  {:>10}\n", "student", width, "score");
    for (const Marked& marked : marks.submissions) {
        const std::string status = statusOf(marked.student);
        table +=
            fmt::format("{:{}}  {:>10}  {}{}", onOneLine(marked.student.name), width, markText(marked, "/"),
                        status.empty() ? "" : '(' + onOneLine(status) + ") ", onOneLine(summaryOf(marked)));
        table.erase(table.find_last_not_of(' ') + 1) += '\n';
        std::vector<std::string> remarks = remarksOn(marked);
        if (marked.isWithheld) {
            remarks.emplace_back("It goes to no row.");
        }
        for (const std::string& remark : remarks) {
            table += fmt::format("{:{}}{}\n", "", width + 14, onOneLine(remark));
        }
    }
    return table;
}

std::string formatDecisions(const Marks& marks) {
    std::string text;
    for (const auto& [student, doubt, remedy] : marks.decisions) {
        text += fmt::format("  {}: {}\n{}", onOneLine(student), onOneLine(doubt),
                            prefixLines(printable(remedy), "      "));
    }
    return text.empty() ? ""
                        : "\nThis needs your decision, and nothing is entered for it:\n" + validUtf8(text);
}

std::string formatResemblances(const Marks& marks) {
    std::string text;
    for (const auto& [student, other, percent] : marks.resemblances) {
        text += fmt::format("  {:3}%  {} and {}\n", percent, onOneLine(student), onOneLine(other));
    }
    return text.empty() ? ""
                        : "\nThese are similar, even with other names and layout. That changes no mark:\n" +
                              firstLines(text, 10);
}

std::string formatCsv(const Marks& marks) {
    std::string csv = "student,id,late,score,max_score";
    for (const LineResult& each :
         marks.submissions.empty() ? std::vector<LineResult>{} : marks.submissions.front().result.lines) {
        csv += ',' + csvCell(each.line.name);
    }
    csv += ",note,mark,adjustment,status\r\n";
    for (const Marked& marked : marks.submissions) {
        const Student& student = marked.student;
        const Result& result = marked.result;
        const auto cell = [graded = result.graded](int score) { return graded ? std::to_string(score) : ""; };
        csv += fmt::format("{},{},{},{},{}", csvCell(student.name), csvCell(student.id),
                           student.late ? "yes" : "no", cell(result.score().value_or(0)), pointsOf(result));
        for (const LineResult& each : result.lines) {
            csv += ',' + cell(each.passed ? each.line.points : 0);
        }
        csv += fmt::format(",{},{},{},{}\r\n", csvCell(troubleOf(marked)),
                           marked.mark.points ? numberText(*marked.mark.points) : "",
                           csvCell(marked.mark.reason), csvCell(statusOf(student)));
    }
    return csv;
}

std::string formatJunit(const Marks& marks) {
    pugi::xml_document document;
    pugi::xml_node suites = document.append_child("testsuites");
    suites.append_attribute("name") = fitForMarkup(marks.unit).c_str();
    for (const Marked& marked : marks.submissions) {
        const Result& result = marked.result;
        const std::string name = fitForMarkup(marked.student.name);
        const auto lost = std::ranges::count(result.lines, false, &LineResult::passed);
        pugi::xml_node suite = suites.append_child("testsuite");
        suite.append_attribute("name") = name.c_str();
        suite.append_attribute("tests") = result.lines.size();
        suite.append_attribute("failures") = result.graded ? lost : 0;
        suite.append_attribute("errors") = result.graded ? 0 : lost;
        for (const LineResult& each : result.lines) {
            pugi::xml_node test = suite.append_child("testcase");
            test.append_attribute("classname") = name.c_str();
            test.append_attribute("name") = fitForMarkup(each.line.name).c_str();
            if (!each.passed) {
                // CI services show this to whoever pushed the commit, who may be the student.
                const std::string feedback = fitForMarkup(feedbackOn(each));
                pugi::xml_node failure = test.append_child(result.graded ? "failure" : "error");
                failure.append_attribute("message") = feedback.substr(0, feedback.find('\n')).c_str();
                failure.text() = feedback.c_str();
            }
        }
    }
    std::ostringstream xml;
    document.save(xml, "  ");
    return xml.str();
}

} // namespace steps
