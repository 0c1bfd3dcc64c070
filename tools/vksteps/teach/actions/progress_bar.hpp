#pragma once

#include "formats/text.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

#include <mutex>

namespace steps {

/// On standard error: a bar on a terminal, and a line for each student anywhere else.
class ProgressBar {
public:
    explicit ProgressBar(std::size_t total) : total_{total} { draw(); }
    ~ProgressBar() { std::fputs(isTerminal_ ? "\r\033[K" : "", stderr); }
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    void advance(const std::string& student, bool wasStored) {
        const std::lock_guard lock{mutex_};
        ++done_;
        draw();
        if (!isTerminal_) {
            fmt::print(stderr, "[{}/{}] {}{}\n", done_, total_, printable(student),
                       wasStored ? " (graded before)" : "");
        }
    }

private:
    void draw() const {
        constexpr std::size_t width = 40;
        if (isTerminal_ && total_ > 0) {
            fmt::print(stderr, "\r[{:-<{}}] {}/{}", std::string(width * done_ / total_, '#'), width, done_,
                       total_);
        }
    }

    bool isTerminal_ = isTerminal(stderr);
    std::size_t total_;
    std::size_t done_ = 0;
    std::mutex mutex_;
};

} // namespace steps
