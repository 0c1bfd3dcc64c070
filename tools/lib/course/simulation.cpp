#include "course/simulation.hpp"

#include "common/environment.hpp"
#include "common/files.hpp"
#include "common/picture_file.hpp"
#include "common/validation_log.hpp"
#include "layers/layers.hpp"
#include "process/janitor.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

namespace steps {
namespace {

using Moment = std::chrono::steady_clock::time_point;

/// Validation opens its log anew for each instance. A file would lose what it held, and a pipe does not.
class LogPipe {
public:
    explicit LogPipe(const std::filesystem::path& path)
        : end_{mkfifo(path.c_str(), S_IRUSR | S_IWUSR) == 0
                   ? open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC)
                   : -1} {
        if (end_ < 0) {
            throw Error{"cannot make the pipe " + path.string() +
                        ". Set TMPDIR to a folder on a local disk."};
        }
    }
    ~LogPipe() { close(end_); }
    LogPipe(const LogPipe&) = delete;
    LogPipe& operator=(const LogPipe&) = delete;

    /// Says whether anything came.
    bool collect() {
        const std::size_t before = text.size();
        std::array<char, 65536> chunk{};
        if (const ssize_t count = read(end_, chunk.data(), chunk.size()); count > 0) {
            text.append(chunk.data(), static_cast<std::size_t>(count));
        }
        return text.size() > before;
    }

    std::string text;

private:
    int end_;
};

/// A warning is advice, which a correct program may get too.
std::vector<Finding> mistakesIn(const std::string& log) {
    std::vector<Finding> findings = parseValidationLog(log);
    std::erase_if(findings, [](const Finding& finding) {
        return !finding.text.starts_with("Validation Error") ||
               finding.id.find("BestPractices") != std::string::npos;
    });
    return findings;
}

std::string prepended(const std::string& item, const char* variable, const std::string& whereUnset = {}) {
    const std::string rest = getEnvironment(variable).empty() ? whereUnset : getEnvironment(variable);
    return rest.empty() ? item : item + listSeparator + rest;
}

/// The loader lists a layer's instance extensions before there is an instance only if that layer is implicit.
/// So the two layers are also the parts of an implicit one, in a folder that only this program searches.
constexpr std::string_view bothLayers = R"({
    "file_format_version": "1.2.0",
    "layer": {
        "name": "VK_LAYER_STEPS_simulate",
        "type": "GLOBAL",
        "api_version": "1.3.0",
        "implementation_version": "1",
        "description": "Vulkan Steps: validation above the simulator",
        "component_layers": ["VK_LAYER_KHRONOS_validation", "VK_LAYER_STEPS_simulator"],
        "disable_environment": {"VKSTEPS_NO_IMPLICIT_LAYER": "1"}
    }
})";

Environment layerEnvironment(const std::filesystem::path& folder, bool validated) {
    if (!std::filesystem::exists(std::filesystem::path{found::validation} /
                                 "VkLayer_khronos_validation.json")) {
        throw Error{"simulate needs the validation layer, which is not installed. Run ./vksteps setup."};
    }
    std::filesystem::create_directories(folder / "vulkan/implicit_layer.d");
    writeFile(folder / "vulkan/implicit_layer.d/simulate.json", bothLayers);

    Environment environment = underLayers(validated ? found::validation : "", folder);
    environment.insert({
        {"VK_LAYER_PATH",
         prepended(withValidationFrom(found::validation).at("VK_LAYER_PATH"), "VK_LAYER_PATH")},
        {"XDG_DATA_DIRS", prepended(folder.string(), "XDG_DATA_DIRS", "/usr/local/share:/usr/share")},
        // These could switch our layers off.
        {"VK_LOADER_LAYERS_DISABLE", ""},
        {"VKSTEPS_NO_IMPLICIT_LAYER", validated ? "" : "1"},
    });
    if (!found::toolchain.empty()) {
        // The system's loader may be too old for the program, and its C++ library for our driver and layers.
        environment["LD_LIBRARY_PATH"] =
            prepended(std::string{found::buildFolder} + "/runtime", "LD_LIBRARY_PATH");
    }
    // A real GPU cannot present on a virtual display, and the profiles are made for a driver that can do it
    // all.
    if (getEnvironment("VK_DRIVER_FILES").empty() && getEnvironment("VK_ICD_FILENAMES").empty()) {
        environment["VK_DRIVER_FILES"] = found::lavapipe;
    }
    return environment;
}

