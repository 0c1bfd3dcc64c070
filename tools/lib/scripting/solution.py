"""The course's own answer to an exercise, a challenge or an assignment, and where its blanks are."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

from lib.scripting.build import Build
from lib.scripting.project import read_text


@dataclass(frozen=True)
class Blank:
    file: str
    tag: str
    lines: range  # counted from 0


class Solution:
    def __init__(self, build: Build, unit: str) -> None:
        with tempfile.TemporaryDirectory() as folder:
            rows = [line.split("\t") for line in build.helper("solve", unit, folder).splitlines()]
            self.files = {file.name: read_text(file).splitlines() for file in sorted(Path(folder).iterdir())}
        self.blanks = [Blank(file, tag, range(int(first), int(end))) for file, tag, first, end in rows]

    def body(self, blank: Blank) -> list[str]:
        return self.files[blank.file][blank.lines.start:blank.lines.stop]

    def write(self, folder: Path, changes: list[tuple[str, range, list[str]]]) -> None:
        """Each change has a file, some of its lines, and what takes their place."""
        files = {name: list(lines) for name, lines in self.files.items()}
        for name, old, new in sorted(changes, key=lambda change: -change[1].start):
            files[name][old.start:old.stop] = new
        for name, lines in files.items():
            (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
