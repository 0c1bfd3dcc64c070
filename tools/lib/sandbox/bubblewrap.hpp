#pragma once

#include "sandbox/sandbox.hpp"

namespace steps {

/// The words that go before a program to run it in namespaces of its own, in `directory`.
std::vector<std::string> bubblewrapWords(const Confinement& confinement,
                                         const std::filesystem::path& directory);

} // namespace steps
