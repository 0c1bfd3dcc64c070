#include "07_commands/clear.hpp"
#include "11_images/blit.hpp"
#include "12_descriptors/descriptors.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "13_compute_pipeline/fractal.hpp"
#include "common/log.hpp"
#include "early_failures.hpp"
#include "offscreen.hpp"
#include "shaders/fractal.comp.h"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <map>

namespace steps::test {
namespace {

constexpr const char* chapter = "13_compute_pipeline";

using Complex = std::complex<double>;
using Light = std::array<double, 3>;

struct JuliaSet {
    Complex constant;
    double pixelSpan = 0;
    int maxSteps = 0;
};

double escapeTime(Complex z, const JuliaSet& set) {
    for (int step = 0; step < set.maxSteps; ++step) {
        if (std::abs(z) > 16) {
            return std::clamp((step + 2 - std::log2(std::log2(std::abs(z)))) / set.maxSteps, 0.0, 1.0);
        }
        z = z * z + set.constant;
    }
    return 1;
}

Light glow(double time) {
    struct Fade {
        double start;
        double end;
        Light target;
    };
    Light light{0, 0.001, 0.01};
    for (const Fade& fade :
         {Fade{0, 0.2, {0.02, 0.16, 0.5}}, Fade{0.15, 0.5, {1, 0.35, 0.03}}, Fade{0.45, 1, {1, 0.95, 0.8}}}) {
        const double t = std::clamp((time - fade.start) / (fade.end - fade.start), 0.0, 1.0);
        for (std::size_t channel = 0; channel < light.size(); ++channel) {
            light[channel] = std::lerp(light[channel], fade.target[channel], t * t * (3 - 2 * t));
        }
    }
    return light;
}

/// Compares with the same fractal in double precision. On the set's border the least rounding changes the
/// result, so a pixel is left out where a tiny nudge changes its escape time. Nine in ten have to remain.
void checkFractal(const Picture& picture, const JuliaSet& set, const std::string& name) {
    std::size_t leftOut = 0;
    const Oracle oracle = [&](std::uint32_t x, std::uint32_t y) -> std::optional<Pixel> {
        const Complex z =
            Complex{x + 0.5 - picture.width / 2.0, y + 0.5 - picture.height / 2.0} * set.pixelSpan;
        const double time = escapeTime(z, set);
        for (const Complex nudge : {Complex{1, 0}, Complex{-1, 0}, Complex{0, 1}, Complex{0, -1}}) {
            if (std::abs(escapeTime(z + 2e-6 * nudge, set) - time) > 0.001) {
                ++leftOut;
                return std::nullopt;
            }
        }
        const Light light = glow(time);
        return srgbPixel(light[0], light[1], light[2]);
    };
    expect(matchesOracle(picture, oracle, name));
    expect(isAtMost("the pixels that this test leaves out", leftOut, picture.width * picture.height / 10));
}

/// What the program shows in its frame of this number, from 1.
JuliaSet setInFrame(int frame, const Picture& picture) {
    const double seconds = (frame - 1) / 60.0;
    return {
        .constant = {-0.79 + 0.02 * std::sin(0.31 * seconds), 0.17 + 0.02 * std::sin(0.5 * seconds)},
        .pixelSpan = std::max(3.2 / picture.width, 2.0 / picture.height),
        .maxSteps = 160,
    };
}

/// Paints with these words of SPIR-V, and with none of the chapter's C++. What is not painted stays magenta.
Picture paintWith(const Gpu& gpu, std::span<const std::uint32_t> spirv, vk::Extent2D extent,
                  const FractalParameters& parameters) {
    FractalSets sets{gpu, 1};
    sets.resize(extent);
    sets.setParameters(0, parameters);
    const Image canvas =
        createImage(gpu, {.format = FractalSets::canvasFormat,
                          .extent = extent,
                          .usage = vk::ImageUsageFlagBits::eStorage | vk::ImageUsageFlagBits::eTransferSrc |
                                   vk::ImageUsageFlagBits::eTransferDst});
    const vk::raii::ImageView view = createView(gpu, canvas);
    SetAllocator allocator{gpu, canvasBindings};
    const vk::DescriptorSet canvasSet = allocator.allocate();
    writeStorageImage(gpu, canvasSet, 0, *view);
    const vk::raii::ShaderModule shader =
        gpu.device.createShaderModule({.codeSize = spirv.size_bytes(), .pCode = spirv.data()});
    const vk::raii::Pipeline pipeline = gpu.device.createComputePipeline(
        nullptr, {.stage = {.stage = vk::ShaderStageFlagBits::eCompute, .module = *shader, .pName = "main"},
                  .layout = sets.pipelineLayout()});

    return drawOffscreen(gpu, extent, blitTarget, [&](const Frame& frame) {
        vk::ImageMemoryBarrier2 barrier{
            .srcStageMask = vk::PipelineStageFlagBits2::eAllCommands,
            .srcAccessMask = vk::AccessFlagBits2::eMemoryWrite,
            .dstStageMask = vk::PipelineStageFlagBits2::eAllCommands,
            .dstAccessMask = vk::AccessFlagBits2::eMemoryRead | vk::AccessFlagBits2::eMemoryWrite,
            .image = *canvas.handle,
            .subresourceRange = wholeColorImage,
        };
        const auto changeTo = [&](vk::ImageLayout layout) {
            barrier.oldLayout = std::exchange(barrier.newLayout, layout);
            recordBarrier(frame.commands, barrier);
        };
        changeTo(vk::ImageLayout::eTransferDstOptimal);
        recordClear(frame.commands, *canvas.handle, {.red = 1, .blue = 1});
        changeTo(vk::ImageLayout::eGeneral);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline);
        sets.bind(frame.commands, 0);
        frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, sets.pipelineLayout(), 0,
                                          canvasSet, {});
        frame.commands.dispatch((extent.width + 7) / 8, (extent.height + 7) / 8, 1);
        changeTo(blitSource.layout);
        recordBlit(frame.commands, {.source = canvas, .target = frame.image, .area = {.extent = extent}});
    });
}

