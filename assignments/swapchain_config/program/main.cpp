// Puts the student's function to work: on this machine's surface, or on made-up ones.
#include "words.hpp"

#include "06_swapchain/swapchain.hpp"
#include "common/program.hpp"
#include "shared/quiz.hpp"

using namespace steps;

namespace {

void openRealSwapchain(const Options& options, Findings& findings, std::uint32_t seed) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const SurfaceQuestion question{.surface = querySurface(gpu),
                                   .families = gpu.families,
                                   .wishes = makeRealWishes(seed, window.pixelSize())};
    fmt::print("{}\n", describe(question));

    const std::optional<SwapchainPlan> plan = configure(question.surface, gpu.families, question.wishes);
    if (!plan) {
        throw Error{"configure() found no swapchain for this surface. Check its reasons to refuse."};
    }
    fmt::print("Your plan:\n");
    for (const char* topic : {"extent", "format", "pacing", "count", "compositing", "sharing"}) {
        fmt::print("  {}\n", describe(topic, plan));
    }
    fmt::print("The driver made {} images.\n", createSwapchain(gpu, *plan).images.size());
}

} // namespace

int main(int argc, char** argv) {
    Quiz quiz;
    const Program program{
        .summary = "Plans a swapchain from a game's video settings, and creates it",
        .output = Output::surface,
        .flags = quiz.flags({"refusal", "extent", "format", "pacing", "count", "compositing", "sharing"}),
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        if (quiz.topic.empty()) {
            openRealSwapchain(options, findings, quiz.seed);
            return;
        }
        quiz.run([&](std::uint32_t seed) { return describe(makeSurfaceQuestion(quiz.topic, seed)); },
                 [&](std::uint32_t seed) {
                     const SurfaceQuestion question = makeSurfaceQuestion(quiz.topic, seed);
                     return describe(quiz.topic,
                                     configure(question.surface, question.families, question.wishes));
                 });
    });
}
