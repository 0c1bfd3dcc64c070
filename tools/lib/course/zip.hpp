#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace steps {

/// Packs those files and folders of `folder`. The zip file appears whole or not at all.
void writeZip(const std::filesystem::path& zip, const std::filesystem::path& folder,
              const std::vector<std::string>& names);

} // namespace steps
