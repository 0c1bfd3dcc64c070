// Turns a call's arguments into JSON, by following the catalog.
#pragma once

#include "catalog.hpp"

#include <rapidjson/writer.h>

#include <string>
#include <vector>

namespace steps::simulator {

using JsonWriter = rapidjson::Writer<rapidjson::StringBuffer>;

/// A struct in memory, or a function's arguments.
struct Record {
    const Type* type;
    const void* address;
};

/// Each returns the ids of the handles that it has written.
std::vector<std::uint64_t> describeInputs(JsonWriter& json, std::string_view function, Record arguments);
std::vector<std::uint64_t> describeOutputs(JsonWriter& json, std::string_view function, Record arguments);
std::string describeStruct(Record record);

/// Whether a pointer that the specification sometimes ignores is in use here, and so is safe to follow.
bool isInUse(Record record, std::string_view field);
/// For a struct with a union that holds pointers, the name of its valid member. It is empty where that is not
/// known.
std::string_view chosenIn(Record record);

} // namespace steps::simulator
