// What the paths of two files say about which one a student meant.
#pragma once

#include "intake/roster.hpp"

namespace steps {

/// In a build folder, or among the copies that `reset` and `submit` leave in a workspace.
bool isLeftOver(const Unit& unit, const Submission& submission, const Entry& entry);

/// Whether `one` came with an upload that replaces the other's, as work-1.zip does work.zip.
bool isLaterUpload(const Entry& one, const Entry& other);

/// Whether it is evident that `one` is meant, and not `other`.
bool supersedes(const Submission& submission, const Entry& one, const Entry& other);

} // namespace steps
