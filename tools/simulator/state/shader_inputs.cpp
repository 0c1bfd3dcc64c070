#include "state/shader_inputs.hpp"

#include <string_view>
#include <vector>

namespace steps::simulator {
namespace {

/// The few of SPIR-V's numbers that matter here, so that this works where its headers are not installed.
enum class Opcode : std::uint32_t {
    entryPoint = 15,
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
};
constexpr std::uint32_t locationDecoration = 30;
constexpr std::uint32_t setDecoration = 34;
constexpr std::uint32_t inputClass = 1;

struct ModuleOutline {
    std::multimap<std::string, std::uint32_t> entryPoints;
    std::map<std::uint32_t, std::uint32_t> setOf;
    std::map<std::uint32_t, std::uint32_t> locationOf;
    std::set<std::uint32_t> inputs;
    /// For each function, the variables and the functions that it names.
    std::map<std::uint32_t, std::vector<std::uint32_t>> named;
    std::uint32_t function = 0;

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
            }
            break;
        case Opcode::variable:
            if (operand(2) == inputClass) {
                inputs.insert(operand(1));
            }
            break;
        case Opcode::function:
            function = operand(1);
            break;
        case Opcode::store:
            named[function].push_back(operand(0));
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
            break;
        default:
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
            }
            if (locationOf.contains(id) && inputs.contains(id)) {
                found.locations.insert(locationOf[id]);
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
