"""Named regions of a source file, between the lines `// [begin name]` and `// [end name]`."""

import re
import textwrap
from pathlib import Path

from lib.scripting.project import ToolError

_MARKER = re.compile(r"\s*// \[(begin|end) ([\w-]+)\]\s*")
_ATTEMPT = re.compile(r'[^"`]*//\s*\[(begin|end)(\]|\s+[\w -]*(\]|$))')


def language_of(file: Path) -> str | None:
    is_shader = (file.parent.parent.name == "shaders"
                 or file.parent.name in ("shaders", "solution", "second", "starter"))
    return {".cpp": "cpp", ".hpp": "cpp", ".c": "c", ".h": "c"}.get(file.suffix, "glsl" if is_shader else None)


def is_marker(line: str) -> bool:
    return _MARKER.fullmatch(line) is not None


def excerpt(lines: list[str]) -> str:
    return textwrap.dedent("\n".join(line for line in lines if not is_marker(line))).strip("\n")


def find_regions(text: str, file: str) -> dict[str, str]:
    """Each region's text, dedented and without markers. `file` names the source in messages."""
    lines = text.splitlines()
    regions: dict[str, str] = {}
    opened: dict[str, int] = {}
    for number, line in enumerate(lines, 1):
        marker = _MARKER.fullmatch(line)
        if not marker:
            if _ATTEMPT.match(line):
                raise ToolError(f"{file}:{number}: a marker is a line of its own, as in // [begin my-name]")
            continue
        edge, name = marker.groups()
        if edge == "begin":
            if name in regions or name in opened:
                raise ToolError(f"{file}:{number}: there is already a region '{name}'. Rename one.")
            opened[name] = number
        elif name not in opened:
            raise ToolError(f"{file}:{number}: [end {name}] has no [begin {name}]")
        else:
            innermost, start = opened.popitem()
            if innermost != name:
                raise ToolError(f"{file}:{number}: [end {innermost}] must come before [end {name}]")
            regions[name] = excerpt(lines[start:number])
    if opened:
        name, start = opened.popitem()
        raise ToolError(f"{file}:{start}: [begin {name}] has no [end {name}]")
    return regions
