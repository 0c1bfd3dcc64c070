#include "memory/c_library.hpp"

#ifdef STEPS_WATCHES_MEMORY

#include "memory/views.hpp"

#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>
#include <sys/uio.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

namespace steps::simulator {
namespace {

enum class LibraryCall {
    read,
    pread,
    readv,
    recv,
    fread,
    freadUnlocked,
    write,
    pwrite,
    writev,
    send,
    fwrite,
    fwriteUnlocked,
    sigaction,
    signal,
};

template <LibraryCall>
void* original = nullptr;

template <LibraryCall Call, typename Result, typename... Arguments>
Result callOriginal(Arguments... arguments) {
    return reinterpret_cast<Result (*)(Arguments...)>(original<Call>)(arguments...);
}

/// To read from a file is to write to memory.
constexpr bool writesMemory(LibraryCall call) {
    return call < LibraryCall::write;
}

template <LibraryCall Call, typename... Rest>
ssize_t withBytes(int file, void* bytes, std::size_t size, Rest... rest) {
    beforeSystemCall(bytes, size, writesMemory(Call));
    return callOriginal<Call, ssize_t>(file, bytes, size, rest...);
}

template <LibraryCall Call>
ssize_t withParts(int file, const iovec* parts, int count) {
    for (int index = 0; index < count; ++index) {
        beforeSystemCall(parts[index].iov_base, parts[index].iov_len, writesMemory(Call));
    }
    return callOriginal<Call, ssize_t>(file, parts, count);
}

template <LibraryCall Call>
std::size_t withItems(void* items, std::size_t size, std::size_t count, void* stream) {
    beforeSystemCall(items, size * count, writesMemory(Call));
    return callOriginal<Call, std::size_t>(items, size, count, stream);
}

using SignalAction = struct sigaction;

SignalFilter signalFilter = nullptr;

/// What the program believes is installed. Null for a signal that is left to it.
SignalAction* programsAction(int signal) {
    static SignalAction forFault{};
    static SignalAction forTrap{};
    return signal == SIGSEGV ? &forFault : signal == SIGTRAP ? &forTrap : nullptr;
}

int reallySetAction(int signal, const SignalAction* action, SignalAction* old) {
    return callOriginal<LibraryCall::sigaction, int>(signal, action, old);
}

int setProgramsAction(int signal, const SignalAction* action, SignalAction* old) {
    SignalAction* believed = programsAction(signal);
    if (believed == nullptr) {
        return reallySetAction(signal, action, old);
    }
    const SignalAction before = std::exchange(*believed, action != nullptr ? *action : *believed);
    if (old != nullptr) {
        *old = before;
    }
    return 0;
}

sighandler_t setProgramsHandler(int signal, sighandler_t handler) {
    if (programsAction(signal) == nullptr) {
        return callOriginal<LibraryCall::signal, sighandler_t>(signal, handler);
    }
    SignalAction action{};
    action.sa_handler = handler;
    return std::exchange(*programsAction(signal), action).sa_handler;
}

/// Does what the kernel would have done.
void passToProgram(int signal, siginfo_t* info, void* context) {
    SignalAction action = *programsAction(signal);
    if (action.sa_handler == SIG_IGN && info->si_code <= 0) {
        return;
    }
    if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) {
        const SignalAction fatal{};
        reallySetAction(signal, &fatal, nullptr);
        raise(signal);
        return;
    }
    if ((action.sa_flags & SA_RESETHAND) != 0) {
        *programsAction(signal) = {};
    }
    if ((action.sa_flags & SA_NODEFER) == 0) {
        sigaddset(&action.sa_mask, signal);
    }
    pthread_sigmask(SIG_BLOCK, &action.sa_mask, nullptr);
    if ((action.sa_flags & SA_SIGINFO) != 0) {
        action.sa_sigaction(signal, info, context);
    } else {
        action.sa_handler(signal);
    }
}

void onSignal(int signal, siginfo_t* info, void* context) {
    const int error = errno;
    const bool handled = signalFilter(*info, context);
    errno = error;
    if (!handled) {
        passToProgram(signal, info, context);
    }
}

using Replacements = std::map<std::string_view, void*>;

/// A function that something else has replaced already, such as a sanitizer, is left to that.
Replacements* listReplacements() {
    auto* all = new Replacements;
    const auto add = [&](const char* name, void*& found, auto* replacement) {
        found = dlsym(RTLD_DEFAULT, name);
        if (found == dlsym(RTLD_NEXT, name)) {
            (*all)[name] = reinterpret_cast<void*>(replacement);
        }
    };
    using Call = LibraryCall;
    add("read", original<Call::read>, withBytes<Call::read>);
    add("pread", original<Call::pread>, withBytes<Call::pread, off_t>);
    add("pread64", original<Call::pread>, withBytes<Call::pread, off_t>);
    add("readv", original<Call::readv>, withParts<Call::readv>);
    add("recv", original<Call::recv>, withBytes<Call::recv, int>);
    add("fread", original<Call::fread>, withItems<Call::fread>);
    add("fread_unlocked", original<Call::freadUnlocked>, withItems<Call::freadUnlocked>);
    add("write", original<Call::write>, withBytes<Call::write>);
    add("pwrite", original<Call::pwrite>, withBytes<Call::pwrite, off_t>);
    add("pwrite64", original<Call::pwrite>, withBytes<Call::pwrite, off_t>);
    add("writev", original<Call::writev>, withParts<Call::writev>);
    add("send", original<Call::send>, withBytes<Call::send, int>);
    add("fwrite", original<Call::fwrite>, withItems<Call::fwrite>);
    add("fwrite_unlocked", original<Call::fwriteUnlocked>, withItems<Call::fwriteUnlocked>);
    add("sigaction", original<Call::sigaction>, setProgramsAction);
    add("signal", original<Call::signal>, setProgramsHandler);
    return all;
}

/// The program, or one of its libraries.
class LoadedFile {
public:
    explicit LoadedFile(const dl_phdr_info& info) : base_{info.dlpi_addr} {
        for (const Elf64_Phdr& segment : std::span{info.dlpi_phdr, info.dlpi_phnum}) {
            const std::uintptr_t start = base_ + segment.p_vaddr;
            if (segment.p_type == PT_DYNAMIC) {
                dynamic_ = at<Elf64_Dyn>(start);
            } else if (segment.p_type == PT_GNU_RELRO) {
                readOnly_ = {start / hostPageSize, (start + segment.p_memsz) / hostPageSize};
            }
        }
    }

