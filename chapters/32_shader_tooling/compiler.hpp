// From GLSL to SPIR-V, within the program.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace steps {

using Spirv = std::vector<std::uint32_t>;

struct ShaderSource {
    /// The name that error messages use for the source.
    std::string name;
    std::string text;
};

/// Makes the function `entryPoint` a fragment shader of that name. It throws an Error with glslang's
/// messages.
Spirv compileFragmentShader(const ShaderSource& source, const std::string& entryPoint);

/// One module, with the entry points of them all.
Spirv linkModules(const std::vector<Spirv>& modules);

} // namespace steps
