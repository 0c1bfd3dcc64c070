#include "core/json_files.hpp"

#include "common/files.hpp"
#include "formats/text.hpp"

#include <nlohmann/json.hpp>

namespace steps {
namespace {

using Json = nlohmann::ordered_json;

/// A student's output and a folder's name can hold any bytes, and JSON must be UTF-8.
std::string dump(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace

std::string formatUnitsAsJson(const std::vector<Unit>& units,
                              const std::map<std::string, Progress>& progress) {
    Json list = Json::array();
    for (const Unit& unit : units) {
        Json item{
            {"id", unit.id}, {"kind", unit.kindName()}, {"title", unit.title}, {"summary", unit.summary}};
        if (const auto found = progress.find(unit.id); found != progress.end()) {
            item["progress"] = {{"score", found->second.score}, {"max_score", found->second.maxScore}};
        }
        list.push_back(item);
    }
    return dump(list);
}

std::string formatResultsAsJson(const Unit& unit, const std::vector<Result>& results) {
    Json submissions = Json::array();
    for (const Result& result : results) {
        const auto scoreOrNull = [&](int score) { return result.graded ? Json(score) : Json(nullptr); };
        Json tests = Json::array();
        for (const auto& [line, passed, message] : result.lines) {
            tests.push_back({{"name", line.name},
                             {"score", scoreOrNull(passed ? line.points : 0)},
                             {"max_score", line.points},
                             {"message", message}});
        }
        submissions.push_back({{"student", result.student},
                               {"score", scoreOrNull(result.score().value_or(0))},
                               {"max_score", unit.points()},
                               {"tests", tests}});
    }
    return dump({{"version", 1}, {"unit", unit.id}, {"submissions", submissions}});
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
                                .problem = record.at("problem").get<std::string>()});
        } else {
            ++begun;
        }
    }
    return begun == verdicts.size() ? std::optional{verdicts} : std::nullopt;
}

} // namespace steps
