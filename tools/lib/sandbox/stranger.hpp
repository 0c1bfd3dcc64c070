#pragma once

#include "sandbox/sandbox.hpp"

#include <sys/types.h>

namespace steps {

/// A user id that no account has and no other confined program is using. It owns the folders while this
/// object lives. Only root can make one.
class Stranger {
public:
    explicit Stranger(Paths folders);
    ~Stranger();
    Stranger(const Stranger&) = delete;
    Stranger& operator=(const Stranger&) = delete;

    [[nodiscard]] uid_t id() const { return id_; }

private:
    [[nodiscard]] bool giveFoldersTo(uid_t owner) const;

    Paths folders_;
    int lock_ = -1;
    uid_t id_ = 0;
};

} // namespace steps
