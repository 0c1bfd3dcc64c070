// Starts other programs, for the command and the tests. No shell is involved.
#pragma once

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace steps {

struct Command {
    /// The program, by path or from PATH, and then its arguments.
    std::vector<std::string> words;
    /// Changes to our own environment. An empty value removes the variable.
    std::map<std::string, std::string> environment;
    /// Empty keeps our own working directory.
    std::filesystem::path directory;
    std::chrono::seconds timeLimit{120};
    /// A file descriptor that runCaptured gives it as standard input. Not on Windows.
    std::optional<int> input;
};

struct Outcome {
    /// Empty where the program did not exit by itself.
    std::optional<int> exitCode;
    /// The signal that ended it, or 0. On Windows, the code of an exception that it did not handle.
    int signal = 0;
    bool timedOut = false;
    /// Another limit of the sandbox that it passed, as in "512 MiB of memory".
    std::string limit;
    /// Each keeps its first and last 2 MiB. A line says where anything between them is left out.
    std::string out;
    std::string err;

    [[nodiscard]] bool succeeded() const { return exitCode == 0; }
    /// As in "exited with code 1" or "was ended by signal 11 (Segmentation fault)".
    [[nodiscard]] std::string ending() const;
};

/// How long a learner's code may take before it counts as hung: STEPS_RUN_SECONDS, or else 20 seconds.
std::chrono::seconds learnersTimeLimit();

/// Runs to the end, by default with no input, and collects the output. Whatever the program started is ended
/// with it. A program that cannot be started exits with 127, and says why in `err`. `goOn` sees the output so
/// far, many times a second, and ends the program by returning false.
Outcome runCaptured(const Command& command, const std::function<bool(Outcome&)>& goOn = {});

/// A server that runs while this object lives, with its output going to a file. Not on Windows.
class Background {
public:
    Background(const Command& command, const std::filesystem::path& output);
    ~Background();
    Background(const Background&) = delete;
    Background& operator=(const Background&) = delete;

    [[nodiscard]] bool isRunning() const;

private:
    int id_;
};

/// Runs on our own terminal, with no time limit. `outputToErr` sends its standard output to our standard
/// error.
Outcome runAttached(const Command& command, bool outputToErr = false);

/// Becomes the program, which then receives our signals and gives our exit code.
[[noreturn]] void handOver(const Command& command);

/// Whether a person is at the other end. Where that is an output, it then takes escape codes.
bool isTerminal(std::FILE* stream);

} // namespace steps
