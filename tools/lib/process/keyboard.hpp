// The terminal that a person sits at. On Windows, there is no key and no width.
#pragma once

#include <chrono>
#include <optional>

namespace steps {

/// While it lives, keys come one at a time, with no Enter and no echo. Standard input may be a pipe too.
class Keyboard {
public:
    Keyboard();
    ~Keyboard();
    Keyboard(const Keyboard&) = delete;
    Keyboard& operator=(const Keyboard&) = delete;

    /// Waits for that long, unless a key comes.
    std::optional<char> nextKey(std::chrono::milliseconds patience);

    /// Puts the terminal back as it was. A signal's handler may call it.
    static void release();

private:
    bool hasEnded_ = false;
};

/// In columns, where standard output is a terminal.
std::optional<std::size_t> terminalWidth();

} // namespace steps