/// The same shader, in which imageSize gives `size`. A store outside an image leaves no mark, but one outside
/// this size does.
std::vector<std::uint32_t> withImageSize(std::span<const std::uint32_t> spirv, vk::Extent2D size) {
    enum Opcode : std::uint32_t {
        typeVector = 23,
        constant = 43,
        constantComposite = 44,
        function = 54,
        copyObject = 83,
        imageQuerySize = 104
    };
    // An instruction's first word has its length and its opcode. The header's fourth word is the next free
    // id.
    const auto firstWord = [](std::uint32_t length, Opcode opcode) { return length << 16 | opcode; };
    std::vector<std::uint32_t> words{spirv.begin(), spirv.end()};
    std::vector<std::uint32_t> constants;
    std::map<std::uint32_t, std::uint32_t> componentOf;
    std::size_t firstFunction = words.size();
    for (std::size_t at = 5; at < words.size(); at += words[at] >> 16) {
        const std::uint32_t opcode = words[at] & 0xFFFF;
        if (opcode == typeVector) {
            componentOf[words[at + 1]] = words[at + 2];
        } else if (opcode == function) {
            firstFunction = std::min(firstFunction, at);
        } else if (opcode == imageQuerySize) {
            const std::uint32_t type = words[at + 1];
            const std::uint32_t id = std::exchange(words[3], words[3] + 3);
            constants.insert(constants.end(), {firstWord(4, constant), componentOf[type], id, size.width});
            constants.insert(constants.end(),
                             {firstWord(4, constant), componentOf[type], id + 1, size.height});
            constants.insert(constants.end(), {firstWord(5, constantComposite), type, id + 2, id, id + 1});
            words[at] = firstWord(4, copyObject);
            words[at + 3] = id + 2;
        }
    }
    words.insert(words.begin() + static_cast<std::ptrdiff_t>(firstFunction), constants.begin(),
                 constants.end());
    return words;
}

/// A module has to get the fractal's SPIR-V. That is checked before a driver can crash on anything else.
void watchModules(const Gpu& gpu) {
    intercept(dispatcherOf(gpu.device).vkCreateShaderModule,
              [](auto create, VkDevice device, const VkShaderModuleCreateInfo* info, auto... rest) {
                  const std::span<const std::uint32_t> spirv = shaders::fractalComp;
                  require(isEqual("the codeSize for vkCreateShaderModule, in bytes, of " +
                                      shown(spirv.size()) + " words of SPIR-V",
                                  info->codeSize, spirv.size_bytes()));
                  require(info->pCode != nullptr && std::equal(spirv.begin(), spirv.end(), info->pCode),
                          "The pCode for vkCreateShaderModule does not point to the words of `spirv`.");
                  return create(device, info, rest...);
              });
}

