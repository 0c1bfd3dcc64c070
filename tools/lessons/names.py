"""Finds Vulkan names that a page has made up or misspelled."""

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from lessons.page import Page
from lessons.registry import Registry
from scripting.project import ToolError, read_text

ALLOWED = "tools/lessons/allowed_names.txt"

_NAME = re.compile(r"(?<![A-Za-z0-9])(VUID-\w+-[\w:-]*\w-?|vk(?:::\w+)+|(?:PFN_)?vk[A-Z]\w*|Vk[A-Z]\w*|VK_\w+)"
                   r"(\\?\*(?!\*)|…|\.\.\.)?")


@cache
def allowed_patterns(root: Path) -> list[str]:
    patterns = []
    for number, line in enumerate(read_text(root / ALLOWED).splitlines(), 1):
        if line.strip() and not line.startswith("#"):
            pattern, *reason = line.split()
            if not reason:
                raise ToolError(f"{ALLOWED}:{number}: say why {pattern} is allowed")
            patterns.append(pattern)
    return patterns


def _written_lines(page: Page) -> Iterator[tuple[int, str]]:
    """All but real output, whose VUIDs are those of the layer that printed them."""
    yield from page.prose
    for fence in page.fences:
        yield from enumerate(fence.text.split("\n"), fence.line + 1)
    for directive in page.directives:
        written = re.sub(r"(?ms)^(`{3,})console$.*?^\1$", lambda found: "\n" * found[0].count("\n"), directive.body)
        yield from enumerate(written.split("\n"), directive.line + 1)


def check_names(page: Page, registry: Registry) -> Iterator[str]:
    allowed = allowed_patterns(page.root)
    for number, line in _written_lines(page):
        for name, wildcard in dict.fromkeys(_NAME.findall(line)):
            bare = name.removeprefix("PFN_")
            if any(fnmatchcase(name, pattern) for pattern in allowed) or registry.has(name) or registry.has(bare):
                continue
            if not ((wildcard or name.endswith(("_", "-"))) and registry.has_prefix(bare)):
                yield page.at(number, f"{registry} has no {name}. Correct it, or give a reason in {ALLOWED}")
