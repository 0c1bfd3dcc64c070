// Both ends of tools/lib/process. `process_probe start SECONDS PROGRAM...` tells how that ended and what it
// printed. The other verbs make it a program to start.
#include "common/environment.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

#include <thread>

int main(int argc, char** argv) {
    using namespace steps;
    const std::vector<std::string> words{argv, argv + argc};
    const std::string& verb = words.at(1);
    if (verb == "start") {
        const Outcome outcome = runCaptured({.words = {words.begin() + 3, words.end()},
                                             .environment = {{"ADDED", "größe 画"}, {"Removed", ""}},
                                             .directory = "größe 画",
                                             .timeLimit = std::chrono::seconds{std::stoi(words.at(2))}});
        fmt::print("{}\n{}", outcome.ending(), outcome.out);
        fmt::print(stderr, "{}", outcome.err);
    } else if (verb == "echo") {
        for (const std::string& word : std::vector(words.begin() + 2, words.end())) {
            fmt::print("<{}>", word);
        }
        fmt::print(stderr, "{}|{}|{}|{}", getEnvironment("ADDED"), getEnvironment("REMOVED"),
                   getEnvironment("KEPT"), std::filesystem::current_path().filename().string());
        return 3;
    } else if (verb == "crash") {
        __builtin_trap();
    } else if (verb == "hang") {
        std::this_thread::sleep_for(std::chrono::minutes{5});
    }
    return 0;
}
