// Reads a GPU's report, with messages that name the file, the place and the cause. The tools that write
// reports spell the same value in several ways, and each of those is accepted.
#pragma once

#include "catalog.hpp"

#include <nlohmann/json_fwd.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace steps::simulator {

/// One value of a file.
struct Json {
    const nlohmann::json* value = nullptr;
    const std::filesystem::path* file = nullptr;
    /// As in "memory.memoryTypes[2].heapIndex".
    std::string place;
    /// Its name, where it is a member of an object.
    std::string key;

    [[noreturn]] void fail(const std::string& cause) const;

    /// Nothing where this object has no such member, or a null.
    [[nodiscard]] std::optional<Json> find(std::string_view name) const;
    [[nodiscard]] Json at(std::string_view name) const;
    [[nodiscard]] std::vector<Json> members() const;
    [[nodiscard]] std::vector<Json> items() const;
    [[nodiscard]] bool isList() const;

    [[nodiscard]] std::string text() const;
    /// Also from a truth value, and from text in decimal or hexadecimal.
    [[nodiscard]] double number() const;
    [[nodiscard]] std::uint32_t whole(std::uint32_t least = 0, std::uint32_t most = UINT32_MAX) const;
    [[nodiscard]] bool truth() const { return whole(0, 1) == 1; }
    /// From a number, or from a list of names. Only the first 31 bits count, and only names that we know.
    [[nodiscard]] VkFlags flags(const Type& bits) const;
};

/// An extension's name for a value counts as its version's.
std::optional<std::uint64_t> valueNamed(const Type& enumeration, std::string_view name);

} // namespace steps::simulator