TEST_CASE("a module gets all of the SPIR-V", "[createShaderModule]") {
    const auto note = readLesson(chapter, "Creating the pipeline");
    withGpuAlone([](const Gpu& gpu) {
        watchModules(gpu);
        const vk::raii::ShaderModule shader = createShaderModule(gpu, shaders::fractalComp);
        expect(static_cast<bool>(*shader), "The shader module that is returned is a null handle.");
    });
}

TEST_CASE("a pipeline has its layout, and one compute stage that starts at main", "[createComputePipeline]") {
    const auto note = readLesson(chapter, "Creating the pipeline");
    withGpuAlone([](const Gpu& gpu) {
        const FractalSets sets{gpu, 1};
        static vk::PipelineLayout layout;
        layout = sets.pipelineLayout();
        watchModules(gpu);
        intercept(dispatcherOf(gpu.device).vkCreateComputePipelines,
                  [](auto create, VkDevice device, VkPipelineCache cache, std::uint32_t count,
                     const VkComputePipelineCreateInfo* infos, auto... rest) {
                      const VkPipelineShaderStageCreateInfo& stage = infos->stage;
                      require(stage.module != VK_NULL_HANDLE,
                              "The pipeline's `stage` has no shader module: its handle is null.");
                      const Trace trace = traceSoFar();
                      require(trace.count("vkCreateShaderModule") > trace.count("vkDestroyShaderModule"),
                              "The shader module is destroyed before the pipeline is made. Keep its "
                              "vk::raii::ShaderModule in a variable until then.");
                      require(isEqual("the shader stage of the pipeline",
                                      static_cast<vk::ShaderStageFlagBits>(stage.stage),
                                      vk::ShaderStageFlagBits::eCompute));
                      require(isEqual("the stage's pName, the function to start at",
                                      std::string{stage.pName == nullptr ? "" : stage.pName}, "main"));
                      require(infos->layout == static_cast<VkPipelineLayout>(layout),
                              "The pipeline's layout is not the `layout` that was given.");
                      return create(device, cache, count, infos, rest...);
                  });
        const vk::raii::Pipeline pipeline = createComputePipeline(gpu, shaders::fractalComp, layout);
        expect(static_cast<bool>(*pipeline), "The pipeline that is returned is a null handle.");
    });
}

TEST_CASE("a workgroup count is the least that covers every item", "[groupCount]") {
    const auto note = readLesson(chapter, "Workgroups");
    const auto counts = [](std::uint32_t items, std::uint32_t size) {
        return isEqual("the number of groups of " + shown(size) + " for " + shown(items) + " items",
                       groupCount(items, size), items / size + (items % size == 0 ? 0 : 1));
    };
    require(counts(800, 8));
    require(counts(801, 8));
    for (const std::uint32_t size : {1u, 7u, 8u, 64u}) {
        for (std::uint32_t items = 0; items < 130; ++items) {
            require(counts(items, size));
        }
    }
    // A float cannot hold this number.
    require(counts((1u << 24) + 1, 256));
}

TEST_CASE("the shader gives each pixel its color, and stores nothing outside the image", "[main]") {
    const auto note = readLesson(chapter, "The shader");
    withGpuAlone([](const Gpu& gpu) {
        {
            INFO("A magenta pixel, (255, 0, 255, 255), is one that the shader has not stored. The last "
                 "number is alpha.");
            checkFractal(paintWith(gpu, shaders::fractalComp, {.width = 17, .height = 15},
                                   {.pixelSpan = 0.25f, .maxSteps = 12}),
                         {.pixelSpan = 0.25, .maxSteps = 12}, "13_disk");
            checkFractal(
                paintWith(gpu, shaders::fractalComp, {.width = 40, .height = 56},
                          {.constantX = -0.125f, .constantY = 0.75f, .pixelSpan = 0.0625f, .maxSteps = 30}),
                {.constant = {-0.125, 0.75}, .pixelSpan = 0.0625, .maxSteps = 30}, "13_rabbit");
        }
        const Picture larger =
            paintWith(gpu, withImageSize(shaders::fractalComp, {.width = 13, .height = 10}),
                      {.width = 16, .height = 16}, {.pixelSpan = 0.25f, .maxSteps = 12});
        for (std::uint32_t y = 0; y < larger.height; ++y) {
            for (std::uint32_t x = y < 10 ? 13 : 0; x < larger.width; ++x) {
                require(pixelAt(larger, x, y) == Pixel{.red = 255, .blue = 255},
                        "Where imageSize(canvas) is 13x10, the shader stores a color at (" + shown(x) + ", " +
                            shown(y) +
                            "), which is outside the image. The last workgroups hang over its edges.");
            }
        }
    });
}

