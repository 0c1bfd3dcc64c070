// Turns a value into words for a failure's message. A type that has none does not compile.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <ranges>
#include <sstream>
#include <string>

namespace steps::test {

template <typename T>
std::string shown(const T& value);

std::string shownList(const auto& items) {
    constexpr std::size_t most = 12;
    std::string text;
    std::size_t count = 0;
    for (const auto& item : items) {
        text += ++count > most ? "" : (count == 1 ? "" : ", ") + shown(item);
    }
    return '[' + text + (count > most ? ", ... " + std::to_string(count) + " in all]" : "]");
}

std::string shownSize(const auto& size) {
    if constexpr (requires { size.depth; }) {
        return shown(size.width) + 'x' + shown(size.height) + 'x' + shown(size.depth);
    } else {
        return shown(size.width) + 'x' + shown(size.height);
    }
}

std::string shownPoint(const auto& point) {
    std::string text = '(' + shown(point.x) + ", " + shown(point.y);
    if constexpr (requires { point.z; }) {
        text += ", " + shown(point.z);
    }
    if constexpr (requires { point.w; }) {
        text += ", " + shown(point.w);
    }
    return text + ')';
}

/// For a type of your own, write `std::string to_string(const T&)` in its namespace, as Vulkan-Hpp does.
template <typename T>
std::string shown(const T& value) {
    if constexpr (std::is_same_v<T, bool>) {
        return value ? "true" : "false";
    } else if constexpr (std::is_same_v<T, std::byte> || std::is_integral_v<T>) {
        return std::to_string(
            static_cast<std::conditional_t<std::is_signed_v<T>, long long, std::size_t>>(value));
    } else if constexpr (std::is_same_v<T, std::nullopt_t>) {
        return "none";
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
        return '"' + std::string{std::string_view{value}} + '"';
    } else if constexpr (requires { to_string(value); }) {
        return to_string(value);
    } else if constexpr (requires { value.has_value(); }) {
        return value ? shown(*value) : "none";
    } else if constexpr (requires { value.second; }) {
        return '(' + shown(value.first) + ", " + shown(value.second) + ')';
    } else if constexpr (requires { value.height; }) {
        return shownSize(value);
    } else if constexpr (requires { value.y; }) {
        return shownPoint(value);
    } else if constexpr (requires(std::ostream& stream) { stream << value; }) {
        std::ostringstream text;
        text << value;
        return text.str();
    } else {
        static_assert(std::ranges::range<T>, "write a to_string for this type, or compare its members");
        return shownList(value);
    }
}

} // namespace steps::test
