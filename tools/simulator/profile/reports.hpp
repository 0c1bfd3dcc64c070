// Makes a profile from the report of a real GPU. There are two formats, which share most of their parts.
#pragma once

#include "profile/json.hpp"
#include "profile/profile.hpp"

namespace steps::simulator {

bool isReport(const std::filesystem::path& file);
Profile readReport(const std::filesystem::path& file);

/// That of the Vulkan Hardware Database.
void readDatabaseReport(const Json& report, Profile& profile);
/// That of Khronos's Vulkan Profiles, which `vulkaninfo --json` writes.
void readKhronosReport(const Json& report, Profile& profile);

/// From a VkPhysicalDeviceProperties.
void takeIdentity(const Json& properties, Profile& profile);
void takeFeature(const std::string& name, const Json& supported, Profile& profile);
/// A property that is no limit is passed over.
void takeProperty(const std::string& name, const Json& value, Profile& profile);
/// From a VkFormatProperties, whose members are named from `bits`.
void takeFormat(VkFormat format, const Json& properties, const Type& bits, Profile& profile);
/// From a VkQueueFamilyProperties. Where the report does not say what presents, all that draws does.
void takeFamily(const Json& properties, std::optional<bool> presents, Profile& profile);

} // namespace steps::simulator
