#include "attempt.hpp"

#include "common/error.hpp"
#include "shared/commands.hpp"
#include "shared/conduct.hpp"

#include <algorithm>
#include <map>

namespace steps::test {
namespace {

// What program/main.cpp does itself.
constexpr std::size_t uploads = 2;
constexpr std::size_t mappingsForDownload = 1;

Judgment readOutput(const std::filesystem::path& file, const FilterCase& input, Attempt& attempt) {
    const Trace& trace = attempt.run.trace;
    try {
        attempt.output = readPicture(file);
    } catch (const Error&) {
        attempt.output = {};
    }
    if (attempt.output.width != input.width || attempt.output.height != input.height ||
        trace.count("vkCmdCopyBufferToImage") < uploads || trace.count("vkCmdCopyImageToBuffer") == 0) {
        return Problem{"Your program ended before its result was read back from the GPU. Let applyFilter() "
                       "return: do not call exit()."};
    }
    attempt.calls = trace.after(trace.all("vkCmdCopyBufferToImage")[uploads - 1])
                        .before(trace.last("vkCmdCopyImageToBuffer"));
    return std::nullopt;
}

Judgment requireTwoPasses(const Trace& calls) {
    const Trace transfers =
        calls.all("vkCmdCopy*|vkCmdBlit*|vkCmdClear*|vkCmdFillBuffer|vkCmdUpdateBuffer|vkCmdDraw*");
    if (!transfers.empty() || calls.count("vkMapMemory*") > mappingsForDownload) {
        return Problem{"The pixels must stay on the GPU and move only through your two shaders, but "
                       "applyFilter() calls " +
                       (transfers.empty() ? "vkMapMemory" : transfers[0].name) +
                       ". Take out every copy, blit, clear, draw and mapping."};
    }
    if (const std::size_t count = calls.count("vkCmdDispatch*"); count != 2) {
        return Problem{"The filter must be two compute passes on the GPU. In applyFilter(), record one "
                       "dispatch for the blur and one for the edges, whatever the settings.",
                       "applyFilter() recorded " + std::to_string(count) + '.'};
    }
    if (ownImagesIn(calls).empty()) {
        return Problem{"The first pass must write to an image of your own, for the second to read. Create "
                       "one in applyFilter(), and put its view in the descriptor sets."};
    }
    return std::nullopt;
}

} // namespace

Trace ownImagesIn(const Trace& calls) {
    // The trace does not show what a template writes.
    const bool usesTemplate = calls.count("vkUpdateDescriptorSetWithTemplate") > 0;
    std::vector<Value> bound;
    for (const Call& update : calls.all("vkUpdateDescriptorSets")) {
        for (const Value& write : listIn(update.fields, "descriptorWrites")) {
            for (const Value& info : listIn(write, "imageInfo")) {
                bound.push_back(info["imageView"]);
            }
        }
    }
    const auto isBound = [&](const Call& view) {
        return usesTemplate || std::ranges::count(bound, view["view"]) > 0;
    };
    const Trace views = calls.all("vkCreateImageView").where(isBound);
    return calls.all("vkCreateImage").where([&](const Call& image) {
        return !views.with("image", image["image"]).empty();
    });
}

Attempt makeAttempt(const FilterCase& input, const std::string& profile) {
    const TemporaryFolder folder;
    const std::string inputFile = (folder.path() / "input.png").string();
    const std::string outputFile = (folder.path() / "output.png").string();
    writePng(inputFile, makeInput(input));

    Attempt attempt{.run = runSubmission("image_filter",
                                         {"--input", inputFile, "--output", outputFile, "--radius",
                                          std::to_string(input.radius), "--gain", std::to_string(input.gain)},
                                         onProfile(profile))};
    attempt.run.trace = attempt.run.trace.inTaughtForm();
    attempt.unusable = howItEnded(attempt.run);
    if (!attempt.unusable) {
        attempt.unusable = readOutput(outputFile, input, attempt);
    }
    if (!attempt.unusable) {
        attempt.unusable = requireTwoPasses(attempt.calls);
    }
    return attempt;
}

const Attempt& attemptOn(const FilterCase& input) {
    static std::map<FilterCase, Attempt> attempts;
    if (!attempts.contains(input)) {
        attempts.emplace(input, makeAttempt(input, ""));
    }
    return attempts.at(input);
}

} // namespace steps::test
