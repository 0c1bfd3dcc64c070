#include "profile/values.hpp"

#include "catalog.hpp"
#include "formats/text.hpp"

#include <algorithm>

namespace steps::simulator {
namespace {

std::string_view middleOf(std::string_view name, Vocabulary names) {
    name.remove_prefix(name.starts_with(names.prefix) ? names.prefix.size() : 0);
    for (const std::string_view suffix : {"_KHR", "_EXT", "_BIT"}) {
        name.remove_suffix(name.ends_with(suffix) ? suffix.size() : 0);
    }
    return name;
}

std::vector<std::uint32_t> valuesNamed(const Fields& fields, std::string_view key, Vocabulary names,
                                       std::string_view name) {
    const Type& type = *findType(names.type);
    const std::span all{type.names, type.count};
    std::vector<std::uint32_t> values;
    for (const Name& known : all) {
        const std::string_view middle = middleOf(known.text, names);
        if (name == middle || name == known.text ||
            (name.ends_with('*') && middle.starts_with(name.substr(0, name.size() - 1)))) {
            values.push_back(static_cast<std::uint32_t>(known.value));
        }
    }
    if (values.empty()) {
        const auto distance = [&](const Name& known) {
            return editDistance(name, middleOf(known.text, names));
        };
        const std::string_view nearest = middleOf(std::ranges::min(all, {}, distance).text, names);
        fields.fail(key, fmt::format("has {}, which is no {}. The nearest is {}", name, names.type, nearest));
    }
    return values;
}

} // namespace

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

std::optional<std::uint32_t> readCount(const Fields& fields, std::string_view key, std::int64_t least,
                                       std::int64_t most) {
    if (!fields.table.contains(key)) {
        return std::nullopt;
    }
    return static_cast<std::uint32_t>(fields.number(key, least, most));
}

std::uint32_t readEnum(const Fields& fields, std::string_view key, Vocabulary names) {
    return valuesNamed(fields, key, names, fields.text(key)).front();
}

std::vector<std::uint32_t> readEnums(const Fields& fields, std::string_view key, Vocabulary names) {
    std::vector<std::uint32_t> values;
    for (const std::string& name : fields.texts(key)) {
        const std::vector<std::uint32_t> more = valuesNamed(fields, key, names, name);
        values.insert(values.end(), more.begin(), more.end());
    }
    return values;
}

std::uint32_t readFlags(const Fields& fields, std::string_view key, Vocabulary names) {
    std::uint32_t flags = 0;
    for (const std::uint32_t bit : readEnums(fields, key, names)) {
        flags |= bit;
    }
    return flags;
}

} // namespace steps::simulator
