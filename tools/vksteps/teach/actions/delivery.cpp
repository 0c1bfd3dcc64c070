#include "actions/delivery.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/log.hpp"
#include "course/terminal.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "marking/similarity.hpp"
#include "reports/reports.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

namespace fs = std::filesystem;

fs::path chooseAdjustments(const TeachingArguments& arguments, const fs::path& otherwise) {
    const fs::path usual = arguments.output.empty() ? "" : fs::path{arguments.output} / "adjustments.csv";
    const fs::path chosen = !arguments.adjustments.empty()           ? fs::path{arguments.adjustments}
                            : fs::exists(usual) || otherwise.empty() ? usual
                                                                     : otherwise;
    if (!arguments.adjustments.empty() && !fs::exists(chosen)) {
        throw Error{chosen.string() +
                        " does not exist. Check the path, or leave out --adjustments: --output makes one.",
                    exitUsage};
    }
    for (const fs::path& other : {usual, otherwise, fs::path{"adjustments.csv"}}) {
        if (std::error_code absent; fs::exists(other) && !fs::equivalent(other, chosen, absent)) {
            logNotice(other.string() + " is not used. To use it, name it with --adjustments.");
        }
    }
    return chosen;
}

/// A Canvas upload's name has the same shortest reading, whichever the gradebook showed to be right.
std::string identityOf(const Marked& marked, const std::string& unit) {
    const Student& student = marked.student;
    // That is what `submit` calls everyone's zip file.
    if (student.platform.empty() && fs::path{marked.place}.stem() == unit) {
        return marked.place;
    }
    const std::optional<PlatformName> upload = parsePlatformName(student.upload);
    const Student& read = upload ? upload->student : student;
    return fmt::format("{}\n{}\n{}", read.platform, read.id, bareName(read));
}

bool hasFailed(const Marked& marked) {
    return !marked.result.graded && marked.doubt.empty() && !marked.mark.points;
}

} // namespace

bool isForOneStudent(const std::string& format) {
    return format == "gradescope" || format == "prairielearn";
}

Delivery::Delivery(const Course& course, const TeachingArguments& arguments, Marks marks,
                   const fs::path& adjustments)
    : course_{course}, format_{arguments.format}, marks_{std::move(marks)},
      count_{marks_.submissions.size()} {
    if (isForOneStudent(format_) && count_ != 1) {
        throw Error{"--format " + format_ + " is for one submission. Name one PATH.", exitUsage};
    }
    if (!arguments.gradebook.empty()) {
        gradebook_.emplace(arguments, marks_);
    }
    if (!arguments.output.empty()) {
        folder_.emplace(arguments.output, marks_.unit);
        addEarlierMarks();
    }
    adjustments_.emplace(chooseAdjustments(arguments, adjustments), course, marks_.unit);
    ledger_.emplace(marks_.submissions, count_, gradebook_ ? &gradebook_->classList() : nullptr,
                    *adjustments_);
    if (gradebook_ && !ledger_->fitsList()) {
        throw Error{
            "no submission has a row in " + arguments.gradebook +
                ". Check that it is this class's, from the same platform. A plain folder must have its "
                "student's name, login or number.",
            exitUsage};
    }
    if (gradebook_) {
        requireWritable(gradebook_->filled());
    }
}

/// Grading one student again leaves the others as they were.
void Delivery::addEarlierMarks() {
    std::optional<Marks> earlier = folder_->earlierMarks();
    if (earlier && earlier->shards == 1 && marks_.shards > 1) {
        throw Error{folder_->path().string() +
                        " holds a whole class's marks. Give each shard a folder of its own.",
                    exitUsage};
    }
    if (!earlier || marks_.shards > 1) {
        return;
    }
    std::map<std::string, std::size_t> graded;
    std::map<std::string, int> uses;
    for (std::size_t index = 0; index < count_; ++index) {
        graded[identityOf(submission(index), marks_.unit)] = index;
    }
    for (Marked& marked : earlier->submissions) {
        const auto again = graded.find(identityOf(marked, marks_.unit));
        if (again == graded.end()) {
            marks_.submissions.push_back(std::move(marked));
        } else {
            replaced_[again->second] = {marked.result.score(), marked.place};
        }
    }
    for (const Marked& marked : marks_.submissions) {
        ++uses[bareName(marked.student)];
    }
    for (Marked& marked : marks_.submissions) {
        if (Student& student = marked.student; uses[bareName(student)] > 1 && !student.id.empty()) {
            student.name = fmt::format("{} ({})", bareName(student), student.id);
        } else if (uses[bareName(student)] > 1 && student.platform.empty() && !marked.place.empty()) {
            student.name = shortest(marked.place).string();
        }
    }
}

void Delivery::weighEarlierMarks() {
    const auto nameOf = [](const LineResult& each) { return each.line.name; };
    for (std::size_t index = count_; index < marks_.submissions.size() && count_ > 0; ++index) {
        std::vector<LineResult>& lines = submission(index).result.lines;
        const std::vector<LineResult>& now = submission(0).result.lines;
        if (!std::ranges::equal(lines, now, {}, nameOf, nameOf)) {
            throw Error{printable(fmt::format(
                "{} has a mark for {} under a rubric with other lines. Grade the whole class, or name "
                "a new folder with --output.",
                folder_->path().string(), submission(index).student.name))};
        }
        for (std::size_t line = 0; line < lines.size(); ++line) {
            lines[line].line = now[line].line;
        }
    }
}