/// Passes on the whole lines that have come since `shown`.
void showNewLines(std::string& text, std::size_t& shown, bool all,
                  const std::function<void(std::string)>& show) {
    const std::size_t end = all ? text.size() : text.rfind('\n') + 1;
    if (end > shown) {
        std::string lines = text.substr(shown, end - shown);
        dropAnnouncements(lines);
        show(lines);
        shown = end;
    }
    // Only the last words are needed later. Left to grow, the text would lose its middle.
    if (constexpr std::size_t kept = 1 << 19; shown > 2 * kept) {
        text.erase(0, shown - kept);
        shown = kept;
    }
}

} // namespace

bool SimulationRequest::failsAQuery() const {
    return std::ranges::any_of(faults, [](const std::string& fault) {
        return fault.find("vkGet") != std::string::npos || fault.find("vkEnumerate") != std::string::npos;
    });
}

Trial runTrial(const SimulationRequest& request, const std::filesystem::path& profile,
               const std::function<void(const std::string&, bool)>& show) {
    const TemporaryFolder scratch;
    const std::filesystem::path& folder = scratch.path();
    LogPipe log{folder / "validation"};
    Command command{
        .words = request.program, .environment = request.environment, .timeLimit = std::chrono::years{1}};
    command.environment.merge(layerEnvironment(folder, !request.failsAQuery()));
    command.environment.insert({
        {"TMPDIR", usersTemporaryFolder()},
        {"VKSTEPS_PROFILE", profile.string()},
        {"VKSTEPS_SEED", std::to_string(request.seed)},
        {"VKSTEPS_FRAMES", request.frames > 0 ? std::to_string(request.frames) : ""},
        {"VKSTEPS_CAPTURE", request.capture ? (folder / "frame.png").string() : ""},
    });
    if (!request.faults.empty()) {
        command.environment["VKSTEPS_FAIL"] = fmt::format("{}", fmt::join(request.faults, ","));
    }

    Trial trial{.report = SimulatorReport{folder / "report"}};
    std::array<std::size_t, 2> shown{};
    const auto relay = [&](Outcome& outcome, bool all) {
        if (show) {
            showNewLines(outcome.out, shown[0], all, [&](const std::string& text) { show(text, false); });
            showNewLines(outcome.err, shown[1], all, [&](const std::string& text) { show(text, true); });
        }
    };
    Moment progressed = std::chrono::steady_clock::now();
    std::optional<Moment> firstFinding;
    trial.outcome = runCaptured(command, [&](Outcome& outcome) {
        const Moment now = std::chrono::steady_clock::now();
        relay(outcome, false);
        progressed = trial.report.update() ? now : progressed;
        const bool logged = log.collect();
        if (!firstFinding && (!trial.report.findings.empty() || (logged && !mistakesIn(log.text).empty()))) {
            firstFinding = now;
        }
        const auto quiet = static_cast<std::uint64_t>((now - progressed) / std::chrono::seconds{1});
        trial.hung = request.patience > 0 && quiet >= request.patience;
        // After a finding the verdict stands, so a program that has stopped is not waited for as long.
        const bool isSettled = firstFinding && request.patience > 0 &&
                               now - std::max(*firstFinding, progressed) > std::chrono::seconds{8};
        return !trial.hung && !isSettled;
    });
    relay(trial.outcome, true);
    dropAnnouncements(trial.outcome.out);
    while (log.collect()) {
    }
    trial.report.update();
    if (trial.report.refusal) {
        throw Error{*trial.report.refusal};
    }
    // An ownership finding often follows from another mistake. The simulator's others say it most plainly.
    const std::vector<Finding> mistakes = mistakesIn(log.text);
    trial.findings = trial.report.findings;
    trial.findings.insert(std::ranges::find(trial.findings, "SIMULATOR-ownership", &Finding::id),
                          mistakes.begin(), mistakes.end());
    if (std::filesystem::exists(folder / "frame.png") && trial.outcome.exitCode) {
        trial.picture = readPicture(folder / "frame.png");
    }
    return trial;
}

} // namespace steps
