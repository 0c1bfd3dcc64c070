// Describes every Vulkan function and type. The build makes the tables from the installed header and
// registry, so the trace covers whatever that version has.
#pragma once

#include "dispatch.hpp"

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace steps::simulator {

enum class Kind {
    unsignedInteger,
    signedInteger,
    real,
    boolean,
    character,
    byte,
    handle,
    enumeration,
    flags,
    structure,
    choice, // a union
};

struct Name {
    std::uint64_t value;
    const char* text;
};

struct Type;

/// A struct's member, or a function's parameter.
struct Field {
    const char* name;
    const Type* type;
    std::size_t offset;
    /// Of the field itself: a value, a pointer, or an array in place.
    std::size_t size;
    int pointers;
    bool isOutput;
    /// The specification sometimes ignores this pointer, and a program may then leave it invalid.
    bool mayBeIgnored;
    /// How many items there are, in the registry's words. Empty means one.
    const char* length;
};

struct Type {
    const char* name;
    Kind kind;
    std::size_t size;
    const Name* names = nullptr;
    const Field* fields = nullptr;
    /// Of the names or of the fields.
    std::size_t count = 0;
    /// A struct's VkStructureType, or a handle's VkObjectType.
    int tag = -1;
};

struct Function {
    const char* name;
    /// Offsets into Dispatch: its own, and that of the newest name for the same function.
    std::size_t slot;
    std::size_t canonicalSlot;
    /// The parameters, laid out as a struct.
    const Type* arguments;
    /// The errors that the specification lets it return, with commas between them.
    const char* errors;
};

std::span<const Type* const> catalogTypes();
/// Sorted by name.
std::span<const Function> catalogFunctions();

/// Each of these returns null where the catalog has no such thing.
const Function* findFunction(const char* name);
const Type* findType(Kind kind, int tag);
const Type* findType(std::string_view name);
const Field* findField(const Type& type, std::string_view name);
const char* nameOf(const Type& enumeration, std::uint64_t value);
const char* nameOf(VkResult result);

} // namespace steps::simulator
