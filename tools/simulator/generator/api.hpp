// The Vulkan API as data, read from the header and the registry that the layer is being built with.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace steps::generator {

/// A struct's member or a function's parameter.
struct Member {
    std::string declaration;
    std::string type;
    std::string name;
    int pointers = 0;
    bool isConst = false;
    /// What stands between the brackets of `float color[4]`.
    std::string extent;
    /// From the registry: what counts the items, and whether the pointer may be left invalid.
    std::string length;
    bool mayBeIgnored = false;
};

/// A struct, a union or a function.
struct Record {
    std::string name;
    bool isUnion = false;
    std::string returnType;
    /// From the registry: the errors that a function may return, with commas between them.
    std::string errors;
    std::vector<Member> members;
};

struct Api {
    std::vector<std::string> handles;
    std::vector<std::string> flags;
    /// The names of each enum's values, without aliases.
    std::map<std::string, std::vector<std::string>> enums;
    std::map<std::string, std::string> typedefs;
    /// In the header's order, so each comes after those that it holds.
    std::vector<Record> structs;
    std::map<std::string, Record> functions;
    /// From the registry: the newer name of a promoted function, and each type's sType or VkObjectType.
    std::map<std::string, std::string> aliases;
    std::map<std::string, std::string> tags;
};

Api readApi(const char* header, const char* registry);

} // namespace steps::generator
