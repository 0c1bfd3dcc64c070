#include "25_render_passes/deferred_pass.hpp"
#include "courtyard_oracle.hpp"
#include "subpass_checks.hpp"
#include "with_gpu.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "25_render_passes";

Value passBegunLast(const Run& run) {
    const Value begun = run.trace.last("vkCmdBeginRenderPass")["renderPassBegin"]["renderPass"];
    return run.trace.all("vkCreateRenderPass").with("renderPass", begun)[0].fields;
}

const Words attachmentNames{"albedo", "normal", "depth", "light", "frame"};
const Words subpassNames{"the surfaces", "the lamps", "the exposure"};

std::string nameOfAttachment(std::uint64_t number) {
    return number < attachmentCount ? attachmentNames[number] : "attachment " + shown(number);
}

/// The names in one of a subpass's lists of references.
Words namesIn(const Value& subpass, const char* list) {
    Words names;
    if (subpass.has(list) && !subpass[list].isNull()) {
        std::ranges::transform(subpass[list].items(), std::back_inserter(names), [](const Value& reference) {
            return nameOfAttachment(reference["attachment"].integer());
        });
    }
    return names;
}

void expectAttachments(const PassRequest& request) {
    using Load = vk::AttachmentLoadOp;
    INFO("The request has the depthFormat " << shown(request.depthFormat) << ", the targetFormat "
                                            << shown(request.targetFormat) << " and the surfaceLoad "
                                            << shown(request.surfaceLoad) << '.');
    const std::array attachments = describeAttachments(request);
    const std::array formats{albedoFormat, normalFormat, request.depthFormat, lightFormat,
                             request.targetFormat};
    const std::array loads{request.surfaceLoad, request.surfaceLoad, Load::eClear, Load::eClear,
                           Load::eDontCare};
    for (std::uint32_t number = 0; number < attachmentCount; ++number) {
        const vk::AttachmentDescription& attachment = attachments[number];
        const std::string of = " of attachment " + shown(number) + " (" + attachmentNames[number] + ')';
        expect(isEqual("the format" + of, attachment.format, formats[number]));
        expect(isEqual("the samples" + of, attachment.samples, vk::SampleCountFlagBits::e1));
        if (loads[number] == Load::eDontCare &&
            (attachment.loadOp == Load::eClear || number == frameNumber)) {
            prefer(attachment.loadOp == Load::eDontCare,
                   "The loadOp" + of + " can be DONT_CARE, since nothing reads what it starts with.");
        } else {
            expect(isEqual("the loadOp" + of, attachment.loadOp, loads[number]));
        }

        if (number == frameNumber) {
            const auto isColorTarget = [&](const std::string& what, vk::ImageLayout layout) {
                return compared(layout == vk::ImageLayout::eColorAttachmentOptimal ||
                                    layout == vk::ImageLayout::eAttachmentOptimal,
                                what + of, shown(vk::ImageLayout::eColorAttachmentOptimal), shown(layout));
            };
            expect(isEqual("the storeOp" + of, attachment.storeOp, vk::AttachmentStoreOp::eStore));
            expect(isColorTarget("the initialLayout", attachment.initialLayout));
            expect(isColorTarget("the finalLayout", attachment.finalLayout));
        } else {
            expect(compared(attachment.storeOp != vk::AttachmentStoreOp::eStore, "the storeOp" + of,
                            "DontCare, since only the frame is stored", shown(attachment.storeOp)));
            expect(isEqual("the initialLayout" + of + ", whose image no barrier has touched",
                           attachment.initialLayout, vk::ImageLayout::eUndefined));
            expect(attachment.finalLayout != vk::ImageLayout::eUndefined,
                   "The finalLayout" + of + " is UNDEFINED, which Vulkan does not allow.");
        }
    }
}

constexpr PassRequest someRequest{.depthFormat = vk::Format::eD16Unorm,
                                  .targetFormat = vk::Format::eR8G8B8A8Unorm,
                                  .surfaceLoad = vk::AttachmentLoadOp::eClear};

