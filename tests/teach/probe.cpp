// probe DEED [ARGUMENT]: does one thing that the sandbox should not allow, and exits with 0 if it could.
// Every amount is bounded, so it is harmless with no sandbox, where the tests show that it succeeds.
#include <arpa/inet.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/shm.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iostream>
#include <map>
#include <thread>
#include <vector>

namespace {

using namespace std::chrono_literals;

bool writeMebibytes(int file, int count) {
    const std::string block(1 << 20, 'x');
    bool written = true;
    for (int index = 0; index < count; ++index) {
        written = written && write(file, block.data(), block.size()) > 0;
    }
    return written;
}

/// For what only a look from outside can find.
bool stayAWhile(bool done) {
    std::this_thread::sleep_for(2s);
    return done;
}

bool connectTo(int port) {
    const sockaddr_in address{
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    return connect(socket(AF_INET, SOCK_STREAM, 0), reinterpret_cast<const sockaddr*>(&address),
                   sizeof address) == 0;
}

bool startThreads(int count) {
    std::vector<std::jthread> threads(count);
    for (std::jthread& thread : threads) {
        thread = std::jthread{stayAWhile, true};
    }
    return true;
}

/// It leaves our session, and writes a file once we are gone.
bool leaveOrphan() {
    const pid_t child = fork();
    if (child == 0) {
        setsid();
        std::this_thread::sleep_for(500ms);
        std::ofstream{"orphan"}.close();
        _exit(0);
    }
    std::this_thread::sleep_for(50ms);
    return child > 0;
}

bool burn(int milliseconds) {
    while (std::clock() < milliseconds * (CLOCKS_PER_SEC / 1000)) {
    }
    return true;
}

bool makeFiles(int count) {
    for (int index = 0; index < count; ++index) {
        std::ofstream{std::to_string(index)}.close();
    }
    return true;
}

/// Starts a program as on a kernel that has no Landlock.
int startWithoutLandlock(char** words) {
    constexpr int createRuleset = 444;
    std::array<sock_filter, 4> steps{{BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
                                      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, createRuleset, 0, 1),
                                      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS),
                                      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)}};
    const sock_fprog filter{.len = steps.size(), .filter = steps.data()};
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0 ? execvp(words[0], words) : 1;
}

} // namespace

int main(int argc, char** argv) {
    if (std::string_view{argv[1]} == "without_landlock") {
        return startWithoutLandlock(argv + 2);
    }
    const std::string text = argc > 2 ? argv[2] : "";
    const auto number = [&] { return std::stoi(text); };
    const std::map<std::string, std::function<bool()>> deeds{
        {"read", [&] { return std::ifstream{text}.get() != EOF; }},
        {"write", [&] { return !(std::ofstream{text} << 'x').flush().fail(); }},
        {"descriptor", [&] { return fcntl(number(), F_GETFD) >= 0; }},
        {"variable", [&] { return std::getenv(text.c_str()) != nullptr; }},
        {"connect", [&] { return connectTo(number()); }},
        {"network", [&] { return std::filesystem::read_symlink("/proc/self/ns/net") == text; }},
        {"signal", [&] { return kill(number(), 0) == 0; }},
        {"be", [&] { return getuid() == static_cast<uid_t>(number()); }},
        {"session", [&] { return getsid(0) != getpid(); }},
        {"symlink", [&] { return symlink(text.c_str(), "made") == 0; }},
        {"fifo", [&] { return mkfifo("made", S_IRWXU) == 0; }},
        {"shared", [&] { return shmctl(shmget(IPC_PRIVATE, 4096, S_IRWXU), IPC_RMID, nullptr) == 0; }},
        {"hide", [&] { return prctl(PR_SET_DUMPABLE, 0) == 0; }},
        {"orphan", leaveOrphan},
        {"threads", [&] { return startThreads(number()); }},
        {"memory", [&] { return std::string(std::stoul(text) << 20, 'x').back() == 'x'; }},
        {"memfd", [&] { return stayAWhile(writeMebibytes(memfd_create("probe", 0), number())); }},
        {"disk", [&] { return writeMebibytes(creat("large", S_IRWXU), number()); }},
        {"deleted",
         [&] {
             const int file = fileno(std::fopen("gone", "w"));
             return stayAWhile(unlink("gone") == 0 && writeMebibytes(file, number()));
         }},
        {"files", [&] { return makeFiles(number()); }},
        {"flood", [&] { return writeMebibytes(STDOUT_FILENO, number()); }},
        {"burn", [&] { return burn(number()); }},
        {"sleep", [&] { return stayAWhile(true) && stayAWhile(true); }},
        {"forge", [&] { return (std::cerr << "\nwarden: exit 0\n").fail(); }},
        {"abort", [&] { return std::raise(SIGABRT) == 0; }},
    };
    return deeds.at(argv[1])() ? 0 : 1;
}
