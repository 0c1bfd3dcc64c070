#include "attempt.hpp"

#include "../program/building.hpp"
#include "common/error.hpp"
#include "shared/answers.hpp"
#include "shared/commands.hpp"
#include "shared/conduct.hpp"
#include "shared/drawing_judge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <sstream>

namespace steps::test {
namespace {

using Numbers = std::vector<std::uint32_t>;

Numbers numbersIn(const std::string& line) {
    std::istringstream stream{line};
    return {std::istream_iterator<std::uint32_t>{stream}, {}};
}

/// For each frame, the count and then the indices. See program/list_counter.hpp.
std::vector<Numbers> readLists(const std::filesystem::path& file) {
    std::istringstream stream;
    try {
        const std::vector<std::uint8_t> bytes = readBytes(file, 1 << 20);
        stream.str({bytes.begin(), bytes.end()});
    } catch (const Error&) {
        return {};
    }
    std::vector<Numbers> lists;
    std::string line;
    if (std::getline(stream, line) && line == "version 1") {
        while (std::getline(stream, line) && !numbersIn(line).empty()) {
            lists.push_back(numbersIn(line));
        }
    }
    return lists;
}

Judgment findBrokenRule(const Trace& trace, const std::vector<Numbers>& lists) {
    for (const CommandList& commands : commandsOfFrames(trace)) {
        if (std::ranges::count_if(commands, beginsPass) > 1) {
            return Problem{"Only the draw list is counted, so cullPlanks() may not begin a rendering pass. "
                           "Decide in a compute shader."};
        }
    }
    const Trace later = trace.after(trace.first("vkQueuePresentKHR")).before(trace.last("vkQueuePresentKHR"));
    if (later.count("vkQueueSubmit*") >= lists.size()) {
        return Problem{"Your function may not submit in a frame, as runOnce, an upload and a download do. "
                       "Record into the command buffer that it is given."};
    }
    for (std::size_t frame = 0; frame < lists.size(); ++frame) {
        const Numbers& list = lists[frame];
        if (list.front() > planksInBuilding) {
            return Problem{"The draw list's count is larger than the number of planks. Set it to 0 in each "
                           "frame, before the shader adds to it.",
                           fmt::format("In frame {}, it is {}.", frame + 1, list.front())};
        }
        if (std::any_of(list.begin() + 1, list.end(), [](auto index) { return index >= planksInBuilding; })) {
            return Problem{"The draw list has an index that no plank has. In planks.comp, the last "
                           "workgroup has invocations past the end, which must do nothing.",
                           fmt::format("It is in frame {}.", frame + 1)};
        }
    }
    return std::nullopt;
}

const Numbers& seenIn(Tour tour, std::uint32_t frame) {
    static std::map<Tour, Numbers> known;
    tour.frames = frame + 1;
    if (!known.contains(tour)) {
        known[tour] = numbersIn(recordedText(fmt::format("seen-{}-{}", tour.scene, tour.frames), [&] {
            return fmt::format("{}", fmt::join(planksSeen(tour, frame), " "));
        }));
    }
    return known.at(tour);
}

std::string findMissingPlank(const Tour& tour, const std::vector<Numbers>& lists) {
    for (std::uint32_t frame = 0; frame < tour.frames; ++frame) {
        const Numbers& list = lists[frame];
        Numbers missing = seenIn(tour, frame);
        std::erase_if(missing,
                      [&](auto plank) { return std::count(list.begin() + 1, list.end(), plank) > 0; });
        if (!missing.empty()) {
            Tour shorter = tour;
            shorter.frames = frame + 1;
            return fmt::format("Frame {} lacks {} of the {} planks that can be seen, such as number {}.\n{}",
                               frame + 1, missing.size(), seenIn(tour, frame).size(), missing.front(),
                               commandFor(shorter));
        }
    }
    return "";
}

std::string compareLastFrame(const Tour& tour, const Picture& actual) {
    const auto scene = [&](const Picture&) { return expectedFrame(tour, tour.frames - 1); };
    const std::string difference =
        describeDifference({.actual = actual,
                            .expected = nearestAllowedPicture(tour.scene, actual, scene, {}),
                            .area = [](std::uint32_t, std::uint32_t) { return true; }});
    return difference.empty() ? "" : "In the last frame, " + difference + '\n' + commandFor(tour);
}

Attempt makeAttempt(const Tour& tour, const std::string& profile) {
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "lists.txt";
    Attempt attempt{
        .run = runSubmission("culling",
                             {"--headless", "--scene", tour.scene, "--seed", std::to_string(tour.seed),
                              "--step", "1", "--size", fmt::format("{}x{}", tour.width, tour.height),
                              "--frames", std::to_string(tour.frames), "--lists", file.string()},
                             onProfile(profile))};
    Run& run = attempt.run;
    attempt.unusable = howItEnded(run);
    if (attempt.unusable) {
        return attempt;
    }
    const std::vector<Numbers> lists = readLists(file);
    if (lists.size() != tour.frames || run.trace.count("vkQueuePresentKHR") != tour.frames ||
        !run.screenshot || run.picture().width != tour.width || run.picture().height != tour.height) {
        attempt.unusable = Problem{"Your program ended before it had shown its frames. Call job.runFrames() "
                                   "once, and then let cullPlanks() return."};
        return attempt;
    }
    run.trace = run.trace.inTaughtForm();
    attempt.unusable = findBrokenRule(run.trace, lists);
    attempt.wrongPicture = findMissingPlank(tour, lists);
    if (attempt.wrongPicture.empty() && profile.empty()) {
        attempt.wrongPicture = compareLastFrame(tour, run.picture());
    }
    for (const Numbers& list : lists) {
        attempt.planksDrawn += list.front();
    }
    return attempt;
}

} // namespace

const Attempt& attemptOn(const Tour& tour, const std::string& profile) {
    static std::map<std::pair<Tour, std::string>, Attempt> attempts;
    if (!attempts.contains({tour, profile})) {
        attempts.emplace(std::pair{tour, profile}, makeAttempt(tour, profile));
    }
    return attempts.at({tour, profile});
}

std::string commandFor(const Tour& tour) {
    return fmt::format("To see it: build/culling --headless --scene {} --seed {} --step 1 --frames {} --size "
                       "{}x{} --map on --screenshot mine.png",
                       tour.scene, tour.seed, tour.frames, 8 * tour.width, 4 * tour.height);
}

} // namespace steps::test
