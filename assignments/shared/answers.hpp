// An oracle works out the right answer, so a student could paste it. Keep it in a file whose name begins with
// `hidden`, declare its functions [[gnu::weak]], and call them only through these. `vksteps export` then
// leaves that file out, and gives the students what the oracle has said about the visible inputs.
#pragma once

#include "common/png.hpp"

#include <functional>
#include <string>

namespace steps::test {

/// `key` names the input, in letters, digits and any of "_-.". The text is one line.
std::string recordedText(const std::string& key, const std::function<std::string()>& oracle);
Picture recordedPicture(const std::string& key, const std::function<Picture()>& oracle);

/// Whether this is the run that records, or one that has only the record.
bool usesRecordedAnswers();

} // namespace steps::test
