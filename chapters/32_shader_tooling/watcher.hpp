#pragma once

#include <chrono>
#include <condition_variable>
#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

namespace steps {

/// Reads a text file, without any UTF-8 byte order mark. It returns nothing if the file cannot be read, which
/// happens for a moment while some editors save it.
std::optional<std::string> tryToRead(const std::filesystem::path& file);

/// Is given a file's text again and again, and says when the text is new and has stopped changing.
class ChangeFinder {
public:
    explicit ChangeFinder(std::optional<std::string> known) : known_{std::move(known)} {}
    bool isNew(const std::optional<std::string>& text);

private:
    std::optional<std::string> known_;
    std::optional<std::string> lastSeen_;
};

/// Calls `changed` on a thread of its own, each time that the file is saved with other text. That must not
/// throw.
class Watcher {
public:
    Watcher(std::filesystem::path file, std::optional<std::string> known,
            std::function<void(const std::string&)> changed);
    ~Watcher();
    Watcher(const Watcher&) = delete;
    Watcher& operator=(const Watcher&) = delete;

private:
    /// Returns false, and early, once the destructor has been called.
    bool sleep(std::chrono::milliseconds time);

    std::mutex mutex_;
    std::condition_variable stopped_;
    bool stopping_ = false;
    /// The thread is declared last, so that the members that it uses exist when it starts.
    std::thread thread_;
};

} // namespace steps
