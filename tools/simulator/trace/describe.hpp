// Turns a call's arguments into JSON, by following the catalog.
#pragma once

#include "catalog.hpp"

#include <rapidjson/writer.h>

namespace steps::simulator {

using Json = rapidjson::Writer<rapidjson::StringBuffer>;

/// A struct in memory, or a function's arguments.
struct Record {
    const Type* type;
    const void* address;
};

void describeInputs(Json& json, std::string_view function, Record arguments);
void describeOutputs(Json& json, std::string_view function, Record arguments);

/// Whether a pointer that the specification sometimes ignores is in use here, and so is safe to follow.
bool isInUse(Record record, std::string_view field);

} // namespace steps::simulator
