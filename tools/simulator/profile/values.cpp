#include "profile/values.hpp"

#include "catalog.hpp"

namespace steps::simulator {

std::optional<Fields> readTable(const Fields& fields, std::string_view key) {
    if (!fields.table.contains(key)) {
        return std::nullopt;
    }
    const toml::table* table = fields.table[key].as_table();
    if (table == nullptr) {
        fields.fail(key, "must be a table");
    }
    return Fields{*table, fields.file, fields.nextStep};
}

bool readBoolean(const Fields& fields, std::string_view key, bool whereAbsent) {
    const std::optional<bool> value = fields.table[key].value_exact<bool>();
    if (!value && fields.table.contains(key)) {
        fields.fail(key, "must be true or false");
    }
    return value.value_or(whereAbsent);
}

std::uint64_t valueNamed(const Fields& fields, std::string_view key, std::string_view type,
                         std::string_view name) {
    for (const Type* candidate : catalogTypes()) {
        if (type != candidate->name) {
            continue;
        }
        for (const Name& known : std::span{candidate->names, candidate->count}) {
            if (name == known.text) {
                return known.value;
            }
        }
    }
    fields.fail(key, fmt::format("has {}, which is not a {}", name, type));
}

std::uint64_t readEnum(const Fields& fields, std::string_view key, std::string_view type) {
    return valueNamed(fields, key, type, fields.text(key));
}

std::uint64_t readFlags(const Fields& fields, std::string_view key, std::string_view type) {
    std::uint64_t flags = 0;
    for (const std::string& name : fields.texts(key)) {
        flags |= valueNamed(fields, key, type, name);
    }
    return flags;
}

} // namespace steps::simulator
