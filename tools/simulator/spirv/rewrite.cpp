#include "spirv/passes.hpp"

#include <spirv-tools/libspirv.hpp>

namespace steps::spirv {

std::string faultsOf(std::span<const std::uint32_t> code) {
    std::string faults;
    spvtools::SpirvTools tools{SPV_ENV_VULKAN_1_3};
    tools.SetMessageConsumer([&](spv_message_level_t, const char*, const spv_position_t&, const char* text) {
        faults += faults.empty() ? text : "";
    });
    // Which of these a module may use depends on the device's features, and validation has checked that.
    spvtools::ValidatorOptions options;
    options.SetSkipBlockLayout(true);
    options.SetAllowLocalSizeId(true);
    options.SetFriendlyNames(false);
    return tools.Validate(code.data(), code.size(), options) ? "" : faults.empty() ? "it is damaged" : faults;
}

Rewritten rewrite(std::span<const std::uint32_t> code, const Usage& usage, const Mailbox& mailbox) {
    if (code.empty() || code[0] != SpvMagicNumber) {
        throw Refusal{"it is not SPIR-V"};
    }
    if (const std::string faults = faultsOf(code); !faults.empty()) {
        throw Refusal{"spirv-val refuses it: " + faults.substr(0, faults.find('\n'))};
    }
    Module original{code};
    bool changed = usage.halfPrecision && narrowRelaxedPrecision(original);
    const Names names = takeNames(original);
    Module module = flattened(std::move(original), usage);
    // The primitives of task and mesh workgroups have an order that a program may rely on.
    const bool isCompute = module.executionModel() == SpvExecutionModelGLCompute;
    changed = (usage.reversedWorkgroups && isCompute && reverseWorkgroups(module)) || changed;

    Rewritten result = usage.checks ? withChecks(module, usage, names, mailbox) : Rewritten{};
    result.usesSubgroups = module.usesSubgroups();
    if (result.code.empty() && changed) {
        module.removeDecorations(firstId);
        result.code = module.words();
    }
    return result;
}

} // namespace steps::spirv
