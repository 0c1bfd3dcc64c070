// People's names, as platforms, file systems and instructors spell them.
#pragma once

#include <string>
#include <vector>

namespace steps {

/// Only letters and digits, in lower case.
using Letters = std::u32string;

std::vector<Letters> wordsIn(const std::string& text);
Letters lettersIn(const std::string& text);

/// With each word first in turn, so both "doejane" and "janedoe" for "Doe, Jane".
std::vector<Letters> spellingsOf(const std::string& name);

/// With one sign for every accented letter.
Letters shapeOf(Letters letters);

/// The same but for accents, which a download may have lost, with or without their letters.
bool isSpelledLike(const Letters& given, const Letters& proper);

/// For a login or a number, which a spreadsheet may have turned from 007 into 7 or 7.0.
std::string identifierKey(const std::string& identifier);

} // namespace steps
