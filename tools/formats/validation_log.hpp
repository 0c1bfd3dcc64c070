// Has the validation layer write its findings to a file, whatever the program does, and reads that file.
#pragma once

#include "common/simulator_report.hpp"

namespace steps {

/// The text of a vk_layer_settings.txt for the layer in that folder. It switches on synchronization checks.
std::string strictValidationSettings(const std::filesystem::path& layerFolder,
                                     const std::filesystem::path& log);

std::vector<Finding> parseValidationLog(const std::string& log);

/// The layer announces its log file on standard output, where it would pass for the program's own.
void dropAnnouncements(std::string& output);

} // namespace steps
