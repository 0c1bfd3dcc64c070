#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "10_buffers/buffer.hpp"

namespace steps {

/// Reads back the list that each frame has drawn, without making the frames wait.
class ListCounter {
public:
    ListCounter(const Gpu& gpu, const Buffer& drawList, std::size_t framesInFlight, bool keepsText);

    /// Call it once in each frame, when the list is ready to be copied.
    void record(const Frame& frame);
    /// Reads the last frames' lists. The GPU has to be idle.
    void finish();

    [[nodiscard]] std::uint64_t frames() const { return frames_; }
    /// The sum of all frames' counts.
    [[nodiscard]] std::uint64_t planksDrawn() const { return planksDrawn_; }
    /// The line "version 1", and then a line for each frame: its count, and the indices that were drawn.
    [[nodiscard]] const std::string& text() const { return text_; }

private:
    void readOldest();

    const Buffer& drawList_;
    bool keepsText_;
    /// One for each slot.
    std::vector<Buffer> readbackBuffers_;
    /// The slots whose lists have not been read, with the oldest first.
    std::vector<std::size_t> pending_;
    std::vector<std::uint32_t> words_;
    std::uint64_t frames_ = 0;
    std::uint64_t planksDrawn_ = 0;
    std::string text_ = "version 1\n";
};

} // namespace steps
