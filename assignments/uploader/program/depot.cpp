#include "depot.hpp"

#include "11_images/transfer.hpp"
#include "shared/dice.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

constexpr BufferUse copiedBuffer{
    .stages = vk::PipelineStageFlagBits2::eCopy,
    .access = vk::AccessFlagBits2::eTransferRead | vk::AccessFlagBits2::eTransferWrite,
};
constexpr ImageUse copiedImage{
    .stages = copiedBuffer.stages, .access = copiedBuffer.access, .layout = vk::ImageLayout::eGeneral};

std::vector<std::byte> randomBytes(Dice& dice, std::size_t size) {
    std::vector<std::byte> bytes(size);
    std::ranges::generate(bytes, [&] { return static_cast<std::byte>(dice.next()); });
    return bytes;
}

void requireEqual(std::span<const std::byte> actual, std::span<const std::byte> expected,
                  const std::string& what) {
    if (const auto [got, wanted] = std::ranges::mismatch(actual, expected); got != actual.end()) {
        throw Error{fmt::format("wrong bytes in {}. The first is byte {} of {}: expected {}, got {}. Check "
                                "the offsets and sizes of its copies.",
                                what, got - actual.begin(), actual.size(), std::to_integer<int>(*wanted),
                                std::to_integer<int>(*got))};
    }
}

} // namespace

Depot::Depot(const Gpu& gpu, const Load& load, Direction direction, std::uint32_t seed)
    : gpu_{gpu}, cargo_{.stagingLimit = load.stagingLimit} {
    Dice dice{seed};
    // The cargo points into both.
    buffers_.reserve(load.buffers.size());
    images_.reserve(load.images.size());
    for (const BufferItem& wanted : load.buffers) {
        const Bytes expected = randomBytes(dice, std::size_t{wanted.margin} + wanted.size + wanted.margin);
        Bytes onGpu = expected;
        Bytes onCpu(wanted.size);
        if (direction == Direction::up) {
            std::swap_ranges(onCpu.begin(), onCpu.end(), onGpu.begin() + wanted.margin);
        }
        buffers_.push_back(
            {uploadBuffer(gpu, onGpu, vk::BufferUsageFlagBits::eTransferSrc, copiedBuffer), onCpu, expected});
        cargo_.buffers.push_back({.buffer = *buffers_.back().onGpu.handle,
                                  .offset = wanted.margin,
                                  .bytes = buffers_.back().onCpu});
    }
    for (const ImageItem& wanted : load.images) {
        const Bytes expected = randomBytes(dice, wanted.size());
        const vk::ImageUsageFlags usage =
            vk::ImageUsageFlagBits::eTransferSrc | vk::ImageUsageFlagBits::eTransferDst;
        images_.push_back(
            {createImage(gpu, {.format = wanted.format, .extent = wanted.extent, .usage = usage}),
             direction == Direction::up ? expected : Bytes(expected.size()), expected});
        if (direction == Direction::down) {
            uploadLayer(gpu, images_.back().onGpu, 0, expected, copiedImage);
        }
        cargo_.images.push_back(
            {.image = &images_.back().onGpu, .pixelSize = wanted.pixelSize, .bytes = images_.back().onCpu});
    }
}

void Depot::verify() const {
    for (std::size_t index = 0; index < buffers_.size(); ++index) {
        const auto& [onGpu, onCpu, expected] = buffers_[index];
        const vk::DeviceSize offset = cargo_.buffers[index].offset;
        const std::string name =
            fmt::format("buffers[{}], which has {} bytes at offset {}", index, onCpu.size(), offset);
        requireEqual(onCpu, std::span{expected}.subspan(offset, onCpu.size()), "the CPU's copy of " + name);
        requireEqual(downloadBuffer(gpu_, onGpu, copiedBuffer), expected, "the whole buffer of " + name);
    }
    for (std::size_t index = 0; index < images_.size(); ++index) {
        const auto& [onGpu, onCpu, expected] = images_[index];
        const std::string name =
            fmt::format("images[{}], which has {}x{} pixels of {} bytes", index, onGpu.extent.width,
                        onGpu.extent.height, cargo_.images[index].pixelSize);
        requireEqual(onCpu, expected, "the CPU's copy of " + name);
        requireEqual(downloadLayer(gpu_, onGpu, 0, copiedImage), expected, "the GPU's copy of " + name);
    }
}

} // namespace steps
