// Reads TOML with messages that name the file, the line and the cause. toml++ is slow to compile, so few
// files include this.
#pragma once

#include "common/error.hpp"
#include "formats/encoding.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <filesystem>
#include <set>

namespace steps {

constexpr int formatVersion = 1;

/// One table of a file, with the checks that all our formats share.
struct Fields {
    const toml::table& table;
    const std::filesystem::path& file;
    std::string_view nextStep;

    [[noreturn]] void fail(std::string_view key, const std::string& cause) const {
        const toml::node* node = table.get(key);
        const auto line = (node != nullptr ? node->source() : table.source()).begin.line;
        throw Error{fmt::format("{}:{}: '{}' {}. {}", file.string(), line, key, cause, nextStep)};
    }

    /// A misspelled key would otherwise be ignored in silence.
    void allowOnly(const std::set<std::string_view>& keys) const {
        for (const auto& [key, value] : table) {
            if (!keys.contains(key.str())) {
                fail(key.str(), "is not a key of this format");
            }
        }
    }

    void requireVersion() const {
        if (const std::int64_t version = number("version", 1, INT64_MAX); version != formatVersion) {
            throw Error{
                fmt::format("{} has version {}, and this release reads version {}. Update the course.",
                            file.string(), version, formatVersion)};
        }
    }

    [[nodiscard]] std::string text(std::string_view key) const {
        const auto value = table[key].value_exact<std::string>();
        if (!value || value->empty()) {
            fail(key, "must be given, as text in quotes");
        }
        return *value;
    }

    [[nodiscard]] std::int64_t number(std::string_view key, std::int64_t least, std::int64_t most) const {
        const auto value = table[key].value_exact<std::int64_t>();
        if (!value || *value < least) {
            fail(key, fmt::format("must be given, as a whole number of {} or more", least));
        }
        if (*value > most) {
            fail(key, fmt::format("must be {} at most", most));
        }
        return *value;
    }

    /// Empty where the key is absent.
    [[nodiscard]] const toml::array& list(std::string_view key, toml::node_type type,
                                          const char* what) const {
        static const toml::array none;
        const toml::array* items = table.contains(key) ? table[key].as_array() : &none;
        if (items == nullptr || (!items->empty() && !items->is_homogeneous(type))) {
            fail(key, std::string{"must be a list of "} + what);
        }
        return *items;
    }

    [[nodiscard]] std::vector<std::string> texts(std::string_view key) const {
        std::vector<std::string> values;
        for (const toml::node& item : list(key, toml::node_type::string, "texts in quotes")) {
            values.push_back(item.as_string()->get());
        }
        return values;
    }

    [[nodiscard]] std::vector<std::string> fileNames(std::string_view key) const {
        std::vector<std::string> names = texts(key);
        for (const std::string& name : names) {
            if (name.empty() || name.starts_with('.') || name.find('/') != std::string::npos) {
                fail(key, "must hold plain file names, not '" + name + "'");
            }
        }
        return names;
    }

    [[nodiscard]] std::vector<Fields> tables(std::string_view key) const {
        std::vector<Fields> values;
        for (const toml::node& item : list(key, toml::node_type::table, "tables")) {
            values.push_back({*item.as_table(), file, nextStep});
        }
        return values;
    }
};

inline toml::table parseToml(const std::filesystem::path& file, std::string_view nextStep) {
    // toml++ limits how deep brackets go, but not dotted keys, and it takes a frame of the stack for each
    // level.
    constexpr std::ptrdiff_t mostDots = 4096;
    const std::string text = readText(file, std::size_t{1} << 20);
    if (std::ranges::count(text, '.') > mostDots) {
        throw Error{fmt::format("{} is past the limit of {} dots, each of which may nest a key deeper. {}",
                                file.string(), mostDots, nextStep)};
    }
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        throw Error{fmt::format("{}:{}: this is not valid TOML ({}). {}", file.string(),
                                error.source().begin.line, error.description(), nextStep)};
    }
}

} // namespace steps
