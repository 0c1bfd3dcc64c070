#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/log.hpp"
#include "process/keyboard.hpp"

#include <fmt/format.h>

#include <cctype>
#include <csignal>
#include <cstdlib>
#include <utility>

namespace steps {
namespace {

volatile std::sig_atomic_t lastCode = exitFailed;

/// At once, even in the middle of a check: see leaveNothingBehind().
void stopWatching(int /*signal*/) {
    Keyboard::release();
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

void beginReport() {
    fmt::print("\n{}\n", std::string(80, '='));
    std::fflush(stdout);
}

void prompt() {
    fmt::print("Waiting for you to save. Keys: h hint, l list, n next exercise, q quit.\n");
    std::fflush(stdout);
}

/// Starts the unit after this one, in a folder beside this one. Returns that, or nothing where it may not.
std::optional<std::filesystem::path> startNext(const Course& course, const Workspace& workspace) {
    const Unit* next = course.unitAfter(workspace.unit);
    if (next == nullptr) {
        fmt::print("This is the last unit of the course.\n");
        return std::nullopt;
    }
    if (lastCode != exitDone) {
        fmt::print("This one does not pass yet. To skip it, quit and run: vksteps start {}\n", next->id);
        return std::nullopt;
    }
    std::filesystem::path folder =
        shortest(std::filesystem::canonical(workspace.folder).parent_path() / next->id);
    startUnit(course, next->id, folder.string(), /*solved=*/false);
    return folder;
}

/// Returns the workspace to go on with, where the key leads to another.
std::optional<std::filesystem::path> obey(int key, const Course& course, const Workspace& workspace) {
    std::optional<std::filesystem::path> next;
    beginReport();
    try {
        if (key == 'h') {
            // Its file counts the hints, also those that another terminal has asked for.
            giveHint(openWorkspace(course, workspace.folder.string()), "");
        } else if (key == 'l') {
            listUnits(course, /*asJson=*/false);
        } else {
            next = startNext(course, workspace);
        }
    } catch (const std::runtime_error& error) {
        logError(error.what());
    }
    if (!next) {
        prompt();
    }
    return next;
}

/// Returns the next workspace, or nothing to quit.
std::optional<std::filesystem::path> watchOne(const Course& course, const Workspace& workspace,
                                              Keyboard& keyboard) {
    std::vector<std::string> checked;
    std::vector<std::string> seen = contentsOf(workspace);
    while (true) {
        // A file that is the same twice in a row has been written whole.
        if (const std::vector<std::string> before = std::exchange(seen, contentsOf(workspace));
            seen == before && seen != checked) {
            if (!std::exchange(checked, seen).empty()) {
                beginReport();
            }
            try {
                lastCode = checkWorkspace(course, workspace);
            } catch (const Error& error) {
                lastCode = exitFailed;
                logError(error.what());
            }
            prompt();
        }
        const auto typedKey = keyboard.nextKey(std::chrono::milliseconds{40}).value_or(0);
        const int key = std::tolower(static_cast<unsigned char>(typedKey));
        if (key == 'q') {
            return std::nullopt;
        }
        if (auto next =
                key == 'h' || key == 'l' || key == 'n' ? obey(key, course, workspace) : std::nullopt) {
            return next;
        }
    }
}

} // namespace

int watchWorkspace(const Course& course, const Workspace& workspace) {
    std::signal(SIGINT, stopWatching);
    std::signal(SIGTERM, stopWatching);
    Keyboard keyboard;
    for (auto next = watchOne(course, workspace, keyboard); next;) {
        lastCode = exitFailed;
        next = watchOne(course, openWorkspace(course, next->string()), keyboard);
    }
    return lastCode;
}

} // namespace steps
