#pragma once

#include <string>

namespace steps {

/// RenderDoc reports a software driver as Vulkan 1.2, since it lacks a feature that RenderDoc wants for 1.3.
/// Where that leaves no GPU to run on, this is the simulator's profile that claims the feature. Otherwise it
/// is empty.
std::string profileForRenderDoc();

} // namespace steps
