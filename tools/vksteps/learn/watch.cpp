#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/log.hpp"

#include <fmt/format.h>

#include <csignal>
#include <cstdlib>
#include <thread>
#include <utility>

namespace steps {
namespace {

volatile std::sig_atomic_t lastCode = exitFailed;

/// At once, even in the middle of a check: see leaveNothingBehind().
void stopWatching(int /*signal*/) {
    std::_Exit(lastCode);
}

/// We compare contents, since file events and even time stamps are not to be trusted on a shared or mounted
/// disk.
std::vector<std::string> contentsOf(const Workspace& workspace) {
    std::vector<std::string> contents;
    for (const std::string& name : workspace.unit.edit) {
        try {
            contents.push_back(readFile(workspace.folder / name));
        } catch (const Error&) {
            contents.emplace_back(); // An editor may remove a file for a moment while it saves.
        }
    }
    return contents;
}

} // namespace

int watchWorkspace(const Course& course, const Workspace& workspace) {
    std::signal(SIGINT, stopWatching);
    std::signal(SIGTERM, stopWatching);
    std::vector<std::string> checked;
    std::vector<std::string> seen = contentsOf(workspace);
    while (true) {
        std::this_thread::sleep_for(std::chrono::milliseconds{80});
        // A file that is the same twice in a row has been written whole.
        if (const std::vector<std::string> before = std::exchange(seen, contentsOf(workspace));
            seen != before || seen == checked) {
            continue;
        }
        fmt::print("{}", checked.empty() ? "" : '\n' + std::string(80, '=') + '\n');
        std::fflush(stdout);
        checked = seen;
        try {
            lastCode = checkWorkspace(course, workspace);
        } catch (const Error& error) {
            lastCode = exitFailed;
            logError(error.what());
        }
        fmt::print("Waiting for you to save. Ctrl+C stops.\n");
        std::fflush(stdout);
    }
}

} // namespace steps
