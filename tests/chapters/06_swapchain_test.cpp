#include "06_swapchain/pixel.hpp"
#include "06_swapchain/swapchain.hpp"
#include "common/error.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <array>
#include <bit>

namespace steps::test {
namespace {

constexpr const char* chapter = "06_swapchain";

/// A surface as X11 and Windows have it. Each test changes what it is about.
vk::SurfaceCapabilitiesKHR desktopSurface() {
    return {
        .minImageCount = 2,
        .maxImageCount = 8,
        .currentExtent = {.width = 640, .height = 480},
        .minImageExtent = {.width = 640, .height = 480},
        .maxImageExtent = {.width = 640, .height = 480},
        .supportedTransforms = vk::SurfaceTransformFlagBitsKHR::eIdentity,
        .currentTransform = vk::SurfaceTransformFlagBitsKHR::eIdentity,
        .supportedCompositeAlpha = vk::CompositeAlphaFlagBitsKHR::eOpaque,
        .supportedUsageFlags = vk::ImageUsageFlagBits::eColorAttachment,
    };
}

SurfaceSupport supportOf(const vk::SurfaceCapabilitiesKHR& capabilities) {
    return {
        .capabilities = capabilities,
        .formats = {{.format = vk::Format::eB8G8R8A8Srgb}},
        .presentModes = {vk::PresentModeKHR::eFifo},
    };
}

std::string textOf(vk::Extent2D extent) {
    return std::to_string(extent.width) + 'x' + std::to_string(extent.height);
}

TEST_CASE("a surface with a current extent gets exactly that") {
    const auto note = readLesson(chapter, "The extent");
    CHECK(textOf(chooseExtent(desktopSurface(), {.width = 800, .height = 600})) == "640x480");
}

TEST_CASE("a surface with no current extent gets the window's pixels, clamped") {
    const auto note = readLesson(chapter, "The extent");
    vk::SurfaceCapabilitiesKHR wayland = desktopSurface();
    wayland.currentExtent = vk::Extent2D{.width = 0xFFFFFFFF, .height = 0xFFFFFFFF};
    wayland.minImageExtent = vk::Extent2D{.width = 16, .height = 16};
    wayland.maxImageExtent = vk::Extent2D{.width = 4096, .height = 2048};
    CHECK(textOf(chooseExtent(wayland, {.width = 800, .height = 600})) == "800x600");
    CHECK(textOf(chooseExtent(wayland, {.width = 5000, .height = 3})) == "4096x16");
    CHECK(textOf(chooseExtent(wayland, {.width = 3, .height = 5000})) == "16x2048");
}

TEST_CASE("the image count is one above the minimum, and a maximum of 0 means no limit") {
    const auto note = readLesson(chapter, "The number of images");
    CHECK(chooseImageCount({.minImageCount = 2, .maxImageCount = 8}) == 3);
    CHECK(chooseImageCount({.minImageCount = 2, .maxImageCount = 2}) == 2);
    CHECK(chooseImageCount({.minImageCount = 4, .maxImageCount = 0}) == 5);
}

TEST_CASE("8-bit sRGB is chosen wherever it is listed") {
    const auto note = readLesson(chapter, "Format and color space");
    const vk::SurfaceFormatKHR hdr{vk::Format::eA2B10G10R10UnormPack32, vk::ColorSpaceKHR::eHdr10St2084EXT};
    const vk::SurfaceFormatKHR wide{vk::Format::eB8G8R8A8Srgb, vk::ColorSpaceKHR::eDisplayP3NonlinearEXT};
    const vk::SurfaceFormatKHR unorm{vk::Format::eB8G8R8A8Unorm, vk::ColorSpaceKHR::eSrgbNonlinear};
    const vk::SurfaceFormatKHR srgb{vk::Format::eR8G8B8A8Srgb, vk::ColorSpaceKHR::eSrgbNonlinear};
    CHECK(chooseFormat(std::array{hdr, wide, unorm, srgb}) == srgb);
    CHECK(chooseFormat(std::array{hdr, wide, unorm}) == unorm);
    CHECK(chooseFormat(std::array{hdr}) == hdr);
}

TEST_CASE("a packed pixel follows the format's byte order") {
    const auto note = readLesson(chapter, "Format and color space");
    using Bytes = std::array<std::uint8_t, 4>;
    const Color color{.red = 1, .green = 0.5f, .blue = 0};
    CHECK(std::bit_cast<Bytes>(packPixel(color, vk::Format::eR8G8B8A8Srgb)) == Bytes{255, 188, 0, 255});
    CHECK(std::bit_cast<Bytes>(packPixel(color, vk::Format::eB8G8R8A8Srgb)) == Bytes{0, 188, 255, 255});
    CHECK_THROWS_AS(packPixel(color, vk::Format::eR5G6B5UnormPack16), Unsupported);
}

TEST_CASE("the present mode follows the vsync preference, and falls back to FIFO") {
    const auto note = readLesson(chapter, "The present mode");
    using enum vk::PresentModeKHR;
    CHECK(choosePresentMode(std::array{eImmediate, eMailbox, eFifo}, true) == eFifo);
    CHECK(choosePresentMode(std::array{eImmediate, eMailbox, eFifo}, false) == eMailbox);
    CHECK(choosePresentMode(std::array{eFifo, eImmediate}, false) == eImmediate);
    CHECK(choosePresentMode(std::array{eFifo}, false) == eFifo);
}

TEST_CASE("the composite alpha is always one that the surface supports") {
    const auto note = readLesson(chapter, "Alpha, transform and sharing");
    for (std::uint32_t bits = 1; bits < 16; ++bits) {
        const vk::CompositeAlphaFlagsKHR supported{bits};
        const vk::CompositeAlphaFlagBitsKHR chosen =
            chooseCompositeAlpha({.supportedCompositeAlpha = supported});
        INFO("chose " << vk::to_string(chosen) << " out of " << vk::to_string(supported));
        CHECK(static_cast<bool>(supported & chosen));
        if (supported & vk::CompositeAlphaFlagBitsKHR::eOpaque) {
            CHECK(chosen == vk::CompositeAlphaFlagBitsKHR::eOpaque);
        }
    }
}

TEST_CASE("a rotated display is left to turn our pictures, where it can") {
    const auto note = readLesson(chapter, "Alpha, transform and sharing");
    using enum vk::SurfaceTransformFlagBitsKHR;
    vk::SurfaceCapabilitiesKHR phone = desktopSurface();
    phone.currentTransform = eRotate90;
    phone.supportedTransforms = eIdentity | eRotate90;
    const SwapchainPlan plan = planSwapchain(supportOf(phone), phone.currentExtent, {}, {});
    CHECK(plan.transform == eIdentity);
    CHECK(plan.displayRotates);

    phone.supportedTransforms = eRotate90;
    CHECK(chooseTransform(phone) == eRotate90);
}

TEST_CASE("images are shared only between two different families") {
    const auto note = readLesson(chapter, "Alpha, transform and sharing");
    CHECK(chooseSharingFamilies({.graphics = 1, .present = 1}).empty());
    CHECK(chooseSharingFamilies({.graphics = 0, .present = 2}) == std::vector<std::uint32_t>{0, 2});
}

TEST_CASE("a usage that the surface lacks is refused") {
    const auto note = readLesson(chapter, "Creating it");
    const SwapchainRequest request{.usage = vk::ImageUsageFlagBits::eTransferDst};
    CHECK_THROWS_AS(planSwapchain(supportOf(desktopSurface()), {}, {}, request), Unsupported);
}

TEST_CASE("each image gets its own view, and a new swapchain takes over from the old") {
    const auto note = readLesson(chapter, "Creating it");
    const Trace trace = withGpu([](const Gpu& gpu, Window& window) {
        std::optional<Swapchain> swapchain = waitForSwapchain(gpu, window, {});
        swapchain = waitForSwapchain(gpu, window, {}, std::move(swapchain));
        REQUIRE(swapchain);
        CHECK(swapchain->images.size() >= swapchain->plan.minImageCount);
        CHECK(swapchain->views.size() == swapchain->images.size());
    });
    CHECK(trace.last("vkCreateSwapchainKHR")["oldSwapchain"] ==
          trace.first("vkCreateSwapchainKHR")["swapchain"]);
    for (const Call& view : trace.all("vkCreateImageView")) {
        CHECK(trace.all("vkCreateImageView").with("image", view["image"]).size() == 1);
    }
}

TEST_CASE("a size that changes during creation is tried again, without the retired swapchain") {
    const auto note = readLesson(chapter, "When the window will not hold still");
    const auto createTwice = [](const Gpu& gpu, Window& window) {
        CHECK(waitForSwapchain(gpu, window, {}, waitForSwapchain(gpu, window, {})).has_value());
    };
    const Trace trace =
        withGpu(createTwice, {{"VKSTEPS_FAIL", "vkCreateSwapchainKHR:2:VK_ERROR_OUT_OF_DATE_KHR"}});
    CHECK(trace.count("vkCreateSwapchainKHR") == 3);
    CHECK(trace.last("vkCreateSwapchainKHR")["oldSwapchain"].isNull());
}

TEST_CASE("the program creates the swapchain that it describes") {
    const auto note = readLesson(chapter, "Creating it");
    const Run run = runChapter(chapter, {"--size", "321x123"});
    REQUIRE(run.clean());
    const Call created = run.trace.first("vkCreateSwapchainKHR");
    CHECK(created["imageExtent"]["width"] == 321);
    CHECK(created["imageExtent"]["height"] == 123);
    CHECK(created["imageFormat"] == "VK_FORMAT_B8G8R8A8_SRGB");
    CHECK(created["presentMode"] == "VK_PRESENT_MODE_FIFO_KHR");
    for (const char* choice :
         {"321x123", "B8G8R8A8Srgb", "SrgbNonlinear", "Fifo", "Opaque", "Identity", "Exclusive"}) {
        CHECK_THAT(run.outcome.out, containsText(choice));
    }
}

TEST_CASE("--no-vsync reaches the swapchain") {
    const auto note = readLesson(chapter, "The present mode");
    const Run run = runChapter(chapter, {"--no-vsync"});
    REQUIRE(run.clean());
    CHECK(run.trace.first("vkCreateSwapchainKHR")["presentMode"] == "VK_PRESENT_MODE_MAILBOX_KHR");
}

TEST_CASE("the C twin makes the same choices") {
    checkTwinPrintsTheSame(chapter, {"Extent", "Images", "Format", "Present mode"});
}

} // namespace
} // namespace steps::test
