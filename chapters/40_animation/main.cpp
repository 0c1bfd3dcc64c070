#include "22_blending/blending.hpp"
#include "24_models/time_step.hpp"
#include "40_animation/animated_renderer.hpp"
#include "40_animation/character.hpp"
#include "40_animation/clip_choice.hpp"
#include "40_animation/sampling.hpp"
#include "40_animation/skeleton.hpp"
#include "common/error.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

struct Choices {
    OrbitCamera camera{.yaw = 40, .pitch = 12, .distance = 2.62f, .nearPlane = 0.01f, .farPlane = 100};
    std::string file;
    std::string clip = "0";
    std::string secondClip;
    float blend = 0;
    float start = 0;
    std::uint32_t samples = 4;
    bool playing = true;
    bool fade = false;
    bool compute = false;
    bool morphs = true;
};

AnimatedModel load(const std::string& file) {
    AnimatedModel animated = file.empty() ? makeCharacter() : loadAnimatedGltf(file);
    for (const std::string& notice : animated.model.notices) {
        logNotice(fmt::format("{}: {}.", file, notice));
    }
    if (animated.rig.clips.empty()) {
        logNotice(file + ": it has no animation, and is shown in its rest pose.");
        animated.rig.clips.push_back({.name = "Rest"});
    }
    fmt::print("Vertices: {}, joints: {}, morph targets: {}\nClips: {}\n", animated.model.vertices.size(),
               animated.rig.joints.size(), animated.rig.rest.morphWeights.size(),
               describeClips(animated.rig));
    return animated;
}

/// Keeps the model in view wherever the clips take it.
glm::mat4 frameClips(const AnimatedModel& animated, const Clip& first, const Clip& second) {
    std::vector<Pose> poses;
    for (int step = 0; step <= 16; ++step) {
        const float phase = static_cast<float>(step) / 16;
        poses.push_back(sampleClip(first, animated.rig.rest, phase * first.duration));
        poses.push_back(sampleClip(second, animated.rig.rest, phase * second.duration));
    }
    return fitPosesIntoUnitBall(animated, poses);
}

void run(const Options& options, Findings& findings, Choices& choices) {
    if (choices.blend < 0 || choices.blend > 1) {
        throw Error{"--blend takes a number from 0 to 1.", exitUsage};
    }
    const AnimatedModel animated = load(choices.file);
    const Rig& rig = animated.rig;
    const Clip& first = findClip(rig, choices.clip);
    const Clip& following = &first == &rig.clips.back() ? rig.clips.front() : *std::next(&first);
    const Clip& second = choices.secondClip.empty() ? following : findClip(rig, choices.secondClip);
    const glm::mat4 modelToWorld = frameClips(animated, first, second);

    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};
    for (const Picture& picture : animated.model.pictures) {
        requireTextureFits(gpu, picture, "a picture of " + choices.file);
    }
    AnimatedRenderer renderer{gpu, animated, loop.format(), loop.framesInFlight(), choices.samples};

    // [begin frame]
    BlendPlayer player{first, second};
    float weight = choices.blend;
    player.advance(choices.start, weight);
    TimeStep timeStep;
    Pose pose;
    Skeleton skeleton;
    const auto draw = [&](const Frame& frame) {
        const float deltaSeconds = timeStep.advance(frame.seconds);
        // A cross-fade: the weight moves toward its goal, and takes half a second from 0 to 1.
        const float goal = choices.fade ? 1 : choices.blend;
        weight += glm::clamp(goal - weight, -2 * deltaSeconds, 2 * deltaSeconds);
        player.advance(choices.playing ? deltaSeconds : 0, weight);

        player.sample(rig.rest, weight, pose);
        poseSkeleton(rig, pose, modelToWorld, skeleton);
        if (!choices.morphs) {
            pose.morphWeights.assign(pose.morphWeights.size(), 0);
        }
        choices.camera.follow(input.takeMotion());
        renderer.record(frame, describeView(choices.camera, frame.extent), skeleton.jointMatrices,
                        pose.morphWeights, choices.compute ? Skinning::compute : Skinning::vertexShader);
    };
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});
    // [end frame]
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const std::vector<Flag> flags{
        {"--model", &choices.file, "A glTF 2.0 file to play: .gltf or .glb"},
        {"--clip", &choices.clip, "The clip to play, by name or number (default 0)"},
        {"--second-clip", &choices.secondClip, "The clip to blend it with (default: the next one)"},
        {"--blend", &choices.blend, "The second clip's weight, from 0 to 1 (default 0)"},
        {"--start", &choices.start, "The time to start at, in seconds (default 0)"},
        {"--samples", &choices.samples, "The most samples to use (default 4)"},
    };
    const Program program{
        .summary = "Draws a walking character, or plays an animated model of yours.",
        .flags = withCameraFlags(choices.camera, flags),
        .switches = {{'P', "playing", &choices.playing, "Let time run"},
                     {'F', "fade", &choices.fade, "Cross-fade to the second clip"},
                     {'C', "compute", &choices.compute, "Skin in a compute shader, not in the vertex shader"},
                     {'M', "morphs", &choices.morphs, "Apply the morph targets"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
