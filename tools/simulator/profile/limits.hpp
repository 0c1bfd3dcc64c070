// The limits that a profile can set. Each goes by its name, whichever struct holds it.
#pragma once

#include "catalog.hpp"

#include <optional>
#include <string>

namespace steps::simulator {

/// Null where Vulkan has no such limit.
const Field* findLimit(std::string_view name);
/// The name that a member has in its version's struct.
std::string limitNameOf(std::string_view holder, std::string_view member);
/// As the end of a sentence about the limit, or nothing where it can have these values.
std::optional<std::string> whyNotALimit(const Field& limit, std::span<const double> values);
bool isAlignment(std::string_view name);
/// Those of VK_EXT_descriptor_heap that a profile may set, which older headers lack. Larger sizes are
/// padding.
bool isHeapLimit(std::string_view name);

} // namespace steps::simulator
