#pragma once

#include <string>

namespace steps {

/// From here on, however this program ends, even by Ctrl+C or a kill, the processes that it has started end
/// too, and its temporary files are removed. Call it before any thread starts. It does nothing but on Linux.
void leaveNothingBehind();

/// TMPDIR as it was before that, for a program whose files are not ours to remove.
const std::string& usersTemporaryFolder();

} // namespace steps
