#include "course/json_files.hpp"

#include "common/files.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace steps {
namespace {

using Json = nlohmann::ordered_json;

/// A student's output and a folder's name can hold any bytes, and JSON must be UTF-8.
std::string dump(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace

std::string formatUnitsAsJson(const Course& course, const std::map<std::string, Progress>& progress,
                              const Unit* next) {
    const auto describe = [&](const Unit& unit) {
        Json item{
            {"id", unit.id}, {"kind", unit.kindName()}, {"title", unit.title}, {"summary", unit.summary}};
        if (const auto found = progress.find(unit.id); found != progress.end()) {
            item["progress"] = {{"score", found->second.score}, {"max_score", found->second.maxScore}};
        }
        return item;
    };
    Json list = Json::array();
    for (const Unit& unit : course.units) {
        Json item = describe(unit);
        if (const auto challenge = std::ranges::find(course.challenges, unit.id, &Unit::after);
            challenge != course.challenges.end()) {
            item["challenge"] = describe(*challenge);
        }
        if (&unit == next) {
            item["next"] = true;
        }
        list.push_back(item);
    }
    return dump(list);
}

std::optional<std::vector<Verdict>> readVerdicts(const std::filesystem::path& file) {
    if (!std::filesystem::exists(file)) {
        return std::nullopt;
    }
    std::vector<Verdict> verdicts;
    std::size_t begun = 0;
    for (const std::string& line : split(readFile(file), '\n')) {
        const Json record = Json::parse(line);
        if (record.contains("problem")) {
            verdicts.push_back({.line = record.at("line").get<std::string>(),
                                .hidden = record.at("hidden").get<bool>(),
                                .problem = record.at("problem").get<std::string>(),
                                .details = record.at("details").get<std::string>(),
                                .limit = record.at("limit").get<std::string>()});
        } else if (record.contains("line")) {
            ++begun;
        }
    }
    return begun == verdicts.size() ? std::optional{verdicts} : std::nullopt;
}

std::optional<std::uint64_t> readWork(const std::filesystem::path& file) {
    for (const std::string& line : split(readFile(file), '\n')) {
        if (const Json record = Json::parse(line); record.contains("work")) {
            return record.at("work").get<std::uint64_t>();
        }
    }
    return std::nullopt;
}

std::vector<TestEvent> readTestEvents(const std::filesystem::path& file) {
    std::vector<TestEvent> events;
    for (const std::string& line : split(std::filesystem::exists(file) ? readFile(file) : "", '\n')) {
        const Json event = line == "{}" || nestsTooDeep(line)
                               ? Json{}
                               : Json::parse(line, nullptr, /*allow_exceptions=*/false);
        for (const char* kind : {"planned", "begun", "failure", "bare", "note", "skipped", "passed"}) {
            if (event.contains(kind)) {
                const Json& value = event[kind];
                events.push_back({.kind = kind,
                                  .text = value.is_string() ? value.get<std::string>() : value.dump(),
                                  .about = event.value("about", std::vector<std::string>{})});
            }
        }
    }
    return events;
}

void writeEditorCommands(const Course& course, const Unit& unit, const std::filesystem::path& workspace) {
    namespace fs = std::filesystem;
    const fs::path all = course.build / "compile_commands.json";
    const std::string text = fs::exists(all) ? readFile(all) : "";
    Json own = Json::array();
    for (const std::string& name : unit.edit) {
        // CMake starts and ends each entry in the first column. Parsing them all would take too long for each
        // save.
        const std::size_t at = text.find("\"file\": " + Json(unit.solvedFile(name).string()).dump());
        if (at == std::string::npos) {
            continue;
        }
        const std::size_t first = text.rfind("\n{", at);
        std::string command = Json::parse(text.substr(first, text.find("\n}", at) + 2 - first))["command"];
        command.erase(command.rfind(" -o "));
        // An editor's compiler cannot read our precompiled header, so it gets the plain one that follows it.
        if (const std::size_t precompiled = command.find(" -Xclang -include-pch");
            precompiled != std::string::npos) {
            command.erase(precompiled, command.find(" -Xclang -include ", precompiled) - precompiled);
        }
        command += fmt::format(" -Wno-error -Wno-unused -Wno-unused-parameter -I\"{}\" -c {}",
                               (course.build / "include/steps_starter").string(), name);
        own.push_back(
            {{"directory", fs::absolute(workspace).string()}, {"command", command}, {"file", name}});
    }
    if (!own.empty()) {
        fs::create_directories(workspace / "build");
        replaceFile(workspace / "build/compile_commands.json", dump(own));
    }
}

} // namespace steps
