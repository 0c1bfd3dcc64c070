#include "07_commands/clear.hpp"

#include "06_swapchain/swapchain.hpp"

#include <array>

namespace steps {

// [begin clear]
vk::ClearColorValue toClearColor(Color color) {
    return std::array{color.red, color.green, color.blue, 1.0f};
}

void recordClear(const vk::raii::CommandBuffer& commands, vk::Image image, Color color) {
    commands.clearColorImage(image, vk::ImageLayout::eTransferDstOptimal, toClearColor(color),
                             wholeColorImage);
}
// [end clear]

} // namespace steps
