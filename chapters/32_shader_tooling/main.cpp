#include "14_graphics_pipeline/rendering.hpp"
#include "20_mipmaps/floor.hpp"
#include "32_shader_tooling/live_effect.hpp"
#include "32_shader_tooling/spirv_file.hpp"
#include "common/files.hpp"
#include "common/input.hpp"
#include "common/log.hpp"
#include "common/program.hpp"
#include "shaders/starter.glsl.h"

#include <fmt/format.h>

using namespace steps;

namespace {

void report(const Effect* effect, const std::string& error) {
    if (effect == nullptr) {
        logNotice("the shader stays as it was, since the new one has a mistake:\n" + error);
        return;
    }
    std::string text = "The shader takes:\n";
    for (const auto& [name, constant] : effect->shader().pushConstants) {
        text += fmt::format("  {}: a push constant at offset {}\n", name, constant.offset);
    }
    for (const ShaderResource& resource : effect->shader().resources) {
        text += fmt::format("  {}: set {}, binding {}, {}\n", resource.name, resource.set,
                            resource.binding.binding, vk::to_string(resource.binding.descriptorType));
    }
    fmt::print("{}", text);
    std::fflush(stdout);
}

void provideShader(const std::string& file) {
    if (!std::filesystem::exists(file) && !isSpirv({.name = file})) {
        writeFile(file, shaders::starterGlsl);
        fmt::print("Wrote {}. Edit it, and save.\n", file);
    }
    readBytes(file, /*most=*/std::uintmax_t{1} << 24); // For its message, if this cannot be read.
}

} // namespace

int main(int argc, char** argv) {
    std::string file;
    bool sketch = false;
    const Program program{
        .summary = "Draws with a shader that you can edit while it runs.",
        .flags = {{"--shader", &file,
                   "A GLSL or .spv file to follow. A GLSL file that does not exist is written first"}},
        .switches = {{'S', "sketch", &sketch, "Use the entry point sketch(), and not picture()"}},
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        if (!file.empty()) {
            provideShader(file);
        }
        Window window{options};
        const Input input{window.handle(), options.switches, Mouse::unused};
        const Gpu gpu{options, findings, &window};
        FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

        const Texture tiles = createTexture(gpu, paintTiles(), vk::Format::eR8G8B8A8Srgb);
        const vk::raii::Sampler sampler{
            gpu.device, describeSampler(vk::Filter::eLinear, vk::SamplerAddressMode::eRepeat)};
        const EffectSetting setting{
            .targetFormat = loop.format(), .texture = *tiles.view, .sampler = *sampler};
        LiveEffect effect{gpu, setting, loop.framesInFlight(), file, report};
        loop.run({.draw = [&](const Frame& frame) { effect.record(frame, sketch); }});
    });
}
