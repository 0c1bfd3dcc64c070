#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/log.hpp"

#include <fmt/format.h>

#include <csignal>
#include <thread>
#include <utility>

namespace steps {
namespace {

volatile std::sig_atomic_t stopAsked = 0;

/// A second signal ends us at once.
void askToStop(int signal) {
    stopAsked = 1;
    std::signal(signal, SIG_DFL);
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
    std::signal(SIGINT, askToStop);
    std::signal(SIGTERM, askToStop);
    std::vector<std::string> checked;
    std::vector<std::string> seen = contentsOf(workspace);
    bool passed = false;
    while (stopAsked == 0) {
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
            passed = checkAndReport(course, workspace) == Checked::passed;
        } catch (const Error& error) {
            passed = false;
            logError(error.what());
        }
        fmt::print("Waiting for you to save. Ctrl+C stops.\n");
        std::fflush(stdout);
    }
    return passed ? exitDone : exitFailed;
}

} // namespace steps
