#include "32_shader_tooling/watcher.hpp"

#include "common/files.hpp"

#include <utility>

namespace steps {

std::optional<std::string> tryToRead(const std::filesystem::path& file) {
    try {
        const std::vector<std::uint8_t> bytes = readBytes(file, /*most=*/std::uintmax_t{1} << 24);
        const std::string text{bytes.begin(), bytes.end()};
        return text.starts_with("\xEF\xBB\xBF") ? text.substr(3) : text;
    } catch (const std::exception&) {
        return std::nullopt;
    }
}

// [begin change]
bool ChangeFinder::isNew(const std::optional<std::string>& text) {
    // The editor may be in the middle of saving, so we wait until two reads in a row give the same text.
    const bool settled = text && text == std::exchange(lastSeen_, text);
    return settled && text != std::exchange(known_, text);
}
// [end change]

// [begin watch]
Watcher::Watcher(std::filesystem::path file, std::optional<std::string> known,
                 std::function<void(const std::string&)> changed)
    : thread_{[this, path = std::move(file), finder = ChangeFinder{std::move(known)},
               tell = std::move(changed)]() mutable {
          while (sleep(std::chrono::milliseconds{50})) {
              if (const std::optional<std::string> text = tryToRead(path); text && finder.isNew(text)) {
                  tell(*text);
              }
          }
      }} {}
// [end watch]

Watcher::~Watcher() {
    {
        const std::scoped_lock lock{mutex_};
        stopping_ = true;
    }
    stopped_.notify_one();
    thread_.join();
}

bool Watcher::sleep(std::chrono::milliseconds time) {
    std::unique_lock lock{mutex_};
    return !stopped_.wait_for(lock, time, [&] { return stopping_; });
}

} // namespace steps
