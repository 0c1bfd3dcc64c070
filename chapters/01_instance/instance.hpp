#pragma once

#include "common/vulkan.hpp"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace steps {

constexpr std::uint32_t requiredApiVersion = VK_API_VERSION_1_3;

/// What to tell someone whose machine has no driver.
constexpr const char* driverAdvice =
    "Install your GPU's Vulkan driver, or a software one (on Debian and Ubuntu: "
    "sudo apt install mesa-vulkan-drivers).";

// [begin request]
struct InstanceRequest {
    std::string applicationName;
    std::vector<const char*> layers;
    std::vector<const char*> extensions;
    vk::InstanceCreateFlags flags;
    /// Further structs for the pNext chain. They have to live until the instance has been created.
    const void* next = nullptr;
    /// The newest version of Vulkan that the program may use.
    std::uint32_t apiVersion = requiredApiVersion;
};
// [end request]

/// As in "1.3.239".
std::string versionText(std::uint32_t version);

bool hasLayer(std::span<const vk::LayerProperties> available, std::string_view name);
bool hasExtension(std::span<const vk::ExtensionProperties> available, std::string_view name);

/// Adds what the loader needs to list portability drivers such as MoltenVK, if it supports that.
InstanceRequest withPortability(InstanceRequest request, std::span<const vk::ExtensionProperties> available);

/// The context has to outlive the instance.
vk::raii::Instance createInstance(const vk::raii::Context& context, const InstanceRequest& wanted);

/// Never empty: a machine with no GPU and no software driver is an error.
std::vector<vk::raii::PhysicalDevice> listGpus(const vk::raii::Instance& instance);

} // namespace steps
