#include "load.hpp"

#include "shared/dice.hpp"

#include <array>

namespace steps {
namespace {

void addBuffers(Load& load, Dice& dice, std::size_t count, std::uint32_t least, std::uint32_t most) {
    for (std::size_t number = 0; number < count; ++number) {
        load.buffers.push_back({.margin = dice.roll(1, 40), .size = dice.roll(least, most)});
    }
}

void addImages(Load& load, Dice& dice, std::size_t count, std::uint32_t least, std::uint32_t most) {
    using enum vk::Format;
    constexpr std::array formats{eR8Uint, eR8G8Uint, eR8G8B8A8Uint, eR16G16B16A16Uint, eR32G32B32A32Uint};
    for (std::size_t number = 0; number < count; ++number) {
        const std::size_t kind = number % formats.size();
        // Odd sides leave the next item at an awkward offset.
        load.images.push_back(
            {.format = formats.at(kind),
             .pixelSize = 1u << kind,
             .extent = {.width = dice.roll(least, most) | 1, .height = dice.roll(least, most) | 1}});
    }
}

} // namespace

vk::DeviceSize Load::size() const {
    vk::DeviceSize total = 0;
    for (const BufferItem& item : buffers) {
        total += item.size;
    }
    for (const ImageItem& item : images) {
        total += item.size();
    }
    return total;
}

Load makeLoad(const std::string& scene, std::uint32_t seed) {
    Dice dice{seed};
    Load load{.stagingLimit = dice.roll(30'000, 40'000)};
    if (scene == "buffers") {
        addBuffers(load, dice, 6, 1, 3000);
    } else if (scene == "images") {
        addImages(load, dice, 6, 1, 20);
    } else if (scene == "many") {
        addBuffers(load, dice, 30, 1, 3000);
        addBuffers(load, dice, 1, 0, 0);
        addImages(load, dice, 30, 1, 20);
    } else {
        addBuffers(load, dice, 2, 50'000, 100'000);
        addBuffers(load, dice, 2, 1, 3000);
        addImages(load, dice, 5, 70, 130);
        // Its rows are as long as a row may be.
        load.images.push_back(
            {.format = vk::Format::eR32G32B32A32Uint,
             .pixelSize = 16,
             .extent = {.width = static_cast<std::uint32_t>(load.stagingLimit / 4 / 16), .height = 5}});
    }
    dice.shuffle(load.buffers);
    dice.shuffle(load.images);
    return load;
}

} // namespace steps
