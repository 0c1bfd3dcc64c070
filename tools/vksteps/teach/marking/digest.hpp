// The two things that we take from Nettle.
#pragma once

#include <string>
#include <string_view>

namespace steps {

/// In hexadecimal.
std::string sha256(std::string_view bytes);
std::string base64(std::string_view bytes);

} // namespace steps
