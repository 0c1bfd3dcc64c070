"""Moves the C that a lesson folds away into tabs beside the C++ that does the same."""

import re
import textwrap
from collections.abc import Iterator

from lib.pages.page import Directive, Page

_SUMMARY = "<summary>The same in C</summary>"


def with_tabs(page: Page, lines: list[str]) -> str:
    """`lines` stand for the page's own, one for one. A fold with no C++ before it stays as it is."""
    code = [directive for directive in page.directives if directive.kind == "code"]
    edits: list[tuple[int, int, str]] = []
    previous = 0
    for first, last in _folds(page):
        in_cpp = [block for block in code if previous < block.line < first and block.body.startswith("```cpp")]
        in_c = [block for block in code if first < block.line < last]
        previous = last
        if not in_cpp or not in_c:
            continue
        tabs: dict[int, list[str]] = {}
        # Prose in the fold goes with the code after it, and what is left with the last.
        start = first + 1
        for block in in_c:
            end = last - 1 if block is in_c[-1] else block.last_line
            partner = max(in_cpp, key=lambda other: _likeness(block, other))
            tabs.setdefault(in_cpp.index(partner), []).extend(lines[start:end])
            start = end
        for index, c_lines in tabs.items():
            block = in_cpp[index]
            edits.append((block.line, block.last_line, _tab("Vulkan-Hpp", [block.body]) + _tab("C", c_lines)))
        edits.append((first, last, ""))
    lines = list(lines)
    for first, last, text in sorted(edits, reverse=True):
        lines[first - 1:last] = [text]
    return "\n".join(lines)


def _folds(page: Page) -> Iterator[tuple[int, int]]:
    """The lines of each `<details>` of C and of its `</details>`."""
    first = 0
    for number, line in page.prose:
        if line.strip() == _SUMMARY:
            first = number - 1
        elif first and line.strip() == "</details>":
            yield first, number
            first = 0


def _likeness(c: Directive, cpp: Directive) -> tuple[bool, float]:
    """Regions of one name belong together. Otherwise the words tell, since fields are named alike in both."""
    ours, theirs = (set(re.findall(r"[a-z]{3,}", re.sub("(?=[A-Z][a-z])", " ", block.body).lower()))
                    for block in (c, cpp))
    return c.words[1:] == cpp.words[1:], len(ours & theirs) / len(ours | theirs)


def _tab(label: str, lines: list[str]) -> str:
    # "===!" begins a new set, even straight after another.
    mark = "===" if label == "C" else "===!"
    return f'{mark} "{label}"\n\n' + textwrap.indent("\n".join(lines).strip("\n"), "    ") + "\n\n"
