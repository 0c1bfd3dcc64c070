// The process that the user started only waits for its child, the janitor, and that for its own, which goes
// on with the program. The janitor has a process group of its own, so it outlives whatever ends the other
// two.
#include "process/janitor.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "common/files.hpp"

#ifdef __linux__
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <csignal>
#include <cstring>
#include <fstream>
#include <thread>

namespace steps {

const std::string& usersTemporaryFolder() {
    static const std::string folder = getEnvironment("TMPDIR");
    return folder;
}

#ifdef __linux__
namespace {

pid_t forkOrThrow() {
    const pid_t child = fork();
    if (child < 0) {
        throw Error{std::string{"cannot start another process: "} + std::strerror(errno) +
                    ". Close some and retry."};
    }
    return child;
}

/// Passes on to the child each signal but SIGCHLD, and returns its status.
int waitFor(pid_t child, const sigset_t& signals) {
    for (int signal = 0, status = 0;; sigwait(&signals, &signal)) {
        if (signal != 0 && signal != SIGCHLD) {
            kill(child, signal);
        }
        for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
            if (ended == child) {
                return status;
            }
        }
    }
}

[[noreturn]] void endAs(int status) {
    if (WIFSIGNALED(status)) {
        prctl(PR_SET_DUMPABLE, 0); // Our core dump would replace the one that tells something.
        sigset_t none;
        sigemptyset(&none);
        sigprocmask(SIG_SETMASK, &none, nullptr);
        std::raise(WTERMSIG(status));
    }
    _exit(WIFEXITED(status) ? WEXITSTATUS(status) : exitFailed);
}

/// Orphans come to us, so we have a child for as long as any descendant lives. Each may first tidy up.
void endOrphans() {
    const std::string list = "/proc/self/task/" + std::to_string(getpid()) + "/children";
    for (int round = 0; round < 500 && waitpid(-1, nullptr, WNOHANG) >= 0; ++round) {
        std::ifstream children{list};
        for (pid_t child = 0; children >> child;) {
            kill(child, round < 30 ? SIGTERM : SIGKILL);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds{10});
    }
}

} // namespace

void leaveNothingBehind() {
    namespace fs = std::filesystem;
    usersTemporaryFolder();
    sigset_t signals;
    sigset_t before;
    sigemptyset(&signals);
    for (const int signal : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM}) {
        sigaddset(&signals, signal);
    }
    std::signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &signals, &before);
    std::fflush(nullptr);
    const pid_t first = getpid();
    if (const pid_t janitor = forkOrThrow(); janitor != 0) {
        endAs(waitFor(janitor, signals));
    }
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    if (getppid() != first) {
        _exit(exitFailed);
    }

    // It is the janitor's to remove, so the worker never destroys its copy.
    static auto* const folder = new TemporaryFolder;
    // A sandboxed program has to pass through it.
    fs::permissions(folder->path(), fs::perms::group_exec | fs::perms::others_exec, fs::perm_options::add);
    const pid_t worker = forkOrThrow();
    if (worker == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        setEnvironment("TMPDIR", fs::absolute(folder->path()).string());
        sigprocmask(SIG_SETMASK, &before, nullptr);
        return;
    }
    setpgid(0, 0);
    const int status = waitFor(worker, signals);
    endOrphans();
    delete folder;
    endAs(status);
}
#else
void leaveNothingBehind() {
    usersTemporaryFolder();
}
#endif

} // namespace steps
