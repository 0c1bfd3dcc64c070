#include "challenge/wave_sets.hpp"
#include "drawing.hpp"

#include <map>

namespace steps::test {
namespace {

constexpr const char* chapter = "12_descriptors";
constexpr int width = 30;
constexpr int height = 22;

/// The picture after this many steps. A cell is two pixels wide and high.
Oracle wavesOracle(int steps) {
    std::vector<int> older(width * height);
    for (int cell = 0; cell < width * height; ++cell) {
        for (const auto& [x, y] : {std::pair{7, 7}, {20, 5}, {15, 16}}) {
            const int across = cell % width - x;
            const int down = cell / width - y;
            const int depth = std::max(64 - across * across - down * down, 0);
            older[cell] += 4096 * depth * depth;
        }
    }
    std::vector<int> newer = older;
    const auto at = [&](int x, int y) {
        return x < 0 || y < 0 || x >= width || y >= height ? 0 : newer[y * width + x];
    };
    for (int step = 0; step < steps; ++step) {
        for (int cell = 0; cell < width * height; ++cell) {
            const int x = cell % width;
            const int y = cell / width;
            older[cell] = newer[cell] - older[cell] +
                          ((at(x - 1, y) + at(x + 1, y) + at(x, y - 1) + at(x, y + 1) + 2) >> 2);
        }
        std::swap(older, newer);
    }
    return [newer](std::uint32_t x, std::uint32_t y) {
        const double crest = std::clamp(0.4 + newer.at(y / 2 * width + x / 2) / 6e6, 0.0, 1.0);
        return srgbPixel(std::pow(crest, 4), crest * crest, crest);
    };
}

Run makeWaves(int frames, const Environment& environment = {}) {
    Run run = runChapter("12_descriptors_challenge",
                         {"--size", "60x44", "--frames", shown(frames), "--simulate", "minimum"},
                         merged(environment, {{"VKSTEPS_TRANSFERS", "1"}}));
    require(run.clean());
    return run;
}

TEST_CASE("the bindings are those that the shader declares", "[waveBindings]") {
    const auto note = readLesson(chapter, "Set layouts");
    std::multimap<std::uint32_t, std::uint32_t> counts;
    for (const vk::DescriptorSetLayoutBinding& binding : waveBindings()) {
        // Vulkan ignores a binding with no descriptors.
        if (binding.descriptorCount > 0) {
            counts.emplace(binding.binding, binding.descriptorCount);
            expect(isEqual("the type of binding " + shown(binding.binding), binding.descriptorType,
                           vk::DescriptorType::eStorageImage));
            expect(includes("the stageFlags of binding " + shown(binding.binding), binding.stageFlags,
                            vk::ShaderStageFlagBits::eCompute));
        }
    }
    expect(isEqual("the bindings, each as (number, descriptorCount)", counts, {{0, 2}, {2, 1}, {3, 1}}));
}

TEST_CASE("each step gets its images, and no frame writes to a set", "[WaveSets::pointAt][WaveSets::bind]") {
    const auto note = readLesson(chapter, "Writing descriptors");
    const Run run = makeWaves(2);
    const Trace frames = run.trace.after(run.trace.first("vkAcquireNextImageKHR"));
    expect(frames.count("vkUpdateDescriptorSet*|vkAllocateDescriptorSets") == 0,
           "A frame writes or allocates a descriptor set. All of that belongs in WaveSets::pointAt.");
    INFO("These are the waves after 8 steps. They are wrong if any step had another image than the README's "
         "table gives, as past[0], past[1] or next.");
    expect(matchesOracle(run.picture(), wavesOracle(8), "12_waves"));
}

TEST_CASE("after a resize, the sets lead to the new images, and there are no more of them",
          "[WaveSets::pointAt]") {
    const auto note = readLesson(chapter, "Writing descriptors");
    const Run run = makeWaves(5, {{"VKSTEPS_FAIL", "vkQueuePresentKHR:1:VK_SUBOPTIMAL_KHR"}});
    expect(matchesOracle(run.picture(), wavesOracle(16), "12_waves-resized"));
    const auto setsAt = [&](const Call& present) {
        std::uint64_t alive = 0;
        for (const Call& call :
             run.trace.before(present).all("vkAllocateDescriptorSets|vkFreeDescriptorSets")) {
            const std::uint64_t number = call["descriptorSetCount"].integer();
            alive = call.name == "vkFreeDescriptorSets" ? alive - number : alive + number;
        }
        return alive;
    };
    expect(isAtMost("the descriptor sets that exist after the second call of pointAt",
                    setsAt(run.trace.last("vkQueuePresentKHR")),
                    setsAt(run.trace.first("vkQueuePresentKHR"))));
}

} // namespace
} // namespace steps::test
