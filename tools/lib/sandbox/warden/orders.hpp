#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <vector>

namespace steps {

constexpr std::uint64_t mebibyte = 1 << 20;

/// The warden's arguments. sandbox.hpp describes the limits.
struct Orders {
    double seconds = 0;
    std::uint64_t memoryMib = 0;
    std::uint64_t tasks = 0;
    std::uint64_t diskMib = 0;
    bool mayStartPrograms = false;
    /// 0 keeps our own.
    uid_t user = 0;
    std::vector<std::filesystem::path> folders;
    /// Where there are any, the program can open nothing but these and its folders.
    std::vector<std::filesystem::path> readable;
    char** program = nullptr;
};

} // namespace steps
