"""What the Python tools share: the source tree, and a build folder with its commands and tests."""
