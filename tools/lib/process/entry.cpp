#include "process/entry.hpp"

#include "common/error.hpp"
#include "common/log.hpp"

#include <cstdio>
#include <filesystem>

namespace steps {

std::string describeFailure(const std::exception& failure) {
    const std::string words = failure.what();
    const auto says = [&](const char* part) { return words.find(part) != std::string::npos; };
    if ((says("No space left on device") || says("Disk quota exceeded")) && !says("disk is full")) {
        return words + "\nThe disk is full: make room, and try again.";
    }
    const bool isOfFiles = dynamic_cast<const std::filesystem::filesystem_error*>(&failure) != nullptr;
    return isOfFiles ? words + ". Check the path and your rights to it." : words;
}

int runReportingErrors(const std::function<int()>& body) {
    try {
        const int code = body();
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            throw Error{"cannot write the results: the disk is full, or nothing reads them."};
        }
        return code;
    } catch (const Error& error) {
        if (*error.what() != '\0') {
            logError(describeFailure(error));
        }
        return error.exitCode();
    } catch (const std::exception& error) {
        logError(describeFailure(error));
        return exitFailed;
    }
}

} // namespace steps
