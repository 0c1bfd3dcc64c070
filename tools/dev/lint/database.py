"""The flags that a file is compiled with, in a form that Clang takes whichever compiler the build uses."""

import json
import os
import re
import shlex
from pathlib import Path

from lib.scripting.build import Build
from lib.scripting.project import ToolError, read_text


def is_c(file: Path) -> bool:
    return file.suffix in (".c", ".h")


class Database:
    def __init__(self, build: Build) -> None:
        file = build.folder / "compile_commands.json"
        if not file.is_file():
            raise ToolError(f"there is no {file}. Configure with Ninja or Makefiles.")
        self._flags = {source.resolve(): _portable(shlex.split(entry["command"]))
                       for entry in json.loads(read_text(file)) for source in _sources(Path(entry["file"]))}

    def flags(self, file: Path) -> list[str]:
        """A header, or a file that only a test compiles, borrows the flags of its nearest neighbor."""
        if file in self._flags:
            return self._flags[file]
        alike = [other for other in self._flags if is_c(other) == is_c(file)]
        if not alike:
            raise ToolError(f"the build compiles nothing like {file}. Configure it again.")
        return self._flags[max(alike, key=lambda other: (len(Path(os.path.commonpath([file, other])).parts),
                                                         other.stem == file.stem))]


def _sources(file: Path) -> list[Path]:
    """A unity build lists only the file that includes the real ones."""
    if file.parent.name != "Unity":
        return [file]
    return [Path(name) for name in re.findall(r'#include "(.*)"', read_text(file))]


def _portable(command: list[str]) -> list[str]:
    """Leaves out warnings and the precompiled header, which belong to one compiler."""
    flags = []
    for word, following in zip(command, [*command[1:], ""]):
        if word == "-isystem":
            flags.append(word + following)
        elif word.startswith(("-D", "-I", "-std=")):
            flags.append(word)
    return flags
