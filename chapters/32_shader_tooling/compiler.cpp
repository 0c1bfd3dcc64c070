#include "32_shader_tooling/compiler.hpp"

#include "common/error.hpp"

#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>
#include <spirv-tools/linker.hpp>

namespace steps {
namespace {

// [begin process]
/// glslang keeps tables for the whole process.
struct GlslangProcess {
    GlslangProcess() { glslang::InitializeProcess(); }
    ~GlslangProcess() { glslang::FinalizeProcess(); }
    GlslangProcess(const GlslangProcess&) = delete;
    GlslangProcess& operator=(const GlslangProcess&) = delete;
};
// [end process]

std::string trimmed(std::string log) {
    log.erase(log.find_last_not_of(" \n") + 1);
    return log;
}

} // namespace

// [begin compile]
Spirv compileFragmentShader(const ShaderSource& source, const std::string& entryPoint) {
    static const GlslangProcess process;

    // The shader keeps these pointers, and copies nothing.
    const char* text = source.text.data();
    const int length = static_cast<int>(source.text.size());
    const char* name = source.name.c_str();
    const std::string preamble = "#define " + entryPoint + " main\n";

    glslang::TShader shader{EShLangFragment};
    shader.setStringsWithLengthsAndNames(&text, &length, &name, 1);
    shader.setPreamble(preamble.c_str());
    shader.setSourceEntryPoint("main");
    shader.setEntryPoint(entryPoint.c_str());
    shader.setEnvInput(glslang::EShSourceGlsl, EShLangFragment, glslang::EShClientVulkan, 100);
    shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_3);
    shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_6);

    const auto rules = static_cast<EShMessages>(EShMsgSpvRules | EShMsgVulkanRules);
    if (!shader.parse(GetDefaultResources(), /*defaultVersion=*/450, /*forwardCompatible=*/false, rules)) {
        throw Error{trimmed(shader.getInfoLog())};
    }
    glslang::TProgram program;
    program.addShader(&shader);
    if (!program.link(rules)) {
        throw Error{source.name + ", from " + entryPoint + "(): " + trimmed(program.getInfoLog())};
    }
    Spirv spirv;
    glslang::GlslangToSpv(*program.getIntermediate(EShLangFragment), spirv);
    return spirv;
}
// [end compile]

// [begin link]
Spirv linkModules(const std::vector<Spirv>& modules) {
    std::string log;
    spvtools::Context context{SPV_ENV_VULKAN_1_3};
    context.SetMessageConsumer([&](spv_message_level_t, const char*, const spv_position_t&,
                                   const char* message) { log += message; });
    Spirv linked;
    if (spvtools::Link(context, modules, &linked) != SPV_SUCCESS) {
        throw Error{"cannot link the shaders: " + log};
    }
    return linked;
}
// [end link]

} // namespace steps
