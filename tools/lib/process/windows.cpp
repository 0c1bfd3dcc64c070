// The linter reads this file on Linux too, where there is no windows.h.
#ifdef _WIN32

#include "process/process.hpp"

#include "common/error.hpp"
#include "common/log.hpp"
#include "internal.hpp"

#include <fmt/format.h>

#include <io.h>
#include <windows.h>

#include <algorithm>
#include <array>
#include <memory>
#include <system_error>

namespace steps {
namespace {

constexpr int exitNotStarted = 127;

using Handle = std::unique_ptr<void, decltype([](HANDLE handle) { CloseHandle(handle); })>;

std::string lastError() {
    return std::system_category().message(static_cast<int>(GetLastError()));
}

std::wstring widened(const std::string& text) {
    return std::filesystem::path{text}.wstring();
}

/// A program gets one line, and splits it itself. Backslashes are special there only before a quote.
std::wstring commandLine(const std::vector<std::string>& words) {
    std::wstring line;
    for (const std::string& word : words) {
        line += line.empty() ? L"\"" : L" \"";
        std::size_t backslashes = 0;
        for (const wchar_t letter : widened(word)) {
            line.append(letter == L'"' ? backslashes + 1 : 0, L'\\');
            line += letter;
            backslashes = letter == L'\\' ? backslashes + 1 : 0;
        }
        line.append(backslashes, L'\\');
        line += L'"';
    }
    return line;
}

/// Our own environment with the changes: each variable ended by a zero, and the whole by the string's own.
std::wstring environmentBlock(const std::map<std::string, std::string>& changes) {
    std::vector<std::wstring> entries;
    wchar_t* const own = GetEnvironmentStringsW();
    for (const wchar_t* entry = own; *entry != L'\0'; entry += entries.back().size() + 1) {
        entries.emplace_back(entry);
    }
    FreeEnvironmentStringsW(own);
    for (const auto& [name, value] : changes) {
        const std::wstring start = widened(name) + L'=';
        std::erase_if(entries, [&](const std::wstring& entry) {
            return _wcsnicmp(entry.c_str(), start.c_str(), start.size()) == 0;
        });
        if (!value.empty()) {
            entries.push_back(start + widened(value));
        }
    }
    std::wstring block;
    for (const std::wstring& entry : entries) {
        block += entry + L'\0';
    }
    return block;
}

/// Carries one of a child's streams into a string.
class Pipe {
public:
    explicit Pipe(std::string& text) : text_{text} {
        HANDLE readEnd = nullptr;
        HANDLE writeEnd = nullptr;
        if (CreatePipe(&readEnd, &writeEnd, nullptr, chunkSize) == 0) {
            throw Error{"cannot start another program: " + lastError() + " Close some and retry."};
        }
        readEnd_.reset(readEnd);
        writeEnd_.reset(writeEnd);
    }

    [[nodiscard]] HANDLE writeEnd() const { return writeEnd_.get(); }

    /// Takes what has arrived, and says whether there may be more.
    bool collect() {
        std::array<char, chunkSize> chunk{};
        DWORD count = 0;
        // A read of an empty pipe would wait.
        const bool hasRead =
            PeekNamedPipe(readEnd_.get(), nullptr, 0, nullptr, &count, nullptr) != 0 && count > 0 &&
            ReadFile(readEnd_.get(), chunk.data(), std::min(count, chunkSize), &count, nullptr) != 0;
        if (hasRead) {
            appendOutput(text_, {chunk.data(), count});
        }
        return hasRead;
    }

private:
    static constexpr DWORD chunkSize = 65536;

