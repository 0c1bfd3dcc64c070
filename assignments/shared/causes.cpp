#include "shared/causes.hpp"

#include "shared/commands.hpp"
#include "support/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace steps::test {
namespace {

/// The first draw of the last frame that has a color attachment.
class MainDraw {
public:
    explicit MainDraw(const Trace& trace) : trace_{trace}, commands_{commandsOfFrames(trace).back()} {
        bool hasColor = false;
        for (; draw_ < commands_.size(); ++draw_) {
            const Call& command = commands_[draw_];
            if (beginsPass(command)) {
                isDynamic_ = command.name == "vkCmdBeginRendering";
                hasColor = !isDynamic_ || !attachmentsIn(command, "colorAttachments").empty();
                depth_ = attachmentsIn(command, "depthAttachment");
            } else if (hasColor && isDraw(command) && !isEmpty(command)) {
                break;
            }
        }
    }

    [[nodiscard]] bool exists() const { return draw_ < commands_.size(); }

    /// Whether the field has this value, or this flag.
    [[nodiscard]] bool has(std::string_view field, std::string_view part) const {
        const std::optional<Value> value = stateOf(trace_, commands_, draw_, field);
        return value && value->json().find(part) != std::string::npos;
    }

    [[nodiscard]] bool culls() const { return has("cullMode", "VK_CULL_MODE_"); }

    [[nodiscard]] bool cullsCounterclockwise() const {
        return has("cullMode", has("frontFace", "COUNTER_CLOCKWISE") ? "FRONT" : "BACK");
    }

    [[nodiscard]] std::string culling() const {
        const char* backOrNone = culls() ? "eBack" : "eNone";
        const char* front = has("cullMode", "BACK") ? "eFrontAndBack" : "eFront";
        return fmt::format("cullMode {} and frontFace {}", has("cullMode", "FRONT") ? front : backOrNone,
                           has("frontFace", "COUNTER_CLOCKWISE") ? "eCounterClockwise" : "eClockwise");
    }

    [[nodiscard]] bool lacksDepthTest() const {
        return (isDynamic_ && depth_.empty()) || has("depthTestEnable", "false") ||
               has("depthWriteEnable", "false") || has("depthCompareOp", "ALWAYS");
    }

    [[nodiscard]] bool failsEveryDepthTest() const {
        if (depth_.empty() || depth_[0]["loadOp"] != "VK_ATTACHMENT_LOAD_OP_CLEAR" ||
            !has("depthTestEnable", "true")) {
            return false;
        }
        const std::string cleared = depth_[0]["clearValue"]["depthStencil"]["depth"].json();
        return has("depthCompareOp", "NEVER") || has("depthCompareOp", "OP_EQUAL") ||
               (cleared == "0" && has("depthCompareOp", "LESS")) ||
               (cleared == "1" && has("depthCompareOp", "GREATER"));
    }

private:
    static bool isEmpty(const Call& draw) {
        return std::ranges::any_of(std::array{"vertexCount", "indexCount", "instanceCount"},
                                   [&](const char* count) { return draw.has(count) && draw[count] == 0; });
    }

    const Trace& trace_;
    CommandList commands_;
    std::size_t draw_ = 0;
    bool isDynamic_ = false;
    std::vector<Value> depth_;
};

/// The commonest color around the edge.
Pixel backgroundOf(const Picture& picture) {
    std::map<std::array<int, 3>, int> counts;
    for (std::uint32_t y = 0; y < picture.height; ++y) {
        const bool isWholeRow = y == 0 || y + 1 == picture.height || picture.width == 1;
        for (std::uint32_t x = 0; x < picture.width; x += isWholeRow ? 1 : picture.width - 1) {
            const Pixel pixel = pixelAt(picture, x, y);
            ++counts[{pixel.red, pixel.green, pixel.blue}];
        }
    }
    const std::array color =
        std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
    return {.red = color[0], .green = color[1], .blue = color[2]};
}

/// Each is a mean over a grid of samples.
struct Mismatch {
    double color = 0;
    /// Where a shape is expected, where one is drawn, and where only one of these holds.
    double expected = 0;
    double drawn = 0;
    double missing = 0;
    double extra = 0;

