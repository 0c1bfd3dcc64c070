#include "gradebook/class_list.hpp"

#include "common/error.hpp"
#include "common/log.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

template <typename Key>
People peopleAt(const std::map<Key, People>& index, const Key& key) {
    const auto found = index.find(key);
    return found == index.end() ? People{} : found->second;
}

/// Canvas has it before the number, in one column or two. Moodle has it after, unless marking is anonymous.
std::string nameIn(const GradebookLayout& layout, const Sheet::Row& row) {
    const auto last = layout.columnCalled("LastName");
    const auto first = layout.columnCalled("FirstName");
    if (last && first) {
        return row[*last] + ", " + row[*first];
    }
    if (layout.platform == "canvas") {
        return row[layout.columnCalled("Student").value_or(layout.idColumn == 0 ? 1 : 0)];
    }
    const std::size_t column = layout.columnCalled("Full name").value_or(layout.idColumn + 1);
    return row[column == layout.columnCalled("Status") ? layout.idColumn : column];
}

std::optional<std::size_t> firstColumnOf(const Sheet::Row& header,
                                         std::initializer_list<const char*> headings) {
    for (const char* heading : headings) {
        for (std::size_t column = 0; column < header.cells.size(); ++column) {
            if (lettersOf(header[column]) == heading) {
                return column;
            }
        }
    }
    return std::nullopt;
}

std::optional<std::size_t> teamColumnOf(const Sheet::Row& header) {
    return firstColumnOf(header, {"groupname", "group", "teamname", "team"});
}

} // namespace

ClassList::ClassList(const GradebookLayout& layout, const std::filesystem::path& roster)
    : platform_{layout.platform} {
    const auto status = layout.columnCalled("Status");
    people_.reserve(layout.students.size());
    for (const auto& [row, id] : layout.students) {
        people_.push_back({row, id, nameIn(layout, *row), status ? (*row)[*status] : ""});
        addPerson(layout, people_.back());
    }
    if (!roster.empty()) {
        teams_.clear();
        readRoster(roster);
    }
}

void ClassList::addPerson(const GradebookLayout& layout, const Person& person) {
    const Sheet::Row& row = *person.row;
    byId_[person.id].insert(&person);
    byKey_[identifierKey(person.label())].insert(&person);
    for (const Letters& spelling : spellingsOf(person.name)) {
        byShape_.emplace(shapeOf(spelling), std::pair{spelling, &person});
        byWord_[spelling].insert(&person);
    }
    for (const Letters& word : wordsIn(person.name)) {
        byWord_[word].insert(&person);
    }
    const std::optional<std::size_t> teams = teamColumnOf(*layout.header);
    // In another language, Moodle's column of teams is any of those before the grade.
    const bool isForeign = platform_ == "moodle" && !layout.columnCalled("Grade");
    for (std::size_t column = 0; column < layout.header->cells.size(); ++column) {
        const std::string heading = lettersOf((*layout.header)[column]);
        const bool isAddress = column < layout.markColumn && row[column].find('@') != std::string::npos;
        if (row[column].empty()) {
            continue;
        }
        if (column == layout.idColumn || isAddress ||
            (column < layout.markColumn &&
             (heading.ends_with("id") || heading == "idnumber" || heading == "username"))) {
            byKey_[identifierKey(row[column])].insert(&person);
            byWord_[lettersIn(row[column].substr(0, row[column].find('@')))].insert(&person);
        } else if (teams ? column == *teams
                         : isForeign && column > layout.idColumn + 1 && column < layout.markColumn) {
            join(row[column], &person);
        }
    }
}

void ClassList::join(const std::string& team, const Person* member) {
    teams_[lettersIn(team)].try_emplace(team, Team{team}).first->second.members.insert(member);
}

/// As Canvas exports a group set, or any sheet with a column of students and one of teams.
void ClassList::readRoster(const std::filesystem::path& file) {
    const Sheet sheet{file};
    const auto header = std::ranges::find_if(
        sheet.rows(), [](const Sheet::Row& row) { return teamColumnOf(row).has_value(); });
    const bool hasTeams = header != sheet.rows().end();
    const auto ids =
        hasTeams && platform_ == "canvas" ? firstColumnOf(*header, {"canvasuserid"}) : std::nullopt;
    const auto names = hasTeams ? firstColumnOf(*header, {"id", "loginid", "sisloginid", "login", "userid",
                                                          "email", "student", "name"})
                                : std::nullopt;
    if (!ids && !names) {
        throw Error{file.string() +
                        " needs the columns canvas_user_id and group_name, as in Canvas's export of a "
                        "group set, or else student and team.",
                    exitUsage};
    }
    const std::size_t teams = teamColumnOf(*header).value();
    for (auto row = header + 1; row != sheet.rows().end(); ++row) {
        const std::string who = (*row)[ids ? *ids : *names];
        const People found = ids ? numbered(identifierKey(who)) : called(who);
        if (found.size() == 1 && !(*row)[teams].empty()) {
            join((*row)[teams], *found.begin());
        } else if (!(*row)[teams].empty()) {
            logNotice(printable(
                fmt::format("{}:{}: no single row of the gradebook is '{}', who gets no mark from {}.",
                            file.string(), row->line, who, (*row)[teams])));
        }
    }
}

People ClassList::numbered(const std::string& id) const {
    return peopleAt(byId_, id);
}

People ClassList::called(const std::string& text) const {
    People found = peopleAt(byKey_, identifierKey(text));
    const Letters letters = lettersIn(text);
    for (auto [each, end] = byShape_.equal_range(shapeOf(letters)); each != end; ++each) {
        if (const auto& [spelling, person] = each->second; isSpelledLike(letters, spelling)) {
            found.insert(person);
        }
    }
    return found;
}

People ClassList::withWord(const Letters& word) const {
    return peopleAt(byWord_, word);
}

std::vector<const Team*> ClassList::teamsCalled(const std::string& name) const {
    std::vector<const Team*> found;
    if (const auto alike = teams_.find(lettersIn(name)); alike != teams_.end()) {
        for (const auto& [spelled, team] : alike->second) {
            found.push_back(&team);
        }
    }
    return found;
}

} // namespace steps
