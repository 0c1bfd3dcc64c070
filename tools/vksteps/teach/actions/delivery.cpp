#include "actions/delivery.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/log.hpp"
#include "course/terminal.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "reports/reports.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

namespace fs = std::filesystem;

constexpr const char* folderMark = ".vksteps-marks";

/// Only a folder that we have made is written to again.
void claimFolder(const fs::path& folder, const std::string& unit) {
    const bool isOurs = fs::exists(folder / folderMark) && readText(folder / folderMark) == unit + '\n';
    if (fs::exists(folder) && !isOurs && !(fs::is_directory(folder) && fs::is_empty(folder))) {
        throw Error{
            fmt::format(
                "{} holds something other than the marks for {}. Name a new or empty folder with --output.",
                folder.string(), unit),
            exitUsage};
    }
    fs::create_directories(folder);
    writeFile(folder / folderMark, unit + '\n');
}

} // namespace

bool isForOneStudent(const std::string& format) {
    return format == "gradescope" || format == "prairielearn";
}

Delivery::Delivery(const TeachingArguments& arguments, const Marks& marks)
    : format_{arguments.format}, folder_{arguments.output} {
    if (isForOneStudent(format_) && marks.submissions.size() != 1) {
        throw Error{"--format " + format_ + " is for one submission. Name one PATH.", exitUsage};
    }
    const fs::path sheet = arguments.gradebook;
    if (!sheet.empty()) {
        gradebook_.emplace(sheet, arguments.column, marks);
        if (std::ranges::none_of(marks.submissions,
                                 [&](const Marked& marked) { return gradebook_->rowOf(marked.student); })) {
            throw Error{"no submission has a row in " + sheet.string() +
                            ". Check that it is this class's, from the "
                            "same platform. A plain folder must have its student's name, login or number.",
                        exitUsage};
        }
    }
    if (!folder_.empty()) {
        claimFolder(folder_, marks.unit);
    }
    if (!sheet.empty()) {
        filledGradebook_ = (folder_.empty() ? sheet.parent_path() : folder_) /
                           (sheet.stem().string() + "-filled" + sheet.extension().string());
        requireWritable(filledGradebook_);
    }
}

int Delivery::deliver(Marks marks) const {
    if (!folder_.empty()) {
        writeFolder(marks);
    }
    fmt::print("{}", formatted(marks));
    for (const auto& [student, result] : marks.submissions) {
        // The table has room for only a line about each.
        if (format_ == "table" && !result.passed() && (!result.graded || marks.submissions.size() == 1)) {
            fmt::print("\n== {}\n", printable(student.name));
            printMessages(result);
        }
    }
    std::fflush(stdout);
    if (!folder_.empty()) {
        logLine(fmt::format("The class's page is {}, and each student's is in {}.",
                            (folder_ / "index.html").string(), (folder_ / "students").string()));
    } else if (format_ == "table") {
        logLine(
            "For each student's messages and pictures, add --output DIR. Nothing is graded again for that.");
    }
    if (gradebook_) {
        const Gradebook::Filled filled = gradebook_->fill(marks);
        replaceFile(filledGradebook_, filled.bytes);
        logLine("The sheet to upload is " + filledGradebook_.string() + '.');
        for (const std::string& note : filled.notes) {
            logLine("    " + printable(validUtf8(note)));
        }
    }
    if (const auto count =
            std::ranges::count_if(marks.submissions, [](auto& marked) { return !marked.result.graded; });
        count > 0) {
        throw Error{
            fmt::format("{} submission(s) could not be graded, and have no score. Their results say why. "
                        "The next run tries them again.",
                        count)};
    }
    return exitDone;
}

void Delivery::writeFolder(Marks& marks) const {
    for (Marked& marked : marks.submissions) {
        movePictures(marked.result, folder_);
    }
    // What is left of an earlier run would pass for part of this one.
    std::error_code absent;
    std::size_t pages = 0;
    for (const fs::directory_entry& page : fs::directory_iterator{folder_ / "students", absent}) {
        pages += page.path().extension() == ".html" && fs::remove(page) ? 1 : 0;
    }
    if (pages > marks.submissions.size()) {
        logNotice(fmt::format("{} held the marks of {} students, and now holds only these {}. Grading the "
                              "whole class again brings them back.",
                              folder_.string(), pages, marks.submissions.size()));
    }
    for (const fs::directory_entry& sheet : fs::directory_iterator{folder_}) {
        if (sheet.path().stem().string().ends_with("-filled") && sheet.path() != filledGradebook_) {
            logNotice(
                sheet.path().string() +
                " is from an earlier run, and may have other marks. Add --gradebook to fill it in again.");
        }
    }
    writePages(marks, folder_);
    replaceFile(folder_ / "marks.json", formatMarks(marks, folder_));
    // Without the byte-order mark, Excel takes the names for a legacy code page.
    replaceFile(folder_ / "marks.csv", "\xEF\xBB\xBF" + formatCsv(marks));
    replaceFile(folder_ / "junit.xml", formatJunit(marks));
}

std::string Delivery::formatted(const Marks& marks) const {
    if (isForOneStudent(format_)) {
        return (format_ == "gradescope" ? formatForGradescope
                                        : formatForPrairieLearn)(marks.submissions.front().result);
    }
    if (format_ == "json") {
        return formatMarks(marks);
    }
    return (format_ == "csv" ? formatCsv : format_ == "junit" ? formatJunit : formatTable)(marks);
}

} // namespace steps
