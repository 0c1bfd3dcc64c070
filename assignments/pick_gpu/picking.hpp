// What you are given, and the functions that you write. This copy is for reading: the course uses its own.
#pragma once

#include "04_physical_device/gpu_info.hpp"
#include "shared/not_written.hpp"

#include <optional>

namespace steps {

struct Candidate {
    GpuInfo info;
    vk::PhysicalDeviceMemoryProperties memory;
};

enum class Work { graphics, compute, transfer };

/// Something that the program needs a queue for.
struct Job {
    Work work = Work::graphics;
    /// Whether the same queue has to present too.
    bool presents = false;
    /// From 0 to 1.
    float priority = 1;
};

/// Names one member of the struct: `features.*feature` is its value.
using Feature = vk::Bool32 vk::PhysicalDeviceFeatures::*;

enum class Preference { speed, battery };

struct Needs {
    std::uint32_t apiVersion = VK_API_VERSION_1_3;
    std::vector<std::string> extensions;
    std::vector<Feature> features;
    std::map<vk::Format, vk::FormatFeatureFlags> formatFeatures;
    /// The side of the program's largest image, in pixels.
    std::uint32_t imageSide = 1;
    /// The program's uniform data starts at multiples of this many bytes. It is a power of two.
    vk::DeviceSize uniformSpacing = 256;
    /// How many bytes have to fit into one heap of the GPU's own memory.
    vk::DeviceSize localMemory = 1;
    std::vector<Job> jobs;
    Preference preference = Preference::speed;
};

/// The two numbers that vk::raii::Device::getQueue() takes.
struct QueueSlot {
    std::uint32_t family = 0;
    std::uint32_t index = 0;

    auto operator<=>(const QueueSlot&) const = default;
};

bool suits(const Candidate& gpu, const Needs& needs);

/// An index into `gpus`, or nothing where none suits.
std::optional<std::size_t> pickGpu(std::span<const Candidate> gpus, const Needs& needs);

/// A queue for each job, in the order of `jobs`. Each job has a family that can do it.
std::vector<QueueSlot> assignQueues(std::span<const QueueFamily> families, std::span<const Job> jobs);

/// `gpu` describes `handle`, and suits. `queues` is what assignQueues() returned for `needs.jobs`.
vk::raii::Device openDevice(const vk::raii::PhysicalDevice& handle, const Candidate& gpu, const Needs& needs,
                            std::span<const QueueSlot> queues);

} // namespace steps
