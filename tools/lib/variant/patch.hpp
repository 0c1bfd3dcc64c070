#pragma once

#include <filesystem>

namespace steps {

/// Applies a planted mistake or a wrong solution to the files in `folder`. Throws where it does not fit.
void applyPatch(const std::filesystem::path& patch, const std::filesystem::path& folder);

} // namespace steps
