#pragma once

namespace steps::simulator {

/// The last captured frame stays the last.
void freezeCapture();
/// Whether late work is still holding that frame back.
bool captureIsHeld();
/// Saves it now, if there is one.
void saveCapture();

} // namespace steps::simulator
