"""Links within the book."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from lib.pages.page import Page, read_page, without_code_spans
from lib.scripting.project import ToolError

_TARGET = re.compile(r"""\]\(\s*(?:<([^>]+)>|([^)\s]+))|\b(?:src|href)="([^"]+)"|^ *\[(?!\^)[^\]]+\]: +(\S+)""")


def targets(page: Page) -> Iterator[tuple[int, str]]:
    generated = [(directive.line, line) for directive in page.directives
                 for line in directive.body.split("\n") if line.startswith("![")]
    for number, line in page.prose + generated:
        for found in _TARGET.finditer(without_code_spans(line)):
            yield number, next(group for group in found.groups() if group)


def local_file(page: Page, target: str) -> Path | None:
    if re.match("[a-z][a-z0-9+.-]*:", target):
        return None
    file = unquote(target.partition("#")[0])
    return (page.path.parent / file).resolve() if file else page.path


def heading_anchors(page: Page) -> Iterator[str]:
    """One for each heading, in order, as GitHub makes them."""
    seen: Counter[str] = Counter()
    for heading in page.headings():
        text = re.sub(r"\[([^\]]*)\]\([^)]*\)", r"\1", heading)
        slug = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
        yield f"{slug}-{seen[slug]}" if seen[slug] else slug
        seen[slug] += 1


def anchors(page: Page) -> set[str]:
    return {*re.findall(r'<a (?:id|name)="([^"]+)"', page.text), *heading_anchors(page)}


def check_links(page: Page) -> Iterator[str]:
    for number, target in targets(page):
        file = local_file(page, target)
        if file is None:
            continue
        anchor = unquote(target.partition("#")[2])
        if not file.exists() or not file.is_relative_to(page.root):
            yield page.at(number, f"dead link: the book has no {target}")
        elif anchor and file.suffix == ".md":
            try:
                if anchor not in anchors(read_page(page.root, file)):
                    yield page.at(number, f"dead link: {file.name} has no heading for #{anchor}")
            except ToolError as error:
                yield str(error)
    defined = {label.lower() for label in re.findall(r"(?m)^ *\[([^\]]+)\]: ", page.text)}
    for number, line in page.prose:
        for label in re.findall(r"(?<![\w\]])\[[^\]]*\]\[([^\]]+)\]", without_code_spans(line)):
            if label.lower() not in defined:
                yield page.at(number, f"dead link: [{label}] is never defined")
