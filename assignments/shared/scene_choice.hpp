#pragma once

#include "common/options.hpp"

namespace steps {

/// Which input a program makes up. The tests use these flags, so a student can run any visible test by hand.
struct SceneChoice {
    std::string name;
    std::uint32_t seed = 1;

    /// The first name is the default.
    std::vector<Flag> flags(const std::vector<std::string>& names) {
        name = names.front();
        return {{"--scene", &name, "Which kind of input to make up (default " + name + ")", names},
                {"--seed", &seed, "Which one of that kind (default 1)"}};
    }
};

} // namespace steps
