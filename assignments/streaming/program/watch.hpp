// The trace does not say which thread made a call, so the program itself watches the rules about threads.
#pragma once

#include "05_device/gpu.hpp"

#include <string>

namespace steps {

/// Any thread may call it.
void noteForTests(const std::string& word);

/// Make one, before any other thread has started. When it is destroyed, it puts the notes in the trace.
class Watch {
public:
    explicit Watch(const Gpu& gpu);
    ~Watch();
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;

private:
    const Gpu& gpu_;
};

/// While this lives, a wait of this thread for the GPU is noted. To ask again and again is a wait too.
class Collecting {
public:
    Collecting();
    ~Collecting();
    Collecting(const Collecting&) = delete;
    Collecting& operator=(const Collecting&) = delete;
};

} // namespace steps
