// Landlock lets a process give up its access to files, with no namespace. Linux has it from 5.13 on. The
// calls and constants are spelled out, since the pinned toolchain's kernel headers are older. See
// landlock(7).
#pragma once

#include <fcntl.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <vector>

namespace steps::landlock {

enum Call { createRuleset = 444, addRule = 445, restrictSelf = 446 };
enum Right : std::uint64_t {
    execute = 1,
    writeFile = 2,
    readFile = 4,
    readFolder = 8,
    /// With those to make and remove each kind of file.
    allRights = (1 << 13) - 1
};

inline bool isAvailable() {
    constexpr int askVersion = 1;
    return syscall(createRuleset, nullptr, 0, askVersion) > 0;
}

/// Paths that do not exist are passed over.
inline bool allowOnly(const std::vector<std::filesystem::path>& readable,
                      const std::vector<std::filesystem::path>& writable) {
    const std::uint64_t handled = allRights;
    const long rules = syscall(createRuleset, &handled, sizeof handled, 0);
    bool whole = rules >= 0;
    const auto allow = [&](const std::filesystem::path& path, std::uint64_t rights) {
        std::error_code absent;
        const struct [[gnu::packed]] {
            std::uint64_t rights;
            std::int32_t file;
        } rule{is_directory(path, absent) ? rights : rights & (execute | writeFile | readFile),
               open(path.c_str(), O_PATH | O_CLOEXEC)};
        constexpr int pathBeneath = 1;
        if (rule.file >= 0) {
            whole = whole && syscall(addRule, rules, pathBeneath, &rule, 0) == 0;
            close(rule.file);
        }
    };
    for (const std::filesystem::path& path : readable) {
        allow(path, execute | readFile | readFolder);
    }
    for (const std::filesystem::path& path : writable) {
        allow(path, allRights);
    }
    for (const char* device : {"/dev/null", "/dev/zero", "/dev/random", "/dev/urandom"}) {
        allow(device, readFile | writeFile);
    }
    return whole && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && syscall(restrictSelf, rules, 0) == 0;
}

} // namespace steps::landlock
