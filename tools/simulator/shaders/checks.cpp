// The rewritten shaders of a device, and the memory in which they report.
#include "recorded/names.hpp"
#include "report.hpp"
#include "settings.hpp"
#include "shaders/shaders.hpp"

#include <fmt/format.h>

#include <atomic>
#include <cstring>
#include <iterator>
#include <utility>

namespace steps::simulator {
ShaderChecks::ShaderChecks(const Device& device, spirv::Usage usage, bool importsMemory)
    : device_{device}, usage_{std::move(usage)}, importsMemory_{importsMemory} {
    VkPhysicalDeviceSubgroupProperties subgroups{.sType =
                                                     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES};
    VkPhysicalDeviceProperties2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                    .pNext = &subgroups};
    const Dispatch& gpu = belowShaders(device.gpu);
    gpu.vkGetPhysicalDeviceProperties(device.gpu, &all.properties);
    if (gpu.vkGetPhysicalDeviceProperties2 != nullptr) {
        gpu.vkGetPhysicalDeviceProperties2(device.gpu, &all);
    }
    const VkPhysicalDeviceLimits& limits = all.properties.limits;
    stagesWithVotes_ =
        (subgroups.supportedOperations & VK_SUBGROUP_FEATURE_VOTE_BIT) != 0 ? subgroups.supportedStages : 0;
    // Lavapipe's shared memory is ordinary memory, of any size.
    usage_.sharedBytes =
        limits.maxComputeSharedMemorySize * (all.properties.vendorID == VK_VENDOR_ID_MESA ? 32 : 1);

    if (usage_.checks) {
        // Lavapipe of Mesa 22 crashes if a query begins after a push to a graphics stage, with no graphics
        // pipeline bound. Its stages share one block of constants, so a push to compute reaches them all.
        if (all.properties.vendorID == VK_VENDOR_ID_MESA &&
            all.properties.apiVersion < VK_MAKE_API_VERSION(0, 1, 4, 0)) {
            pushStages = VK_SHADER_STAGE_COMPUTE_BIT;
        }
        const VkPushConstantRange range{.stageFlags = pushStages, .size = limits.maxPushConstantsSize};
        const VkPipelineLayoutCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                              .pushConstantRangeCount = 1,
                                              .pPushConstantRanges = &range};
        belowShaders(device.handle).vkCreatePipelineLayout(device.handle, &info, nullptr, &pushLayout);
        unsetConstants.assign(range.size / sizeof(std::uint32_t), spirv::unsetWord);
    }
}

void ShaderChecks::release() {
    collect();
    belowShaders(device_.handle).vkDestroyPipelineLayout(device_.handle, pushLayout, nullptr);
    chunks_.clear();
}

spirv::Usage ShaderChecks::usageFor(VkShaderStageFlagBits stage, const char* entryPoint,
                                    const VkSpecializationInfo* constants) const {
    spirv::Usage usage = usage_;
    usage.stage = stage;
    usage.entryPoint = entryPoint;
    usage.votes = (stagesWithVotes_ & stage) != 0;
    for (std::uint32_t index = 0; constants != nullptr && index < constants->mapEntryCount; ++index) {
        const VkSpecializationMapEntry& entry = constants->pMapEntries[index];
        if (entry.size > 0 && entry.offset + entry.size <= constants->dataSize) {
            spirv::Words& words = usage.constants[entry.constantID];
            words.resize((entry.size + 3) / 4);
            std::memcpy(words.data(), static_cast<const char*>(constants->pData) + entry.offset, entry.size);
        }
    }
    return usage;
}

spirv::Mailbox ShaderChecks::makeRoom() {
    if (chunks_.empty() || chunks_.back().used + spirv::mostSites > chunks_.back().records.size()) {
        chunks_.emplace_back(device_, importsMemory_);
    }
    const RecordChunk& chunk = chunks_.back();
    return {.records = chunk.address + (chunk.used * sizeof(spirv::Record)), .flag = chunk.address};
}