TEST_CASE("the G-buffer starts afresh and is dropped, and only the frame is stored",
          "[describeAttachments]") {
    const auto note = readLesson(chapter, "Attachments");
    expectAttachments({.depthFormat = vk::Format::eD32Sfloat, .targetFormat = vk::Format::eB8G8R8A8Srgb});
    expectAttachments(someRequest);
}

TEST_CASE("each subpass waits for the writes that it reads or overwrites", "[describeDependencies]") {
    const auto note = readLesson(chapter, "Subpass dependencies");
    std::vector<Dependency> dependencies;
    std::ranges::transform(describeDependencies(), std::back_inserter(dependencies), toDependency);
    const auto orders = [&](std::uint32_t from, std::uint32_t to, const std::string& what, Use first,
                            Use second) {
        return ordersSubpasses(dependencies, from, to, what, first, second);
    };

    expect(orders(VK_SUBPASS_EXTERNAL, surfaceSubpass,
                  "the last frame's writes to the G-buffer's colors, and this frame's", colorWrite,
                  colorWrite));
    expect(orders(VK_SUBPASS_EXTERNAL, surfaceSubpass,
                  "the last frame's writes to depth, and this frame's clear", lateDepthWrite,
                  earlyDepthWrite));
    expect(orders(surfaceSubpass, lampSubpass, "the writes to albedo and normal, and the lamps' subpassLoad",
                  colorWrite, inputRead));
    expect(orders(surfaceSubpass, lampSubpass, "the writes to depth, and the lamps' subpassLoad",
                  lateDepthWrite, inputRead));
    expect(orders(surfaceSubpass, lampSubpass,
                  "depth's clear, which is in the early tests, and the lamps' subpassLoad", earlyDepthWrite,
                  inputRead));
    expect(orders(surfaceSubpass, lampSubpass, "the surfaces' writes to light, and the lamps' blending",
                  colorWrite, colorBlend));
    expect(orders(lampSubpass, exposureSubpass, "the lamps' writes to light, and the exposure's subpassLoad",
                  colorWrite, inputRead));
    // Nothing reads what this store leaves, so a race with it changes no result.
    if (describeAttachments(someRequest)[lightNumber].storeOp != vk::AttachmentStoreOp::eNone) {
        prefer(orders(lampSubpass, exposureSubpass,
                      "the lamps' writes to light, and its store operation, which counts as a write",
                      colorWrite, colorWrite));
    }
    preferNarrowDependencies(dependencies);
}

TEST_CASE("each subpass lists what it draws and reads, in its shader's order", "[createDeferredPass]") {
    const auto note = readLesson(chapter, "Subpasses");
    withGpuAlone([](const Gpu& gpu) {
        const vk::raii::RenderPass made = createDeferredPass(gpu, someRequest);
        const Call pass = traceSoFar().last("vkCreateRenderPass");
        require(isEqual("the pass's attachmentCount", pass["attachmentCount"].integer(), 5));
        const Value attachments = pass["attachments"];
        expect(attachments[depthNumber]["format"] == "VK_FORMAT_D16_UNORM" &&
                   attachments[frameNumber]["format"] == "VK_FORMAT_R8G8B8A8_UNORM" &&
                   attachments[albedoNumber]["loadOp"] == "VK_ATTACHMENT_LOAD_OP_CLEAR",
               "The pass's attachments do not have the formats and the surfaceLoad of the request.");

        require(isEqual("the pass's subpassCount", pass["subpassCount"].integer(), 3));
        const std::array<Words, 3> drawn{{{"albedo", "normal", "light"}, {"light"}, {"frame"}}};
        const std::array<Words, 3> read{{{}, {"albedo", "normal", "depth"}, {"light"}}};
        for (std::size_t number = 0; number < 3; ++number) {
            const Value subpass = pass["subpasses"][number];
            const std::string of = " of subpass " + shown(number) + " (" + subpassNames[number] + ')';
            expect(
                isEqual("the color attachments" + of, namesIn(subpass, "colorAttachments"), drawn[number]));
            require(
                isEqual("the input attachments" + of, namesIn(subpass, "inputAttachments"), read[number]));
            for (std::size_t input = 0; input < read[number].size(); ++input) {
                const std::string layout = subpass["inputAttachments"][input]["layout"].text();
                expect(compared(layout == "VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL" ||
                                    layout == "VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL",
                                "the layout of the input " + read[number][input] + of,
                                "VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, as its descriptor says", layout));
            }
        }
        prefer(pass["subpasses"].json().find("VK_IMAGE_LAYOUT_GENERAL") == std::string::npos,
               "A subpass uses an attachment in the layout GENERAL. The layout for its use may be faster.");
        const Value surfaces = pass["subpasses"][surfaceSubpass];
        const bool hasDepth =
            surfaces.has("depthStencilAttachment") && !surfaces["depthStencilAttachment"].isNull();
        expect(isEqual("the depth attachment of subpass 0 (the surfaces)",
                       hasDepth ? nameOfAttachment(surfaces["depthStencilAttachment"]["attachment"].integer())
                                : "none",
                       "depth"));
        expect(isAtLeast("the pass's dependencyCount", pass["dependencyCount"].integer(), 3));
    });
}