TEST_CASE("the program paints the fractal", "[createShaderModule][createComputePipeline][groupCount][main]") {
    const auto note = readLesson(chapter, "Dispatching");
    const Run run = runChapter(chapter, {"--frames", "3", "--size", "51x35"});
    require(run.clean());
    checkFractal(run.picture(), setInFrame(3, run.picture()), "13_fractal");
}

TEST_CASE("the program's module is destroyed once its pipeline exists") {
    const auto note = readLesson(chapter, "Creating the pipeline");
    constexpr std::uint32_t spirvMagicNumber = 0x07230203;
    CHECK(shaders::fractalComp.front() == spirvMagicNumber);
    const Run run = runChapter(chapter, {"--frames", "1", "--size", "16x16"});
    REQUIRE(run.clean());
    const Call module = run.trace.first("vkCreateShaderModule");
    CHECK(module["codeSize"] == 4 * shaders::fractalComp.size());
    const Value pipeline = run.trace.first("vkCreateComputePipelines")["createInfos"][0];
    CHECK(pipeline["stage"]["module"] == module["shaderModule"]);
    CHECK(pipeline["layout"] == run.trace.first("vkCmdBindDescriptorSets")["layout"]);
    CHECK(run.trace.inOrder({"vkCreateComputePipelines", "vkDestroyShaderModule", "vkCmdDispatch"}));
}

TEST_CASE("every pixel of the fractal is right, at any size") {
    const auto note = readLesson(chapter, "The shader");
    const std::string size = GENERATE("96x64", "101x67", "9x50", "1x1");
    const Run run = runChapter(chapter, {"--frames", "4", "--size", size});
    REQUIRE(run.clean());
    const Picture& picture = run.picture();
    REQUIRE(std::to_string(picture.width) + 'x' + std::to_string(picture.height) == size);
    checkFractal(picture, setInFrame(4, picture), "13_fractal-" + size);
}

TEST_CASE("the shader follows its parameters, and a canvas of a new size") {
    const auto note = readLesson(chapter, "Storage images");
    withGpu([](const Gpu& gpu, Window&) {
        Fractal fractal{gpu, offscreenFormat, 1};
        const auto paint = [&](vk::Extent2D extent, const FractalParameters& parameters) {
            fractal.resize(extent);
            return drawOffscreen(gpu, extent, blitTarget,
                                 [&](const Frame& frame) { fractal.record(frame, parameters); });
        };
        checkFractal(paint({.width = 17, .height = 15}, {.pixelSpan = 0.25f, .maxSteps = 12}),
                     {.pixelSpan = 0.25, .maxSteps = 12}, "13_disk");
        const Picture rabbit =
            paint({.width = 41, .height = 55},
                  {.constantX = -0.125f, .constantY = 0.75f, .pixelSpan = 0.0625f, .maxSteps = 30});
        checkFractal(rabbit, {.constant = {-0.125, 0.75}, .pixelSpan = 0.0625, .maxSteps = 30}, "13_rabbit");
        // Thirty steps are too few for rounding to build up, so drivers agree on every pixel of this one.
        CHECK(matchesReference(rabbit, chapter));
    });
}

TEST_CASE("a frame is one dispatch of just enough workgroups, with its own slot's parameters") {
    const auto note = readLesson(chapter, "Dispatching");
    const Run run = runChapter(chapter, {"--frames", "3", "--size", "33x16"});
    REQUIRE(run.clean());
    const std::vector<Trace> frames = run.trace.frames();
    REQUIRE(frames.size() == 3);
    CHECK(frames[2].count("vkCmdDispatch") == 1);
    const Call dispatch = frames[2].first("vkCmdDispatch");
    CHECK(dispatch["groupCountX"] == 5);
    CHECK(dispatch["groupCountY"] == 2);
    CHECK(dispatch["groupCountZ"] == 1);
    CHECK(frames[2].count("vkCreate*|vkAllocate*|vkUpdateDescriptorSets|vkQueueWaitIdle|vkDeviceWaitIdle") ==
          0);

    const auto parameterSet = [&](std::size_t frame) {
        return frames[frame].first("vkCmdBindDescriptorSets")["descriptorSets"][1].integer();
    };
    CHECK(parameterSet(0) != parameterSet(1));
    CHECK(parameterSet(0) == parameterSet(2));
}

