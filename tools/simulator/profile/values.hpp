// The values that profiles hold. An enum or a flag goes by the middle of its Vulkan name, such as
// HOST_VISIBLE.
#pragma once

#include "formats/toml_fields.hpp"

#include <optional>

namespace steps::simulator {

struct Vocabulary {
    const char* type;
    std::string_view prefix;
};

constexpr Vocabulary formatNames{"VkFormat", "VK_FORMAT_"};

/// Nothing where the key is absent.
std::optional<Fields> readTable(const Fields& fields, std::string_view key);
std::optional<std::uint32_t> readCount(const Fields& fields, std::string_view key, std::int64_t least,
                                       std::int64_t most);
bool readBoolean(const Fields& fields, std::string_view key, bool whereAbsent = false);

std::uint32_t readEnum(const Fields& fields, std::string_view key, Vocabulary names);
/// From a list, which may be absent. A name that ends in * stands for all that begin so.
std::vector<std::uint32_t> readEnums(const Fields& fields, std::string_view key, Vocabulary names);
std::uint32_t readFlags(const Fields& fields, std::string_view key, Vocabulary names);

} // namespace steps::simulator
