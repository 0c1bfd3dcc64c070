// The stage that has a program's shaders rewritten (see spirv/), and reads what they report.
#pragma once

#include "helpers.hpp"
#include "recorded/command.hpp"
#include "spirv/rewrite.hpp"

#include <list>

namespace steps::simulator {

inline const Dispatch& belowShaders(const void* handle) {
    return stackOf(handle).below(Stage::shaders);
}

/// A shader as one pipeline or several use it. It lives as long as its device.
struct CheckedShader {
    spirv::Words original;
    spirv::Usage usage;
    spirv::Rewritten rewritten;
    /// One for each site, in memory that the shader writes.
    std::span<spirv::Record> records;
    /// The stages that have come before it in some pipeline.
    std::vector<const CheckedShader*> earlier;
    /// How many draws have been submitted, where a site needs that.
    std::uint64_t draws = 0;
    /// The first command from each place that has used it, and the names of their pipelines.
    std::vector<Command> users;
    std::vector<std::string> pipelines;

    [[nodiscard]] bool has(spirv::Site::Kind kind) const {
        return std::ranges::count(rewritten.sites, kind, &spirv::Site::kind) > 0;
    }
};

/// Memory that shaders write and the layer reads.
class RecordChunk {
public:
    /// `imports` says whether the device has VK_EXT_external_memory_host.
    RecordChunk(const Device& device, bool imports);
    ~RecordChunk();
    RecordChunk(const RecordChunk&) = delete;
    RecordChunk& operator=(const RecordChunk&) = delete;

    VkDeviceAddress address = 0;
    /// The first is the flag.
    std::span<spirv::Record> records;
    std::size_t used = 1;

private:
    void create();
    void destroy();

    VkDevice device_;
    VkPhysicalDevice gpu_;
    const Dispatch& vk_;
    void* pages_ = nullptr;
    VkBuffer buffer_{};
    VkDeviceMemory memory_{};
};

/// One for each device.
class ShaderChecks {
public:
    /// `usage` has what the device's features decide.
    ShaderChecks(const Device& device, spirv::Usage usage, bool importsMemory);
    static ShaderChecks& of(const void* handle) { return *recall<ShaderChecks>(&deviceOf(handle), 0U); }

    /// For the device's end.
    void release();

    /// What all of its shaders have in common.
    [[nodiscard]] spirv::Usage usageFor(VkShaderStageFlagBits stage, const char* entryPoint,
                                        const VkSpecializationInfo* constants) const;
    /// Rewrites a shader once for each usage. Where it cannot, the run says so, and the shader stays as it
    /// is.
    CheckedShader& shaderFor(std::span<const std::uint32_t> code, const spirv::Usage& usage,
                             const std::vector<CheckedShader*>& earlier = {});
    /// Says whether these are the first.
    bool addDraws(CheckedShader& shader, std::uint64_t draws);
    /// The command that is being recorded runs these. Shader objects have no pipeline.
    void addUser(const std::vector<CheckedShader*>& shaders, VkPipeline pipeline);
    /// Reports what the shaders have posted so far.
    void collect();

    /// Covers all push constants.
    VkPipelineLayout pushLayout{};
    VkShaderStageFlags pushStages = VK_SHADER_STAGE_ALL;
    spirv::Words unsetConstants;
    bool hasHeaps = false;

private:
    spirv::Mailbox makeRoom();
    void rewriteInto(CheckedShader& shader);

    const Device& device_;
    spirv::Usage usage_;
    bool importsMemory_;
    VkShaderStageFlags stagesWithVotes_ = 0;
    std::mutex mutex_;
    std::list<RecordChunk> chunks_;
    /// By the hash of their code.
    std::multimap<std::size_t, CheckedShader> shaders_;
    std::vector<const CheckedShader*> withCountedDraws_;
};

/// In findings.cpp. `all` stands in where it is not known which stages come before.
void reportRecords(const CheckedShader& shader, const std::vector<const CheckedShader*>& all);
void reportIndicesUsed(const CheckedShader& shader);
/// As in "the fragment shader".
std::string nameOfStage(std::uint32_t stage);

/// For each color attachment, the channels that must be defined. Nothing where the pipeline does not tell.
std::optional<spirv::Words> channelsOf(VkDevice device, const VkGraphicsPipelineCreateInfo& info);

struct PipelineShaders {
    std::vector<CheckedShader*> all;
    /// Those that need their draws counted.
    std::vector<CheckedShader*> counted;

    void add(CheckedShader& shader) {
        all.push_back(&shader);
        if (shader.has(spirv::Site::Kind::descriptorsUsed)) {
            counted.push_back(&shader);
        }
    }
};

#ifdef VK_EXT_shader_object
struct CheckedObject {
    /// Null where the program gave no SPIR-V.
    CheckedShader* shader = nullptr;
    /// Of the program's own code. A binary of the rewritten one would hold this run's addresses.
    VkShaderEXT unchanged{};
};
#endif

Hooks assistedHooks();
Hooks idlePointerHooks();
Hooks shaderDeviceHooks();
Hooks shaderPipelineHooks();
Hooks shaderChannelHooks();
Hooks shaderCommandHooks();

} // namespace steps::simulator
