#include "usage.hpp"

#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <iterator>
#include <map>
#include <sstream>

namespace steps {
namespace {

namespace fs = std::filesystem;

/// What vanishes meanwhile is left out.
std::vector<fs::path> entriesOf(const fs::path& folder) {
    std::vector<fs::path> entries;
    std::error_code error;
    for (fs::directory_iterator entry{folder, error}; !error && entry != end(entry); entry.increment(error)) {
        entries.push_back(entry->path());
    }
    return entries;
}

/// The parts of a process's or thread's `stat` file that we need. See proc(5).
struct Status {
    char state = 'X';
    pid_t parent = 0;
    std::uint64_t ticks = 0;
    std::uint64_t pages = 0;
};

Status statusOf(const fs::path& task) {
    std::string text;
    std::getline(std::ifstream{task / "stat"}, text, '\0');
    // The program's name comes second, and may hold anything.
    std::istringstream rest{text.substr(text.rfind(')') + 1)};
    const std::vector<std::string> fields{std::istream_iterator<std::string>{rest}, {}};
    if (fields.size() < 22) {
        return {};
    }
    const auto field = [&](std::size_t number) { return std::stoull(fields[number - 3]); };
    return {.state = fields[0][0],
            .parent = static_cast<pid_t>(field(4)),
            .ticks = field(14) + field(15) + field(16) + field(17),
            .pages = field(24)};
}

/// Even an empty file costs something, or there could be millions.
std::uint64_t roomOf(const struct stat& file) {
    return std::max<std::uint64_t>(
        {static_cast<std::uint64_t>(file.st_size), static_cast<std::uint64_t>(file.st_blocks) * 512, 16384});
}

std::uint64_t roomBelow(const fs::path& folder) {
    std::uint64_t room = 0;
    std::error_code error;
    for (fs::recursive_directory_iterator entry{folder, error}; !error && entry != end(entry);
         entry.increment(error)) {
        struct stat file{};
        room += lstat(entry->path().c_str(), &file) == 0 ? roomOf(file) : 0;
    }
    // A folder that we cannot look into could hold any amount.
    return error && error != std::errc::no_such_file_or_directory ? std::uint64_t{1} << 50 : room;
}

void addProcess(pid_t process, Usage& usage) {
    std::uint64_t memory = 0;
    std::map<ino_t, std::uint64_t> inMemory;
    std::map<ino_t, std::uint64_t> deleted;
    for (const fs::path& thread : entriesOf(std::to_string(process) + "/task")) {
        const Status status = statusOf(thread);
        ++usage.tasks;
        usage.isBusy = usage.isBusy || status.state == 'R' || status.state == 'D';
        memory = std::max<std::uint64_t>(memory, status.pages * sysconf(_SC_PAGESIZE));
        for (const fs::path& open : entriesOf(thread / "fd")) {
            struct stat file{};
            std::error_code ignored;
            if (stat(open.c_str(), &file) == 0 && S_ISREG(file.st_mode) && file.st_nlink == 0) {
                const bool isMemory = fs::read_symlink(open, ignored).string().starts_with("/memfd:");
                (isMemory ? inMemory : deleted)[file.st_ino] = file.st_blocks * 512;
            }
        }
    }
    std::uint64_t memoryInFiles = 0;
    for (const auto& [file, room] : inMemory) {
        memoryInFiles += room;
    }
    // Where those are mapped, they are in the first figure already.
    usage.memory += std::max(memory, memoryInFiles);
    for (const auto& [file, room] : deleted) {
        usage.disk += room;
    }
}

} // namespace

Usage measureUsage(const std::vector<fs::path>& folders) {
    std::multimap<pid_t, std::pair<pid_t, std::uint64_t>> children;
    for (const fs::path& entry : entriesOf(".")) {
        if (const std::string name = entry.filename(); name.find_first_not_of("0123456789") == name.npos) {
            const Status status = statusOf(entry);
            children.insert({status.parent, {std::stoi(name), status.ticks}});
        }
    }
    rusage ended{};
    getrusage(RUSAGE_CHILDREN, &ended);
    Usage usage{.processorSeconds =
                    static_cast<double>(ended.ru_utime.tv_sec + ended.ru_stime.tv_sec) +
                    static_cast<double>(ended.ru_utime.tv_usec + ended.ru_stime.tv_usec) / 1e6};
    for (std::vector<pid_t> parents{getpid()}; !parents.empty();) {
        const auto child = children.extract(parents.back());
        if (!child) {
            parents.pop_back();
            continue;
        }
        const auto [process, ticks] = child.mapped();
        parents.push_back(process);
        usage.processes.push_back(process);
        usage.processorSeconds += static_cast<double>(ticks) / static_cast<double>(sysconf(_SC_CLK_TCK));
        addProcess(process, usage);
    }
    for (const fs::path& folder : folders) {
        usage.disk += roomBelow(folder);
    }
    usage.memory = std::max<std::uint64_t>(usage.memory, ended.ru_maxrss * 1024);
    return usage;
}

} // namespace steps
