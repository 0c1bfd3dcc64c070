#pragma once

#include "05_device/gpu.hpp"

#include <functional>

namespace steps {

// [begin commands]
/// A pool with one command buffer. The pool comes first, so that it is destroyed last.
struct Commands {
    vk::raii::CommandPool pool{nullptr};
    vk::raii::CommandBuffer buffer{nullptr};
};
// [end commands]

using Recorder = std::function<void(const vk::raii::CommandBuffer&)>;

/// Creates a pool for the graphics queue's family, and allocates one command buffer from it.
Commands createCommands(const Gpu& gpu, vk::CommandPoolCreateFlags flags = {});

/// Begins a new or reset buffer, calls `record` and ends the buffer. It can then be submitted once.
void recordOnce(const vk::raii::CommandBuffer& buffer, const Recorder& record);

/// Submits to the graphics queue, and returns when the GPU has finished.
void submitAndWait(const Gpu& gpu, const vk::raii::CommandBuffer& buffer);

/// Records, submits and waits, all with a buffer of its own. It is meant for set-up, and too slow for each
/// frame.
void runOnce(const Gpu& gpu, const Recorder& record);

// [begin idle-guard]
/// Waits for the device when its scope ends, by an exception too. Declare it after all that the GPU uses.
class IdleGuard {
public:
    explicit IdleGuard(const vk::raii::Device& device) : device_{device} {}
    ~IdleGuard();
    IdleGuard(const IdleGuard&) = delete;
    IdleGuard& operator=(const IdleGuard&) = delete;

private:
    const vk::raii::Device& device_;
};
// [end idle-guard]

// [begin label]
/// Names the commands that are recorded while it lives, for debuggers and for validation's messages.
class Label {
public:
    Label(const vk::raii::CommandBuffer& buffer, const char* name) : buffer_{buffer} {
        buffer_.beginDebugUtilsLabelEXT({.pLabelName = name});
    }
    ~Label() { buffer_.endDebugUtilsLabelEXT(); }
    Label(const Label&) = delete;
    Label& operator=(const Label&) = delete;

private:
    const vk::raii::CommandBuffer& buffer_;
};
// [end label]

} // namespace steps
