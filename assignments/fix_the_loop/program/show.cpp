#include "closing.hpp"
#include "fix_the_loop/loop.hpp"

#include "shared/mark.hpp"

namespace steps {

Show::Show(const Gpu& gpu, std::optional<std::uint32_t> frameLimit)
    : gpu_{gpu}, request_{.usage = vk::ImageUsageFlagBits::eTransferDst,
                          .format = chooseFormat(querySurface(gpu).formats)},
      spiral_{gpu.device, request_.format->format}, clock_{frameLimit} {}

Ticket Show::record(const vk::raii::CommandBuffer& commands, vk::Image image, vk::Extent2D extent) {
    const std::uint64_t number = clock_.frames();
    markTrace(gpu_, "record " + std::to_string(number));
    markTrace(gpu_, "extent " + std::to_string(extent.width) + 'x' + std::to_string(extent.height));
    countFrameForClosing();
    spiral_.record(commands, image, extent, clock_.seconds());
    clock_.tick();
    return Ticket{number};
}

// A game would free or reuse the frame's memory here. This only tells the tests when that would have been.
void Show::retire(Ticket ticket) const {
    markTrace(gpu_, "retire " + std::to_string(static_cast<std::uint64_t>(ticket)));
}

} // namespace steps