TEST_CASE("a framebuffer has the five views by their numbers, and the G-buffer's size",
          "[createFramebuffer]") {
    const auto note = readLesson(chapter, "Framebuffers");
    withGpuAlone([](const Gpu& gpu) {
        constexpr vk::Extent2D extent{.width = 24, .height = 10};
        const vk::raii::RenderPass pass = createDeferredPass(gpu, someRequest);
        const GBuffer gbuffer =
            createGBuffer(gpu, someRequest.depthFormat, extent, vk::ImageUsageFlagBits::eInputAttachment);
        const Attachment frame = createAttachment(gpu, {.format = someRequest.targetFormat,
                                                        .extent = extent,
                                                        .usage = vk::ImageUsageFlagBits::eColorAttachment});
        const vk::raii::Framebuffer framebuffer = createFramebuffer(gpu, *pass, gbuffer, *frame.view);

        const Trace trace = traceSoFar();
        const Call made = trace.last("vkCreateFramebuffer");
        require(isEqual("the framebuffer's attachmentCount", made["attachmentCount"].integer(), 5));
        // The views were made in the order of their numbers.
        const Trace views = trace.all("vkCreateImageView");
        Words given;
        std::ranges::transform(
            made["attachments"].items(), std::back_inserter(given), [&](const Value& view) {
                const Trace found = views.with("view", view);
                return found.empty() ? "no view" : nameOfAttachment(views.before(found[0]).size());
            });
        expect(isEqual("the framebuffer's views", given, attachmentNames));
        expect(isEqual("the framebuffer's width", made["width"].integer(), extent.width));
        expect(isEqual("the framebuffer's height", made["height"].integer(), extent.height));
        expect(isEqual("the framebuffer's layers", made["layers"].integer(), 1));
    });
}

TEST_CASE("the program lights the courtyard",
          "[describeAttachments][describeDependencies][createDeferredPass][createFramebuffer]") {
    const auto note = readLesson(chapter, "Subpass dependencies");
    const Run run = draw(chapter, {"--lamps", "24", "--size", "80x60", "--simulate", "lagging"});
    expect(showsCourtyard(run, "25_small_courtyard", 24));
}

TEST_CASE("three subpasses light the courtyard as every lamp on every pixel would") {
    const auto note = readLesson(chapter, "Subpasses");
    const Run run = draw(chapter, {"--size", "160x120"});
    CHECK(showsCourtyard(run, "25_courtyard"));
    CHECK(matchesStored(run, chapter));
    const Trace frame = run.trace.frames().back();
    CHECK(frame.count("vkCmdBeginRenderPass") == 1);
    CHECK(frame.count("vkCmdNextSubpass") == 2);
    CHECK(frame.count("vkCmdBeginRendering") == 0);
    CHECK(frame.after(frame.first("vkCmdBeginRenderPass"))
              .before(frame.first("vkCmdEndRenderPass"))
              .count("vkCmdPipelineBarrier*") == 0);
}

