#pragma once

namespace steps::test {

/// Where STEPS_RECORD names a file, writes a line of JSON there for each thing that happens from now on, for
/// `vksteps check` to read. docs/exercises.md has the format.
void startRecord();

} // namespace steps::test
