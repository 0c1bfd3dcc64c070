#include "course/entry.hpp"

#include "common/error.hpp"
#include "common/log.hpp"

#include <cstdio>

namespace steps {

int runReportingErrors(const std::function<int()>& body) {
    try {
        const int code = body();
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            throw Error{"cannot write the results. Check that the disk has room."};
        }
        return code;
    } catch (const Error& error) {
        if (*error.what() != '\0') {
            logError(error.what());
        }
        return error.exitCode();
    } catch (const std::exception& error) {
        logError(std::string{error.what()} + ". Check the path and your rights to it.");
        return exitFailed;
    }
}

} // namespace steps
