// The driver and the layers that tests run on. The loader reads them from environment variables.
#pragma once

#include "layers/layers.hpp"

namespace steps::test {

using steps::Environment;

std::filesystem::path sourceFolder();
std::filesystem::path buildFolder();
/// bin/<name>. Where `vksteps check` names a learner's version of a chapter, it is that.
std::filesystem::path programFile(const std::string& name);

/// Puts this process, and so its children, in the reference environment. The tests' main function calls it.
void enterTestEnvironment();

/// The distribution's own validation layer, which is what a learner's runs use. Skips the test if there is
/// none.
Environment withSystemValidation();
Environment withoutValidation();
Environment withoutDriver();

/// The folder with the manifest of the validation layer that a program would get, or an empty path.
std::filesystem::path validationFolder(const Environment& changes = {});

/// Where both set a variable, `later` wins.
Environment merged(Environment earlier, const Environment& later);

/// Changes this process's environment for as long as it lives.
class ScopedEnvironment {
public:
    explicit ScopedEnvironment(const Environment& changes);
    ~ScopedEnvironment();
    ScopedEnvironment(const ScopedEnvironment&) = delete;
    ScopedEnvironment& operator=(const ScopedEnvironment&) = delete;

private:
    Environment before_;
};

} // namespace steps::test