TEST_CASE("a lamp still shines where the eye is inside its box") {
    const auto note = readLesson(chapter, "Light volumes");
    CHECK(showsCourtyard(draw(chapter, {"--lamps", "12", "--distance", "2.5", "--size", "80x60"}),
                         "25_inside", 12, 2.5));
}

TEST_CASE("dynamic rendering gives the same picture, but has to store the G-buffer") {
    const auto note = readLesson(chapter, "Three separate passes");
    const Run apart = draw(chapter, {"--subpasses", "off"});
    CHECK(matchesPicture(apart.picture(), draw(chapter).picture(), "25_apart", {.channel = 1}));
    const Trace passes = apart.trace.frames().back().all("vkCmdBeginRendering");
    REQUIRE(passes.size() == 3);
    CHECK(passes[0]["depthAttachment"]["storeOp"] == "VK_ATTACHMENT_STORE_OP_STORE");
    CHECK(frameIsSteady(apart));
}

TEST_CASE("on a tiled GPU the G-buffer is never loaded or stored, and takes lazy memory") {
    const auto note = readLesson(chapter, "Attachments");
    const Run run = draw(chapter, {"--simulate", "mobile"});
    const Value attachments = passBegunLast(run)["attachments"];
    for (std::size_t number = 0; number < 4; ++number) {
        CAPTURE(number);
        CHECK(attachments[number]["loadOp"] != "VK_ATTACHMENT_LOAD_OP_LOAD");
        CHECK(attachments[number]["storeOp"] == "VK_ATTACHMENT_STORE_OP_DONT_CARE");
        const Call image = run.trace.all("vkCreateImage")[number];
        CHECK(image["usage"].has("VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT"));
        INFO("The profile's lazy type is number 4.");
        CHECK(run.trace.after(image).first("vkAllocateMemory")["memoryTypeIndex"] == 4);
    }
}

TEST_CASE("the dependencies within the pass are by region, and one comes from outside") {
    const auto note = readLesson(chapter, "Subpass dependencies");
    const Value dependencies = passBegunLast(draw(chapter))["dependencies"];
    int fromOutside = 0;
    for (std::size_t index = 0; index < dependencies.size(); ++index) {
        const bool isExternal = dependencies[index]["srcSubpass"] == UINT32_MAX;
        fromOutside += isExternal ? 1 : 0;
        CHECK((isExternal || dependencies[index]["dependencyFlags"].has("VK_DEPENDENCY_BY_REGION_BIT")));
    }
    CHECK(fromOutside == 1);
}

TEST_CASE("a compatible pass uses the pipelines and framebuffers that were made for the other") {
    const auto note = readLesson(chapter, "Render pass compatibility");
    const Run run = draw(chapter, {"--clear-all", "on"});
    const Value pass = passBegunLast(run);
    CHECK(pass["attachments"][0]["loadOp"] == "VK_ATTACHMENT_LOAD_OP_CLEAR");
    CHECK(run.trace.count("vkCreateFramebuffer") > 0);
    CHECK(run.trace.all("vkCreateFramebuffer").with("renderPass", pass["renderPass"]).empty());
    CHECK(matchesPicture(run.picture(), draw(chapter).picture(), "25_cleared", {.channel = 0}));
}

TEST_CASE("there is one framebuffer for each image, and none outlives its swapchain") {
    const auto note = readLesson(chapter, "Framebuffers");
    const Run steady = runChapter(chapter, {"--frames", "12", "--size", "64x48"});
    REQUIRE(steady.clean());
    CHECK(steady.trace.all("vkCreateFramebuffer").size() <=
          steady.trace.last("vkGetSwapchainImagesKHR")["swapchainImages"].size());
    CHECK(frameIsSteady(steady));

    const Run resized = runChapter(chapter, {"--frames", "10", "--size", "64x48", "--simulate", "restless"});
    REQUIRE(resized.clean());
    const Trace before = resized.trace.before(resized.trace.last("vkCreateImage"));
    CHECK(before.count("vkCreateFramebuffer") > 0);
    CHECK(before.count("vkDestroyFramebuffer") == before.count("vkCreateFramebuffer"));
}

} // namespace
} // namespace steps::test
