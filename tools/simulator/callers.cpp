#include "callers.hpp"

#include <fmt/format.h>

#include <span>

#ifdef __GLIBC__
#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#endif

namespace steps::simulator {

std::vector<Caller> programsCallers() {
    std::vector<Caller> callers;
#ifdef __GLIBC__
    std::array<void*, 96> addresses{};
    const int count = backtrace(addresses.data(), addresses.size());
    for (void* address : std::span{addresses}.first(count)) {
        Dl_info symbol{};
        link_map* library = nullptr;
        if (dladdr1(address, &symbol, reinterpret_cast<void**>(&library), RTLD_DL_LINKMAP) == 0) {
            continue;
        }
        std::error_code ignored;
        const std::filesystem::path file = *library->l_name != '\0'
                                               ? std::filesystem::absolute(library->l_name, ignored)
                                               : std::filesystem::read_symlink("/proc/self/exe", ignored);
        const std::string name = file.filename().string();
        if (name.starts_with("libVkLayer") || name.starts_with("libvulkan")) {
            callers.clear();
        } else if (!name.starts_with("libc.so") && !name.starts_with("libstdc++") &&
                   !name.starts_with("libpthread")) {
            // A return address is that of the instruction after the call, which may belong to another line.
            const std::uintptr_t call = reinterpret_cast<std::uintptr_t>(address) - 1 - library->l_addr;
            callers.push_back({.binary = file.string(), .address = fmt::format("{:#x}", call)});
        }
    }
#endif
    return callers;
}

} // namespace steps::simulator
