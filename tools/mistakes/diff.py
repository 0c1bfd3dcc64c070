"""Reads, writes and applies unified diffs.

Unlike patch(1) it ignores region markers, so that marking a region for a lesson breaks no mistake, and it
never guesses when the context has changed.
"""

import difflib
import re
from dataclasses import dataclass

from scripting.project import ToolError
from scripting.regions import is_marker, without_markers

_HUNK = re.compile(r"@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@")


@dataclass(frozen=True)
class Hunk:
    file: str
    start: int
    lines: list[str]  # each begins with a space, - or +

    def side(self, sign: str) -> list[str]:
        return [line[1:] for line in self.lines if line[0] in (" ", sign)]


def make_diff(file: str, before: str, after: str) -> str:
    lines = difflib.unified_diff(before.splitlines(), after.splitlines(), f"a/{file}", f"b/{file}",
                                 n=2, lineterm="")
    return "".join(line + "\n" for line in lines)


def parse_diff(text: str) -> list[Hunk]:
    hunks = []
    file = ""
    lines = iter(text.splitlines())
    for line in lines:
        if line.startswith("+++ b/"):
            file = line.removeprefix("+++ b/").split("\t")[0]
        elif (header := _HUNK.match(line)) and file:
            old, new = int(header[2] or 1), int(header[3] or 1)
            body = []
            while old or new:
                # Editors strip the single space from an empty line of context.
                entry = next(lines, "?") or " "
                old -= entry[0] in " -"
                new -= entry[0] in " +"
                if entry[0] not in " -+" or old < 0 or new < 0:
                    raise ToolError(f"the lines after '{line}' do not add up to its counts")
                if not is_marker(entry[1:]):
                    body.append(entry)
            hunks.append(Hunk(file, int(header[1]), body))
        elif line and not line.startswith(("--- ", "diff ", "index ")):
            raise ToolError(f"'{line}' is not part of a unified diff")
    if not hunks or any(hunk.side("-") == hunk.side("+") for hunk in hunks):
        raise ToolError("the diff, or one of its hunks, changes nothing")
    return hunks


def apply_hunk(hunk: Hunk, text: str) -> str:
    lines = without_markers(text.splitlines())
    old = hunk.side("-")
    places = [at for at in range(len(lines) - len(old) + 1) if lines[at:at + len(old)] == old]
    if not places:
        raise ToolError(f"{hunk.file} no longer has the lines of the hunk at line {hunk.start}")
    expected = len(without_markers(text.splitlines()[:max(hunk.start - 1, 0)]))
    at = min(places, key=lambda place: abs(place - expected))
    lines[at:at + len(old)] = hunk.side("+")
    return "".join(line + "\n" for line in lines)
