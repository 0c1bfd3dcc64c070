#include "profile/json.hpp"

#include "common/error.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <bit>
#include <charconv>
#include <cmath>

namespace steps::simulator {
namespace {

/// It goes into messages, so it is short and cannot steer a terminal.
std::string safeText(std::string_view whole) {
    constexpr std::size_t longest = VK_MAX_EXTENSION_NAME_SIZE;
    return printable(replaceAll(validUtf8(whole.substr(0, longest)), "\n", " "));
}

std::optional<double> numberOf(const nlohmann::json& value) {
    if (value.is_boolean()) {
        return value.get<bool>() ? 1 : 0;
    }
    return value.is_number() ? std::optional{value.get<double>()} : std::nullopt;
}

std::optional<double> numberSpelled(const std::string& text) {
    if (text.starts_with("0x")) {
        std::uint64_t number = 0;
        const char* end = text.data() + text.size();
        const auto [stop, error] = std::from_chars(text.data() + 2, end, number, 16);
        return error == std::errc{} && stop == end ? std::optional{static_cast<double>(number)}
                                                   : std::nullopt;
    }
    return numberOf(nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false));
}

std::string_view withoutAuthor(std::string_view name) {
    name.remove_suffix(name.ends_with("_KHR") || name.ends_with("_EXT") ? 4 : 0);
    return name;
}

Json memberOf(const Json& object, const nlohmann::json* value, const std::string& key) {
    return {.value = value,
            .file = object.file,
            .place = object.place.empty() ? key : object.place + '.' + key,
            .key = key};
}

} // namespace

void Json::fail(const std::string& cause) const {
    throw Error{fmt::format("{}: {} {}. See docs/profiles.md for how to get a GPU's report.", file->string(),
                            place.empty() ? "this" : '\'' + place + '\'', cause)};
}

std::optional<Json> Json::find(std::string_view name) const {
    if (!value->is_object()) {
        fail("must be an object");
    }
    const std::string wanted{name};
    const auto member = value->find(wanted);
    if (member == value->end() || member->is_null()) {
        return std::nullopt;
    }
    return memberOf(*this, &*member, wanted);
}

Json Json::at(std::string_view name) const {
    const std::optional<Json> member = find(name);
    if (!member) {
        memberOf(*this, nullptr, std::string{name}).fail("is missing");
    }
    return *member;
}

std::vector<Json> Json::members() const {
    if (!value->is_object()) {
        fail("must be an object");
    }
    std::vector<Json> all;
    for (auto member = value->begin(); member != value->end(); ++member) {
        if (!member->is_null()) {
            all.push_back(memberOf(*this, &*member, safeText(member.key())));
        }
    }
    return all;
}

std::vector<Json> Json::items() const {
    constexpr std::size_t most = 10'000;
    if (!isList() || value->size() > most) {
        fail(isList() ? fmt::format("is past the limit of {} items", most) : "must be a list");
    }
    std::vector<Json> all;
    for (const nlohmann::json& item : *value) {
        all.push_back({.value = &item, .file = file, .place = fmt::format("{}[{}]", place, all.size())});
    }
    return all;
}

bool Json::isList() const {
    return value->is_array();
}

std::string Json::text() const {
    if (!value->is_string()) {
        fail("must be text");
    }
    return safeText(value->get_ref<const std::string&>());
}

double Json::number() const {
    const std::optional<double> found = value->is_string() ? numberSpelled(text()) : numberOf(*value);
    if (!found) {
        fail("must be a number");
    }
    return *found;
}

std::uint32_t Json::whole(std::uint32_t least, std::uint32_t most) const {
    const double found = number();
    if (found < least || found > most || found != std::floor(found)) {
        fail(fmt::format("must be a whole number from {} to {}", least, most));
    }
    return static_cast<std::uint32_t>(found);
}

VkFlags Json::flags(const Type& bits) const {
    std::uint64_t all = 0;
    if (isList()) {
        for (const Json& name : items()) {
            // Some tools list a name for several bits, such as "all stages", where one of them is set.
            const std::uint64_t bit = valueNamed(bits, name.text()).value_or(0);
            all |= std::has_single_bit(bit) ? bit : 0;
        }
    } else if (const double found = number(); found >= 0 && found <= 0x1p53 && found == std::floor(found)) {
        all = static_cast<std::uint64_t>(found);
    } else {
        fail("must be a mask of bits, or a list of their names");
    }
    return static_cast<VkFlags>(all & 0x7FFFFFFF);
}

std::optional<std::uint64_t> valueNamed(const Type& enumeration, std::string_view name) {
    for (const Name& known : std::span{enumeration.names, enumeration.count}) {
        if (withoutAuthor(known.text) == withoutAuthor(name)) {
            return known.value;
        }
    }
    return std::nullopt;
}

} // namespace steps::simulator
