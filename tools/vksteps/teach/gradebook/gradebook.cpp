#include "gradebook/gradebook.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "gradebook/hand_edits.hpp"
#include "marking/marks_folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace steps {
namespace {

namespace fs = std::filesystem;

GradebookLayout layoutOf(const Sheet& sheet, const TeachingArguments& arguments, const Marks& unit) try {
    return findLayout(sheet, arguments.column, {unit.unit, unit.title});
} catch (const Error& error) {
    throw Error{arguments.gradebook + ' ' + printable(validUtf8(error.what())), exitUsage};
}

fs::path filledPathFor(const fs::path& sheet, const fs::path& folder) {
    return (folder.empty() ? sheet.parent_path() : folder) /
           (sheet.stem().string() + "-filled" + sheet.extension().string());
}

} // namespace

Gradebook::Gradebook(const TeachingArguments& arguments, const Marks& unit)
    : sheet_{arguments.gradebook}, layout_{layoutOf(sheet_, arguments, unit)},
      list_{layout_, arguments.teams}, filled_{filledPathFor(arguments.gradebook, arguments.output)},
      mayReplace_{arguments.replace} {}

std::string Gradebook::inSheetsLanguage(const std::string& number) const {
    const std::size_t point = layout_.fullMarks.find_last_of(".,");
    const bool usesComma =
        point == std::string::npos ? sheet_.separator() == ';' : layout_.fullMarks[point] == ',';
    return usesComma ? replaceAll(number, ".", ",") : number;
}

/// Moodle passes over such a row in an upload. Only a sheet in English is understood.
bool Gradebook::isLocked(const Person& person) const {
    const std::optional<std::size_t> column = layout_.columnCalled("Grade can be changed");
    return column && (*person.row)[*column] == "No";
}

std::vector<std::string> Gradebook::fill(const Ledger::Settled& settled, const Adjustments& adjustments,
                                         Marks& marks) const {
    const fs::path record = filled_.parent_path() / ('.' + filled_.filename().string() + ".written");
    HandEdits edits = findHandEdits(sheet_, layout_, filled_, record);
    const double full = sheet_.number(layout_.fullMarks).value_or(0);
    const int points = pointsOf(marks.submissions.front().result);
    const double scale = full > 0 && points > 0 ? full / points : 1;

    Sheet::Cells ours;
    std::vector<std::string> notes{""};
    std::size_t entered = 0;
    for (const auto& [person, key, earned, isAdjusted] : settled.earned) {
        const std::pair place{person->row, layout_.markColumn};
        const bool isTyped = edits.typed.contains(place);
        const std::string old = isTyped ? edits.typed.at(place) : (*person->row)[layout_.markColumn];
        const std::string mark = inSheetsLanguage(numberText(earned * scale));
        const bool isFree = !isTyped && (old.empty() || old == "-");
        const std::optional<double> oldNumber = sheet_.number(old);
        if (isSameCell(sheet_, old, mark)) {
            ++entered;
        } else if (isLocked(*person)) {
            marks.decisions.push_back({person->label(), "Moodle has their grade locked.",
                                       "Unlock it, and download the worksheet again."});
        } else if (!isFree && !old.empty() && !oldNumber) {
            notes.push_back(fmt::format("{} keeps '{}', and does not get {}", person->label(), old, mark));
        } else if (isFree || mayReplace_) {
            if (!isFree) {
                notes.push_back(fmt::format("replaced for {}: old {}, new {}", person->label(),
                                            old.empty() ? "nothing" : old, mark));
            }
            ours[place] = mark;
            edits.typed.erase(place);
            edits.before.erase(place);
            ++entered;
        } else {
            std::string remedy = "To replace every such mark, add --replace.";
            if (const double kept = oldNumber.value_or(0) / scale; oldNumber && isAdjusted) {
                remedy += fmt::format(
                    "\nTo keep this one for good, change their adjustments to a score of {} and no penalty.",
                    numberText(kept, 4));
            } else if (oldNumber && kept <= mostOverFullMarks * points) {
                remedy +=
                    '\n' + adjustments.remedy("keep this one for good", key, "score", numberText(kept, 4));
            }
            const std::string has = old.empty() ? "a cell that you emptied" : old;
            marks.decisions.push_back(
                {person->label(),
                 fmt::format("The sheet has {}, which stays. The new mark would be {}.", has, mark), remedy});
        }
    }
    notes.front() = fmt::format(
        "{} mark(s) are in the column '{}'{}", entered, (*layout_.header)[layout_.markColumn],
        full > 0 ? ", out of " + layout_.fullMarks : ", not scaled, since the sheet gives no full marks");
    std::vector<std::string> absent;
    for (const Person& person : list_.everyone()) {
        if (!settled.concerned.contains(&person)) {
            absent.push_back(person.label());
        }
    }
    if (!absent.empty()) {
        notes.push_back(fmt::format("not entered, since no submission is certain to be theirs: {}",
                                    fmt::join(absent, "; ")));
    }
    if (!edits.typed.empty()) {
        notes.push_back(
            fmt::format("{} cell(s) of the earlier copy may be yours, and stay", edits.typed.size()));
    }
    if (!edits.areAll) {
        notes.push_back("it had changes that have no place in the new one, and is kept as it was in " +
                        keepAside(filled_, filled_.parent_path()).string());
    }
    // The record has our own values where a person has typed, so those cells are known for theirs next time
    // too.
    edits.typed.insert(ours.begin(), ours.end());
    edits.before.insert(ours.begin(), ours.end());
    saveFile(filled_, sheet_.with(edits.typed));
    replaceFile(record, sheet_.with(edits.before));
    return notes;
}

} // namespace steps
