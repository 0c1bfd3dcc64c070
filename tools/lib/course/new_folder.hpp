#pragma once

#include <exception>
#include <filesystem>

namespace steps {

/// A new or empty folder that is about to be filled. If an exception cuts that short, it is emptied again, so
/// that the same command can be tried once more.
class NewFolder {
public:
    /// Fails where something is there already.
    explicit NewFolder(std::filesystem::path folder);
    ~NewFolder();
    NewFolder(const NewFolder&) = delete;
    NewFolder& operator=(const NewFolder&) = delete;

private:
    std::filesystem::path folder_;
    bool existed_;
    int exceptions_ = std::uncaught_exceptions();
};

} // namespace steps
