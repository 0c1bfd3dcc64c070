"""The course's precompiled header, made again for clang-tidy, which reads only those of its own version."""

import threading
from pathlib import Path

from dev.lint.database import Database
from dev.lint.units import Source
from lib.scripting.build import last_lines, run
from lib.scripting.project import ToolError

COMPILER = "clang++-22"  # Debian's clang-tidy depends on it.


class Precompiled:
    def __init__(self, root: Path, folder: Path, database: Database) -> None:
        self._header = root / "common/precompiled.hpp"
        self._file = folder / "precompiled.pch"
        self._database = database
        self._lock = threading.Lock()
        self._listing: str | None = None

    def suits(self, unit: list[Source]) -> bool:
        """Files of common/ go without, so that the headers in it are checked in full."""
        return self._header.is_file() and all(
            "-DVULKAN_HPP_NO_STRUCT_CONSTRUCTORS" in source.flags and not source.stands_alone
            and not source.path.is_relative_to(self._header.parent) for source in unit)

    def make(self) -> tuple[list[str], str]:
        """Returns the flags that use it, and what -H printed about the headers in it."""
        with self._lock:
            if self._listing is None:
                flags = self._database.flags(self._header.with_name("program.cpp"))
                done = run([COMPILER, *flags, "-H", "-fpch-instantiate-templates", "-x", "c++-header",
                            str(self._header), "-o", str(self._file)])
                if done.code != 0:
                    raise ToolError(f"{self._header} does not compile:\n{last_lines(done.output)}")
                self._listing = done.output
        return ["-include-pch", str(self._file)], self._listing
