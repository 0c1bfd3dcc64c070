#pragma once

#include "gradebook/layout.hpp"
#include "gradebook/spelling.hpp"

#include <set>

namespace steps {

/// A student's row of the gradebook.
struct Person {
    const Sheet::Row* row = nullptr;
    std::string id;
    std::string name;
    /// What Moodle says of their submission.
    std::string status;

    /// No two rows have the same, unless the sheet lists someone twice.
    [[nodiscard]] std::string label() const { return name + " (" + id + ')'; }
};

using People = std::set<const Person*>;

struct Team {
    std::string name;
    People members;
};

/// Who is in a gradebook, under every name that they have there, and who works with whom.
class ClassList {
public:
    /// `roster` is a file that lists teams, or empty.
    ClassList(const GradebookLayout& layout, const std::filesystem::path& roster);
    ClassList(const ClassList&) = delete;
    ClassList& operator=(const ClassList&) = delete;

    [[nodiscard]] const std::string& platform() const { return platform_; }
    [[nodiscard]] const std::vector<Person>& everyone() const { return people_; }

    [[nodiscard]] People numbered(const std::string& id) const;
    /// By their whole name, their label, or a login, an address or a number.
    [[nodiscard]] People called(const std::string& text) const;
    /// Those of whose name or login it is the whole or one word.
    [[nodiscard]] People withWord(const Letters& word) const;
    /// Those whose names have the same letters and digits.
    [[nodiscard]] std::vector<const Team*> teamsCalled(const std::string& name) const;

private:
    void addPerson(const GradebookLayout& layout, const Person& person);
    void join(const std::string& team, const Person* member);
    void readRoster(const std::filesystem::path& file);

    std::string platform_;
    std::vector<Person> people_;
    std::map<std::string, People> byId_;
    std::map<std::string, People> byKey_;
    std::multimap<Letters, std::pair<Letters, const Person*>> byShape_;
    std::map<Letters, People> byWord_;
    std::map<Letters, std::map<std::string, Team>> teams_;
};

} // namespace steps
