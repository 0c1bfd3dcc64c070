"""Finds Vulkan names that a page has made up or misspelled, in its text or in its links to the specification."""

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from lib.pages.page import Page, without_code_spans
from dev.lessons.registry import Registry
from lib.scripting.project import ToolError, read_text

ALLOWED = "tools/dev/lessons/allowed_names.txt"
MANUAL = "https://registry.khronos.org/vulkan/specs/latest/man/html/"

_SPECIFICATION = re.compile(
    r"https?://[^\s)>\"]*(khronos\.org/(registry/)?vulkan|docs\.vulkan\.org/(spec|refpages)|vkspec)[^\s)>\"]*")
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


def is_new_enough(registry: Registry, page: Page) -> bool:
    """A chapter that needs newer headers names their version in needs.cmake. Older ones cannot judge its lesson."""
    needs = page.root / "chapters" / page.path.stem.partition("-")[0] / "needs.cmake"
    needed = re.search(r"\b1\.\d+\.\d+\b", read_text(needs)) if needs.is_file() else None
    return not needed or registry.is_at_least(needed[0])


def check_names(page: Page, registry: Registry) -> Iterator[str]:
    allowed = allowed_patterns(page.root)
    for number, line in _written_lines(page):
        for name, wildcard in dict.fromkeys(_NAME.findall(line)):
            bare = name.removeprefix("PFN_")
            if any(fnmatchcase(name, pattern) for pattern in allowed) or registry.has(name) or registry.has(bare):
                continue
            if not ((wildcard or name.endswith(("_", "-"))) and registry.has_prefix(bare)):
                yield page.at(number, f"{registry} has no {name}. Correct it, or give a reason in {ALLOWED}")


def check_specification_links(page: Page, registry: Registry) -> Iterator[str]:
    for number, line in page.prose:
        for found in _SPECIFICATION.finditer(without_code_spans(line)):
            form = re.fullmatch(re.escape(MANUAL) + r"(\w+)\.html(#VUID-[\w-]+)?", found[0].rstrip(".,;:"))
            if not form:
                yield page.at(number, f"link to the specification as {MANUAL}<name>.html, not {found[0]}")
            elif form[1] not in registry.pages:
                yield page.at(number, f"{form[1]} has no reference page in {registry}. "
                                      "Link to a command, a type or an extension.")
