#include "trace/describe.hpp"

#include "formats/encoding.hpp"
#include "trace/ids.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <optional>

namespace steps::simulator {
namespace {

/// Enough for any push constants, and short of a whole upload.
constexpr std::size_t mostBytes = 4096;

template <typename T>
T load(const void* address) {
    T value;
    std::memcpy(&value, address, sizeof value);
    return value;
}

std::uint64_t loadUnsigned(const void* address, std::size_t size) {
    return size == 8   ? load<std::uint64_t>(address)
           : size == 4 ? load<std::uint32_t>(address)
           : size == 2 ? load<std::uint16_t>(address)
                       : load<std::uint8_t>(address);
}

std::int64_t loadSigned(const void* address, std::size_t size) {
    return size == 8 ? load<std::int64_t>(address) : load<std::int32_t>(address);
}

std::span<const Field> fieldsOf(Record record) {
    return {record.type->fields, record.type->count};
}

/// Where the field's items are, which for a pointer is where it points.
const char* itemsOf(Record record, const Field& field) {
    const char* address = static_cast<const char*>(record.address) + field.offset;
    return field.pointers == 0 ? address : load<const char*>(address);
}

/// Works out a length such as "4", "regionCount" or "pInfo->count". The registry's formulas give nothing.
std::optional<std::size_t> evaluate(std::string_view length, Record record) {
    if (length[0] >= '0' && length[0] <= '9') {
        return length[0] - '0';
    }
    const std::string_view name = length.substr(0, length.find_first_of(",-"));
    for (const Field& field : fieldsOf(record)) {
        if (field.name == name && itemsOf(record, field) != nullptr) {
            return field.type->kind == Kind::structure
                       ? evaluate(length.substr(length.find('>') + 1), {field.type, itemsOf(record, field)})
                       : loadUnsigned(itemsOf(record, field), field.type->size);
        }
    }
    return std::nullopt;
}

/// pCreateInfos becomes createInfos.
std::string keyFor(const Field& field) {
    std::string key = field.name;
    const std::size_t prefix = key.find_first_not_of('p');
    if (field.pointers > 0 && prefix > 0 && key[prefix] >= 'A' && key[prefix] <= 'Z') {
        key.erase(0, prefix);
        key[0] = static_cast<char>(key[0] - 'A' + 'a');
    }
    return key;
}

std::string hex(std::string_view bytes) {
    std::string digits;
    for (const unsigned char byte : bytes) {
        digits += {"0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
    }
    return digits;
}

class Describer {
public:
    /// What the call does to the handles that are being described.
    enum class Role { used, destroyed, created, fetched };

    explicit Describer(JsonWriter& json) : json_{json} {}

    void argument(Record arguments, const Field& field, Role role) {
        role_ = role;
        // One lone pSomethingInfo holds the real arguments, so its members go straight on the line.
        if (field.type->kind == Kind::structure && field.pointers == 1 && !field.isOutput &&
            *field.length == '\0' && std::string_view{field.name}.ends_with("Info") &&
            itemsOf(arguments, field) != nullptr) {
            members({field.type, itemsOf(arguments, field)}, true);
        } else {
            member(arguments, field);
        }
    }

    void structure(Record record) { value(*record.type, record.address); }

    std::uint64_t parentId = 0;
    std::vector<std::uint64_t> ids;

private:
    void members(Record record, bool withChain) {
        for (const Field& field : fieldsOf(record)) {
            const std::string_view name = field.name;
            if (name == "pNext") {
                chain(withChain ? itemsOf(record, field) : nullptr);
            } else if (name == "objectHandle") {
                namedObject(record);
            } else if (field.type->kind == Kind::choice && !chosenIn(record).empty()) {
                json_.Key(field.name);
                json_.StartObject();
                member({field.type, itemsOf(record, field)}, *findField(*field.type, chosenIn(record)));
                json_.EndObject();
            } else if (name != "pCode" &&
                       (field.pointers == 0 || (record.type->kind != Kind::choice && !field.isOutput))) {
                member(record, field);
            }
        }
    }

    /// Each struct of a pNext chain goes under the name of its type.
    void chain(const void* first) {
        for (auto* link = static_cast<const VkBaseInStructure*>(first); link != nullptr; link = link->pNext) {
            if (const Type* type = findType(Kind::structure, load<int>(&link->sType))) {
                json_.Key(type->name);
                json_.StartObject();
                members({type, link}, false);
                json_.EndObject();
            }
        }
    }

    /// Debug names and tags hold their handle as a plain number.
    void namedObject(Record record) {
        const std::optional<std::size_t> objectType = evaluate("objectType", record);
        for (const Field& field : fieldsOf(record)) {
            const Type* type = objectType ? findType(Kind::handle, static_cast<int>(*objectType)) : nullptr;
            if (type != nullptr && std::string_view{field.name} == "objectHandle") {
                json_.Key(field.name);
                handle(*type, load<std::uint64_t>(itemsOf(record, field)));
            }
        }
    }

    /// Leaves out a field that it cannot be sure of reading safely.
    void member(Record record, const Field& field) {
        const Type& type = *field.type;
        const std::string_view length = field.length;
        const bool isText = type.kind == Kind::character;
        const bool isCounted = field.pointers > 0 && !length.empty() && length != "null-terminated";
        const std::optional<std::size_t> count =
            isCounted ? evaluate(length, record) : (field.pointers == 0 ? field.size / type.size : 1);
        if (!count || field.pointers > (isText ? 2 : 1) || (type.kind == Kind::byte && !isCounted) ||
            (field.pointers > 0 && field.mayBeIgnored && !isInUse(record, field.name))) {
            return;
        }

        json_.Key(keyFor(field).c_str());
        const char* items = itemsOf(record, field);
        if (items == nullptr && (*count > 0 || type.kind == Kind::byte)) {
            json_.Null();
        } else if (type.kind == Kind::byte) {
            json_.String(hex({items, std::min(*count, mostBytes)}).c_str());
        } else if (isText && field.pointers == 0) {
            text({items, static_cast<std::size_t>(std::find(items, items + *count, '\0') - items)});
        } else if (isText && field.pointers == 1) {
            text(items);
        } else if (isCounted || *count > 1) {
            array(type, items, *count);
        } else {
            value(type, items);
        }
    }

    void array(const Type& type, const char* items, std::size_t count) {
        json_.StartArray();
        for (std::size_t index = 0; index < count; ++index) {
            if (type.kind == Kind::character) {
                text(load<const char*>(items + index * sizeof(const char*)));
            } else {
                value(type, items + index * type.size);
            }
        }
        json_.EndArray();
    }

    void value(const Type& type, const void* address) {
        switch (type.kind) {
        case Kind::signedInteger:
            json_.Int64(loadSigned(address, type.size));
            return;
        case Kind::real:
            return type.size == sizeof(float) ? real(load<float>(address)) : real(load<double>(address));
        case Kind::boolean:
            json_.Bool(load<VkBool32>(address) != VK_FALSE);
            return;
        case Kind::handle:
            return handle(type, loadUnsigned(address, type.size));
        case Kind::enumeration:
            return name(type, static_cast<std::uint64_t>(loadSigned(address, type.size)));
        case Kind::flags:
            return flags(type, loadUnsigned(address, type.size));
        case Kind::structure:
        case Kind::choice:
            json_.StartObject();
            members({&type, address}, true);
            json_.EndObject();
            return;
        default:
            json_.Uint64(loadUnsigned(address, type.size));
        }
    }

    /// A program may pass any bytes as a name.
    void text(std::string_view bytes) { json_.String(validUtf8(bytes).c_str()); }

    /// With the digits of its own type, so that 0.1f reads 0.1. JSON has no infinity and no NaN.
    template <typename Real>
    void real(Real number) {
        std::array<char, 32> digits{};
        std::to_chars(digits.data(), &digits.back(), number);
        const char* word = std::isfinite(number) ? digits.data() : "null";
        json_.RawValue(word, std::strlen(word), rapidjson::kNumberType);
    }

    void name(const Type& type, std::uint64_t number) {
        const char* known = nameOf(type, number);
        json_.String(known != nullptr ? known : std::to_string(number).c_str());
    }

    void flags(const Type& type, std::uint64_t bits) {
        json_.StartArray();
        for (std::uint64_t bit = 1; bit != 0 && bit <= bits; bit <<= 1) {
            if ((bits & bit) != 0) {
                name(type, bit);
            }
        }
        json_.EndArray();
    }

    void handle(const Type& type, std::uint64_t bits) {
        if (bits == 0) {
            json_.Null();
            return;
        }
        json_.Uint64(ids.emplace_back(role_ == Role::created   ? newId(type, bits)
                                      : role_ == Role::fetched ? childId(type, bits, parentId)
                                                               : idOf(type, bits)));
        if (role_ == Role::destroyed) {
            forgetId(type, bits);
        }
    }

    JsonWriter& json_;
    Role role_ = Role::used;
};

/// What a function destroys, or fetches from, is its last input handle.
const Field* lastInputHandle(Record arguments) {
    const Field* last = nullptr;
    for (const Field& field : fieldsOf(arguments)) {
        if (field.type->kind == Kind::handle && !field.isOutput) {
            last = &field;
        }
    }
    return last;
}

} // namespace

std::vector<std::uint64_t> describeInputs(JsonWriter& json, std::string_view function, Record arguments) {
    const bool destroys = function.starts_with("vkDestroy") || function.starts_with("vkFree");
    const Field* destroyed = destroys ? lastInputHandle(arguments) : nullptr;
    Describer describer{json};
    for (const Field& field : fieldsOf(arguments)) {
        if (!field.isOutput) {
            describer.argument(arguments, field,
                               &field == destroyed ? Describer::Role::destroyed : Describer::Role::used);
        }
    }
    return std::move(describer.ids);
}

std::vector<std::uint64_t> describeOutputs(JsonWriter& json, std::string_view function, Record arguments) {
    const bool creates = function.starts_with("vkCreate") || function.starts_with("vkAllocate");
    const Field* parent = lastInputHandle(arguments);
    Describer describer{json};
    for (const Field& field : fieldsOf(arguments)) {
        if (!field.isOutput) {
            continue;
        }
        if (!creates && parent != nullptr && parent->pointers == 0) {
            describer.parentId = idOf(*parent->type, loadUnsigned(itemsOf(arguments, *parent), parent->size));
        }
        describer.argument(arguments, field, creates ? Describer::Role::created : Describer::Role::fetched);
    }
    return std::move(describer.ids);
}

std::string describeStruct(Record record) {
    rapidjson::StringBuffer text;
    JsonWriter json{text};
    Describer{json}.structure(record);
    return text.GetString();
}

} // namespace steps::simulator
