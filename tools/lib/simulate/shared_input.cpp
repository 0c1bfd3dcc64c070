#include "simulate/shared_input.hpp"

#include "common/error.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

namespace steps {

SharedInput::SharedInput() : ended_{fcntl(STDIN_FILENO, F_GETFD) < 0} {
    taken_.open(folder_.path() / "input", std::ios::in | std::ios::out | std::ios::trunc | std::ios::binary);
}

SharedInput::~SharedInput() {
    closePipe();
}

void SharedInput::closePipe() {
    for (int& end : pipe_) {
        close(std::exchange(end, -1));
    }
}

int SharedInput::restart() {
    closePipe();
    if (pipe(pipe_.data()) != 0) {
        throw Error{"cannot make a pipe for the program's input. Close some programs and retry."};
    }
    for (const int end : pipe_) {
        fcntl(end, F_SETFD, FD_CLOEXEC);
    }
    fcntl(pipe_[1], F_SETFL, O_NONBLOCK);
    given_ = 0;
    return pipe_[0];
}

bool SharedInput::takeMore() {
    // A job in the background is stopped if it reads its terminal.
    const bool mayRead = isatty(STDIN_FILENO) == 0 || tcgetpgrp(STDIN_FILENO) == getpgrp();
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
    if (ended_ || !mayRead || poll(&input, 1, 0) <= 0) {
        return false;
    }
    const ssize_t count = read(STDIN_FILENO, chunk_.data(), chunk_.size());
    ended_ = count <= 0;
    if (!ended_ && !taken_.seekp(size_).write(chunk_.data(), count).flush()) {
        throw Error{"cannot keep the program's input in " + folder_.path().string() +
                    ". Set TMPDIR to a folder with more room."};
    }
    size_ += ended_ ? 0 : count;
    return !ended_;
}

void SharedInput::pump() {
    for (int chunks = 0; chunks < 64 && pipe_[1] >= 0 && (given_ < size_ || takeMore()); ++chunks) {
        const auto count = std::min<std::streamoff>(size_ - given_, std::ssize(chunk_));
        taken_.seekg(given_).read(chunk_.data(), count);
        const ssize_t written = write(pipe_[1], chunk_.data(), static_cast<std::size_t>(count));
        if (written <= 0) {
            return;
        }
        given_ += written;
    }
    if (ended_ && given_ == size_) {
        close(std::exchange(pipe_[1], -1));
    }
}

} // namespace steps
