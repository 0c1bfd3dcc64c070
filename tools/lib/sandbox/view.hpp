// The files that a confined program can see.
#pragma once

#include "sandbox/sandbox.hpp"

#include <array>

namespace steps {

constexpr std::array systemPaths{"/usr", "/bin", "/lib", "/lib64", "/etc/alternatives", "/etc/ld.so.cache"};

/// Those that the confinement names, and the toolchain.
Paths givenPaths(const Confinement& confinement);

/// Those and the system's, as a list for Landlock, which can only allow.
Paths pathsWithoutSecrets(const Confinement& confinement);

} // namespace steps
