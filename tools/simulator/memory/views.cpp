#include "memory/views.hpp"

#include "memory/c_library.hpp"
#include "report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <map>
#include <new>
#include <vector>

#ifdef STEPS_WATCHES_MEMORY
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>
#endif

namespace steps::simulator {

std::recursive_mutex& viewsMutex() {
    static std::recursive_mutex& mutex = *new std::recursive_mutex;
    return mutex;
}

#ifdef STEPS_WATCHES_MEMORY

namespace {

/// Bits of the processor's error code for a page fault, and of its flags.
constexpr greg_t faultWrites = 0x2;
constexpr greg_t faultExecutes = 0x10;
constexpr greg_t trapAfterOneInstruction = 0x100;

struct View {
    std::size_t size = 0;
    Watcher* watcher = nullptr;
};

/// Addresses that are kept for views, and handed out round and round. All between the views is closed.
struct Arena {
    std::span<std::byte> addresses;
    std::size_t next = 0;
    std::map<std::byte*, View> views;
    /// Pages that are open for one instruction.
    std::vector<std::byte*> ajar;

    [[nodiscard]] bool holds(const void* address) const {
        return reinterpret_cast<std::uintptr_t>(address) -
                   reinterpret_cast<std::uintptr_t>(addresses.data()) <
               addresses.size();
    }
};

std::size_t wholePages(std::size_t size) {
    return (size + hostPageSize - 1) & ~(hostPageSize - 1);
}

std::byte* pageOf(std::byte* address) {
    return address - reinterpret_cast<std::uintptr_t>(address) % hostPageSize;
}

std::byte* mapZeros(std::byte* address, std::size_t size, int protection) {
    const int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | (address != nullptr ? MAP_FIXED : 0);
    void* mapped = mmap(address, size, protection, flags, -1, 0);
    return mapped != MAP_FAILED ? static_cast<std::byte*>(mapped) : nullptr;
}

bool isTraced() {
    std::ifstream status{"/proc/self/status"};
    std::string word;
    while (status >> word && word != "TracerPid:") {
    }
    return status >> word && word != "0";
}

Arena* reserveArena() {
    rlimit limit{};
    getrlimit(RLIMIT_AS, &limit);
    const std::size_t size = wholePages(std::min<std::size_t>(std::size_t{16} << 30, limit.rlim_cur / 16));
    std::byte* start = isTraced() ? nullptr : mapZeros(nullptr, size, PROT_NONE);
    return new Arena{.addresses = {start, start != nullptr ? size : 0}};
}

Arena& arena() {
    static Arena& only = *reserveArena();
    return only;
}

/// The one that holds the address, or null.
const std::pair<std::byte* const, View>* viewAt(std::byte* address) {
    auto found = arena().views.upper_bound(address);
    if (found == arena().views.begin()) {
        return nullptr;
    }
    --found;
    return address < found->first + found->second.size ? &*found : nullptr;
}

/// The program goes on, with zeros there.
bool reportUnmapped(std::byte* address, std::size_t size, bool writes) {
    const bool overruns = viewAt(address - hostPageSize) != nullptr;
    reportFinding("unmapped",
                  fmt::format("The CPU {} {}", writes ? "writes" : "reads",
                              overruns ? "past the end of the range that vkMapMemory has mapped."
                                       : "through a pointer from vkMapMemory, after vkUnmapMemory or "
                                         "vkFreeMemory has ended that mapping."));
    const auto following = arena().views.upper_bound(address);
    std::byte* limit = following != arena().views.end() ? following->first
                                                        : arena().addresses.data() + arena().addresses.size();
    const std::size_t length = (address - pageOf(address)) + std::min<std::size_t>(size, limit - address);
    return mapZeros(pageOf(address), length, PROT_READ | PROT_WRITE) != nullptr;
}

bool handleFault(std::byte* address, ucontext_t& context) {
    greg_t* registers = context.uc_mcontext.gregs;
    if (!arena().holds(address) || (registers[REG_ERR] & faultExecutes) != 0) {
        return false;
    }
    const bool writes = (registers[REG_ERR] & faultWrites) != 0;
    const std::lock_guard lock{viewsMutex()};
    const auto* view = viewAt(address);
    if (view == nullptr) {
        return reportUnmapped(address, 1, writes);
    }
    if (view->second.watcher->touched(address, writes, sigismember(&context.uc_sigmask, SIGTRAP) == 0)) {
        arena().ajar.push_back(pageOf(address));
        registers[REG_EFL] |= trapAfterOneInstruction;
    }
    return mprotect(pageOf(address), hostPageSize, PROT_READ | PROT_WRITE) == 0;
}

void handleStep(ucontext_t& context) {
    context.uc_mcontext.gregs[REG_EFL] &= ~trapAfterOneInstruction;
    const std::lock_guard lock{viewsMutex()};
    for (std::byte* page : arena().ajar) {
        mprotect(page, hostPageSize, PROT_NONE);
    }
    arena().ajar.clear();
}

/// These signals come from the program's own use of the pointer, not at any moment, so it is safe to lock.
bool handleSignal(const siginfo_t& info, void* context) {
    if (info.si_signo == SIGTRAP && info.si_code == TRAP_TRACE) {
        handleStep(*static_cast<ucontext_t*>(context));
        return true;
    }
    return info.si_signo == SIGSEGV && info.si_code > 0 &&
           handleFault(static_cast<std::byte*>(info.si_addr), *static_cast<ucontext_t*>(context));
}

/// A closed page is left after each view.
std::byte* findRoom(std::size_t size) {
    Arena& all = arena();
    for (const std::size_t from : {all.next, std::size_t{0}}) {
        std::byte* start = all.addresses.data() + from;
        for (auto view = all.views.lower_bound(start);
             view != all.views.end() && view->first < start + size + hostPageSize; ++view) {
            start = view->first + view->second.size + hostPageSize;
        }
        if (const std::size_t end = (start - all.addresses.data()) + size + hostPageSize;
            end <= all.addresses.size()) {
            all.next = end;
            return start;
        }
    }
    return nullptr;
}

} // namespace

bool canWatchMemory() {
    return !arena().addresses.empty();
}

Pages::Pages(std::size_t size) {
    // Only shared pages can appear at two addresses.
    void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        throw std::bad_alloc{};
    }
    bytes_ = {static_cast<std::byte*>(start), size};
}

