// The pass over SPIR-V, with no driver: on all of the course's shaders, and on seeded corruptions of them.
#include "common/environment.hpp"
#include "common/files.hpp"
#include "spirv/rewrite.hpp"
#include "support/catch.hpp"
#include "support/environment.hpp"

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <random>
#include <sstream>

namespace steps::test {
namespace {

namespace fs = std::filesystem;

struct Shader {
    std::string name;
    spirv::Words code;
    spirv::Usage usage;
};

/// The build keeps each shader's words as C text.
std::vector<Shader> builtShaders() {
    const std::map<std::string, VkShaderStageFlagBits> stages{
        {".vert", VK_SHADER_STAGE_VERTEX_BIT},
        {".frag", VK_SHADER_STAGE_FRAGMENT_BIT},
        {".comp", VK_SHADER_STAGE_COMPUTE_BIT},
        {".rgen", VK_SHADER_STAGE_RAYGEN_BIT_KHR},
        {".rmiss", VK_SHADER_STAGE_MISS_BIT_KHR},
        {".rchit", VK_SHADER_STAGE_CLOSEST_HIT_BIT_KHR},
        {".geom", VK_SHADER_STAGE_GEOMETRY_BIT},
        {".tesc", VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT},
        {".tese", VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT},
        {".task", VK_SHADER_STAGE_TASK_BIT_EXT},
        {".mesh", VK_SHADER_STAGE_MESH_BIT_EXT},
        {".rcall", VK_SHADER_STAGE_CALLABLE_BIT_KHR}};
    std::vector<Shader> shaders;
    for (const fs::path& file : fs::recursive_directory_iterator{buildFolder() / "shaders"}) {
        if (file.extension() != ".words") {
            continue;
        }
        Shader& shader = shaders.emplace_back(Shader{.name = file.stem().string()});
        shader.usage = {.stage = static_cast<std::uint32_t>(stages.at(file.stem().extension().string())),
                        .suspectInputs = true,
                        .votes = true,
                        .countsDraws = true,
                        .sharedBytes = 1 << 20,
                        .halfPrecision = true,
                        .reversedWorkgroups = true};
        std::istringstream text{readFile(file)};
        for (std::string word; std::getline(text >> std::ws, word, ',');) {
            shader.code.push_back(
                static_cast<std::uint32_t>(std::stoul(word.substr(word.find("0x")), nullptr, 16)));
        }
    }
    std::ranges::sort(shaders, {}, &Shader::name);
    return shaders;
}

constexpr spirv::Mailbox mailbox{.records = 0x1000, .flag = 0x100};

/// A shader that stays as it is has no new code.
void checkValid(const spirv::Words& code) {
    const std::string faults = code.empty() ? "" : spirv::faultsOf(code);
    INFO(faults);
    CHECK(faults.empty());
}

TEST_CASE("each shader that the build has made is rewritten into one that spirv-val accepts") {
    const std::vector<Shader> shaders = builtShaders();
    std::size_t changed = 0;
    for (const Shader& shader : shaders) {
        INFO(shader.name);
        const spirv::Rewritten rewritten = spirv::rewrite(shader.code, shader.usage, mailbox);
        CHECK(rewritten.unchecked.empty());
        checkValid(rewritten.code);
        changed += rewritten.code.empty() ? 0U : 1U;
    }
    CHECK(changed > shaders.size() / 2);
}

/// Most changes are small, so that many modules stay valid and reach the pass.
void corrupt(spirv::Words& code, std::mt19937& random) {
    const std::size_t at = code.size() - 1 - (random() % (random() % 4 == 0 ? code.size() : code.size() / 2));
    switch (random() % 8) {
    case 0:
        code[at] = random();
        break;
    case 1:
        code.resize(at);
        break;
    case 2:
        code[at] = code[random() % code.size()];
        break;
    default:
        code[at] += (random() % 9) - 4;
    }
}

TEST_CASE("a damaged shader is refused with a cause, or is rewritten into a valid one") {
    const std::string asked = getEnvironment("STEPS_CORRUPTIONS");
    const std::vector<Shader> shaders = builtShaders();
    unsigned rewritten = 0;
    const unsigned count = asked.empty() ? 300 : static_cast<unsigned>(std::stoul(asked));
    for (unsigned seed = 0; seed < count; ++seed) {
        std::mt19937 random{seed};
        Shader shader = shaders[random() % shaders.size()];
        corrupt(shader.code, random);
        // The tests' shaders have a case on most lines.
        shader.usage.constants = {{0, {static_cast<std::uint32_t>(random() % 90)}},
                                  {1, {static_cast<std::uint32_t>(random() % 30)}}};
        INFO(shader.name << " with the seed " << seed);
        try {
            checkValid(spirv::rewrite(shader.code, shader.usage, mailbox).code);
            ++rewritten;
        } catch (const spirv::Refusal& refusal) {
            CHECK_FALSE(std::string_view{refusal.what()}.empty());
        }
    }
    CHECK(rewritten > count / 10);
    CHECK(rewritten < count);
}

} // namespace
} // namespace steps::test
