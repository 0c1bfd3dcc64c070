#pragma once

#include "05_device/gpu.hpp"

namespace steps {

/// While the result lives, what shaders print goes to standard output. The Gpu has to be made with
/// shaderPrintf.
vk::raii::DebugUtilsMessengerEXT listenToShaders(const Gpu& gpu);

} // namespace steps
