#include "32_shader_tooling/spirv_file.hpp"

#include "32_shader_tooling/effect.hpp"
#include "common/error.hpp"

#include <spirv-tools/libspirv.hpp>

#include <algorithm>
#include <tuple>

namespace steps {
namespace {

// The magic number 0x07230203 starts every module, and so tells the byte order.
constexpr std::string_view littleEndianMagic = "\x03\x02\x23\x07";
constexpr std::string_view bigEndianMagic = "\x07\x23\x02\x03";

bool hasMagicNumber(std::string_view bytes) {
    return bytes.starts_with(littleEndianMagic) || bytes.starts_with(bigEndianMagic);
}

// [begin words]
Spirv toWords(const ShaderSource& source) {
    const std::string& bytes = source.text;
    if (!hasMagicNumber(bytes)) {
        throw Error{source.name +
                    ": it does not start with SPIR-V's magic number. Compile it to binary SPIR-V."};
    }
    if (bytes.size() % 4 != 0) {
        throw Error{source.name +
                    ": it is damaged, since its size is not a multiple of 4. Compile it again."};
    }
    const bool bigEndian = bytes.starts_with(bigEndianMagic);
    Spirv words(bytes.size() / 4);
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        const std::size_t place = bigEndian ? 3 - at % 4 : at % 4;
        words[at / 4] |= std::uint32_t{static_cast<std::uint8_t>(bytes[at])} << (8 * place);
    }
    return words;
}

/// Drivers and SPIRV-Cross both assume that a module is valid, and may crash if it is not.
void requireValid(const Spirv& spirv, const std::string& name) {
    std::string log;
    spvtools::SpirvTools tools{SPV_ENV_VULKAN_1_3};
    tools.SetMessageConsumer([&](spv_message_level_t, const char*, const spv_position_t&,
                                 const char* message) { log += message; });
    if (!tools.Validate(spirv)) {
        throw Error{name + ": it is damaged, or is not SPIR-V for Vulkan 1.3: " + log};
    }
    // The header's last word is reserved. The validator does not check it, but drivers do.
    if (spirv.at(4) != 0) {
        throw Error{name + ": it is damaged, since its header does not end with 0. Compile it again."};
    }
}
// [end words]

ShaderInterface reflectEntryPoint(const Spirv& spirv, const std::string& entryPoint,
                                  const std::string& name) {
    ShaderInterface shader = reflect(spirv, vk::ShaderStageFlagBits::eFragment, entryPoint);
    if (shader.pushConstants.contains("")) {
        throw Error{name + ": its push constants have no names to find them by. Do not strip the names."};
    }
    requireSuitable(shader, name);
    return shader;
}

/// Each entry point has an interface of its own, and an Effect has one layout for both.
void addInterface(ShaderInterface& shader, const ShaderInterface& other, const std::string& name) {
    if (shader.pushSize == 0) {
        shader.pushConstants = other.pushConstants;
    } else if (other.pushSize > 0 && other.pushConstants != shader.pushConstants) {
        shader.hasConflictingConstants = true;
    }
    shader.pushSize = std::max(shader.pushSize, other.pushSize);

    const auto bindingOf = [](const ShaderResource& resource) { return resource.binding.binding; };
    for (const ShaderResource& resource : other.resources) {
        if (std::ranges::count(shader.resources, bindingOf(resource), bindingOf) == 0) {
            shader.resources.push_back(resource);
        }
    }
    std::ranges::sort(shader.resources, {}, bindingOf);
    requireSuitable(shader, name);
}

} // namespace

bool isSpirv(const ShaderSource& source) {
    return hasMagicNumber(source.text) || source.name.ends_with(".spv");
}

EffectCode loadSpirv(const ShaderSource& source) {
    EffectCode code{.spirv = toWords(source)};
    requireValid(code.spirv, source.name);
    try {
        std::vector<std::string> names = fragmentEntryPoints(code.spirv);
        if (names.empty()) {
            throw Error{source.name + ": it has no fragment shader. Compile it for the fragment stage."};
        }
        // An entry point called picture goes first, and one called sketch goes last.
        std::ranges::sort(names, {}, [](const std::string& name) {
            return std::tuple{name != "picture", name == "sketch", name};
        });
        code.picture = names.front();
        code.sketch = names.back();
        code.shader = reflectEntryPoint(code.spirv, code.picture, source.name);
        addInterface(code.shader, reflectEntryPoint(code.spirv, code.sketch, source.name), source.name);
    } catch (const Error&) {
        throw;
    } catch (const std::exception& error) {
        throw Error{source.name + ": SPIRV-Cross cannot read it: " + error.what()};
    }
    return code;
}

} // namespace steps
