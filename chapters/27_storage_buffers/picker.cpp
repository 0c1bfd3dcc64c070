#include "27_storage_buffers/picker.hpp"

#include "08_synchronization/barriers.hpp"
#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>

namespace steps {
namespace {

using Stage = vk::PipelineStageFlagBits2;
using Access = vk::AccessFlagBits2;
using Usage = vk::BufferUsageFlagBits;

constexpr std::array pickBindings{
    bindingFor(vk::ShaderStageFlagBits::eFragment, 0, vk::DescriptorType::eStorageTexelBuffer)};

} // namespace

glm::uvec2 parsePixel(const std::string& text, vk::Extent2D size) {
    std::istringstream stream{text};
    glm::uvec2 pixel{0};
    char comma = 0;
    stream >> pixel.x >> comma >> pixel.y;
    if (stream.fail() || !stream.eof() || comma != ',' || pixel.x >= size.width || pixel.y >= size.height) {
        throw Error{fmt::format("\"{}\" is not a pixel of the picture. Give one from 0,0 to {},{}.", text,
                                size.width - 1, size.height - 1),
                    exitUsage};
    }
    return pixel;
}

Picker::Picker(const Gpu& gpu, glm::uvec2 pixel, std::size_t sparkCount)
    : gpu_{gpu}, pixel_{pixel},
      found_{createBuffer(gpu, (1 + sparkCount) * sizeof(std::uint32_t),
                          Usage::eStorageTexelBuffer | Usage::eTransferDst | Usage::eTransferSrc, gpuOnly)},
      view_{createBufferView(gpu, found_, vk::Format::eR32Uint)}, sets_{gpu, pickBindings},
      set_{sets_.allocate()} {
    writeTexelBuffer(gpu, set_, 0, vk::DescriptorType::eStorageTexelBuffer, *view_);
}

void Picker::recordReset(const vk::raii::CommandBuffer& commands) const {
    // The last frame's fragments must not write after the fill.
    const vk::MemoryBarrier2 notedThenEmptied{
        .srcStageMask = Stage::eFragmentShader,
        .srcAccessMask = Access::eShaderStorageWrite,
        .dstStageMask = Stage::eTransfer,
        .dstAccessMask = Access::eTransferWrite,
    };
    recordBarrier(commands, notedThenEmptied);
    commands.fillBuffer(*found_.handle, 0, VK_WHOLE_SIZE, 0);
    // This frame's fragments must not add to the count before the fill has cleared it.
    const vk::MemoryBarrier2 emptiedThenNoted{
        .srcStageMask = Stage::eTransfer,
        .srcAccessMask = Access::eTransferWrite,
        .dstStageMask = Stage::eFragmentShader,
        .dstAccessMask = Access::eShaderStorageRead | Access::eShaderStorageWrite,
    };
    recordBarrier(commands, emptiedThenNoted);
}

std::vector<std::uint32_t> Picker::download() const {
    std::vector<std::uint32_t> numbers = downloadWords(
        gpu_, found_, {.stages = Stage::eFragmentShader, .access = Access::eShaderStorageWrite});
    const std::size_t count = numbers.front();
    numbers.erase(numbers.begin());
    numbers.resize(std::min(count, numbers.size()));
    // They come in any order, and a GPU may shade a fragment more than once.
    std::ranges::sort(numbers);
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    return numbers;
}

} // namespace steps
