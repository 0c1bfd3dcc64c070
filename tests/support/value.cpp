#include "support/value.hpp"

#include "common/error.hpp"
#include "formats/text.hpp"

#include <nlohmann/json.hpp>

namespace steps::test {

using Json = nlohmann::json;

struct Value::Node {
    /// A part of a document, which keeps the whole of it alive.
    std::shared_ptr<const Json> json;

    /// The way to it, for a message, as in "regions[0].size of vkCmdCopyBuffer".
    std::string path;
    const Json* document = json.get();

    [[nodiscard]] Value child(const Json& part, const std::string& step) const {
        return Value{std::make_shared<Node>(Node{{json, &part}, path + step, document})};
    }

    void expect(bool condition, const std::string& what) const {
        if (!condition) {
            const std::string call = document->contains("call") ? " of " + (*document)["call"].dump() : "";
            const std::string place = path.empty() ? "the fields" : path.substr(path[0] == '.' ? 1 : 0);
            throw Error{"in " + place + call + ", expected " + what + ", but found " + json->dump()};
        }
    }
};

Value Value::parse(std::string_view json) {
    if (nestsTooDeep(json)) {
        throw Error{"expected JSON of at most 64 levels"};
    }
    auto document = std::make_shared<const Json>(Json::parse(json, nullptr, false));
    if (document->is_discarded()) {
        throw Error{"expected JSON, but found " + std::string{json}};
    }
    return Value{std::make_shared<Node>(Node{std::move(document)})};
}

Value Value::operator[](std::string_view key) const {
    const std::string name{key};
    node_->expect(node_->json->contains(name), "the key \"" + name + '"');
    return node_->child(node_->json->at(name), '.' + name);
}

Value Value::operator[](std::size_t index) const {
    node_->expect(node_->json->is_array() && index < size(),
                  "at least " + std::to_string(index + 1) + " item(s)");
    return node_->child(node_->json->at(index), '[' + std::to_string(index) + ']');
}

bool Value::has(std::string_view keyOrItem) const {
    const Json& json = *node_->json;
    const std::string name{keyOrItem};
    node_->expect(json.is_structured(), "an array or an object");
    return json.is_object() ? json.contains(name) : std::find(json.begin(), json.end(), name) != json.end();
}

std::size_t Value::size() const {
    node_->expect(node_->json->is_structured(), "an array or an object");
    return node_->json->size();
}

std::vector<Value> Value::items() const {
    node_->expect(node_->json->is_array(), "an array");
    std::vector<Value> result;
    for (const Json& item : *node_->json) {
        result.push_back(node_->child(item, '[' + std::to_string(result.size()) + ']'));
    }
    return result;
}

bool Value::isNull() const {
    return node_->json->is_null();
}

std::string Value::text() const {
    node_->expect(node_->json->is_string(), "a string");
    return node_->json->get<std::string>();
}

std::vector<std::string> Value::texts() const {
    std::vector<std::string> result;
    for (const Value& item : items()) {
        result.push_back(item.text());
    }
    return result;
}

double Value::number() const {
    node_->expect(node_->json->is_number(), "a number");
    return node_->json->get<double>();
}

std::uint64_t Value::integer() const {
    node_->expect(node_->json->is_number_integer(), "a whole number");
    return node_->json->get<std::uint64_t>();
}

bool Value::boolean() const {
    node_->expect(node_->json->is_boolean(), "true or false");
    return node_->json->get<bool>();
}

std::string Value::json() const {
    return node_->json->dump();
}

std::vector<std::uint8_t> Value::bytes(std::size_t atLeast) const {
    const std::string digits = text();
    node_->expect(digits.size() >= 2 * atLeast, std::to_string(atLeast) + " bytes");
    std::vector<std::uint8_t> result;
    for (std::size_t at = 0; at < digits.size(); at += 2) {
        result.push_back(static_cast<std::uint8_t>(std::stoul(digits.substr(at, 2), nullptr, 16)));
    }
    return result;
}

bool Value::operator==(const Value& other) const {
    return *node_->json == *other.node_->json;
}

std::ostream& operator<<(std::ostream& stream, const Value& value) {
    return stream << value.json();
}

} // namespace steps::test
