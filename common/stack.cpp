#include "common/stack.hpp"

#ifdef __linux__
#include <link.h>
#include <unistd.h>
#include <unwind.h>

#include <algorithm>
#include <array>
#include <climits>
#include <string_view>
#include <utility>
#endif

namespace steps {

#ifdef __linux__
namespace {

struct Unwinding {
    std::span<StackFrame> room;
    std::size_t count = 0;
    /// Those of the last frame in `room`. Only some functions keep a frame pointer.
    std::uintptr_t stackPointer = 0;
    std::uintptr_t framePointer = 0;
    bool skipsNextFrame = false;
};

_Unwind_Reason_Code addFrame(_Unwind_Context* context, void* data) {
    Unwinding& unwinding = *static_cast<Unwinding*>(data);
    if (std::exchange(unwinding.skipsNextFrame, false)) {
        return _URC_NO_REASON;
    }
    int interrupted = 0;
    const std::uintptr_t next = _Unwind_GetIPInfo(context, &interrupted);
    if (next == 0 || unwinding.count == unwinding.room.size()) {
        return _URC_END_OF_STACK;
    }
    // A return address is that of the instruction after the call, which may belong to another line.
    StackFrame& frame = unwinding.room[unwinding.count++];
    frame = {.address = interrupted != 0 ? next : next - 1, .wasInterrupted = interrupted != 0};
#ifdef __x86_64__
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the unwinder gives addresses as numbers
    const auto* slot = reinterpret_cast<const std::uintptr_t*>(_Unwind_GetCFA(context)) - 1;
    frame.returnSlot = interrupted == 0 && *slot == next ? slot : nullptr;
    constexpr int rbp = 6;
    unwinding.stackPointer = _Unwind_GetCFA(context);
    unwinding.framePointer = _Unwind_GetGR(context, rbp);
#endif
    return _URC_NO_REASON;
}

const char* ownProgramFile() {
    static const auto path = [] {
        std::array<char, PATH_MAX> text{};
        return readlink("/proc/self/exe", text.data(), text.size() - 1) > 0 ? text : decltype(text){};
    }();
    return path.data();
}

CodePlace::Owner ownerOfLibrary(std::string_view path) {
    const std::string_view name = path.substr(path.rfind('/') + 1);
    const auto isAmong = [&](std::initializer_list<std::string_view> starts) {
        return std::ranges::any_of(starts, [&](std::string_view start) { return name.starts_with(start); });
    };
    if (isAmong({"libVkLayer", "libvulkan.so", "libvulkan_", "libvk_swiftshader"})) {
        return CodePlace::Owner::vulkan;
    }
    return isAmong({"libc.so", "libpthread", "libstdc++", "libc++", "libgcc_s", "ld-", "linux-vdso"})
               ? CodePlace::Owner::system
               : CodePlace::Owner::program;
}

int lookInBinary(dl_phdr_info* binary, std::size_t /*size*/, void* data) {
    CodePlace& place = *static_cast<CodePlace*>(data);
    const std::uintptr_t address = place.address - binary->dlpi_addr;
    for (const auto& segment : std::span{binary->dlpi_phdr, binary->dlpi_phnum}) {
        if (segment.p_type == PT_LOAD && address - segment.p_vaddr < segment.p_memsz) {
            place = *binary->dlpi_name == '\0'
                        ? CodePlace{CodePlace::Owner::program, ownProgramFile(), address}
                        : CodePlace{ownerOfLibrary(binary->dlpi_name), binary->dlpi_name, address};
            return 1;
        }
    }
    return 0;
}

#ifdef __x86_64__
/// What a frame pointer points to.
struct FrameRecord {
    std::uintptr_t callersFramePointer;
    std::uintptr_t returnAddress;
};

/// Calls _Unwind_Backtrace. Its unwind table says that its caller is the one that `record` names.
extern "C" void stepsUnwindFrom(_Unwind_Trace_Fn visit, void* data, const FrameRecord* record);
asm(R"(
    .pushsection .text
    .globl stepsUnwindFrom
    .hidden stepsUnwindFrom
    .type stepsUnwindFrom, @function
stepsUnwindFrom:
    .cfi_startproc
    push %rbx
    mov %rdx, %rbx
    .cfi_def_cfa %rbx, 16
    .cfi_offset %rbp, -16
    call _Unwind_Backtrace@PLT
    pop %rbx
    ret
    .cfi_endproc
    .popsection
)");

bool isInValidation(std::uintptr_t address) {
    const CodePlace place = findCode(address);
    return place.owner == CodePlace::Owner::vulkan &&
           std::string_view{place.binary}.ends_with("libVkLayer_khronos_validation.so");
}

/// Chromium's build of the validation layer has frame pointers but no unwind tables, so unwinding stops
/// there. This steps over each such frame, and unwinds again from its caller.
void passThroughValidation(Unwinding& unwinding) {
    constexpr std::uintptr_t largestFrame = 1 << 18;
    while (unwinding.count > 0 && unwinding.count < unwinding.room.size()) {
        const std::uintptr_t pointer = unwinding.framePointer;
        if (!isInValidation(unwinding.room[unwinding.count - 1].address) || pointer % 8 != 0 ||
            pointer - unwinding.stackPointer > largestFrame) {
            return;
        }
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the unwinder gives addresses as numbers
        const auto* record = reinterpret_cast<const FrameRecord*>(pointer);
        const std::size_t before = unwinding.count;
        unwinding.skipsNextFrame = true;
        stepsUnwindFrom(addFrame, &unwinding, record);
        if (unwinding.count == before) {
            return;
        }
    }
}
#endif

} // namespace

std::span<StackFrame> unwindStack(std::span<StackFrame> room) {
    Unwinding unwinding{room};
    _Unwind_Backtrace(addFrame, &unwinding);
#ifdef __x86_64__
    passThroughValidation(unwinding);
#endif
    return room.first(unwinding.count);
}

CodePlace findCode(std::uintptr_t address) {
    CodePlace place{.address = address};
    dl_iterate_phdr(lookInBinary, &place);
    return place;
}
#else
std::span<StackFrame> unwindStack(std::span<StackFrame> /*room*/) {
    return {};
}

CodePlace findCode(std::uintptr_t address) {
    return {.address = address};
}
#endif

} // namespace steps
