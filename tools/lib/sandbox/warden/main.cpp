// vksteps_warden 'SECONDS MEMORY TASKS DISK MAY_START USER' WRITABLE... -- READABLE... -- PROGRAM...
//
// Starts a program with fewer rights, passes on its output, and ends it at the first limit that it passes.
// The last line of standard error then says how it ended. sandbox.cpp starts the warden, and reads that line.
#include "restrictions.hpp"
#include "usage.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <optional>
#include <sstream>

namespace steps {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds betweenLooks{20};

[[noreturn]] void giveUp(const std::string& cause) {
    std::fprintf(stderr, "%s\n", cause.c_str());
    _exit(1);
}

Orders readOrders(int argc, char** argv) {
    Orders orders;
    std::istringstream numbers{argc > 1 ? argv[1] : ""};
    numbers >> orders.seconds >> orders.memoryMib >> orders.tasks >> orders.diskMib >>
        orders.mayStartPrograms >> orders.user;
    int index = 2;
    for (std::vector<std::filesystem::path>* paths : {&orders.folders, &orders.readable}) {
        for (; index < argc && std::strcmp(argv[index], "--") != 0; ++index) {
            paths->emplace_back(argv[index]);
        }
        ++index;
    }
    if (!numbers || index >= argc) {
        giveUp("the warden is for `vksteps` to start");
    }
    orders.program = argv + index;
    return orders;
}

std::array<int, 2> makePipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        giveUp("cannot make a pipe");
    }
    return ends;
}

/// Carries one of the program's streams to ours.
struct Relay {
    int to = 0;
    std::array<int, 2> ends = makePipe();

    /// False where there was nothing to carry.
    bool carry() {
        std::array<char, 65536> chunk{};
        const ssize_t count = read(ends[0], chunk.data(), chunk.size());
        if (count > 0) {
            std::FILE* stream = to == STDOUT_FILENO ? stdout : stderr;
            std::fwrite(chunk.data(), 1, static_cast<std::size_t>(count), stream);
            std::fflush(stream);
        }
        return count > 0;
    }
};

/// Returns once the program is running, so that a failure to start it cannot pass for one of its own.
pid_t startProgram(const Orders& orders, const std::array<Relay, 2>& relays) {
    const std::array<int, 2> failure = makePipe();
    const pid_t child = fork();
    if (child == 0) {
        for (const Relay& relay : relays) {
            dup2(relay.ends[1], relay.to);
        }
        // What we inherited may lead out of the sandbox.
        for (int file = STDERR_FILENO + 1; file < 4096; ++file) {
            fcntl(file, F_SETFD, FD_CLOEXEC);
        }
        const char* step = restrictSelf(orders);
        if (step == nullptr) {
            execvp(orders.program[0], orders.program);
        }
        dprintf(failure[1], "cannot %s (%s): %s", step != nullptr ? step : "start", orders.program[0],
                std::strerror(errno));
        _exit(1);
    }
    close(failure[1]);
    std::array<char, 1024> cause{};
    if (child < 0 || read(failure[0], cause.data(), cause.size() - 1) != 0) {
        giveUp(child < 0 ? "cannot start a process" : cause.data());
    }
    return child;
}

/// In a root that cannot mount /proc, STEPS_PROC_FD names a descriptor of the one outside.
void enterProc() {
    const char* given = std::getenv("STEPS_PROC_FD");
    if ((given != nullptr ? fchdir(std::stoi(given)) : chdir("/proc")) != 0 ||
        !std::filesystem::exists(std::to_string(getpid()))) {
        giveUp("cannot watch the program, since /proc is not mounted");
    }
}

const char* limitPassed(const Orders& orders, const Usage& usage, double secondsAsleep) {
    if (usage.tasks > orders.tasks) {
        return "tasks";
    }
    if (usage.memory > orders.memoryMib * mebibyte) {
        return "memory";
    }
    if (usage.disk > orders.diskMib * mebibyte) {
        return "disk";
    }
    return usage.processorSeconds + secondsAsleep > orders.seconds ? "time" : nullptr;
}

/// Orphans come to us, so we have a child for as long as any descendant lives.
void endDescendants() {
    while (waitpid(-1, nullptr, WNOHANG) >= 0) {
        for (const pid_t process : measureUsage({}).processes) {
            kill(process, SIGKILL);
        }
    }
}

std::string supervise(const Orders& orders, pid_t child, std::array<Relay, 2>& relays) {
    double secondsAsleep = 0;
    Clock::time_point lastLook = Clock::now();
    const char* limit = nullptr;
    int status = 0;
    while (limit == nullptr && waitpid(child, &status, WNOHANG) == 0) {
        std::array<pollfd, 2> ends{
            {{.fd = relays[0].ends[0], .events = POLLIN}, {.fd = relays[1].ends[0], .events = POLLIN}}};
        poll(ends.data(), ends.size(), static_cast<int>(betweenLooks.count()));
        for (Relay& relay : relays) {
            relay.carry();
        }
        if (const Clock::duration gap = Clock::now() - lastLook; gap >= betweenLooks) {
            lastLook += gap;
            const Usage usage = measureUsage(orders.folders);
            // A long gap is the machine's doing: it was busy, or suspended.
            const std::chrono::duration<double> counted = std::min<Clock::duration>(gap, 2 * betweenLooks);
            secondsAsleep += usage.isBusy ? 0 : counted.count();
            limit = limitPassed(orders, usage, secondsAsleep);
        }
    }
    endDescendants();
    while (relays[0].carry() || relays[1].carry()) {
    }
    // One more look, or a quick program's verdict would depend on when we happened to look.
    limit = limit != nullptr ? limit : limitPassed(orders, measureUsage(orders.folders), 0);
    if (limit != nullptr) {
        return std::string{limit} + " 0";
    }
    return WIFEXITED(status) ? "exit " + std::to_string(WEXITSTATUS(status))
                             : "signal " + std::to_string(WTERMSIG(status));
}

} // namespace
} // namespace steps

int main(int argc, char** argv) {
    using namespace steps;
    const Orders orders = readOrders(argc, argv);
    // Where the program runs as our own user, this keeps it from our memory and our descriptors.
    prctl(PR_SET_DUMPABLE, 0);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    // The signal only has to cut short a wait in poll().
    std::signal(SIGCHLD, [](int) {});

    std::array<Relay, 2> relays{{{.to = STDOUT_FILENO}, {.to = STDERR_FILENO}}};
    const pid_t child = startProgram(orders, relays);
    for (const Relay& relay : relays) {
        fcntl(relay.ends[0], F_SETFL, O_NONBLOCK);
    }
    enterProc();
    const std::string ending = supervise(orders, child, relays);
    return std::fprintf(stderr, "\nwarden: %s\n", ending.c_str()) > 0 ? 0 : 1;
}