void ShaderChecks::rewriteInto(CheckedShader& shader) {
    const std::string name = nameOfStage(shader.usage.stage);
    try {
        spirv::Rewritten rewritten = spirv::rewrite(shader.original, shader.usage,
                                                    shader.usage.checks ? makeRoom() : spirv::Mailbox{});
        // A driver may crash on a module that is not valid.
        if (const std::string faults = rewritten.code.empty() ? "" : spirv::faultsOf(rewritten.code);
            !faults.empty()) {
            throw spirv::Refusal{"the simulator has rewritten it wrongly: " + faults};
        }
        shader.rewritten = std::move(rewritten);
    } catch (const std::exception& reason) {
        reportUnchecked("A " + name + ", since " + reason.what());
    } catch (const Failure& failure) {
        reportUnchecked("A " + name +
                        ", since there is no memory for its findings: " + nameOf(failure.result));
    }
    if (const auto size = profile().shaders.subgroupSize; size && shader.rewritten.usesSubgroups) {
        reportHint("subgroups",
                   fmt::format("A {} uses subgroup operations, and subgroups here have {} invocations.", name,
                               *size));
    }
    for (const std::string& part : shader.rewritten.unchecked) {
        reportUnchecked(fmt::format("In a {}, {}.", name, part));
    }
    if (const std::size_t count = shader.rewritten.sites.size(); count > 0) {
        RecordChunk& chunk = chunks_.back();
        shader.records = chunk.records.subspan(std::exchange(chunk.used, chunk.used + count), count);
        std::ranges::fill(shader.records, spirv::Record{});
    }
}

CheckedShader& ShaderChecks::shaderFor(std::span<const std::uint32_t> code, const spirv::Usage& usage,
                                       const std::vector<CheckedShader*>& earlier) {
    const std::size_t hash =
        std::hash<std::string_view>{}({reinterpret_cast<const char*>(code.data()), code.size_bytes()});
    const std::lock_guard lock{mutex_};
    const auto [first, last] = shaders_.equal_range(hash);
    auto found = std::find_if(first, last, [&](const auto& entry) {
        return entry.second.usage == usage && std::ranges::equal(entry.second.original, code);
    });
    if (found == last) {
        found = shaders_.emplace(hash, CheckedShader{.original = {code.begin(), code.end()}, .usage = usage});
        rewriteInto(found->second);
    }
    CheckedShader& shader = found->second;
    std::ranges::copy_if(earlier, std::back_inserter(shader.earlier), [&](const CheckedShader* other) {
        return std::ranges::count(shader.earlier, other) == 0;
    });
    return shader;
}

bool ShaderChecks::addDraws(CheckedShader& shader, std::uint64_t draws) {
    const std::lock_guard lock{mutex_};
    const bool areFirst = std::exchange(shader.draws, shader.draws + draws) == 0 && draws > 0;
    if (areFirst) {
        withCountedDraws_.push_back(&shader);
    }
    return areFirst;
}

void ShaderChecks::addUser(const std::vector<CheckedShader*>& shaders, VkPipeline pipeline) {
    const Command command = currentCommand();
    const std::lock_guard lock{mutex_};
    for (CheckedShader* shader : shaders) {
        if (shader->users.size() < mostPossibilities &&
            std::ranges::count(shader->users, command.chain, &Command::chain) == 0) {
            shader->users.push_back(command);
            if (pipeline != VK_NULL_HANDLE) {
                shader->pipelines.push_back(describeObject(VK_OBJECT_TYPE_PIPELINE, bitsOf(pipeline)));
            }
        }
    }
}

void ShaderChecks::collect() {
    const std::lock_guard lock{mutex_};
    std::ranges::for_each(withCountedDraws_, [](const CheckedShader* shader) { reportIndicesUsed(*shader); });
    bool hasNews = false;
    for (const RecordChunk& chunk : chunks_) {
        hasNews = std::atomic_ref{chunk.records[0].written}.exchange(0) != 0 || hasNews;
    }
    if (hasNews) {
        std::vector<const CheckedShader*> all;
        for (const auto& [hash, shader] : shaders_) {
            all.push_back(&shader);
        }
        std::ranges::for_each(all, [&](const CheckedShader* shader) { reportRecords(*shader, all); });
    }
}

} // namespace steps::simulator
