// Vulkan-Hpp, and the bridge over its versions from 1.3.239 on. No other file tests VK_HEADER_VERSION.
#pragma once

#include <vulkan/vulkan_raii.hpp>

#include <cstdint>
#include <utility>

namespace steps {

/// The parameters of a debug callback: C types before 1.4.304, and vk:: types since.
#if VK_HEADER_VERSION >= 304
using DebugSeverity = vk::DebugUtilsMessageSeverityFlagBitsEXT;
using DebugTypes = vk::DebugUtilsMessageTypeFlagsEXT;
using DebugData = vk::DebugUtilsMessengerCallbackDataEXT;
#else
using DebugSeverity = VkDebugUtilsMessageSeverityFlagBitsEXT;
using DebugTypes = VkDebugUtilsMessageTypeFlagsEXT;
using DebugData = VkDebugUtilsMessengerCallbackDataEXT;
#endif

} // namespace steps
