#pragma once

#include <string>
#include <vector>

namespace steps {

/// The arguments of an instructor's verb, as they were typed.
struct TeachingArguments {
    std::string course;
    std::string unit;
    std::string folder;
    std::vector<std::string> items;
    std::string format = "table";
    std::string output;
    std::string gradebook;
    std::string column;
    std::string teams;
    std::string adjustments;
    std::string jobs;
    std::string shard;
    std::string seed;
    std::string sandbox;
    std::string platform;
    bool fresh = false;
    bool replace = false;
    bool one = false;
};

} // namespace steps
