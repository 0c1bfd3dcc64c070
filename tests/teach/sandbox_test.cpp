// Each guard of the sandbox, on our own files and listener. The probe first shows that it succeeds unguarded.
// STEPS_ISOLATION names the isolation to test.
#include "common/environment.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "sandbox/sandbox.hpp"
#include "support/catch.hpp"
#include "support/environment.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include <csignal>
#include <future>
#include <thread>

namespace steps::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

Isolation isolation() {
    static const Isolation asked = isolationNamed(getEnvironment("STEPS_ISOLATION")).value();
    static const std::string reason = whyUnavailable(asked);
    if (!reason.empty()) {
        skipTest(reason);
    }
    return asked;
}

struct Trial {
    TemporaryFolder folder;
    fs::path probe = buildFolder() / "tests/sandbox_probe";
    Confinement confinement{.isolation = isolation(),
                            .limits = {.memoryMib = 64, .tasks = 8, .diskMib = 4},
                            .readable = {probe},
                            .writable = {folder.path()}};

    [[nodiscard]] Outcome confined(const std::string& deed, const std::string& argument = "") const {
        return runConfined({.words = {probe, deed, argument}, .directory = folder.path()}, confinement);
    }
    [[nodiscard]] bool succeedsUnguarded(const std::string& deed, const std::string& argument = "") const {
        const TemporaryFolder elsewhere;
        return runCaptured({.words = {probe, deed, argument}, .directory = elsewhere.path()}).succeeded();
    }
    void forbids(const std::string& deed, const std::string& argument = "") const {
        INFO(deed << ' ' << argument);
        CHECK(succeedsUnguarded(deed, argument));
        CHECK(confined(deed, argument).exitCode == 1);
    }
};

} // namespace

TEST_CASE("a program's ending and output come through, and it cannot forge the report") {
    const Trial trial;
    CHECK(trial.confined("write", "own").succeeded());
    CHECK(readFile(trial.folder.path() / "own") == "x");
    CHECK(trial.confined("abort").signal == SIGABRT);
    const Outcome forged = trial.confined("forge");
    CHECK(forged.exitCode == 1);
    CHECK(forged.err == "\nwarden: exit 0\n");
}

TEST_CASE("a program that cannot be started is the grader's failure") {
    const Trial trial;
    CHECK_THROWS_AS(
        runConfined({.words = {"/no/such/program"}, .directory = trial.folder.path()}, trial.confinement),
        Error);
}

TEST_CASE("private files are out of reach") {
    Trial trial;
    const TemporaryFolder instructors;
    writeFile(instructors.path() / "marks", "secret");
    trial.forbids("read", instructors.path() / "marks");
    trial.forbids("write", instructors.path() / "new");
    if (hidesFiles(isolation())) {
        fs::permissions(instructors.path(), fs::perms::all);
        trial.forbids("read", instructors.path() / "marks");
        trial.confinement.readable.push_back(instructors.path());
        CHECK(trial.confined("read", instructors.path() / "marks").succeeded());
        trial.forbids("write", instructors.path() / "other");
        for (const char* inMemory : {"/file", "/tmp/file", "/dev/shm/file"}) {
            CHECK(trial.confined("write", inMemory).exitCode == 1);
        }
        // As for a course that is installed among the system's files.
        trial.confinement.secret = {"/usr/include"};
        trial.forbids("read", "/usr/include/stdio.h");
    }
}

TEST_CASE("our environment and our open files are withheld") {
    const Trial trial;
    const ScopedEnvironment token{Environment{{"COURSE_TOKEN", "secret"}}};
    trial.forbids("variable", "COURSE_TOKEN");
    const int file = open(trial.probe.c_str(), O_RDONLY);
    const int inherited = fcntl(file, F_DUPFD, 100);
    trial.forbids("descriptor", std::to_string(inherited));
    close(file);
    close(inherited);
}

TEST_CASE("lavapipe gets no drawing threads, whatever the instructor has set") {
    const Trial trial;
    const ScopedEnvironment threads{Environment{{"LP_NUM_THREADS", "4"}}};
    const Command ask{.words = {"/usr/bin/printenv", "LP_NUM_THREADS"}, .directory = trial.folder.path()};
    CHECK(runConfined(ask, trial.confinement).out == "0\n");
}

