#include "process/keyboard.hpp"

#include <csignal>
#include <thread>

#ifndef _WIN32
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>
#endif

namespace steps {

Keyboard::~Keyboard() {
    release();
}

#ifdef _WIN32

Keyboard::Keyboard() = default;

void Keyboard::release() {}

std::optional<char> Keyboard::nextKey(std::chrono::milliseconds patience) {
    std::this_thread::sleep_for(patience);
    return std::nullopt;
}

std::optional<std::size_t> terminalWidth() {
    return std::nullopt;
}

#else

namespace {

termios usualMode;
volatile std::sig_atomic_t isModeChanged = 0;

/// A job in the background that touches its terminal is stopped.
bool isInBackground() {
    const pid_t foreground = tcgetpgrp(STDIN_FILENO);
    return foreground != -1 && foreground != getpgrp();
}

/// A shell puts its own mode back when it stops a job, so this is called before each wait.
void takeSingleKeys() {
    termios mode{};
    if (!isInBackground() && tcgetattr(STDIN_FILENO, &mode) == 0 && (mode.c_lflag & ICANON) != 0) {
        usualMode = mode;
        isModeChanged = 1;
        mode.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
        mode.c_cc[VMIN] = 1;
        mode.c_cc[VTIME] = 0;
        tcsetattr(STDIN_FILENO, TCSANOW, &mode);
    }
}

} // namespace

Keyboard::Keyboard() {
    takeSingleKeys();
}

void Keyboard::release() {
    if (isModeChanged != 0 && !isInBackground()) {
        tcsetattr(STDIN_FILENO, TCSANOW, &usualMode);
    }
    isModeChanged = 0;
}

std::optional<char> Keyboard::nextKey(std::chrono::milliseconds patience) {
    if (hasEnded_ || isInBackground()) {
        std::this_thread::sleep_for(patience);
        return std::nullopt;
    }
    takeSingleKeys();
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
    if (poll(&input, 1, static_cast<int>(patience.count())) <= 0) {
        return std::nullopt;
    }
    char key = 0;
    hasEnded_ = read(STDIN_FILENO, &key, 1) != 1;
    return hasEnded_ ? std::nullopt : std::optional{key};
}

std::optional<std::size_t> terminalWidth() {
    winsize size{};
    const bool isKnown = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return isKnown ? std::optional<std::size_t>{size.ws_col} : std::nullopt;
}

#endif

} // namespace steps
