// Everything around the student's function: reads a picture, uploads it, and saves what comes back.
#include "image_filter/filter.hpp"
#include "sample.hpp"

#include "10_buffers/buffer.hpp"
#include "11_images/transfer.hpp"
#include "common/files.hpp"
#include "common/picture_file.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <cstring>
#include <sstream>

using namespace steps;

namespace {

template <typename Number>
Number parseNumber(const char* flag, const std::string& text, int most) {
    std::istringstream stream{text};
    Number number{};
    if (!(stream >> number) || !stream.eof() || number < 0 || number > static_cast<Number>(most)) {
        throw Error{fmt::format("{0} needs a number from 0 to {1}, not '{2}'. Try {0} 2.", flag, most, text),
                    exitUsage};
    }
    return number;
}

Image uploadImage(const Gpu& gpu, const Picture& picture, vk::ImageUsageFlags usage) {
    Image image = createImage(gpu, {.format = vk::Format::eR8G8B8A8Unorm,
                                    .extent = {.width = picture.width, .height = picture.height},
                                    .usage = usage | vk::ImageUsageFlagBits::eTransferDst});
    // Moving on from this layout is the student's job.
    uploadLayer(gpu, image, 0, std::as_bytes(std::span{picture.bytes}),
                {.stages = vk::PipelineStageFlagBits2::eCopy,
                 .access = vk::AccessFlagBits2::eTransferWrite,
                 .layout = vk::ImageLayout::eTransferDstOptimal});
    return image;
}

Picture filterPicture(const Gpu& gpu, const Picture& input, const FilterSettings& settings) {
    const Buffer uniforms =
        createBuffer(gpu, sizeof(settings), vk::BufferUsageFlagBits::eUniformBuffer, cpuWrites);
    uniforms.memory.write(std::as_bytes(std::span{&settings, 1}));

    // The target starts out transparent, so a pixel that no shader writes is plain to see.
    Picture output{.width = input.width, .height = input.height};
    output.bytes.resize(input.bytes.size());
    const Image source = uploadImage(gpu, input, vk::ImageUsageFlagBits::eStorage);
    const Image target =
        uploadImage(gpu, output, vk::ImageUsageFlagBits::eStorage | vk::ImageUsageFlagBits::eTransferSrc);

    applyFilter(gpu, {.source = source, .target = target, .settings = *uniforms.handle});

    const std::vector<std::byte> bytes = downloadLayer(gpu, target, 0,
                                                       {.stages = vk::PipelineStageFlagBits2::eComputeShader,
                                                        .access = vk::AccessFlagBits2::eShaderStorageWrite,
                                                        .layout = vk::ImageLayout::eGeneral});
    std::memcpy(output.bytes.data(), bytes.data(), output.bytes.size());
    return output;
}

} // namespace

int main(int argc, char** argv) {
    std::string inputFile;
    std::string outputFile = "filtered.png";
    std::string radius = "3";
    std::string gain = "7";
    bool compare = false;
    const Program program{
        .summary = "Blurs a picture, and inks its edges",
        .output = Output::text,
        .flags = {{"--input", &inputFile, "A PNG file (default: a built-in picture)"},
                  {"--output", &outputFile, "The PNG file to write (default filtered.png)"},
                  {"--radius", &radius, "Of the blur, a whole number from 0 to 8 (default 3)"},
                  {"--gain", &gain, "How dark edges become, from 0 to 100 (default 7)"},
                  {"--compare", &compare, "Put the input to the left of the result"}},
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        const FilterSettings settings{.radius = parseNumber<std::int32_t>("--radius", radius, 8),
                                      .gain = parseNumber<float>("--gain", gain, 100)};
        const Picture input = inputFile.empty() ? paintSample() : readPicture(inputFile);
        requireWritable(outputFile);

        const Gpu gpu{options, findings};
        const Picture output = filterPicture(gpu, input, settings);
        writePng(outputFile, compare ? sideBySide(input, output) : output);
        fmt::print("saved {}\n", outputFile);
    });
}
