#pragma once

#include "course/compile.hpp"

namespace steps {

/// For a compiler, a linker or a chapter's tests, all of which start other programs.
Limits toolLimits();

/// What a compiler or linker needs for this command: headers and libraries, and never a solution or a test.
/// A source can #include any file that the compiler can see.
Confinement toolConfinement(const Work& work, const Command& command, const std::filesystem::path& scratch);

} // namespace steps
