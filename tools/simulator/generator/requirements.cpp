// What the registry says that each version and extension needs and brings.
#include "requirements.hpp"

#include <pugixml.hpp>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace steps::generator {
namespace {

using std::string;

string attributeOf(const pugi::xml_node& node, const char* name) {
    return node.attribute(name).value();
}

bool isForVulkan(const pugi::xml_node& node) {
    const string apis = attributeOf(node, "api") + attributeOf(node, "supported");
    return apis.empty() || (',' + apis + ',').find(",vulkan,") != string::npos;
}

/// Early registries have a list, all of which is needed, and a version apart from it.
string dependenciesOf(const pugi::xml_node& extension) {
    if (extension.attribute("depends")) {
        return attributeOf(extension, "depends");
    }
    string all = attributeOf(extension, "requires");
    if (extension.attribute("requiresCore")) {
        all += (all.empty() ? "VK_VERSION_" : ",VK_VERSION_") + attributeOf(extension, "requiresCore");
    }
    std::ranges::replace(all, ',', '+');
    std::ranges::replace(all, '.', '_');
    return all;
}

string row(const std::vector<string>& texts) {
    string line = "    {";
    for (const string& text : texts) {
        line.append("\"").append(text).append("\", ");
    }
    return line + "},\n";
}

class RequirementWriter {
public:
    explicit RequirementWriter(const pugi::xml_node& registry) {
        for (const pugi::xml_node& type : registry.child("types").children("type")) {
            const string name = attributeOf(type, "name");
            const string extends = attributeOf(type, "structextends");
            if (type.attribute("alias")) {
                aliases_[name] = attributeOf(type, "alias");
            } else if (extends.find("VkPhysicalDeviceFeatures2") != string::npos ||
                       extends.find("VkPhysicalDeviceProperties2") != string::npos) {
                origins_[name] = "";
            }
        }
        for (const pugi::xml_node& version : registry.children("feature")) {
            if (isForVulkan(version)) {
                readProvider(version);
            }
        }
        for (const pugi::xml_node& extension : registry.child("extensions").children("extension")) {
            if (isForVulkan(extension) && attributeOf(extension, "type") == "device") {
                extensions_ += row({attributeOf(extension, "name"), dependenciesOf(extension),
                                    attributeOf(extension, "promotedto")});
                readProvider(extension);
            }
        }
    }

    void write(std::ostream& out) const {
        string structs;
        for (const auto& [name, providers] : origins_) {
            structs += providers.empty() ? "" : row({name, providers});
        }
        out << "\n#include \"requirements.hpp\"\n\nnamespace steps::simulator {\n";
        const auto table = [&](const char* type, const char* function, const string& rows) {
            // The last row keeps the array from being empty.
            out << "std::span<const " << type << "> " << function << "() {\nstatic const " << type
                << " rows[] = {\n"
                << rows << "    {}};\nreturn {rows, std::size(rows) - 1};\n}\n";
        };
        table("DeviceExtension", "deviceExtensions", extensions_);
        table("RequiredFeature", "requiredFeatures", features_);
        table("QueryStruct", "queryStructs", structs);
        out << "} // namespace steps::simulator\n";
    }

private:
    string newestName(const string& type) const {
        return aliases_.contains(type) ? newestName(aliases_.at(type)) : type;
    }

    void readProvider(const pugi::xml_node& provider) {
        const string name = attributeOf(provider, "name");
        for (const pugi::xml_node& part : provider.children("require")) {
            if (!isForVulkan(part)) {
                continue;
            }
            for (const pugi::xml_node& feature : part.children("feature")) {
                features_ += row({name, attributeOf(part, "depends"),
                                  newestName(attributeOf(feature, "struct")), attributeOf(feature, "name")});
            }
            for (const pugi::xml_node& type : part.children("type")) {
                if (const auto origin = origins_.find(newestName(attributeOf(type, "name")));
                    origin != origins_.end()) {
                    origin->second += origin->second.empty() ? name : ',' + name;
                }
            }
        }
    }

    std::map<string, string> aliases_;
    std::map<string, string> origins_;
    string extensions_;
    string features_;
};

} // namespace

void writeRequirements(const char* registry, std::ostream& out) {
    pugi::xml_document document;
    document.load_file(registry);
    RequirementWriter{document.child("registry")}.write(out);
}

} // namespace steps::generator
