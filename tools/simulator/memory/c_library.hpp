// Keeps closed pages from harming a correct program. The kernel refuses a system call that is given one, and
// a signal handler of the program's would take a touch for a crash. So its calls for both come here first.
#pragma once

#if defined(__linux__) && defined(__x86_64__)
#define STEPS_WATCHES_MEMORY

#include <csignal>

namespace steps::simulator {

/// Returns false for a signal that is the program's.
using SignalFilter = bool (*)(const siginfo_t& info, void* context);

/// `filter` then sees SIGSEGV and SIGTRAP first. Call it often, since a library may have been loaded.
void standBeforeCLibrary(SignalFilter filter);

} // namespace steps::simulator

#endif