Pages::~Pages() {
    munmap(bytes_.data(), bytes_.size());
}

std::byte* openView(std::span<std::byte> pages, Watcher& watcher) {
    const std::size_t size = wholePages(pages.size());
    std::byte* view = canWatchMemory() ? findRoom(size) : nullptr;
    if (view == nullptr || mremap(pages.data(), 0, size, MREMAP_MAYMOVE | MREMAP_FIXED, view) == MAP_FAILED) {
        return nullptr;
    }
    arena().views[view] = {.size = size, .watcher = &watcher};
    standBeforeCLibrary(handleSignal);
    return view;
}

void retireView(std::byte* view) {
    mapZeros(view, arena().views.extract(view).mapped().size, PROT_NONE);
}

void setClosed(std::span<std::byte> pages, bool closed) {
    if (closed) {
        standBeforeCLibrary(handleSignal);
    }
    mprotect(pages.data(), pages.size(), closed ? PROT_NONE : PROT_READ | PROT_WRITE);
}

void beforeSystemCall(const void* bytes, std::size_t size, bool writes) {
    if (size == 0 || !arena().holds(bytes)) {
        return;
    }
    auto* address = static_cast<std::byte*>(const_cast<void*>(bytes));
    const std::lock_guard lock{viewsMutex()};
    if (const auto* view = viewAt(address)) {
        const std::size_t room = view->first + view->second.size - address;
        view->second.watcher->handedOver({address, std::min(size, room)}, writes);
    } else {
        reportUnmapped(address, size, writes);
    }
}

#else

bool canWatchMemory() {
    return false;
}

Pages::Pages(std::size_t size)
    : bytes_{static_cast<std::byte*>(::operator new(size, std::align_val_t{hostPageSize})), size} {
    std::memset(bytes_.data(), 0, size);
}

Pages::~Pages() {
    ::operator delete(bytes_.data(), std::align_val_t{hostPageSize});
}

std::byte* openView(std::span<std::byte>, Watcher&) {
    return nullptr;
}

void retireView(std::byte*) {}
void setClosed(std::span<std::byte>, bool) {}

#endif

} // namespace steps::simulator
