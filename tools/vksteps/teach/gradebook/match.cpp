#include "gradebook/match.hpp"

#include "formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

/// Each reading of a name may point to some people. It is certain where all point to the same.
using Claims = std::set<People>;

bool agreesWith(const ClassList& list, const Student& student, const Person& person) {
    const Letters given = lettersIn(student.name);
    const auto isAlike = [&](const Letters& spelling) { return isSpelledLike(given, spelling); };
    if (std::ranges::any_of(spellingsOf(person.name), isAlike)) {
        return true;
    }
    // Older releases of Moodle give each member a folder with the team's work, as in "Team 1-Jane Doe".
    for (std::size_t dash = student.name.find('-'); dash != std::string::npos;
         dash = student.name.find('-', dash + 1)) {
        const auto hasThem = [&](const Team* team) { return team->members.contains(&person); };
        if (std::ranges::any_of(list.teamsCalled(student.name.substr(0, dash)), hasThem) &&
            list.called(student.name.substr(dash + 1)).contains(&person)) {
            return true;
        }
    }
    // Where marking is anonymous, Moodle's folder and its row both say only "Participant" and the number.
    return student.platform == "moodle"
               ? isAlike(lettersIn(person.name.substr(0, person.name.rfind(person.id))))
               : list.withWord(given) == People{&person};
}

Claims claimsOnPlatform(const ClassList& list, const Student& student) {
    Claims claims;
    if (student.platform != list.platform()) {
        return claims;
    }
    const People numbered = list.numbered(student.id);
    for (const Person* person : numbered) {
        if (agreesWith(list, student, *person)) {
            claims.insert({person});
        }
    }
    std::vector<const Team*> teams = list.teamsCalled(student.name);
    if (student.platform == "canvas") {
        // Its number is one member's.
        std::erase_if(teams, [&](const Team* team) {
            return numbered.size() != 1 || !team->members.contains(*numbered.begin());
        });
    } else {
        // Moodle writes "Team_1" as it does "Team 1", but "Team 1.1" as it is.
        const auto isWrittenSo = [&](const Team* team) {
            return replaceAll(team->name, "_", " ") == student.name;
        };
        if (std::ranges::any_of(teams, isWrittenSo)) {
            std::erase_if(teams, std::not_fn(isWrittenSo));
        }
    }
    for (const Team* team : teams) {
        claims.insert(team->members);
    }
    return claims;
}

/// The parts of a plain name, but for a date at its end.
std::vector<std::string> partsWithoutDate(const std::string& name) {
    std::vector<std::string> parts = split(replaceAll(replaceAll(name, "-", "_"), " ", "_"), '_');
    const auto isNumber = [](const std::string& part) { return parseWholeNumber(part).has_value(); };
    if (parts.size() > 3 && std::all_of(parts.end() - 3, parts.end(), isNumber) &&
        parts.end()[-3].size() == 4) {
        parts.resize(parts.size() - 3);
    }
    return parts;
}

Claims claimsOfPlainName(const ClassList& list, const std::string& name) {
    const std::vector<std::string> parts = partsWithoutDate(name);
    std::size_t length = 0;
    for (const std::string& part : parts) {
        length += part.size() + 1;
    }
    Claims claims;
    for (const std::string& text : {name, name.substr(0, length - 1)}) {
        for (const Person* person : list.called(text)) {
            claims.insert({person});
        }
        for (const Team* team : list.teamsCalled(text)) {
            claims.insert(team->members);
        }
    }
    // As in adams_101.
    if (claims.empty() && parts.size() > 1 && parseWholeNumber(parts.back())) {
        const People named = list.withWord(lettersIn(name.substr(0, length - 1 - parts.back().size())));
        for (const Person* person : list.called(parts.back())) {
            if (named.contains(person)) {
                claims.insert({person});
            }
        }
    }
    return claims;
}

/// The one person whom the words of a name point to, if there is one.
const Person* suggestedBy(const ClassList& list, const std::string& name) {
    People left = list.withWord(lettersIn(name));
    for (const Letters& word : left.empty() ? wordsIn(name) : std::vector<Letters>{}) {
        People found = word.front() > '9' ? list.withWord(word) : People{};
        if (!found.empty() && !left.empty()) {
            std::erase_if(found, [&](const Person* person) { return !left.contains(person); });
            if (found.empty()) {
                return nullptr;
            }
        }
        left = found.empty() ? left : found;
    }
    return left.size() == 1 ? *left.begin() : nullptr;
}

} // namespace

std::string bareName(const Student& student) {
    const std::size_t added =
        student.id.empty() ? std::string::npos : student.name.rfind(" (" + student.id + ')');
    return student.name.substr(0, added);
}

Match matchStudent(const ClassList& list, Student& student) {
    std::vector<Student> readings{student};
    readings.front().name = bareName(student);
    for (const PlatformName& other : readingsOf(student.upload)) {
        if (other.student.id != student.id) {
            readings.push_back(other.student);
        }
    }
    Match match;
    Claims claims;
    const Student* right = nullptr;
    for (const Student& reading : readings) {
        Claims found = student.platform.empty() ? claimsOfPlainName(list, reading.name)
                                                : claimsOnPlatform(list, reading);
        right = found.empty() ? right : &reading;
        claims.merge(found);
        const People numbered = student.platform == list.platform() ? list.numbered(reading.id) : People{};
        match.numbered = match.numbered == nullptr && !numbered.empty() ? *numbered.begin() : match.numbered;
    }
    if (claims.size() == 1) {
        if (right != readings.data()) {
            student = *right;
        }
        return {.people = *claims.begin()};
    }
    // Two students of one name are told apart by their paths.
    const std::string name =
        readings.front().name.substr(student.platform.empty() ? student.name.rfind('/') + 1 : 0);
    match.likely = claims.empty() ? suggestedBy(list, name) : *claims.begin()->begin();
    match.options.assign(claims.begin(), claims.end());
    if (!claims.empty()) {
        match.doubt = "It fits more than one student or team.";
        return match;
    }
    if (const Person* guess = match.likely != nullptr ? match.likely : match.numbered; guess != nullptr) {
        match.options.push_back({guess});
    }
    match.doubt = match.numbered != nullptr
                      ? fmt::format("Its number is that of {}, but its name is not.", match.numbered->label())
                      : "No row is certain to be its own.";
    return match;
}

} // namespace steps
