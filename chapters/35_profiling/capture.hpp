#pragma once

#include <string>

namespace steps {

/// Has RenderDoc capture the next frame, to a file whose name starts with `prefix`. It throws an Error unless
/// RenderDoc has started this program.
void captureNextFrame(const std::string& prefix);

} // namespace steps
