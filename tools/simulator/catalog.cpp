#include "catalog.hpp"

#include <algorithm>
#include <cstring>

namespace steps::simulator {

const Function* findFunction(const char* name) {
    const std::span<const Function> all = catalogFunctions();
    const auto found = std::partition_point(all.begin(), all.end(), [&](const Function& function) {
        return std::strcmp(function.name, name) < 0;
    });
    return found != all.end() && std::strcmp(found->name, name) == 0 ? &*found : nullptr;
}

const Type* findType(Kind kind, int tag) {
    for (const Type* type : catalogTypes()) {
        if (type->tag == tag && type->kind == kind) {
            return type;
        }
    }
    return nullptr;
}

const Type* findType(std::string_view name) {
    const auto found = std::ranges::find(catalogTypes(), name, &Type::name);
    return found != catalogTypes().end() ? *found : nullptr;
}

const Field* findField(const Type& type, std::string_view name) {
    const std::span fields{type.fields, type.count};
    const auto found = std::ranges::find(fields, name, &Field::name);
    return found != fields.end() ? &*found : nullptr;
}

const char* nameOf(const Type& enumeration, std::uint64_t value) {
    for (const Name& name : std::span{enumeration.names, enumeration.count}) {
        if (name.value == value) {
            return name.text;
        }
    }
    return nullptr;
}

const char* nameOf(VkResult result) {
    static const Type& results = *findType("VkResult");
    return nameOf(results, static_cast<std::uint64_t>(result));
}

} // namespace steps::simulator
