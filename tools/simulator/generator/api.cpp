// The header is written by machine, one declaration a line, so it needs no parser of C.
#include "api.hpp"

#include <pugixml.hpp>

#include <algorithm>
#include <fstream>
#include <set>
#include <stdexcept>

namespace steps::generator {
namespace {

using std::string;

bool contains(const string& text, const char* part) {
    return text.find(part) != string::npos;
}

string between(const string& text, const string& before, const char* after) {
    const std::size_t found = text.find(before);
    const std::size_t start = found + before.size();
    return found == string::npos ? "" : text.substr(start, text.find(after, start) - start);
}

std::vector<string> wordsOf(const string& text) {
    const char* separators = " \t\r*,;(){}=";
    std::vector<string> words;
    for (std::size_t start = text.find_first_not_of(separators); start != string::npos;) {
        const std::size_t end = text.find_first_of(separators, start);
        words.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return words;
}

Member parseMember(const string& line) {
    Member member{.declaration = line.substr(0, line.find_first_of(",;)")),
                  .extent = between(line, "[", "]")};
    const std::vector<string> words = wordsOf(line.substr(0, line.find('[')));
    member.isConst = words.at(0) == "const";
    member.type = words.at(member.isConst ? 1 : 0);
    member.name = words.back();
    for (const char letter : line) {
        member.pointers += letter == '*' ? 1 : 0;
    }
    return member;
}

void readValues(std::istream& header, std::vector<string>& names) {
    for (string line; std::getline(header, line) && !line.starts_with('}');) {
        const std::vector<string> words = wordsOf(line);
        if (line.starts_with("#ifdef")) {
            std::getline(header, line); // a provisional value, which the compiler will not see
        } else if (line.starts_with("    VK_") && !words.at(1).starts_with("VK_") &&
                   !contains(line, "_MAX_ENUM")) {
            names.push_back(words[0]);
        }
    }
}

void readMembers(std::istream& header, Record& record) {
    for (string line; std::getline(header, line) && !line.starts_with('}');) {
        // A bit field has no offset to record.
        if (line.starts_with("    ") && !contains(line, ":") && !contains(line, "//")) {
            record.members.push_back(parseMember(line));
        }
        if (contains(line, ");")) {
            return;
        }
    }
}

void readHeader(std::istream& header, Api& api) {
    for (string line; std::getline(header, line);) {
        const std::vector<string> words = wordsOf(line);
        if (line.starts_with("#ifdef VK_ENABLE_BETA")) {
            std::getline(header, line);
        } else if (line.starts_with("VK_DEFINE_")) {
            api.handles.push_back(words.at(1));
        } else if (line.starts_with("typedef enum")) {
            readValues(header, api.enums[words.at(2)]);
        } else if (line.starts_with("static const Vk")) {
            // Of two names for a value, the first is used. Here a vendor's may come before the common one.
            std::vector<string>& names = api.enums[words.at(2)];
            const string& name = words.at(3);
            const string ofVendor = name.ends_with("_EXT") || name.ends_with("_KHR")
                                        ? name.substr(0, name.size() - 3) + "NV"
                                        : "";
            names.insert(std::ranges::find(names, ofVendor), name);
        } else if (line.starts_with("typedef") && contains(line, "{")) {
            api.structs.push_back({.name = words.at(2), .isUnion = words[1] == "union"});
            readMembers(header, api.structs.back());
        } else if (line.starts_with("typedef VkFlags") && !contains(line, "FlagBits")) {
            api.flags.push_back(words.at(2));
        } else if (line.starts_with("typedef") && words.size() == 3 && !contains(line, "*")) {
            api.typedefs[words[2]] = words[1];
        } else if (line.starts_with("VKAPI_ATTR")) {
            readMembers(header, api.functions[words.at(3)] = {.name = words.at(3), .returnType = words[1]});
        }
    }
}

void annotate(Record& record, const pugi::xml_node& definition) {
    for (const pugi::xml_node& node : definition.children()) {
        const string name = node.child_value("name");
        for (Member& member : record.members) {
            if (member.name == name && string{node.attribute("api").value()} != "vulkansc") {
                member.length = node.attribute("len").value();
                member.mayBeIgnored = node.attribute("noautovalidity").as_bool();
            }
        }
    }
}

void readRegistry(const pugi::xml_node& registry, Api& api) {
    std::map<string, pugi::xml_node> types;
    for (const pugi::xml_node& type : registry.child("types").children("type")) {
        types.emplace(type.attribute("name").value(), type);
        if (const pugi::xml_attribute tag = type.attribute("objtypeenum")) {
            api.tags[type.child_value("name")] = tag.value();
        }
    }
    for (Record& record : api.structs) {
        annotate(record, types[record.name]);
        api.tags[record.name] = types[record.name].child("member").attribute("values").value();
    }
    for (const pugi::xml_node& command : registry.child("commands").children("command")) {
        const auto function = api.functions.find(command.child("proto").child_value("name"));
        if (const pugi::xml_attribute alias = command.attribute("alias")) {
            api.aliases[command.attribute("name").value()] = alias.value();
        } else if (function != api.functions.end() &&
                   string{command.attribute("api").value()} != "vulkansc") {
            function->second.errors = command.attribute("errorcodes").value();
            annotate(function->second, command);
        }
    }
}

} // namespace

Api readApi(const char* header, const char* registry) {
    Api api;
    std::ifstream headerStream{header};
    readHeader(headerStream, api);
    pugi::xml_document document;
    document.load_file(registry);
    readRegistry(document.child("registry"), api);
    // In some versions a struct is in the header although its sType is provisional.
    std::set<string> known{api.enums["VkStructureType"].begin(), api.enums["VkStructureType"].end()};
    known.insert(api.enums["VkObjectType"].begin(), api.enums["VkObjectType"].end());
    std::erase_if(api.tags, [&](const auto& tag) { return !known.contains(tag.second); });
    if (api.functions.empty() || api.tags.empty()) {
        throw std::runtime_error{string{"found no Vulkan API in "} + header + " and " + registry};
    }
    return api;
}

} // namespace steps::generator
