// Runs a program that cannot be trusted. docs/sandbox.md says what each kind of isolation holds back.
#pragma once

#include "process/process.hpp"

#include <cstdint>

namespace steps {

enum class Isolation {
    /// Under bubblewrap, which shows the program only the files that it is given.
    namespaces,
    /// As a user with no rights. Landlock hides the same files, where the kernel has it.
    user,
    /// With our own rights. The limits hold only where the warden is built.
    none,
};

/// "namespaces", "user" or "none".
std::string nameOf(Isolation isolation);
std::optional<Isolation> isolationNamed(const std::string& name);

/// Tries it out. Empty where it works on this machine.
std::string whyUnavailable(Isolation isolation);

/// Whether it keeps a program from every file but the system's and those that it is given.
bool hidesFiles(Isolation isolation);

/// Whether a path lies among the system's files.
bool isInEverySandbox(const std::filesystem::path& path);

struct Limits {
    /// Processor time, and time spent asleep. Waiting for a turn on a busy machine does not count.
    std::chrono::seconds time{20};
    std::uint64_t memoryMib = 512;
    /// Processes and threads together.
    std::uint64_t tasks = 64;
    std::uint64_t diskMib = 32;
    bool mayStartPrograms = false;
};

using Paths = std::vector<std::filesystem::path>;

struct Confinement {
    Isolation isolation = Isolation::namespaces;
    Limits limits;
    /// Beside the system's own files. Those that do not exist are passed over.
    Paths readable;
    /// Folders. No two confined programs may use one at the same time.
    Paths writable;
    /// Kept from sight even where they lie among the system's files, but for their readable parts.
    Paths secret;
};

/// As runCaptured, but the program gets only the command's own environment and that of the Vulkan loader.
/// Throws where the sandbox or the machine failed, so an Outcome is always the program's own doing.
Outcome runConfined(Command command, const Confinement& confinement);

/// Lets a confined program reach what it is given inside a private folder, though not list the folder.
void allowPassage(const std::filesystem::path& folder);

} // namespace steps
