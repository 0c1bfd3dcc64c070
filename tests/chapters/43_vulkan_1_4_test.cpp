#include "07_commands/clear.hpp"
#include "08_synchronization/sync.hpp"
#include "11_images/transfer.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "22_blending/blending.hpp"
#include "43_vulkan_1_4/fenced_loop.hpp"
#include "43_vulkan_1_4/local_read.hpp"
#include "43_vulkan_1_4/poster.hpp"
#include "43_vulkan_1_4/techniques.hpp"
#include "43_vulkan_1_4/vulkan_profile.hpp"
#include "courtyard_oracle.hpp"
#include "offscreen.hpp"
#include "shaders/combined.frag.h"
#include "shaders/panel.vert.h"
#include "support/barriers.hpp"
#include "with_gpu.hpp"

#include <fstream>
#include <regex>
#include <set>

namespace steps::test {
namespace {

constexpr const char* chapter = "43_vulkan_1_4";
constexpr const char* extensionsPage = "43_vulkan_1_4-extensions";

using Layout = vk::ImageLayout;

/// As withGpuAlone, on a GPU that has `set`.
Trace withSet(const FeatureSet& set, const std::function<void(const Gpu&)>& body) {
    const auto checked = [&](const Gpu& gpu) {
        if (!gpu.has(set)) {
            skipTest("this GPU lacks " + set.name);
        }
        body(gpu);
    };
    return withGpuAlone(checked, {.optional = {set}});
}

/// Draws, and skips the test where the program had to do without the feature of this name.
Run drawWith(const std::string& feature, Words flags, const Environment& environment = {}) {
    Run run = draw(chapter, std::move(flags), environment);
    if (run.outcome.err.find(feature + ", so") != std::string::npos) {
        skipTest("this GPU lacks " + feature);
    }
    return run;
}

Verdict isSamePicture(const Run& run, const Run& earlier, const std::string& name) {
    return matchesPicture(run.picture(), earlier.picture(), name, {.channel = 0});
}

/// 5x3 pixels that all differ. Some are half transparent.
Picture smallPicture() {
    Picture picture{.width = 5, .height = 3};
    for (int index = 0; index < 5 * 3 * 4; ++index) {
        picture.bytes.push_back(static_cast<std::uint8_t>(index % 8 == 3 ? 255 : 20 + 37 * index % 230));
    }
    return picture;
}

TEST_CASE("a host copy is chosen only where shaders lose nothing by it", "[chooseCopyLayout]") {
    const auto note = readLesson(chapter, "When to use a host copy");
    const auto chosen = [](bool isOptimal, const std::vector<Layout>& layouts, bool isUnified) {
        const std::optional<Layout> layout = chooseCopyLayout({isOptimal, layouts}, isUnified);
        return layout ? shown(*layout) : "nothing";
    };
    const std::vector few{Layout::eTransferDstOptimal, Layout::eGeneral};
    const std::vector many{Layout::eGeneral, Layout::eShaderReadOnlyOptimal, Layout::eTransferDstOptimal};
    expect(isEqual("the layout where SHADER_READ_ONLY_OPTIMAL is listed, without unified layouts",
                   chosen(true, many, false), shown(Layout::eShaderReadOnlyOptimal)));
    expect(isEqual("the layout where SHADER_READ_ONLY_OPTIMAL is not listed, without unified layouts",
                   chosen(true, few, false), "nothing"));
    expect(isEqual("the layout with unified layouts", chosen(true, many, true), shown(Layout::eGeneral)));
    for (const bool isUnified : {false, true}) {
        expect(isEqual("the layout without optimalDeviceAccess", chosen(false, many, isUnified), "nothing"));
    }
}

TEST_CASE("the CPU fills an image with no buffer and no commands", "[.newer][copyOnHost]") {
    const auto note = readLesson(chapter, "Host image copy");
    withSet(hostImageCopy, [](const Gpu& gpu) {
        const Picture picture = smallPicture();
        const std::vector<Layout> offered = queryHostCopy(gpu, offscreenFormat).layouts;
        require(includes("the layouts for host copies", offered, Layout::eGeneral));
        for (const Layout layout : {Layout::eGeneral, Layout::eShaderReadOnlyOptimal}) {
            if (std::ranges::count(offered, layout) == 0) {
                continue;
            }
            INFO("The layout is " << shown(layout) << '.');
            using enum vk::ImageUsageFlagBits;
            const Image image =
                createImage(gpu, {.extent = {5, 3}, .usage = eSampled | eHostTransfer | eTransferSrc});
            copyOnHost(gpu, image, std::as_bytes(std::span{picture.bytes}), layout);

            const Trace trace = traceSoFar();
            const Trace calls = trace.after(trace.last("vkBindImageMemory*"));
            expect(isEqual("the number of buffers and submissions",
                           calls.count("vkCreateBuffer|vkQueueSubmit*"), 0));
            require(calls.inOrder({"vkTransitionImageLayout", "vkCopyMemoryToImage"}));
            expect(isEqual("the layout that the image is left in",
                           calls.last("vkTransitionImageLayout")["transitions"][0]["newLayout"].text(),
                           layout == Layout::eGeneral ? "VK_IMAGE_LAYOUT_GENERAL"
                                                      : "VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL"));
            Picture found = picture;
            std::memcpy(found.bytes.data(), downloadLayer(gpu, image, 0, {.layout = layout}).data(),
                        found.bytes.size());
            expect(matchesPicture(found, picture, "43_copied", {.channel = 0}));
        }
    });
}

TEST_CASE("a barrier within rendering orders a pixel's writes before its local reads",
          "[.newer][recordLocalReadBarrier]") {
    const auto note = readLesson(chapter, "A barrier inside a pass");
    const Trace trace = withSet(localRead, [](const Gpu& gpu) {
        drawOffscreen(gpu, {8, 8}, colorTarget, [](const Frame& frame) {
            beginRendering(frame.commands, frame.view, frame.extent, night);
            recordLocalReadBarrier(frame.commands);
            frame.commands.endRendering();
        });
    });
    expectBarrier(
        trace.between(trace.first("vkCmdBeginRendering"), trace.first("vkCmdEndRendering")),
        {.what = "between a draw to a color attachment and a subpassLoad of it",
         .resource = trace.first("vkCreateImage")["image"],
         .first = useOf(colorTarget),
         .second = {VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT}});
}

TEST_CASE("two shader objects are made, and linked", "[.newer][createShaderPair]") {
    const auto note = readLesson(extensionsPage, "Creating and binding shaders");
    withSet(shaderObjects, [](const Gpu& gpu) {
        const SetAllocator sets{gpu, textureBindings};
        const std::array ranges{vk::PushConstantRange{vk::ShaderStageFlagBits::eVertex, 0, 128}};
        const ShaderPair pair = createShaderPair(gpu, {shaders::panelVert, shaders::combinedFrag,
                                                       std::array{sets.layout(), sets.layout()}, ranges});
        expect(*pair.vertex && *pair.fragment, "One of the two shaders is null.");
        const Trace calls = traceSoFar().all("vkCreateShadersEXT");
        require(
            isEqual("the number of calls that create shaders, which links need to be one", calls.size(), 1));
        require(isEqual("the number of shaders", calls[0]["createInfos"].size(), 2));
        for (const Value& info : calls[0]["createInfos"].items()) {
            const std::string of = " of the shader for " + info["stage"].json();
            expect(includes("the flags" + of, info["flags"], "VK_SHADER_CREATE_LINK_STAGE_BIT_EXT"));
            expect(isEqual("the setLayoutCount" + of, info["setLayoutCount"].integer(), 2));
            expect(isEqual("the pushConstantRangeCount" + of, info["pushConstantRangeCount"].integer(), 1));
        }
    });
}

/// Leaves state behind that would spoil a draw, as an earlier draw might.
void setOtherState(const vk::raii::CommandBuffer& commands) {
    commands.setPrimitiveTopology(vk::PrimitiveTopology::eLineStrip);
    commands.setRasterizerDiscardEnable(VK_TRUE);
    commands.setFrontFace(vk::FrontFace::eClockwise);
    commands.setCullMode(vk::CullModeFlagBits::eFrontAndBack);
    commands.setColorWriteMaskEXT(0, vk::ColorComponentFlags{});
}

TEST_CASE("shader objects draw what a pipeline with the same state draws",
          "[.newer][createShaderPair][setDrawState]") {
    const auto note = readLesson(extensionsPage, "Setting all the state");
    const auto drawAll = [](const Gpu& gpu) {
        const Poster poster{gpu, offscreenFormat, smallPicture()};
        std::vector<Picture> pictures;
        pictures.reserve(8);
        for (int number = 0; number < 8; ++number) {
            pictures.push_back(drawOffscreen(gpu, {40, 24}, blendTarget, [&](const Frame& frame) {
                if (gpu.has(shaderObjects)) {
                    setOtherState(frame.commands);
                }
                poster.record(frame, {.yaw = number < 4 ? 20.0f : 160.0f, .distance = 1.4f},
                              {.oneSided = number % 2 == 1, .glows = number % 4 >= 2});
            }));
        }
        return pictures;
    };
    std::vector<Picture> expected;
    withGpuAlone([&](const Gpu& gpu) { expected = drawAll(gpu); });
    require(expected[0].bytes != expected[2].bytes && expected[4].bytes != expected[5].bytes,
            "With pipelines, blending or culling changes nothing.");
    withSet(shaderObjects, [&](const Gpu& gpu) {
        const std::vector<Picture> found = drawAll(gpu);
        for (std::size_t number = 0; number < found.size(); ++number) {
            INFO("Seen from the " << (number < 4 ? "front" : "back") << ", with the cullMode "
                                  << (number % 2 == 1 ? "Back" : "None") << ", and "
                                  << (number % 4 >= 2 ? "with" : "without") << " blending.");
            expect(matchesPicture(found[number], expected[number], "43_state", {.channel = 0}));
        }
    });
}

TEST_CASE("the state that the poster does not show is set as asked", "[.newer][setDrawState]") {
    const auto note = readLesson(extensionsPage, "Setting all the state");
    using enum vk::BlendFactor;
    const DrawState state{.blend = {VK_TRUE, eSrcAlpha, eDstColor, vk::BlendOp::eSubtract, eOne, eDstAlpha,
                                    vk::BlendOp::eMax, vk::ColorComponentFlagBits::eG}};
    const Trace trace = withSet(shaderObjects, [&](const Gpu& gpu) {
        runOnce(gpu,
                [&](const vk::raii::CommandBuffer& commands) { setDrawState(commands, {30, 20}, state); });
    });
    const Value equation = trace.last("vkCmdSetColorBlendEquationEXT")["colorBlendEquations"][0];
    for (const auto& [field, value] :
         std::map<std::string, std::string>{{"srcColorBlendFactor", "FACTOR_SRC_ALPHA"},
                                            {"dstColorBlendFactor", "FACTOR_DST_COLOR"},
                                            {"colorBlendOp", "OP_SUBTRACT"},
                                            {"srcAlphaBlendFactor", "FACTOR_ONE"},
                                            {"dstAlphaBlendFactor", "FACTOR_DST_ALPHA"},
                                            {"alphaBlendOp", "OP_MAX"}}) {
        expect(isEqual("the blend equation's " + field, equation[field].text(), "VK_BLEND_" + value));
    }
    expect(isEqual("the color write mask",
                   trace.last("vkCmdSetColorWriteMaskEXT")["colorWriteMasks"][0].texts(),
                   Words(1, "VK_COLOR_COMPONENT_G_BIT")));
    const Value viewport = trace.last("vkCmdSetViewport*")["viewports"][0];
    expect(isEqual("the viewport's minDepth", viewport["minDepth"].number(), 0));
    expect(isEqual("the viewport's maxDepth", viewport["maxDepth"].number(), 1));
    const Value scissor = trace.last("vkCmdSetScissor*")["scissors"][0]["extent"];
    expect(isEqual("the scissor's width", scissor["width"].integer(), 30));
    expect(isEqual("the scissor's height", scissor["height"].integer(), 20));
    for (const auto& [call, field] :
         std::map<std::string, std::string>{{"vkCmdSetDepthTestEnable", "depthTestEnable"},
                                            {"vkCmdSetStencilTestEnable", "stencilTestEnable"},
                                            {"vkCmdSetDepthBiasEnable", "depthBiasEnable"},
                                            {"vkCmdSetPrimitiveRestartEnable", "primitiveRestartEnable"},
                                            {"vkCmdSetAlphaToCoverageEnableEXT", "alphaToCoverageEnable"}}) {
        expect(isEqual(field, trace.last(call)[field].boolean(), false));
    }
}

Value presentFenceOf(const Call& present) {
    const char* key = "VkSwapchainPresentFenceInfoKHR";
    require(present.has(key), "A present has no VkSwapchainPresentFenceInfoKHR in its pNext chain.");
    return present[key]["fences"][0];
}

TEST_CASE("a present signals its fence, and says how well the swapchain fits", "[.newer][presentWithFence]") {
    const auto note = readLesson(extensionsPage, "Present fences");
    const Observer observer;
    {
        const ScopedEnvironment scope{observer.environment(
            {{"VKSTEPS_FAIL",
              "vkQueuePresentKHR:2:VK_SUBOPTIMAL_KHR,vkQueuePresentKHR:3:VK_ERROR_OUT_OF_DATE_KHR"}})};
        const Options options{.size = {16, 16}, .headless = true, .validation = Validation::strict};
        steps::Findings heard{0};
        Window window{options};
        const Gpu gpu{options, heard, &window, askForTechniques("")};
        if (!hasPresentFences(gpu)) {
            skipTest("this GPU lacks present fences");
        }
        const Swapchain swapchain = waitForSwapchain(gpu, window, {}).value();
        const vk::raii::Semaphore drawn = gpu.device.createSemaphore({});
        const vk::raii::Fence fence = gpu.device.createFence({});
        const IdleGuard idle{gpu.device};
        for (const auto& [fit, result] : {std::pair{Fit::good, "VK_SUCCESS"},
                                          {Fit::suboptimal, "VK_SUBOPTIMAL_KHR"},
                                          {Fit::outOfDate, "VK_ERROR_OUT_OF_DATE_KHR"}}) {
            INFO("The present's result is " << result << '.');
            const std::uint32_t index = acquireImage(swapchain, {}, *fence).index;
            waitForFence(gpu.device, *fence);
            gpu.device.resetFences(*fence);
            runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
                recordAcquireBarrier(commands, swapchain.images[index], colorTarget);
                recordPresentBarrier(commands, swapchain.images[index], colorTarget);
            });
            gpu.graphicsQueue.submit(vk::SubmitInfo{}.setSignalSemaphores(*drawn));

            expect(presentWithFence(gpu, swapchain, index, *drawn, *fence) == fit,
                   "presentWithFence returns the wrong Fit.");
            const Call present = traceSoFar().last("vkQueuePresentKHR");
            require(isEqual("the present's waitSemaphoreCount", present["waitSemaphoreCount"].integer(), 1));
            require(!presentFenceOf(present).isNull(), "The present's fence is null.");
            require(gpu.device.waitForFences(*fence, VK_TRUE, 10'000'000'000) == vk::Result::eSuccess,
                    "The present did not signal its fence.");
            gpu.device.resetFences(*fence);
        }
    }
    expect(observer.findings().silent());
}

TEST_CASE("the courtyard is lit in one pass of dynamic rendering", "[.newer][recordLocalReadBarrier]") {
    const auto note = readLesson(chapter, "Dynamic rendering local read");
    const Run run = drawWith("dynamicRenderingLocalRead", {"--size", "96x72"});
    expect(showsCourtyard(run, "43_courtyard"));
    expect(frameIsSteady(run));
    expect(isEqual("the render passes and framebuffers",
                   run.trace.count("vkCreateRenderPass*|vkCreateFramebuffer"), 0));
    const Trace passes = run.trace.frames().back().all("vkCmdBeginRendering");
    require(isEqual("the passes of a frame", passes.size(), 1));
    expect(isEqual("the layout of the G-buffer", passes[0]["colorAttachments"][1]["imageLayout"].text(),
                   "VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ"));
}

TEST_CASE("both scenes have exactly the pixels of their first chapters", "[.newer]") {
    const auto note = readLesson(chapter, "The code that each feature removes");
    const Run courtyard = drawWith("dynamicRenderingLocalRead", {"--size", "160x120"});
    CHECK(isSamePicture(courtyard, draw("25_render_passes", {"--size", "160x120"}), "43_as_25"));
    const Run boat = drawWith("VK_EXT_shader_object", {"--boat"});
    CHECK(isSamePicture(boat, draw("19_textures", {"--one-texture"}), "43_as_19"));
}

TEST_CASE("on a tiled GPU the G-buffer is never loaded or stored, and depth is not an input", "[.newer]") {
    const auto note = readLesson(chapter, "The attachments");
    const Run run = drawWith("dynamicRenderingLocalRead", {"--size", "64x48", "--simulate", "mobile"});
    const Value colors = run.trace.last("vkCmdBeginRendering")["colorAttachments"];
    const Trace images = run.trace.all("vkCreateImage");
    REQUIRE(images.size() == 5);
    for (std::size_t index = 0; index < 4; ++index) {
        CHECK(colors[index]["loadOp"] != "VK_ATTACHMENT_LOAD_OP_LOAD");
        CHECK(colors[index]["storeOp"] == "VK_ATTACHMENT_STORE_OP_DONT_CARE");
        INFO("The profile's lazy type is number 4.");
        CHECK(run.trace.after(images[index]).first("vkAllocateMemory")["memoryTypeIndex"] == 4);
    }
    CHECK_FALSE(images[4]["usage"].has("VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT"));
}

TEST_CASE("with unified layouts, a frame changes the layout of the swapchain's image only", "[.newer]") {
    const auto note = readLesson(extensionsPage, "Unified image layouts");
    const auto transitionsIn = [](const Run& run) {
        return std::ranges::count_if(barriersIn(run.trace.frames().back()), &Barrier::changesLayout);
    };
    const Run unified =
        drawWith("VK_KHR_unified_image_layouts", {"--size", "96x72", "--without", "local-read"});
    const Run earlier = draw("25_render_passes", {"--size", "96x72", "--subpasses", "off"});
    CHECK(isSamePicture(unified, earlier, "43_general"));
    CHECK(frameIsSteady(unified));
    CHECK(transitionsIn(unified) == 2);
    CHECK(barriersIn(unified.trace.frames().back()).size() == 2 + 3);
    CHECK(barriersIn(earlier.trace.frames().back()).size() == 2 + 9);
    CHECK(unified.trace.first(
              "vkCreateDevice")["VkPhysicalDeviceUnifiedImageLayoutsFeaturesKHR"]["unifiedImageLayouts"] ==
          true);
    CHECK(runChapter(chapter, {"--without", "local-read", "--frames", "8", "--size", "48x36", "--simulate",
                               "restless"})
              .clean());
}

TEST_CASE("the boat needs no pipeline, and looks as it does with one",
          "[.newer][createShaderPair][setDrawState][copyOnHost]") {
    const auto note = readLesson(extensionsPage, "Shader objects");
    const Run earlier = draw(chapter, {"--boat", "--size", "96x72", "--without", "all"});
    const Run run = drawWith("VK_EXT_shader_object", {"--boat", "--size", "96x72"});
    expect(isSamePicture(run, earlier, "43_boat"));
    expect(frameIsSteady(run));
    expect(isEqual("the pipelines and shader modules",
                   run.trace.count("vkCreateGraphicsPipelines|vkCreateShaderModule"), 0));
    expect(isEqual("the binds of shaders in a frame", run.trace.frames().back().count("vkCmdBindShadersEXT"),
                   1));
    for (const char* profile : {"discrete", "mobile", "minimum", "lagging", "assisted"}) {
        INFO("With --boat --simulate " << profile << ':');
        expect(matchesPicture(draw(chapter, {"--boat", "--size", "96x72", "--simulate", profile}).picture(),
                              earlier.picture(), "43_boat_elsewhere"));
    }
}

TEST_CASE("the boat's pixels come by a host copy, in the layout GENERAL where layouts are unified",
          "[.newer]") {
    const auto note = readLesson(chapter, "Host image copy");
    const Run run = drawWith("hostImageCopy", {"--boat", "--size", "32x32"});
    withSet(hostImageCopy, [](const Gpu& gpu) {
        if (!chooseCopyLayout(queryHostCopy(gpu, offscreenFormat), /*hasUnifiedLayouts=*/false)) {
            skipTest("on this GPU, a staging buffer gives a faster texture");
        }
    });
    CHECK(run.trace.count("vkCmdCopyBufferToImage*") == 0);
    const bool isUnified = run.outcome.err.find("unified") == std::string::npos;
    CHECK((run.trace.first("vkCopyMemoryToImage")["dstImageLayout"] == "VK_IMAGE_LAYOUT_GENERAL") ==
          isUnified);
    const Run apart = draw(chapter, {"--boat", "--size", "32x32", "--without", "unified-layouts"});
    CHECK(apart.trace.all("vkCopyMemoryToImage")
              .where([](const Call& copy) { return copy["dstImageLayout"] == "VK_IMAGE_LAYOUT_GENERAL"; })
              .empty());
    CHECK(isSamePicture(apart, run, "43_not_unified"));
}

TEST_CASE("a slot's semaphore and an old swapchain are kept until their present fences signal",
          "[.newer][presentWithFence]") {
    const auto note = readLesson(extensionsPage, "The loop with present fences");
    const Run run =
        runChapter(chapter, {"--boat", "--frames", "10", "--size", "48x36", "--simulate", "restless"});
    require(run.clean());
    if (run.outcome.err.find("swapchain_maintenance1, so") != std::string::npos) {
        skipTest("this GPU lacks present fences");
    }
    expect(isAtLeast("the number of swapchains", run.trace.count("vkCreateSwapchainKHR"), 2));
    expect(isEqual("the number of semaphores, for two slots", run.trace.count("vkCreateSemaphore"), 4));
    expect(
        isEqual("the idle waits between frames",
                run.trace.between(run.trace.first("vkQueuePresentKHR"), run.trace.last("vkQueuePresentKHR"))
                    .count("vkDeviceWaitIdle|vkQueueWaitIdle"),
                0));
    for (const Call& present : run.trace.all("vkQueuePresentKHR")) {
        const Value fence = presentFenceOf(present);
        const Trace next = run.trace.after(present).where([&](const Call& call) {
            if (call.name == "vkQueueSubmit2") {
                const Value submit = call["submits"][0];
                return submit["signalSemaphoreInfoCount"] != 0 &&
                       submit["signalSemaphoreInfos"][0]["semaphore"] == present["waitSemaphores"][0];
            }
            return call.name == "vkDestroySwapchainKHR" || call.name == "vkDestroySemaphore" ||
                   (call.name == "vkWaitForFences" && call["fences"][0] == fence);
        });
        expect(
            isEqual("the first call after a present that concerns its fence, its semaphore or its swapchain",
                    next[0].name, "vkWaitForFences"));
    }
}

TEST_CASE("whichever techniques the GPU has, both scenes are clean and look as they do without them") {
    const auto note = readLesson(chapter, "The code that each feature removes");
    const Run courtyard = draw(chapter, {"--size", "48x36", "--simulate", "lagging"});
    CHECK(matchesPicture(courtyard.picture(),
                         draw(chapter, {"--size", "48x36", "--without", "all"}).picture(), "43_any"));
    const Run boat = draw(chapter, {"--boat", "--size", "48x36", "--simulate", "lagging"});
    CHECK(
        isSamePicture(boat, draw(chapter, {"--boat", "--size", "48x36", "--without", "all"}), "43_any_boat"));
}

TEST_CASE("a GPU that lacks a technique is told so by name, and draws the same") {
    const auto note = readLesson(chapter, "What Vulkan 1.4 does not guarantee");
    const std::string bare = (sourceFolder() / "chapters" / chapter / "core_only.toml").string();
    const Run run = draw(chapter, {"--boat", "--size", "96x72", "--simulate", bare});
    for (const char* name : {"hostImageCopy", "VK_EXT_shader_object", "VK_KHR_unified_image_layouts",
                             "VK_KHR_swapchain_maintenance1"}) {
        CHECK_THAT(run.outcome.err, containsText(std::string{name} + ", so"));
    }
    CHECK(run.trace.count("vkCreateGraphicsPipelines") == 4);
    CHECK(run.trace.count("vkCmdCopyBufferToImage*") == 1);
    CHECK(isSamePicture(run, draw("19_textures", {"--one-texture", "--size", "96x72"}), "43_bare"));

    const Run older = draw(chapter, {"--size", "32x24", "--simulate", "minimum"});
    CHECK_THAT(older.outcome.err, containsText("lacks Vulkan 1.4's dynamicRenderingLocalRead"));
    CHECK(older.trace.frames().back().count("vkCmdBeginRendering") == 3);
}

TEST_CASE("a GPU whose fragment shaders have only four outputs draws three passes") {
    const auto note = readLesson(chapter, "The attachments");
    const MadeUpGpu small{"limits = { maxFragmentOutputAttachments = 4 }"};
    const Run run = draw(chapter, {"--size", "32x24", "--simulate", small.file()});
    CHECK_THAT(run.outcome.err, containsText("so the courtyard takes three passes"));
    CHECK(run.trace.frames().back().count("vkCmdBeginRendering") == 3);
}

TEST_CASE("present fences are found under their older name too", "[.newer]") {
    const auto note = readLesson(extensionsPage, "Asking for present fences");
    const MadeUpGpu older{R"(without_extensions = ["VK_KHR_swapchain_maintenance1"])"};
    const Run run =
        drawWith("VK_KHR_swapchain_maintenance1", {"--boat", "--size", "16x16", "--simulate", older.file()});
    CHECK_FALSE(presentFenceOf(run.trace.last("vkQueuePresentKHR")).isNull());
}

TEST_CASE("the instance is for Vulkan 1.4 only where a feature set needs that") {
    const auto note = readLesson(chapter, "Asking for Vulkan 1.4");
    const auto minorVersionOf = [](const Run& run) {
        return VK_API_VERSION_MINOR(
            run.trace.first("vkCreateInstance")["applicationInfo"]["apiVersion"].integer());
    };
    CHECK(minorVersionOf(draw(chapter, {"--boat", "--size", "16x16"})) == 4);
    const Run without = draw(chapter, {"--boat", "--size", "16x16", "--without", "all"});
    CHECK(minorVersionOf(without) == 3);
    CHECK(without.outcome.err.find("lacks") == std::string::npos);
    CHECK(without.trace.first("vkCreateDevice").fields.json().find("Vulkan14") == std::string::npos);
}

/// The features that the registry lists for every GPU of version 1.4, with no condition.
std::set<std::string> requiredByRegistry() {
    std::string line;
    std::ifstream cache{buildFolder() / "CMakeCache.txt"};
    while (std::getline(cache, line) && !line.starts_with("STEPS_VULKAN_REGISTRY:")) {
    }
    std::ifstream registry{line.substr(line.find('=') + 1)};
    const std::regex feature{R"re(<feature name="(\w+)" struct=)re"};
    std::set<std::string> names;
    bool isInVersion = false;
    bool hasCondition = false;
    const auto has = [&](const char* text) { return line.find(text) != std::string::npos; };
    while (std::getline(registry, line)) {
        isInVersion = has("<feature api=") ? has(R"(number="1.4")") : isInVersion && !has("</feature>");
        hasCondition = has("<require") ? has("depends=") : hasCondition;
        if (std::smatch match; isInVersion && !hasCondition && std::regex_search(line, match, feature)) {
            names.insert(match[1]);
        }
    }
    return names;
}

TEST_CASE("the profile has exactly the features that the registry requires of Vulkan 1.4") {
    const auto note = readLesson(chapter, "What Vulkan 1.4 guarantees");
    std::set<std::string> names;
    for (const NamedFeature& feature : guaranteesOfVulkan14().features) {
        names.insert(feature.name);
    }
    CHECK(names == requiredByRegistry());
    CHECK_FALSE(names.contains("hostImageCopy"));
}

TEST_CASE("each requirement of a profile that a GPU does not meet is named", "[findUnmet]") {
    const auto note = readLesson(chapter, "Vulkan profiles");
    const auto check = [](const Gpu& gpu) {
        using Limits = vk::PhysicalDeviceLimits;
        const auto unmet = [&](const VulkanProfile& profile) {
            return findUnmet(profile, gpu.physicalDevice, gpu.info);
        };
        VulkanProfile profile{
            .apiVersion = gpu.info.apiVersion,
            .features = {{"dynamicRendering", &vk::PhysicalDeviceVulkan13Features::dynamicRendering}},
            .limits = {{"maxPushConstantsSize", &Limits::maxPushConstantsSize, 128},
                       {"maxColorAttachments", &Limits::maxColorAttachments, 1}}};
        expect(isEqual("what is unmet of a profile that the GPU just meets", unmet(profile), Words{}));

        profile.limits[0].least = 129;
        profile.features.push_back({"shaderInt16", &vk::PhysicalDeviceFeatures::shaderInt16});
        profile.features.push_back({"shaderInt8", &vk::PhysicalDeviceVulkan12Features::shaderInt8});
        const Words lines = unmet(profile);
        expect(isEqual("the number of lines for two missing features and one low limit", lines.size(), 3));
        for (const char* name : {"shaderInt16", "shaderInt8", "maxPushConstantsSize"}) {
            expect(hasText("the lines", shown(lines), name));
        }

        const Words older = unmet(guaranteesOfVulkan14());
        require(isEqual("the number of lines for a GPU whose version is too low", older.size(), 1));
        expect(hasText("the line for such a GPU", older[0], "apiVersion"));
    };
    const MadeUpGpu small{R"(api_version = "1.3"
without_features = ["shaderInt16", "shaderInt8"]
limits = { maxPushConstantsSize = 128 })"};
    withGpuAlone(check, {}, {{"VKSTEPS_PROFILE", small.file()}});
}

TEST_CASE("the report holds a GPU to what Vulkan 1.4 guarantees") {
    const auto note = readLesson(chapter, "Vulkan profiles");
    const Run run = runChapter(chapter, {"--report"});
    REQUIRE(run.clean());
    const bool isOlder = run.outcome.out.find("has Vulkan 1.3") != std::string::npos;
    CHECK_THAT(run.outcome.out, containsText(isOlder ? "limits): not supported" : "limits): supported"));
    CHECK_THAT(runChapter(chapter, {"--report", "--simulate", "minimum"}).outcome.out,
               containsText("not at least 1.4.0"));
}

} // namespace
} // namespace steps::test
