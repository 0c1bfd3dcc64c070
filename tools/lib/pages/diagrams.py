"""Renders Graphviz text to an SVG beside it, in one style."""

import hashlib
import re
import subprocess
from pathlib import Path

from lib.scripting.project import ToolError, read_text, write_if_changed

FOLDER = "docs/chapters/diagrams"

# These three fonts have the same widths, so text fits its box on every system. A white background keeps
# the lines visible on a dark page.
_FONT = 'fontname="Helvetica,Arial,sans-serif"'
_STYLE = (f'graph [{_FONT} fontsize=13 fontcolor="#1f2328" bgcolor=white color="#8c959f" style=rounded pad=0.2 '
          'nodesep=0.3 ranksep=0.4 labeljust=l]; '
          f'node [{_FONT} fontsize=12 fontcolor="#1f2328" shape=box style="rounded,filled" color="#57606a" '
          'fillcolor="#f6f8fa" margin="0.15,0.08"]; '
          f'edge [{_FONT} fontsize=11 fontcolor="#424a53" color="#57606a" arrowsize=0.7]; ')
_COLORS = {"cpu": "#ddf4ff", "gpu": "#dafbe1", "display": "#fbefff", "sync": "#fff8c5", "wrong": "#ffebe9"}


def _styled(source: str) -> str:
    """Adds no line, so that Graphviz's messages name the author's line numbers."""
    text = re.sub(r"(?m)^\s*(strict\s+)?(di)?graph\b[^{]*\{", lambda found: found[0] + _STYLE, source, count=1)
    return re.sub(rf'(?i)(color\s*=\s*)"?({"|".join(_COLORS)})\b"?',
                  lambda found: f'{found[1]}"{_COLORS[found[2].lower()]}"', text)


def _stamp(dot: Path) -> str:
    return f"<!-- Made from {dot.name}, sha256 {hashlib.sha256(_styled(read_text(dot)).encode()).hexdigest()} -->"


def is_stale(dot: Path) -> bool:
    svg = dot.with_suffix(".svg")
    return not svg.is_file() or _stamp(dot) not in read_text(svg)


def draw(source: str) -> str:
    """Returns the SVG element alone."""
    try:
        done = subprocess.run(["dot", "-Tsvg"], input=_styled(source), capture_output=True, encoding="utf-8")
    except FileNotFoundError as error:
        raise ToolError("dot was not found. Install graphviz.") from error
    if done.returncode != 0 or done.stderr or "<svg" not in done.stdout:
        raise ToolError(f"Graphviz says: {done.stderr.strip() or 'there is no graph in it'}")
    return re.sub(r"(?s)<!--.*?-->\n?", "", done.stdout[done.stdout.index("<svg"):])


def render(dot: Path) -> None:
    drawing = draw(read_text(dot))
    write_if_changed(dot.with_suffix(".svg"), f"{_stamp(dot)}\n{drawing}".encode())
