// One student's results.json, for each platform that runs the grader itself.
#include "reports/reports.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace steps {
namespace {

using PlatformJson = nlohmann::ordered_json;

/// PrairieLearn refuses a result of more than 1 MB, and Gradescope's page is slow with one.
class PictureBudget {
public:
    /// By role. Empty where they no longer fit.
    std::vector<std::pair<std::string, std::string>> take(const LineResult& line) {
        std::vector<std::pair<std::string, std::string>> urls;
        std::size_t size = 0;
        for (const std::filesystem::path& picture : line.pictures) {
            size += urls.emplace_back(roleOf(picture), dataUrlOf(picture)).second.size();
        }
        if (size > left_) {
            return {};
        }
        left_ -= size;
        return urls;
    }

private:
    std::size_t left_ = 500'000;
};

std::string briefFeedback(const LineResult& line) {
    return feedbackOn(line).substr(0, 4000);
}

/// There, a doubt about the files is the student's to settle, with another upload.
Result asShownToStudent(const Marked& marked) {
    Result result = marked.result;
    result.graded = result.graded || !marked.doubt.empty();
    return result;
}

/// On which files were graded, and why no test was run.
std::string overallFeedback(const Marked& marked) {
    std::string text;
    for (const std::string& remark : remarksOn(marked)) {
        text += remark + '\n';
    }
    return text + (marked.result.compiled ? "" : briefFeedback(marked.result.lines.front()));
}

std::string dumped(const PlatformJson& json) {
    return json.dump(2, ' ', false, PlatformJson::error_handler_t::replace) + '\n';
}

} // namespace

std::string formatForGradescope(const Marked& marked) {
    const Result result = asShownToStudent(marked);
    // With no score, Gradescope shows a failure of the autograder.
    if (!result.graded) {
        return dumped({{"output", briefFeedback(result.lines.front())}, {"output_format", "text"}});
    }
    PictureBudget budget;
    PlatformJson tests = PlatformJson::array();
    for (const LineResult& each : result.lines) {
        std::string pictures;
        for (const auto& [role, url] : budget.take(each)) {
            pictures += fmt::format(R"(<p>{0}<br><img alt="{0}" src="{1}"></p>)", role, url);
        }
        const std::string output = result.compiled ? briefFeedback(each) : "Not run.";
        tests.push_back(
            {{"name", each.line.title},
             {"number", std::to_string(tests.size() + 1)},
             {"score", each.passed ? each.line.points : 0},
             {"max_score", each.line.points},
             {"status", each.passed ? "passed" : "failed"},
             {"output", pictures.empty() ? output : "<pre>" + escapeMarkup(output) + "</pre>" + pictures},
             {"output_format", pictures.empty() ? "text" : "html"},
             {"visibility", "visible"}});
    }
    PlatformJson json{{"score", marked.mark.points.value_or(*result.score())},
                      {"output", overallFeedback(marked)},
                      {"output_format", "text"},
                      {"tests", tests}};
    if (result.work) {
        json["leaderboard"].push_back({{"name", "Work"}, {"value", *result.work}, {"order", "asc"}});
    }
    return dumped(json);
}

std::string formatForPrairieLearn(const Marked& marked) {
    const Result result = asShownToStudent(marked);
    // What is not gradable costs the student neither points nor an attempt.
    if (!result.graded || !result.compiled) {
        const char* error = result.graded ? "Your files are missing or do not compile."
                                          : "The grader failed. Please tell your instructor.";
        return dumped({{"gradable", false},
                       {"format_errors", {error}},
                       {"message", briefFeedback(result.lines.front())}});
    }
    PictureBudget budget;
    PlatformJson tests = PlatformJson::array();
    for (const LineResult& each : result.lines) {
        PlatformJson images = PlatformJson::array();
        for (const auto& [role, url] : budget.take(each)) {
            images.push_back({{"label", role}, {"url", url}});
        }
        tests.push_back({{"name", each.line.title},
                         {"points", each.passed ? each.line.points : 0},
                         {"max_points", each.line.points},
                         {"message", briefFeedback(each)},
                         {"images", images}});
    }
    return dumped({{"gradable", true},
                   {"score", marked.mark.points.value_or(*result.score()) / std::max(pointsOf(result), 1)},
                   {"message", overallFeedback(marked)},
                   {"tests", tests}});
}

} // namespace steps