int Delivery::deliver() {
    weighEarlierMarks();
    const Ledger::Settled settled = ledger_->settle(marks_);
    std::vector<std::string> notes =
        gradebook_ ? gradebook_->fill(settled, *adjustments_, marks_) : std::vector<std::string>{};
    notes.insert(notes.end(), settled.notes.begin(), settled.notes.end());
    // A chapter's answer is in the book. On a platform, the student would read the notice.
    if (const Unit* unit = course_.findExactly(marks_.unit);
        marks_.shards == 1 && !isForOneStudent(format_)) {
        if (unit == nullptr) {
            logNotice("sources were not compared, since " + marks_.unit +
                      " is not in this course. Add --course.");
        } else if (unit->kind == UnitKind::assignment) {
            marks_.resemblances = findResemblances(course_, *unit, marks_.submissions);
        }
    }
    print();
    const auto failures =
        std::count_if(marks_.submissions.begin(),
                      marks_.submissions.begin() + static_cast<std::ptrdiff_t>(count_), hasFailed);
    if (folder_) {
        logLine(writeFolder());
    } else if (format_ == "table") {
        logLine(
            "For each student's messages and pictures, add --output DIR. Nothing is graded again for that.");
    }
    if (gradebook_) {
        logLine("The sheet to upload is " + gradebook_->filled().string() + '.');
    }
    for (const std::string& note : notes) {
        logLine("    " + printable(validUtf8(note)));
    }
    fmt::print(stderr, "{}{}", formatResemblances(marks_),
               isForOneStudent(format_) ? "" : formatDecisions(marks_));
    if (failures > 0) {
        throw Error{
            fmt::format("{} submission(s) could not be graded, and have no score. Their results say why. "
                        "The next run tries them again.",
                        failures)};
    }
    return exitDone;
}

/// Only those of this run.
void Delivery::print() const {
    std::optional<Marks> part;
    if (count_ < marks_.submissions.size()) {
        part.emplace(marks_).submissions.resize(count_);
    }
    const Marks& marks = part ? *part : marks_;
    if (isForOneStudent(format_)) {
        fmt::print("{}", (format_ == "gradescope" ? formatForGradescope
                                                  : formatForPrairieLearn)(marks.submissions.front()));
    } else if (format_ == "json") {
        fmt::print("{}", formatMarks(marks));
    } else {
        fmt::print("{}", (format_ == "csv"     ? formatCsv
                          : format_ == "junit" ? formatJunit
                                               : formatTable)(marks));
    }
    for (const Marked& marked : marks.submissions) {
        // The table has room for only a line about each.
        if (format_ == "table" && !marked.result.passed() && (hasFailed(marked) || count_ == 1)) {
            fmt::print("\n== {}\n", printable(marked.student.name));
            printMessages(marked.result);
        }
    }
    std::fflush(stdout);
}

std::string Delivery::writeFolder() {
    const fs::path& folder = folder_->path();
    std::string told;
    const auto scoreText = [](std::optional<int> score) {
        return score ? std::to_string(*score) : "no score";
    };
    for (const auto& [index, old] : replaced_) {
        const Marked& marked = submission(index);
        if (marked.result.score() == old.score) {
            continue;
        }
        told += printable(fmt::format("The tests gave {} {} before, and now {}.", marked.student.name,
                                      scoreText(old.score), scoreText(marked.result.score())));
        if (marked.mark.points && !marked.mark.reason.empty()) {
            told += fmt::format(" With your adjustments, the mark is {}.", numberText(*marked.mark.points));
        }
        if (marked.student.platform.empty() && !old.place.empty() && old.place != marked.place) {
            told +=
                printable(" That was " + old.place + ". If these are two students, grade both in one run.");
        }
        told += '\n';
    }
    if (count_ < marks_.submissions.size()) {
        told += fmt::format("{} other submission(s) stay as an earlier run graded them.\n",
                            marks_.submissions.size() - count_);
        std::ranges::stable_sort(marks_.submissions, {},
                                 [](const Marked& marked) { return marked.student.name; });
    }
    for (Marked& marked : marks_.submissions) {
        movePictures(marked.result, folder);
        for (auto& [name, file] : marked.sources) {
            file = keepIn(folder / "sources", readFile(file), ".txt");
        }
    }
    for (const fs::directory_entry& sheet : fs::directory_iterator{folder}) {
        if (sheet.path().stem().string().ends_with("-filled") &&
            !(gradebook_ && sheet.path() == gradebook_->filled())) {
            logNotice(
                sheet.path().string() +
                " is from an earlier run, and may have other marks. Add --gradebook to fill it in again.");
        }
    }
    folder_->write("marks.json", formatMarks(marks_, folder));
    // Without the byte-order mark, Excel takes the names for a legacy code page.
    folder_->write("marks.csv", "\xEF\xBB\xBF" + formatCsv(marks_));
    folder_->write("junit.xml", formatJunit(marks_));
    const std::vector<std::string> pages = writePages(marks_, *folder_);
    std::string feedback;
    if (marks_.shards == 1) {
        feedback = writeFeedbackArchive(marks_, pages, *folder_);
        adjustments_->begin(marks_.submissions);
    }
    folder_->finish();
    return fmt::format("{}The class's page is {}, and each student's is in {}.{}{}", told,
                       (folder / "index.html").string(), (folder / "students").string(),
                       feedback.empty() ? "" : "\n", feedback);
}

} // namespace steps
