// For LD_PRELOAD with glibc. At the end it prints how many allocations the program's own code made, directly
// or through the standard library. Those of the driver, the layers and the loader are left out.
#include <execinfo.h>
#include <link.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdio>
#include <span>
#include <string_view>

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the names are glibc's.
extern "C" void* __libc_malloc(std::size_t size);
extern "C" void* __libc_calloc(std::size_t count, std::size_t size);
extern "C" void* __libc_realloc(void* old, std::size_t size);
extern "C" void* __libc_memalign(std::size_t alignment, std::size_t size);
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace {

std::atomic<long> counted{0};

/// The name of the library that holds an address. Unlike dladdr, this searches no symbols.
std::string_view libraryOf(void* address) {
    struct Search {
        std::uintptr_t address;
        const char* name;
    } search{.address = reinterpret_cast<std::uintptr_t>(address), .name = "unknown"};
    const auto look = [](dl_phdr_info* library, std::size_t /*size*/, void* data) {
        auto& [wanted, name] = *static_cast<Search*>(data);
        for (const auto& part : std::span{library->dlpi_phdr, library->dlpi_phnum}) {
            if (part.p_type == PT_LOAD && wanted - (library->dlpi_addr + part.p_vaddr) < part.p_memsz) {
                name = library->dlpi_name;
                return 1;
            }
        }
        return 0;
    };
    dl_iterate_phdr(look, &search);
    return search.name;
}

/// One frame of ours is not enough: a driver may be bound to the program's copy of a standard template.
bool calledByProgram() {
    std::array<void*, 16> callers{};
    const int depth = backtrace(callers.data(), callers.size());
    bool ours = false;
    for (int level = 0; level < depth; ++level) {
        const std::string_view name = libraryOf(callers.at(level));
        const auto is = [name](std::string_view part) { return name.find(part) != std::string_view::npos; };
        if (name.empty()) { // The program has no name here.
            ours = true;
        } else if (!is("count_allocations") && !is("/libstdc++") && !is("/libc.") && !is("/libfmt")) {
            return false;
        }
    }
    return ours;
}

void* counting(void* memory) {
    // Finding the callers may itself allocate.
    [[gnu::tls_model("initial-exec")]] static thread_local bool busy = false;
    if (!busy) {
        busy = true;
        counted += calledByProgram() ? 1 : 0;
        busy = false;
    }
    return memory;
}

[[gnu::destructor]] void report() {
    std::fprintf(stderr, "allocations: %ld\n", counted.load());
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
extern "C" void* malloc(std::size_t size) noexcept {
    return counting(__libc_malloc(size));
}

extern "C" void* calloc(std::size_t count, std::size_t size) noexcept {
    return counting(__libc_calloc(count, size));
}

extern "C" void* realloc(void* old, std::size_t size) noexcept {
    return counting(__libc_realloc(old, size));
}

extern "C" void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
    return counting(__libc_memalign(alignment, size));
}
// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
