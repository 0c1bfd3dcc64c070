// A JSON value for tests to look into. It keeps nlohmann-json, which is slow to compile, out of every test.
#pragma once

#include <concepts>
#include <cstdint>
#include <cstring>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace steps::test {

/// Asking for what is not there throws an Error that shows what is, and so fails the test.
class Value {
public:
    /// Throws where the text is not JSON.
    static Value parse(std::string_view json);

    Value operator[](std::string_view key) const;
    Value operator[](std::size_t index) const;
    /// Whether an object has this key, or an array holds this string. A set of flags is such an array.
    [[nodiscard]] bool has(std::string_view keyOrItem) const;
    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] std::vector<Value> items() const;

    [[nodiscard]] bool isNull() const;
    [[nodiscard]] std::string text() const;
    [[nodiscard]] std::vector<std::string> texts() const;
    [[nodiscard]] double number() const;
    /// Exact for all 64 bits, as VK_WHOLE_SIZE needs.
    [[nodiscard]] std::uint64_t integer() const;
    [[nodiscard]] bool boolean() const;
    [[nodiscard]] std::string json() const;

    /// Raw data, such as push constants, as the struct that it was made from.
    template <typename T>
    [[nodiscard]] T bytesAs() const {
        T result;
        std::memcpy(&result, bytes(sizeof(T)).data(), sizeof(T));
        return result;
    }

    bool operator==(const Value& other) const;
    bool operator==(std::string_view other) const { return text() == other; }
    bool operator==(std::same_as<bool> auto other) const { return boolean() == other; }
    bool operator==(std::floating_point auto other) const {
        return static_cast<decltype(other)>(number()) == other;
    }
    template <std::integral T>
        requires(!std::same_as<T, bool>)
    bool operator==(T other) const {
        return !isNull() && integer() == static_cast<std::uint64_t>(other);
    }

    friend std::ostream& operator<<(std::ostream& stream, const Value& value);

private:
    struct Node;
    explicit Value(std::shared_ptr<const Node> node) : node_{std::move(node)} {}
    [[nodiscard]] std::vector<std::uint8_t> bytes(std::size_t atLeast) const;

    std::shared_ptr<const Node> node_;
};

} // namespace steps::test
