// Launches a program on a chosen driver and under our layers, from outside, through the loader's variables.
#pragma once

#include "layers/found.hpp"

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace steps {

/// Changes to the environment. An empty value removes the variable.
using Environment = std::map<std::string, std::string>;

/// From STEPS_TEST_DRIVER, or else the first of "lavapipe" and "swiftshader" that is installed. With neither,
/// it is "default", and the loader chooses.
std::string driverName();

/// What tests and verdicts run on: one driver, our validation layer, no display, and none of the caller's
/// Vulkan settings.
Environment referenceEnvironment(const std::string& driver = driverName());

/// Lets the loader find only the simulator, and the validation layer in `folder` unless that is empty.
Environment withValidationFrom(std::string_view folder);

/// Switches on the simulator. Unless `validation` is empty, the layer in that folder goes above it, with its
/// synchronization checks. They write the files `report` and `validation` in `scratch`.
Environment underLayers(const std::filesystem::path& validation, const std::filesystem::path& scratch);

/// What a sandbox has to show for that.
std::vector<std::filesystem::path> filesOfLayers();

} // namespace steps
