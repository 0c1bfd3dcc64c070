#include "course/new_folder.hpp"

#include "common/error.hpp"

namespace steps {

namespace fs = std::filesystem;

NewFolder::NewFolder(fs::path folder) : folder_{std::move(folder)}, existed_{fs::exists(folder_)} {
    if (folder_.empty()) {
        throw Error{"the folder's name is empty. Name a new or empty folder.", exitUsage};
    }
    // Where a is missing, a/.. names a folder that is there.
    const fs::path real = fs::weakly_canonical(fs::absolute(folder_));
    if (fs::exists(real) && !(fs::is_directory(real) && fs::is_empty(real))) {
        throw Error{folder_.string() +
                    " is there already, and nothing is overwritten. Name a new or empty folder."};
    }
    folder_ = real;
}

NewFolder::~NewFolder() {
    if (std::uncaught_exceptions() == exceptions_) {
        return;
    }
    std::error_code error;
    for (fs::directory_iterator entry{folder_, error}; !error && entry != end(entry);
         entry.increment(error)) {
        fs::remove_all(*entry, error);
    }
    if (!existed_) {
        fs::remove(folder_, error);
    }
}

} // namespace steps
