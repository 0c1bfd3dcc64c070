#include "state/shader_inputs.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

namespace steps::simulator {
namespace {

/// The few of SPIR-V's numbers that matter here, so that this works where its headers are not installed.
enum class Opcode : std::uint32_t {
    entryPoint = 15,
    typeImage = 25,
    typeSampler = 26,
    typeSampledImage = 27,
    typeArray = 28,
    typeRuntimeArray = 29,
    typeStruct = 30,
    typePointer = 32,
    function = 54,
    functionCall = 57,
    variable = 59,
    imageTexelPointer = 60,
    load = 61,
    store = 62,
    accessChain = 65,
    inBoundsAccessChain = 66,
    arrayLength = 68,
    decorate = 71,
    imageWrite = 99,
    atomicStore = 228,
    atomicExchange = 229,
    atomicXor = 242,
};
constexpr std::uint32_t bufferBlockDecoration = 3;
constexpr std::uint32_t locationDecoration = 30;
constexpr std::uint32_t bindingDecoration = 33;
constexpr std::uint32_t setDecoration = 34;
constexpr std::uint32_t inputAttachmentDecoration = 43;
constexpr std::uint32_t inputClass = 1;
constexpr std::uint32_t storageBufferClass = 12;
constexpr std::uint32_t outputClass = 3;

struct ModuleOutline {
    std::multimap<std::string, std::uint32_t> entryPoints;
    std::map<std::uint32_t, std::uint32_t> setOf;
    std::map<std::uint32_t, std::uint32_t> locationOf;
    std::map<std::uint32_t, std::uint32_t> bindingOf;
    std::map<std::uint32_t, std::uint32_t> classOf;
    std::map<std::uint32_t, DescriptorUse> useOf;
    /// For each type and variable, what it would be as a descriptor.
    std::map<std::uint32_t, ShaderBinding> shapeOf;
    /// For a pointer or an image, the variable that it comes from.
    std::map<std::uint32_t, std::uint32_t> variableOf;
    /// For each function, the variables and the functions that it names.
    std::map<std::uint32_t, std::vector<std::uint32_t>> named;
    std::uint32_t function = 0;

    void addType(Opcode operation, const auto& operand) {
        switch (operation) {
        case Opcode::typeImage:
            shapeOf[operand(0)].kind =
                operand(6) == 1 ? ShaderBinding::sampledImage : ShaderBinding::storageImage;
            break;
        case Opcode::typeSampler:
            shapeOf[operand(0)].kind = ShaderBinding::sampler;
            break;
        case Opcode::typeSampledImage:
            shapeOf[operand(0)].kind = ShaderBinding::combined;
            break;
        case Opcode::typeStruct:
            shapeOf.emplace(operand(0), ShaderBinding{.kind = ShaderBinding::uniformBuffer});
            break;
        case Opcode::typeArray:
        case Opcode::typeRuntimeArray:
            shapeOf[operand(0)] = {.kind = shapeOf[operand(1)].kind, .isArray = true};
            break;
        case Opcode::typePointer:
            shapeOf[operand(0)] = shapeOf[operand(2)];
            if (operand(1) == storageBufferClass) {
                shapeOf[operand(0)].kind = ShaderBinding::storageBuffer;
            }
            break;
        default:
            break;
        }
    }

    void add(Opcode operation, std::span<const std::uint32_t> operands) {
        const auto operand = [&](std::size_t index) { return index < operands.size() ? operands[index] : 0; };
        switch (operation) {
        case Opcode::entryPoint:
            if (operands.size() > 2) {
                const std::string_view text{reinterpret_cast<const char*>(&operands[2]),
                                            operands.subspan(2).size_bytes()};
                entryPoints.emplace(text.substr(0, text.find('\0')), operand(1));
            }
            break;
        case Opcode::decorate:
            if (operand(1) == setDecoration) {
                setOf[operand(0)] = operand(2);
            } else if (operand(1) == locationDecoration) {
                locationOf[operand(0)] = operand(2);
            } else if (operand(1) == bindingDecoration) {
                bindingOf[operand(0)] = operand(2);
            } else if (operand(1) == inputAttachmentDecoration) {
                useOf[operand(0)] = DescriptorUse::inputAttachment;
            } else if (operand(1) == bufferBlockDecoration) {
                shapeOf[operand(0)].kind = ShaderBinding::storageBuffer;
            }
            break;
        case Opcode::variable:
            shapeOf[operand(1)] = shapeOf[operand(0)];
            classOf[operand(1)] = operand(2);
            variableOf[operand(1)] = operand(1);
            break;
        case Opcode::function:
            function = operand(1);
            break;
        case Opcode::store:
        case Opcode::imageWrite:
        case Opcode::atomicStore:
            named[function].push_back(operand(0));
            useOf[variableOf[operand(0)]] = DescriptorUse::written;
            break;
        case Opcode::load:
        case Opcode::accessChain:
        case Opcode::inBoundsAccessChain:
        case Opcode::imageTexelPointer:
        case Opcode::arrayLength:
        case Opcode::functionCall:
            // Only ids follow in a call.
            for (std::size_t index = 2; index < (operation == Opcode::functionCall ? operands.size() : 3);
                 ++index) {
                named[function].push_back(operand(index));
            }
            variableOf[operand(1)] = variableOf[operand(2)];
            break;
        default:
            addType(operation, operand);
            if (operation >= Opcode::atomicExchange && operation <= Opcode::atomicXor) {
                useOf[variableOf[operand(2)]] = DescriptorUse::written;
            }
            break;
        }
    }

    ShaderInputs inputsOf(std::uint32_t entryPoint) {
        ShaderInputs found;
        std::set<std::uint32_t> seen;
        for (std::vector due{entryPoint}; !due.empty();) {
            const std::uint32_t id = due.back();
            due.pop_back();
            if (!seen.insert(id).second) {
                continue;
            }
            due.insert(due.end(), named[id].begin(), named[id].end());
            if (setOf.contains(id)) {
                found.sets.insert(setOf[id]);
                found.bindings.push_back({setOf[id], bindingOf[id], shapeOf[id].kind, shapeOf[id].isArray});
                DescriptorUse& use = found.descriptors[{setOf[id], bindingOf[id]}];
                use = std::max(use, useOf[id]);
            }
            if (locationOf.contains(id) && (classOf[id] == inputClass || classOf[id] == outputClass)) {
                (classOf[id] == inputClass ? found.locations : found.outputs).insert(locationOf[id]);
            }
        }
        return found;
    }
};

} // namespace

ModuleInputs readInputs(std::span<const std::uint32_t> words) {
    constexpr std::size_t headerWords = 5;
    ModuleOutline outline;
    for (std::size_t at = headerWords; at < words.size();) {
        const std::size_t length = words[at] >> 16;
        if (length == 0 || length > words.size() - at) {
            return {};
        }
        outline.add(Opcode{words[at] & 0xFFFF}, words.subspan(at + 1, length - 1));
        at += length;
    }
    ModuleInputs all;
    for (const auto& [name, function] : outline.entryPoints) {
        all[name] = outline.entryPoints.count(name) == 1 ? outline.inputsOf(function) : ShaderInputs{};
    }
    return all;
}

} // namespace steps::simulator
