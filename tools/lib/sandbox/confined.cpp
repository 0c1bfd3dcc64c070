#include "sandbox/sandbox.hpp"

#include "bubblewrap.hpp"
#include "common/environment.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/text.hpp"
#include "layers/found.hpp"
#include "stranger.hpp"
#include "view.hpp"
#ifdef __linux__
#include "warden/landlock.hpp"
#endif

#include <fmt/format.h>

#include <unistd.h>

#include <csignal>

extern "C" char** environ;

namespace steps {
namespace {

namespace fs = std::filesystem;

/// An instructor's environment may hold tokens, and the tests' holds the seed.
void withholdEnvironment(Command& command) {
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string name = split(*entry, '=').at(0);
        const bool isNeeded = name.starts_with("VK_") || name == "NODEVICE_SELECT" || name == "PATH" ||
                              name == "LD_LIBRARY_PATH" || name == "STEPS_TEST_DRIVER" ||
                              name == "STEPS_PROC_FD";
        if (!isNeeded) {
            command.environment.emplace(name, "");
        }
    }
    // Lavapipe's drawing threads can crash a correct program, and would take other jobs' cores.
    command.environment["LP_NUM_THREADS"] = "0";
    // No job shares a cache with another.
    if (command.environment["MESA_SHADER_CACHE_DIR"].empty()) {
        command.environment["MESA_SHADER_CACHE_DIR"] = command.environment["XDG_RUNTIME_DIR"];
    }
    command.environment["CCACHE_DISABLE"] = "1";
    command.environment["TMPDIR"] = command.environment["XDG_RUNTIME_DIR"];
}

std::vector<std::string> wardenWords(const Confinement& confinement, uid_t user) {
    const Limits& limits = confinement.limits;
    std::vector<std::string> words{STEPS_WARDEN,
                                   fmt::format("{} {} {} {} {:d} {}", limits.time.count(), limits.memoryMib,
                                               limits.tasks, limits.diskMib, limits.mayStartPrograms, user)};
    words.insert(words.end(), confinement.writable.begin(), confinement.writable.end());
    words.emplace_back("--");
    if (confinement.isolation == Isolation::user && hidesFiles(Isolation::user)) {
        const Paths readable = pathsWithoutSecrets(confinement);
        words.insert(words.end(), readable.begin(), readable.end());
    }
    words.emplace_back("--");
    return words;
}

/// The warden's last line says how the program ended. It exits with 0 only once it has written that.
Outcome readReport(Outcome outcome, const Limits& limits) {
    const std::size_t at = outcome.err.rfind("\nwarden: ");
    if (!outcome.succeeded() || at == std::string::npos) {
        throw Error{fmt::format("the sandbox {}: {}", outcome.ending(), firstLines(outcome.err, 5))};
    }
    const std::vector<std::string> report = split(outcome.err.substr(at + 1), ' ');
    const std::string& ending = report.at(1);
    outcome.err.erase(at);
    outcome.exitCode.reset();
    if (ending == "exit") {
        outcome.exitCode = std::stoi(report.at(2));
    } else if (ending == "signal") {
        outcome.signal = std::stoi(report.at(2));
    } else if (ending == "time") {
        outcome.timedOut = true;
    } else {
        outcome.limit = ending == "memory" ? fmt::format("{} MiB of memory", limits.memoryMib)
                        : ending == "disk" ? fmt::format("{} MiB of files", limits.diskMib)
                                           : fmt::format("{} threads and processes", limits.tasks);
    }
    if (outcome.signal == SIGKILL) {
        throw Error{"the program was killed from outside, perhaps for want of memory. Try fewer jobs."};
    }
    return outcome;
}

/// On a full disk, a correct program would fail.
void requireRoom(const fs::path& folder, const Limits& limits) {
    if (fs::space(folder).available >> 20 < limits.diskMib) {
        throw Error{"the disk is full, or nearly, where temporary files go. Make room, or set TMPDIR."};
    }
}

} // namespace

bool hidesFiles([[maybe_unused]] Isolation isolation) {
#ifdef __linux__
    return isolation == Isolation::namespaces || (isolation == Isolation::user && landlock::isAvailable());
#else
    return false;
#endif
}

std::string whyUnavailable(Isolation isolation) {
    const TemporaryFolder folder;
    try {
        for (const std::string_view needed : {std::string_view{STEPS_WARDEN}, found::toolchain}) {
            const Command look{.words = {"test", "-r", std::string{needed}}, .directory = folder.path()};
            if (!needed.empty() &&
                !runConfined(look,
                             {.isolation = isolation, .readable = {needed}, .writable = {folder.path()}})
                     .succeeded()) {
                return fmt::format("an unprivileged user cannot read {}. Keep the course, and the cache that "
                                   "XDG_CACHE_HOME names, in folders that all may read.",
                                   needed);
            }
        }
        return "";
    } catch (const std::exception& error) {
        return split(error.what(), '\n').at(0);
    }
}

Outcome runConfined(Command command, const Confinement& confinement) {
    const fs::path& home = confinement.writable.at(0);
    command.environment["XDG_RUNTIME_DIR"] = home.string();
    withholdEnvironment(command);
    const bool isIsolated = confinement.isolation != Isolation::none;
    if (!fs::exists(STEPS_WARDEN)) {
        if (isIsolated) {
            throw Error{"this build has no sandbox, which needs Linux and libseccomp"};
        }
        command.timeLimit = confinement.limits.time;
        return runCaptured(command);
    }
    if (confinement.isolation == Isolation::user && geteuid() != 0) {
        throw Error{"only root can run a program as another user"};
    }

    std::optional<Stranger> stranger;
    if (isIsolated && geteuid() == 0) {
        stranger.emplace(confinement.writable);
    }
    std::vector<std::string> words = wardenWords(confinement, stranger ? stranger->id() : 0);
    if (confinement.isolation == Isolation::namespaces) {
        Confinement withWarden = confinement;
        withWarden.readable.emplace_back(STEPS_WARDEN);
        const std::vector<std::string> outer = bubblewrapWords(withWarden, command.directory);
        words.insert(words.begin(), outer.begin(), outer.end());
        command.environment["STEPS_PROC_FD"] = "";
    }
    command.words.insert(command.words.begin(), words.begin(), words.end());
    // The warden keeps the real limit. A machine that is this slow cannot grade.
    command.timeLimit = 50 * confinement.limits.time;
    const Outcome outcome = runCaptured(command);
    requireRoom(home, confinement.limits);
    return readReport(outcome, confinement.limits);
}

} // namespace steps
