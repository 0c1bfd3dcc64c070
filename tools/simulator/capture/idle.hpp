// Tells a program that has drawn all that it wants, and waits for events, from one that hangs.
#pragma once

#include <vulkan/vulkan_core.h>

namespace steps::simulator {

/// This thread has just shown a frame. If it now sleeps in poll or select for VKSTEPS_IDLE, with no other
/// frame, `onIdle` is called on another thread. Only Linux tells where a thread sleeps.
void watchForIdling(VkSwapchainKHR shownOn, void (*onIdle)());
/// A program that waits after this swapchain has failed or gone shows nothing. That is no idling.
void stopWatching(VkSwapchainKHR swapchain);

} // namespace steps::simulator