    std::string& text_;
    Handle readEnd_;
    Handle writeEnd_;
};

/// A program in a job of its own, which ends it and all that it has started when this object goes, or we do.
class Child {
public:
    Child(const Command& command, HANDLE in, HANDLE out, HANDLE err)
        : job_{CreateJobObjectW(nullptr, nullptr)} {
        JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
        limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
        SetInformationJobObject(job_.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
        for (HANDLE stream : {in, out, err}) {
            SetHandleInformation(stream, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
        }
        STARTUPINFOW streams{.cb = sizeof(STARTUPINFOW),
                             .dwFlags = STARTF_USESTDHANDLES,
                             .hStdInput = in,
                             .hStdOutput = out,
                             .hStdError = err};
        std::wstring line = commandLine(command.words);
        std::wstring environment = environmentBlock(command.environment);
        PROCESS_INFORMATION started{};
        std::fflush(nullptr);
        // Suspended, so that it can start nothing before it is in the job.
        if (CreateProcessW(nullptr, line.data(), nullptr, nullptr, /*bInheritHandles=*/TRUE,
                           CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT, environment.data(),
                           command.directory.empty() ? nullptr : command.directory.c_str(), &streams,
                           &started) == 0) {
            const std::string cause = lastError();
            failure_ = "cannot start " + command.words.front() + ": " + cause;
            return;
        }
        process_.reset(started.hProcess);
        const Handle thread{started.hThread};
        AssignProcessToJobObject(job_.get(), process_.get());
        ResumeThread(thread.get());
    }

    /// Empty where it did start.
    [[nodiscard]] const std::string& failure() const { return failure_; }

    [[nodiscard]] bool endsWithin(DWORD milliseconds) const {
        return WaitForSingleObject(process_.get(), milliseconds) != WAIT_TIMEOUT;
    }

    void end() const { TerminateJobObject(job_.get(), CONTROL_C_EXIT); }

    void reap(Outcome& outcome) const {
        DWORD code = 0;
        WaitForSingleObject(process_.get(), INFINITE);
        GetExitCodeProcess(process_.get(), &code);
        // A program that crashed has the exception's code for its exit code.
        if (code >> 28 == 0xC) {
            outcome.signal = static_cast<int>(code);
        } else {
            outcome.exitCode = static_cast<int>(code);
        }
    }

private:
    Handle job_;
    Handle process_;
    std::string failure_;
};

} // namespace

std::string describeSignal(int signal) {
    return fmt::format("exception 0x{:08X}", static_cast<DWORD>(signal));
}

bool isTerminal(std::FILE* stream) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the C library gives a handle in no other way.
    auto* const console = reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
    DWORD mode = 0;
    return GetConsoleMode(console, &mode) != 0 &&
           (stream == stdin || SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0);
}

Outcome runCaptured(const Command& command, const std::function<bool(Outcome&)>& goOn) {
    Outcome outcome;
    Pipe out{outcome.out};
    Pipe err{outcome.err};
    const Handle nothing{
        CreateFileW(L"NUL", GENERIC_READ, FILE_SHARE_READ, nullptr, OPEN_EXISTING, 0, nullptr)};
    const Child child{command, nothing.get(), out.writeEnd(), err.writeEnd()};
    if (!child.failure().empty()) {
        return {.exitCode = exitNotStarted, .err = "error: " + child.failure() + '\n'};
    }
    const auto deadline = std::chrono::steady_clock::now() + command.timeLimit;
    while (!outcome.timedOut && !child.endsWithin(5) && (!goOn || goOn(outcome))) {
        out.collect();
        err.collect();
        outcome.timedOut = std::chrono::steady_clock::now() > deadline;
    }
    child.end();
    child.reap(outcome);
    for (int left = mostChunksLeft; left > 0 && (out.collect() || err.collect()); --left) {
    }
    return outcome;
}

Outcome runAttached(const Command& command, bool outputToErr) {
    const Child child{command, GetStdHandle(STD_INPUT_HANDLE),
                      GetStdHandle(outputToErr ? STD_ERROR_HANDLE : STD_OUTPUT_HANDLE),
                      GetStdHandle(STD_ERROR_HANDLE)};
    if (!child.failure().empty()) {
        logError(child.failure());
        return {.exitCode = exitNotStarted};
    }
    Outcome outcome;
    child.reap(outcome);
    return outcome;
}

void handOver(const Command& command) {
    // No process can become another here, so we wait for it. Ctrl+C reaches both, and is for it to act on.
    SetConsoleCtrlHandler([](DWORD) { return BOOL{TRUE}; }, TRUE);
    const Outcome outcome = runAttached(command);
    std::exit(outcome.exitCode.value_or(outcome.signal));
}

} // namespace steps

#endif
