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

/// Nothing where it cannot be read, as for a moment while some editors save it. It drops a UTF-8 byte order
/// mark.
std::optional<std::string> tryToRead(const std::filesystem::path& file);

/// Tells from one look after another when a file has new text that has stopped changing.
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
    /// Last, so that all that it uses is there when it starts.
    std::thread thread_;
};

} // namespace steps
