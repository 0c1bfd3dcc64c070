#include "marking/marks.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/encoding.hpp"
#include "marking/digest.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace steps {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr int marksVersion = 1;

Json toJson(const Marked& marked, const fs::path& folder) {
    const auto& [student, result] = marked;
    const auto scoreOrNull = [graded = result.graded](int score) {
        return graded ? Json(score) : Json(nullptr);
    };
    Json tests = Json::array();
    for (const LineResult& each : result.lines) {
        Json pictures = Json::array();
        for (const fs::path& picture : each.pictures) {
            if (!folder.empty() && picture.parent_path() == folder / "pictures") {
                pictures.push_back("pictures/" + picture.filename().string());
            }
        }
        tests.push_back({{"name", each.line.name},
                         {"score", scoreOrNull(each.passed ? each.line.points : 0)},
                         {"max_score", each.line.points},
                         {"message", each.message},
                         {"title", each.line.title},
                         {"passed", each.passed},
                         {"hidden", each.hidden},
                         {"pictures", pictures}});
    }
    return {{"student", student.name},
            {"score", scoreOrNull(result.score().value_or(0))},
            {"max_score", pointsOf(result)},
            {"tests", tests},
            {"compiled", result.compiled},
            {"platform", student.platform},
            {"id", student.id},
            {"late", student.late},
            {"work", result.work ? Json(*result.work) : Json(nullptr)},
            {"driver", result.testbed.driver},
            {"layer", result.testbed.layer}};
}

Marked markedFrom(const Json& json, const fs::path& folder) {
    Marked marked{.student = {json.at("student"), json.at("platform"), json.at("id"), json.at("late")},
                  .result = {.graded = !json.at("score").is_null(), .compiled = json.at("compiled")}};
    marked.result.testbed = {json.value("driver", ""), json.value("layer", "")};
    if (const Json work = json.value("work", Json{}); !work.is_null()) {
        marked.result.work = work.get<std::uint64_t>();
    }
    for (const Json& test : json.at("tests")) {
        LineResult line{.line = {test.at("name"), test.at("title"), test.at("max_score")},
                        .passed = test.at("passed"),
                        .message = test.at("message"),
                        .hidden = test.at("hidden")};
        for (const Json& picture : test.at("pictures")) {
            line.pictures.push_back(folder / "pictures" / fs::path{picture.get<std::string>()}.filename());
        }
        marked.result.lines.push_back(line);
    }
    if (marked.result.lines.empty() || (marked.result.graded && json.at("score") != *marked.result.score())) {
        throw std::runtime_error{"the score of " + marked.student.name +
                                 " is not the sum of the lines that passed"};
    }
    return marked;
}

} // namespace

int pointsOf(const Result& result) {
    int sum = 0;
    for (const LineResult& each : result.lines) {
        sum += each.line.points;
    }
    return sum;
}

std::string troubleOf(const Result& result) {
    const std::string& message = result.lines.front().message;
    return result.graded && result.compiled
               ? ""
               : message.substr(0, std::min(message.find('\n'), message.find(" Mend the first")));
}

std::string formatMarks(const Marks& marks, const fs::path& folder) {
    const Json head{{"version", marksVersion},          {"unit", marks.unit},   {"title", marks.title},
                    {"fingerprint", marks.fingerprint}, {"shard", marks.shard}, {"shards", marks.shards}};
    const auto dump = [](const Json& json) {
        return json.dump(-1, ' ', false, Json::error_handler_t::replace);
    };
    // A line for each student, so that the whole class is never held as JSON.
    std::string text = dump(head);
    text.back() = ',';
    text += "\"submissions\":[";
    for (const Marked& marked : marks.submissions) {
        text += (&marked == marks.submissions.data() ? "\n" : ",\n") + dump(toJson(marked, folder));
    }
    return text + "\n]}\n";
}

Marks readMarks(const fs::path& file) {
    const std::string text = readText(file);
    try {
        const Json json = Json::parse(text);
        if (json.at("version") != marksVersion) {
            throw Error{
                fmt::format("{} has version {}, and this release reads version {}. Update the course.",
                            file.string(), json.at("version").dump(), marksVersion)};
        }
        Marks marks{json.at("unit"), json.at("title"), json.at("fingerprint"), json.at("shard"),
                    json.at("shards")};
        for (const Json& submission : json.at("submissions")) {
            marks.submissions.push_back(markedFrom(submission, file.parent_path()));
        }
        return marks;
    } catch (const Error&) {
        throw;
    } catch (const std::exception& error) {
        throw Error{
            fmt::format("{} is not what 'vksteps grade --format json' writes ({}). Grade that part again.",
                        file.string(), error.what())};
    }
}

void movePictures(Result& result, const fs::path& folder) {
    for (LineResult& each : result.lines) {
        for (fs::path& picture : each.pictures) {
            const std::string bytes = readFile(picture);
            picture = folder / "pictures" /
                      (sha256(bytes).substr(0, 32) + picture.stem().extension().string() + ".png");
            fs::create_directories(picture.parent_path());
            replaceFile(picture, bytes);
        }
    }
}

} // namespace steps