TEST_CASE("the shader waits for the last blit, and the next blit waits for the shader") {
    const auto note = readLesson(chapter, "The barriers around it");
    const Run run = runChapter(chapter, {"--frames", "3", "--size", "16x16"});
    REQUIRE(run.clean());
    const Call dispatch = run.trace.last("vkCmdDispatch");
    const Value before = run.trace.before(dispatch).last("vkCmdPipelineBarrier2")["imageMemoryBarriers"][0];
    CHECK(before["srcStageMask"].has("VK_PIPELINE_STAGE_2_BLIT_BIT"));
    CHECK(before["dstStageMask"].has("VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT"));
    CHECK(before["newLayout"] == "VK_IMAGE_LAYOUT_GENERAL");

    const Value after = run.trace.after(dispatch).first("vkCmdPipelineBarrier2")["imageMemoryBarriers"][0];
    CHECK(after["srcStageMask"].has("VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT"));
    CHECK(after["srcAccessMask"].has("VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT"));
    CHECK(after["oldLayout"] == "VK_IMAGE_LAYOUT_GENERAL");
    CHECK(after["image"] == run.trace.last("vkCmdBlitImage")["srcImage"]);
}

// The tests' own settings for the layer are left out here, so that this sees what a run by hand sees.
TEST_CASE("strict validation reports a missing barrier after a shader's write") {
    const auto note = readLesson(chapter, "The barriers around it");
    const ScopedEnvironment restored{{{"VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC", ""}}};
    steps::Findings findings{0};
    const Gpu gpu{{.validation = Validation::strict}, findings};
    FractalSets sets{gpu, 1};
    sets.resize({.width = 8, .height = 8});
    sets.setParameters(0, {.maxSteps = 1});
    const vk::raii::Pipeline pipeline =
        createComputePipeline(gpu, shaders::fractalComp, sets.pipelineLayout());
    const Buffer readback = createBuffer(gpu, 512, vk::BufferUsageFlagBits::eTransferDst, gpuOnly);

    const Commands commands = createCommands(gpu);
    recordOnce(commands.buffer, [&](const vk::raii::CommandBuffer& buffer) {
        const ImageUse painted{
            .stages = vk::PipelineStageFlagBits2::eComputeShader,
            .access = vk::AccessFlagBits2::eShaderStorageWrite,
            .layout = vk::ImageLayout::eGeneral,
        };
        recordAcquireBarrier(buffer, *sets.canvas().handle, painted);
        buffer.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline);
        sets.bind(buffer, 0);
        buffer.dispatch(1, 1, 1);
        CHECK(findings.load() == 0);
        logNotice("this test makes the hazard below on purpose.");
        // A copy, since some layers pass over a second dispatch that writes the same image.
        const vk::ImageSubresourceLayers color{.aspectMask = vk::ImageAspectFlagBits::eColor,
                                               .layerCount = 1};
        buffer.copyImageToBuffer(*sets.canvas().handle, vk::ImageLayout::eGeneral, *readback.handle,
                                 vk::BufferImageCopy{.imageSubresource = color, .imageExtent = {8, 8, 1}});
    });
    CHECK(findings.load() == 1);
}

TEST_CASE("the program carries its shader with it, to any folder") {
    const auto note = readLesson(chapter, "From GLSL to the GPU");
    const TemporaryFolder folder;
    const std::filesystem::path copy = folder.path() / "déjà vu";
    std::filesystem::copy_file(programFile(chapter), copy);
    const Run run = runObserved({.words = {copy.string(), "--headless", "--frames", "1", "--size", "24x16"}});
    REQUIRE(run.clean());
    checkFractal(run.picture(), setInFrame(1, run.picture()), "13_moved");
}

TEST_CASE("the C twin paints the same fractal") {
    const auto note = readLesson(chapter, "Dispatching");
    checkTwinDrawsTheSame(chapter);
}

} // namespace
} // namespace steps::test
