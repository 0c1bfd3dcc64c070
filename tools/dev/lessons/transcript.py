"""Turns what a program printed into text that suits a page and names no machine."""

import re
import tempfile
import textwrap
from pathlib import Path

from lib.scripting.project import ToolError

WIDTH = 100


def normalize(output: str, paths: dict[Path, str]) -> str:
    """`paths` maps each folder to its name in the text. An empty name makes paths relative to it."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", output)
    for path in sorted(paths, key=lambda path: -len(str(path))):
        name = paths[path]
        text = text.replace(f"{path}/", name and f"{name}/").replace(str(path), name or ".")
    text = re.sub(re.escape(tempfile.gettempdir()) + r"/[^/\s]+", "<temporary>", text)
    if Path.home().name:
        text = text.replace(f"{Path.home()}/", "~/")
    text = re.sub(r"(?m)^Randomness seeded to: \d+\n", "", text)

    # Equal handles stay equal, so a reader can still follow an object. Masks and IDs have 8 digits at most.
    handles: dict[str, str] = {}
    return re.sub(r"\b0x(?![fF]+\b)[0-9a-fA-F]{9,16}\b",
                  lambda found: handles.setdefault(found[0], f"0x{0xa0 + len(handles) + 1:x}"), text)


def shorten(text: str, match: str | None, start: str | None, limit: int | None) -> str:
    """Keeps the lines from `start` on that fit `match`, wraps them, and cuts the result to `limit`."""
    lines = [line.rstrip() for line in text.strip("\n").splitlines()]
    if start:
        lines = lines[next((at for at, line in enumerate(lines) if re.search(start, line)), len(lines)):]
    if match:
        lines = [line for line in lines if re.search(match, line)]
    if (start or match) and not lines:
        raise ToolError(f"from= and match= leave nothing of this output:\n{text}")
    wrapped = [piece for line in lines for piece in _wrap(line)]
    if limit and len(wrapped) > limit:
        wrapped[limit:] = ["[...]"]
    return "\n".join(wrapped)


def _wrap(line: str) -> list[str]:
    indent = " " * min(len(line) - len(line.lstrip()) + 4, WIDTH // 2)
    return textwrap.wrap(line, WIDTH, subsequent_indent=indent, break_long_words=False,
                         break_on_hyphens=False) or [""]
