#include "stranger.hpp"

#include "common/error.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

namespace steps {
namespace {

// Debian and systemd give these to nobody, and a container that maps 65,536 ids still has them.
constexpr uid_t firstStranger = 60600;
constexpr uid_t lastStranger = 61100;

} // namespace

Stranger::Stranger(Paths folders) : folders_{std::move(folders)} {
    std::filesystem::create_directories("/run/vksteps");
    for (id_ = firstStranger; id_ <= lastStranger; ++id_) {
        const std::string file = "/run/vksteps/" + std::to_string(id_);
        lock_ = open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
        const bool isOurs = flock(lock_, LOCK_EX | LOCK_NB) == 0;
        if (isOurs && giveFoldersTo(id_)) {
            return;
        }
        const int cause = errno;
        close(lock_);
        if (isOurs || cause != EWOULDBLOCK) {
            throw Error{std::string{"cannot hand a folder to an unprivileged user: "} + std::strerror(cause)};
        }
    }
    throw Error{"too many submissions are running at once. Use fewer jobs."};
}

Stranger::~Stranger() {
    // The next program with this id may be another student's.
    static_cast<void>(giveFoldersTo(0));
    close(lock_);
}

bool Stranger::giveFoldersTo(uid_t owner) const {
    bool given = true;
    for (const std::filesystem::path& folder : folders_) {
        given = lchown(folder.c_str(), owner, owner) == 0 && given;
        std::error_code error;
        for (std::filesystem::recursive_directory_iterator entry{folder, error};
             !error && entry != end(entry); entry.increment(error)) {
            given = lchown(entry->path().c_str(), owner, owner) == 0 && given;
        }
    }
    return given;
}

} // namespace steps
