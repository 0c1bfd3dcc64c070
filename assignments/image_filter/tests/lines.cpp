#include "lines.hpp"

#include "attempt.hpp"
#include "shared/answers.hpp"
#include "shared/conduct.hpp"
#include "support/barriers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps::test {
namespace {

using Cases = std::vector<FilterCase>;

/// Out of 255. It leaves room for any driver's rounding, and each wrong solution is off by far more.
constexpr int filterTolerance = 2;

enum class Part { interior, border, whole };

struct PictureLine {
    Cases cases;
    Part part = Part::whole;
    std::string advice;
    /// Names the saved pictures. Empty saves none.
    std::string name;
};

Cases joined(Cases first, const Cases& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Judgment judgePicture(const FilterCase& input, const PictureLine& line) {
    const Attempt& attempt = attemptOn(input);
    if (attempt.unusable) {
        return attempt.unusable;
    }
    // A pixel of the interior depends on no pixel outside the picture.
    const auto reach = static_cast<std::uint32_t>(input.radius + 1);
    const auto inArea = [&](std::uint32_t x, std::uint32_t y) {
        const bool interior = x >= reach && y >= reach && x + reach < input.width && y + reach < input.height;
        return line.part == Part::whole || interior == (line.part == Part::interior);
    };
    const Picture expected =
        recordedPicture(fmt::format("{}x{}-{}-{}", input.width, input.height, input.radius, input.gain),
                        [&] { return expectedOutput(input); });
    const std::string difference = describeDifference({.actual = attempt.output,
                                                       .expected = expected,
                                                       .area = inArea,
                                                       .tolerance = filterTolerance,
                                                       .name = line.name});
    if (difference.empty()) {
        return std::nullopt;
    }
    if (line.part != Part::whole &&
        std::ranges::all_of(attempt.output.bytes, [](int byte) { return byte == 0; })) {
        return Problem{
            "Nothing was written to the target. If the region 'edges' of edges.comp is not written "
            "yet, start there. Otherwise check the second pass's descriptor set in applyFilter(), and that "
            "its "
            "commands are submitted."};
    }
    // Alpha apart, it may be right.
    Picture opaque = attempt.output;
    for (std::size_t at = 3; at < opaque.bytes.size(); at += 4) {
        opaque.bytes[at] = 255;
    }
    const bool isAlphaAlone =
        line.part != Part::whole &&
        describeDifference(
            {.actual = opaque, .expected = expected, .area = inArea, .tolerance = filterTolerance})
            .empty();
    return Problem{
        isAlphaAlone
            ? "The colors are right, but edges.comp must store an alpha of 1, whatever the source's is."
            : line.advice,
        fmt::format("At {}x{}, radius {}, gain {}: {}", input.width, input.height, input.radius, input.gain,
                    difference)};
}

Judgment judgePictures(const PictureLine& line) {
    for (const FilterCase& input : line.cases) {
        if (Judgment problem = judgePicture(input, line)) {
            return problem;
        }
    }
    return std::nullopt;
}

/// Code that does nothing has no findings and no stalls, so those lines first need some work to be right.
Judgment requireWork(const FilterInputs& inputs) {
    if (const Judgment& unusable = attemptOn(inputs.both.front()).unusable) {
        return unusable;
    }
    const auto fails = [](const Cases& cases) {
        return judgePicture(cases.front(), {.part = Part::interior});
    };
    if (fails(inputs.blurOnly) && fails(inputs.edgesOnly)) {
        const std::vector<Finding>& findings = attemptOn(inputs.both.front()).run.findings.all;
        return Problem{"This line counts once the blur or the edges are right. Start with those.",
                       findings.empty() ? "" : "Validation may know why: " + findings.front().text};
    }
    return std::nullopt;
}

/// A software driver keeps the pixels all the same, and validation allows it.
Judgment findDiscard(const Attempt& attempt) {
    const Value source = attempt.run.trace.first("vkCmdCopyBufferToImage")["dstImage"];
    for (const Barrier& barrier : barriersIn(attempt.calls)) {
        if (barrier.isOn(source) && barrier.fields["oldLayout"] == "VK_IMAGE_LAYOUT_UNDEFINED") {
            return Problem{"A barrier in applyFilter() takes the source from eUndefined, which lets the GPU "
                           "discard its pixels. Name the layout that it really has. See chapter 11."};
        }
    }
    return std::nullopt;
}

/// Sixteen bits change the picture by less than its tolerance. Other images, as for the luma, are allowed.
Judgment findRounding(const Attempt& attempt) {
    const Trace images = ownImagesIn(attempt.calls);
    const auto isExact = [](const Call& image) { return image["format"] == "VK_FORMAT_R32G32B32A32_SFLOAT"; };
    if (std::ranges::any_of(images, isExact)) {
        return std::nullopt;
    }
    return Problem{
        "The blurred image must be eR32G32B32A32Sfloat, so that nothing is rounded before the end.",
        "applyFilter() gives its shaders one of " + images[0]["format"].text() + '.'};
}

/// The submission that runs a command. There is none where its command buffer is never submitted.
std::optional<Call> submissionOf(const Call& command, const Trace& calls) {
    for (const Call& call : calls.after(command).all("vkQueueSubmit2|vkCmdExecuteCommands")) {
        const bool isSubmission = call.name == "vkQueueSubmit2";
        const std::vector<Value> buffers =
            isSubmission ? submittedBuffers(call) : call["commandBuffers"].items();
        if (std::ranges::count(buffers, command["commandBuffer"]) > 0) {
            return isSubmission ? call : submissionOf(call, calls);
        }
    }
    return std::nullopt;
}

/// The passes may be recorded in any order, so what counts is a wait between their submissions.
Judgment findStall(const Attempt& attempt) {
    const Trace passes = attempt.calls.all("vkCmdDispatch*");
    const std::optional<Call> one = submissionOf(passes[0], attempt.calls);
    const std::optional<Call> other = submissionOf(passes[1], attempt.calls);
    if (!one || !other) {
        return std::nullopt;
    }
    const auto [first, second] = std::ranges::minmax(*one, *other, {}, &Call::position);
    const Trace waits = attempt.calls.between(first, second).all(cpuWaits);
    if (waits.empty()) {
        return std::nullopt;
    }
    return Problem{"applyFilter() waits for the GPU between the passes, in " + waits[0].name +
                   ", and the GPU then sits idle. Record both passes into one command buffer, with a barrier "
                   "between them. See chapter 08."};
}

Judgment findDifferenceOn(const std::string& profile, const FilterCase& input) {
    const Attempt& plain = attemptOn(input);
    const Attempt other = makeAttempt(input, profile);
    if (Judgment problem = other.unusable ? other.unusable : findNewFinding(other.run, plain.run)) {
        return problem;
    }
    return findOtherPicture(other.output, plain.output);
}

} // namespace

void judgeRubric(const FilterInputs& inputs, Visibility visibility) {
    const auto pictureLine = [&](const std::string& name, PictureLine line) {
        line.name = visibility == Visibility::visible ? name : "";
        judge(name, visibility, [&] { return judgePictures(line); });
    };
    pictureLine("blur",
                {.cases = inputs.blurOnly,
                 .part = Part::interior,
                 .advice =
                     "With a gain of 0 the result should be the blur alone, and it is not. In "
                     "blur.comp, check the weights, their sum, and that both loops reach the radius. If "
                     "`edges` fails too, start with the descriptors and dispatches in applyFilter()."});
    pictureLine("edges",
                {.cases = inputs.edgesOnly,
                 .part = Part::interior,
                 .advice = "With a radius of 0 the result should be the source with its edges inked, and "
                           "it is not. In edges.comp, check the luma, the Sobel weights and the length. In "
                           "blur.comp, a radius of 0 has to copy the source."});
    judge("chained", visibility, [&] {
        const Judgment problem = judgePictures(
            {.cases = inputs.both,
             .part = Part::interior,
             .advice = "Blur and edges together are wrong. If each is right alone, check that edges.comp "
                       "finds its edges in the blurred image, not in the source.",
             .name = visibility == Visibility::visible ? "chained" : ""});
        return problem ? problem : findRounding(attemptOn(inputs.both.front()));
    });
    pictureLine("borders",
                {.cases = joined(inputs.blurOnly, inputs.edgesOnly),
                 .part = Part::border,
                 .advice = "Pixels near the border are wrong. If the interior is right, clamp the "
                           "coordinates of each read to the picture, in blur.comp and in edges.comp."});
    pictureLine(
        "any_size",
        {.cases = inputs.awkwardSizes,
         .advice = "A picture whose sides are not multiples of the workgroup is wrong. If the "
                   "lines above pass, round the number of workgroups up in applyFilter(). See chapter 13."});

    const auto conductLine = [&](const std::string& name,
                                 const std::function<Judgment(const Attempt&)>& find) {
        judge(name, visibility, [&] {
            Judgment problem = requireWork(inputs);
            for (const FilterCase& input : joined(inputs.both, inputs.awkwardSizes)) {
                // A run that failed has already cost its own line.
                if (!problem && !attemptOn(input).unusable) {
                    problem = find(attemptOn(input));
                }
            }
            return problem;
        });
    };
    conductLine("valid", [](const Attempt& attempt) {
        const Judgment finding = findFinding(attempt.run, FindingKind::misuse,
                                             "Check each image's layout in applyFilter(), and that the "
                                             "descriptors match the shaders. See chapters 11 and 12.");
        return finding ? finding : findDiscard(attempt);
    });
    conductLine("synchronized", [](const Attempt& attempt) {
        return findFinding(attempt.run, FindingKind::hazard,
                           "A barrier in applyFilter() is missing or too narrow: its first half must name "
                           "the write, and its "
                           "second half the read. See chapter 08.");
    });
    conductLine("no_stalls", findStall);
    judge("portable", visibility, [&]() -> Judgment {
        if (Judgment problem = requireWork(inputs)) {
            return problem;
        }
        return onEachProfile({"minimum", "discrete", "mobile", "lagging"}, [&](const std::string& profile) {
            return findDifferenceOn(profile, inputs.both.front());
        });
    });
}

} // namespace steps::test
