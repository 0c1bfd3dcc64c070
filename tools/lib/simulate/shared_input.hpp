#pragma once

#include "common/files.hpp"

#include <array>
#include <fstream>

namespace steps {

/// Gives our standard input to one run after another, to each from its start. It never waits for more, since
/// an input may stay open for ever.
class SharedInput {
public:
    SharedInput();
    ~SharedInput();
    SharedInput(const SharedInput&) = delete;
    SharedInput& operator=(const SharedInput&) = delete;

    /// Returns the file descriptor for the next run to read.
    int restart();
    /// Passes on what has come, as far as the run has room for it.
    void pump();

private:
    bool takeMore();
    void closePipe();

    TemporaryFolder folder_;
    std::fstream taken_;
    std::streamoff size_ = 0;
    std::streamoff given_ = 0;
    bool ended_ = false;
    std::array<int, 2> pipe_{-1, -1};
    std::array<char, 65536> chunk_{};
};

} // namespace steps
