#include "closing.hpp"

#include "03_surface/window.hpp"

namespace steps {
namespace {

struct User {
    std::string moment;
    std::uint64_t frames = 0;
    bool hasClosed = false;
};

User user;

} // namespace

void closeWindowWhile(const std::string& moment) {
    user.moment = moment;
}

void countFrameForClosing() {
    ++user.frames;
}

#ifdef __linux__
bool realIsOpen(const Window& window) asm("__real__ZNK5steps6Window6isOpenEv");
void realPollEvents(Window& window) asm("__real__ZN5steps6Window10pollEventsEv");
void realWaitForEvents(Window& window) asm("__real__ZN5steps6Window13waitForEventsEv");

bool wrappedIsOpen(const Window& window) asm("__wrap__ZNK5steps6Window6isOpenEv");
void wrappedPollEvents(Window& window) asm("__wrap__ZN5steps6Window10pollEventsEv");
void wrappedWaitForEvents(Window& window) asm("__wrap__ZN5steps6Window13waitForEventsEv");

bool wrappedIsOpen(const Window& window) {
    return !user.hasClosed && realIsOpen(window);
}

void wrappedPollEvents(Window& window) {
    realPollEvents(window);
    user.hasClosed = user.hasClosed || (user.moment == "drawing" && user.frames >= framesBeforeClosing);
}

void wrappedWaitForEvents(Window& window) {
    if (user.moment == "minimized" || (user.moment == "drawing" && user.frames >= framesBeforeClosing)) {
        user.hasClosed = true;
    } else {
        realWaitForEvents(window);
    }
}
#endif

} // namespace steps