TEST_CASE("there is no network") {
    const Trial trial;
    const int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    REQUIRE(bind(listener, reinterpret_cast<sockaddr*>(&address), size) == 0);
    REQUIRE(listen(listener, 4) == 0);
    REQUIRE(getsockname(listener, reinterpret_cast<sockaddr*>(&address), &size) == 0);
    trial.forbids("connect", std::to_string(ntohs(address.sin_port)));
    close(listener);
    if (isolation() == Isolation::namespaces) {
        trial.forbids("network", fs::read_symlink("/proc/self/ns/net"));
    }
}

TEST_CASE("it is not root, has no terminal, and cannot reach our process") {
    Trial trial;
    trial.confinement.limits.mayStartPrograms = true;
    CHECK(trial.confined("be", "0").exitCode == 1);
    trial.forbids("session");
    trial.forbids("signal", std::to_string(getpid()));
}

TEST_CASE("it can make only plain files, and cannot hide from the warden") {
    const Trial trial;
    trial.forbids("symlink", trial.probe);
    trial.forbids("fifo");
    trial.forbids("shared");
    trial.forbids("hide");
}

TEST_CASE("it starts no process, and one that it may start ends with it") {
    Trial trial;
    trial.forbids("orphan");
    trial.confinement.limits.mayStartPrograms = true;
    CHECK(trial.confined("orphan").succeeded());
    std::this_thread::sleep_for(1s);
    CHECK(!fs::exists(trial.folder.path() / "orphan"));
}

TEST_CASE("each limit stops what passes it, and lets through what does not") {
    const auto [deed, within, past, limit] =
        GENERATE(table<std::string, std::string, std::string, std::string>({
            {"memory", "30", "100", "64 MiB of memory"},
            {"memfd", "30", "100", "64 MiB of memory"},
            {"threads", "5", "12", "8 threads and processes"},
            {"disk", "3", "5", "4 MiB of files"},
            {"deleted", "3", "5", "4 MiB of files"},
            {"files", "100", "1000", "4 MiB of files"},
        }));
    CAPTURE(deed);
    // Outside of any CHECK, where a skip would count as a failure.
    const Trial first;
    const Trial second;
    CHECK(first.confined(deed, within).succeeded());
    CHECK(second.confined(deed, past).limit == limit);
}

TEST_CASE("output has no limit, and its start and its end are kept") {
    const Outcome outcome = Trial{}.confined("flood", "40");
    CHECK(outcome.succeeded());
    CHECK(outcome.out.size() < 7 << 20);
    CHECK(outcome.out.find("x\n[output is left out here]\nx") != std::string::npos);
}

TEST_CASE("both work and sleep use up the time") {
    Trial trial;
    trial.confinement.limits.time = 1s;
    CHECK(trial.confined("burn", "3000").timedOut);
    CHECK(trial.confined("sleep").timedOut);
}

TEST_CASE("waiting for a processor uses up no time") {
    // Four programs share one core, so each takes longer than its limit by the clock.
    isolation();
    const int core = sched_getcpu();
    std::vector<std::future<Outcome>> outcomes(4);
    for (std::future<Outcome>& outcome : outcomes) {
        outcome = std::async(std::launch::async, [core] {
            cpu_set_t one{};
            CPU_SET(core, &one);
            sched_setaffinity(0, sizeof one, &one);
            Trial trial;
            trial.confinement.limits.time = 1s;
            return trial.confined("burn", "500");
        });
    }
    for (std::future<Outcome>& outcome : outcomes) {
        CHECK(outcome.get().succeeded());
    }
}

TEST_CASE("two programs at once cannot read each other's files") {
    const Trial first;
    const Trial second;
    writeFile(first.folder.path() / "work", "secret");
    std::future<Outcome> running =
        std::async(std::launch::async, [&] { return first.confined("threads", "1"); });
    std::this_thread::sleep_for(500ms);
    second.forbids("read", first.folder.path() / "work");
    CHECK(running.get().succeeded());
    second.forbids("read", first.folder.path() / "work");
}

} // namespace steps::test