    /// It calls other libraries through a table of addresses, which its relocations describe.
    void redirect(const Replacements& replacements) const {
        const auto* symbols = at<Elf64_Sym>(entry(DT_SYMTAB));
        const auto* names = at<char>(entry(DT_STRTAB));
        for (const auto& [start, size] : {std::pair{DT_JMPREL, DT_PLTRELSZ}, std::pair{DT_RELA, DT_RELASZ}}) {
            for (const Elf64_Rela& relocation :
                 std::span{at<Elf64_Rela>(entry(start)), entry(size) / sizeof(Elf64_Rela)}) {
                const auto type = ELF64_R_TYPE(relocation.r_info);
                if (type != R_X86_64_JUMP_SLOT && type != R_X86_64_GLOB_DAT) {
                    continue;
                }
                const Elf64_Sym& symbol = symbols[ELF64_R_SYM(relocation.r_info)];
                const auto found = replacements.find(names + symbol.st_name);
                if (found != replacements.end() && symbol.st_shndx == SHN_UNDEF) {
                    store(base_ + relocation.r_offset, found->second);
                }
            }
        }
    }

private:
    /// Some loaders leave the addresses of the dynamic section relative.
    template <typename T>
    [[nodiscard]] T* at(std::uintptr_t address) const {
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        return reinterpret_cast<T*>(address < base_ ? base_ + address : address);
    }

    [[nodiscard]] std::uintptr_t entry(Elf64_Sxword tag) const {
        for (const Elf64_Dyn* item = dynamic_; item != nullptr && item->d_tag != DT_NULL; ++item) {
            if (item->d_tag == tag) {
                return item->d_un.d_val;
            }
        }
        return 0;
    }

    void store(std::uintptr_t slot, void* function) const {
        const std::uintptr_t page = slot / hostPageSize;
        if (*at<void*>(slot) == function ||
            mprotect(at<void>(page * hostPageSize), hostPageSize, PROT_READ | PROT_WRITE) != 0) {
            return;
        }
        *at<void*>(slot) = function;
        if (page >= readOnly_.first && page < readOnly_.second) {
            mprotect(at<void>(page * hostPageSize), hostPageSize, PROT_READ);
        }
    }

    std::uintptr_t base_;
    const Elf64_Dyn* dynamic_ = nullptr;
    /// The numbers of the pages that the loader has closed for writing.
    std::pair<std::uintptr_t, std::uintptr_t> readOnly_;
};

/// How many files have ever been loaded.
unsigned long long countLoads() {
    unsigned long long count = 0;
    const auto first = [](dl_phdr_info* info, std::size_t, void* out) {
        *static_cast<unsigned long long*>(out) = info->dlpi_adds;
        return 1;
    };
    dl_iterate_phdr(first, &count);
    return count;
}

} // namespace

void standBeforeCLibrary(SignalFilter filter) {
    static Replacements* const replacements = listReplacements();
    static unsigned long long loads = 0;
    if (const unsigned long long now = countLoads(); std::exchange(loads, now) != now) {
        // This waits for a library that another thread is loading.
        Dl_info ignored{};
        dladdr(&loads, &ignored);
        const auto redirect = [](dl_phdr_info* info, std::size_t, void*) {
            LoadedFile{*info}.redirect(*replacements);
            return 0;
        };
        dl_iterate_phdr(redirect, nullptr);
    }

    if (signalFilter == nullptr) {
        signalFilter = filter;
    }
    SignalAction ours{};
    ours.sa_sigaction = onSignal;
    ours.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER;
    for (const int signal : {SIGSEGV, SIGTRAP}) {
        SignalAction found{};
        reallySetAction(signal, &ours, &found);
        if (found.sa_sigaction != onSignal) {
            *programsAction(signal) = found;
        }
    }
}

} // namespace steps::simulator

#endif
