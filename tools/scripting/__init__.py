"""What the Python tools share: the source tree, a build folder and a scratch copy of both."""
