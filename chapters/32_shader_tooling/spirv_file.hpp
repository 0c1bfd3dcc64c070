// Takes a shader that another compiler has already turned into SPIR-V.
#pragma once

#include "32_shader_tooling/compiler.hpp"
#include "32_shader_tooling/reflection.hpp"

namespace steps {

/// One module, the names of the two entry points that an Effect draws with, and what those need.
struct EffectCode {
    Spirv spirv;
    std::string picture = "picture";
    std::string sketch = "sketch";
    ShaderInterface shader;
};

/// Whether the source's `text` is meant as the bytes of a SPIR-V module: by its first word, or by its name.
bool isSpirv(const ShaderSource& source);

/// Either byte order is accepted. It throws an Error, with the source's name in it, unless the module is
/// valid and has a fragment shader that suits an Effect.
EffectCode loadSpirv(const ShaderSource& source);

} // namespace steps
