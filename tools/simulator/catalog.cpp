#include "catalog.hpp"

#include <algorithm>
#include <cstring>
#include <map>

namespace steps::simulator {
namespace {

/// Never destroyed, since a program may still call Vulkan from the destructors of its own globals.
template <typename KeyOf>
const auto& indexTypes(const KeyOf& keyOf) {
    auto& types = *new std::map<std::invoke_result_t<KeyOf, const Type&>, const Type*>;
    for (const Type* type : catalogTypes()) {
        types.try_emplace(keyOf(*type), type);
    }
    return types;
}

} // namespace

const Function* findFunction(const char* name) {
    const std::span<const Function> all = catalogFunctions();
    const auto found = std::partition_point(all.begin(), all.end(), [&](const Function& function) {
        return std::strcmp(function.name, name) < 0;
    });
    return found != all.end() && std::strcmp(found->name, name) == 0 ? &*found : nullptr;
}

const Type* findType(Kind kind, int tag) {
    static const auto& types = indexTypes([](const Type& type) { return std::pair{type.kind, type.tag}; });
    const auto found = types.find({kind, tag});
    return found != types.end() ? found->second : nullptr;
}

const Type* findType(std::string_view name) {
    static const auto& types = indexTypes([](const Type& type) { return std::string_view{type.name}; });
    const auto found = types.find(name);
    return found != types.end() ? found->second : nullptr;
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