    [[nodiscard]] double outline() const { return missing + extra; }
};

struct PicturePair {
    const Picture& actual;
    const Picture& expected;
    Pixel actualBackground = backgroundOf(actual);
    Pixel expectedBackground = backgroundOf(expected);

    /// Supposes that the actual picture is the expected one, scaled by these factors about its center.
    [[nodiscard]] Mismatch ifScaled(double across, double down) const {
        constexpr int samples = 36;
        constexpr double weight = 1.0 / (samples * samples);
        // The grid covers the part that both pictures show.
        const auto place = [](int sample, double scale, std::uint32_t size) {
            return static_cast<std::uint32_t>(size * (0.5 + scale * ((sample + 0.5) / samples - 0.5)));
        };
        const double wide = std::min(1.0, 1 / std::abs(across));
        const double high = std::min(1.0, 1 / std::abs(down));
        Mismatch sum;
        for (int row = 0; row < samples; ++row) {
            for (int column = 0; column < samples; ++column) {
                const Pixel wanted =
                    pixelAt(expected, place(column, wide, expected.width), place(row, high, expected.height));
                const Pixel got = pixelAt(actual, place(column, wide * across, actual.width),
                                          place(row, high * down, actual.height));
                const bool isExpected = distance(wanted, expectedBackground) > 4;
                const bool isDrawn = distance(got, actualBackground) > 4;
                sum.color += weight * distance(got, wanted);
                sum.expected += isExpected ? weight : 0;
                sum.drawn += isDrawn ? weight : 0;
                sum.missing += isExpected && !isDrawn ? weight : 0;
                sum.extra += isDrawn && !isExpected ? weight : 0;
            }
        }
        return sum;
    }
};

Cause explainEmptyPicture(const MainDraw& draw, const Solids& solids) {
    const std::string symptom = "Nothing is drawn, or almost nothing: the frame is one color. ";
    if (draw.failsEveryDepthTest()) {
        return {symptom + "No fragment can pass your depth test. The pipeline's depthCompareOp must suit the "
                          "value that depth is cleared to, as eLess suits 1."};
    }
    if (draw.has("cullMode", "FRONT") && draw.has("cullMode", "BACK")) {
        return {symptom + "Your pipeline has " + draw.culling() + ", and that culling drops every triangle."};
    }
    const std::string winding =
        draw.culls() && !solids.hasGivenMeshes
            ? "Your pipeline has " + draw.culling() +
                  ". If your triangles' winding is the other way around, culling drops their front faces. "
                  "A flip of y has the same effect. Set cullMode to eNone to find out. If it is not that: "
            : "";
    return {
        symptom + winding +
            "Check that the vertex shader gets its inputs and puts gl_Position inside clip space, that the "
            "viewport and the scissor cover the frame, and that the fragment shader writes a color.",
        false};
}

std::optional<Cause> findFlip(const PicturePair& pictures, const Mismatch& plain) {
    // A flip turns the winding around too. Culling may then show other faces, within the same outline.
    const auto explains = [&](const Mismatch& flipped) {
        return (plain.color > 1 && flipped.color < 0.2 * plain.color) ||
               (plain.outline() > 0.02 && flipped.outline() < 0.2 * plain.outline());
    };
    if (explains(pictures.ifScaled(1, -1))) {
        return Cause{"The picture is upside down. In Vulkan's clip space y points down. Flip y exactly once: "
                     "chapter 17's camera does, glm::perspective does not, and a viewport of negative "
                     "height does it again. A flip also turns the winding around, so check frontFace after."};
    }
    if (explains(pictures.ifScaled(-1, 1))) {
        return Cause{"The picture looks mirrored from left to right. Check the sign of x in clip space.",
                     false};
    }
    return std::nullopt;
}

std::optional<Cause> findStretch(const PicturePair& pictures, const Mismatch& plain) {
    double least = 0.3 * plain.color;
    std::optional<bool> isEven;
    for (int step = -26; step <= 26 && plain.color > 1; ++step) {
        const double scale = std::pow(1.04, step);
        // The last is what an aspect ratio of height over width does to chapter 17's projection.
        for (const auto& [across, down] :
             {std::pair{scale, 1.0}, {1.0, scale}, {scale, scale}, {scale, 1 / scale}}) {
            const double error = step == 0 ? least : pictures.ifScaled(across, down).color;
            if (error < least) {
                least = error;
                isEven = across == down;
            }
        }
    }
    if (!isEven) {
        return std::nullopt;
    }
    if (*isEven) {
        return Cause{
            "The picture is too large or too small. Check the scale of the view: it is measured across "
            "the frame's shorter side, whatever the aspect ratio, and comes from what you are given.",
            false};
    }
    return Cause{
        "The picture is stretched: its aspect ratio is wrong. Work out the projection from both sides "
        "of frame.extent, and divide them as floats."};
}

/// Those that spoil some of the picture, and may be only one of several mistakes.
std::optional<Cause> findLesserCause(const PicturePair& pictures, const Mismatch& plain, const MainDraw& draw,
                                     const Solids& solids) {
    std::string text;
    if (!draw.has("rasterizationSamples", "_1_BIT") && draw.has("rasterizationSamples", "_BIT")) {
        text = "Your pipeline uses multisampling, which blends the edges. The brief asks for none.";
    } else if (plain.outline() < 0.01 &&
               distance(pictures.actualBackground, pictures.expectedBackground) > 4) {
        text = "The background has another color than the brief gives. Check the clear value.";
    } else if (!solids.hasGivenMeshes && draw.culls() && plain.missing > 0.1 * plain.expected &&
               plain.extra < 0.1 * plain.missing) {
        text = "Parts are missing. Your pipeline has " + draw.culling() +
               ", so culling drops each triangle whose winding is the other way around.";
    } else if (solids.needsDepthTest && draw.lacksDepthTest()) {
        text = "Your draws have no working depth test, so what is drawn last covers what is nearer. The pass "
               "needs a depth attachment, and the pipeline needs depthTestEnable, depthWriteEnable and a "
               "depthCompareOp, as chapter 18's nearestWins has.";
    } else if (draw.cullsCounterclockwise() && plain.outline() < 0.01 && plain.color > 10 * plain.expected) {
        text =
            "The outline is right, but the faces are not. Your pipeline has " + draw.culling() +
            ". If the mesh's winding is counterclockwise, as in the course's, that culling drops the front "
            "faces, and shows the far side from within.";
    }
    return text.empty() ? std::nullopt : std::optional{Cause{text, false}};
}

} // namespace

std::optional<Cause> findCause(const Run& run, const Picture& expected, const Solids& solids) {
    const MainDraw draw{run.trace};
    if (!draw.exists()) {
        return Cause{
            "Nothing is drawn: the frame has no draw call with vertices and instances, in a pass with "
            "a color attachment."};
    }
    const PicturePair pictures{.actual = run.picture(), .expected = expected};
    const Mismatch plain = pictures.ifScaled(1, 1);
    if (plain.drawn < 0.08 * plain.expected) {
        return explainEmptyPicture(draw, solids);
    }
    std::optional<Cause> flip = findFlip(pictures, plain);
    if (solids.hasGivenMeshes && draw.cullsCounterclockwise() && !(flip && flip->isCertain)) {
        return Cause{
            "Culling drops the faces that are turned to the eye, so you see the far side of each shape "
            "from within. Your pipeline has " +
            draw.culling() +
            ". The mesh's winding is counterclockwise from outside, so the front face must be "
            "eCounterClockwise, with a cullMode of eBack."};
    }
    if (flip) {
        return flip;
    }
    const std::optional<Cause> stretch = findStretch(pictures, plain);
    return stretch ? stretch : findLesserCause(pictures, plain, draw, solids);
}

} // namespace steps::test
