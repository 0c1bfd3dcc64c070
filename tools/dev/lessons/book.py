"""Refreshes or checks a set of pages. Both go on after a problem, and yield each as a message."""

from collections.abc import Callable, Iterator
from pathlib import Path

from dev.lessons import shape
from lib.pages import diagrams, figures
from dev.lessons.blocks import CannotRunHere, Picture, make_block
from lib.pages.links import check_links
from dev.lessons.names import check_names, check_specification_links, is_new_enough
from lib.pages.page import Page, read_page
from dev.lessons.registry import Registry
from lib.scripting.build import Build
from lib.scripting.project import ToolError, find_chapter, progress, read_text, source_files, write_if_changed

_RENDERERS = {".dot": diagrams, ".py": figures}


def all_pages(root: Path) -> list[Path]:
    files = [root / "README.md", *source_files(root / "docs"), *source_files(root / "assignments")]
    return [file for file in files if file.suffix == ".md" and file.is_file()]


def find_page(root: Path, name: str) -> Path:
    lessons = root / "docs/chapters"
    for path in Path(name), root / name, lessons / f"{find_chapter(root, name) or name}.md":
        if path.suffix == ".md" and path.is_file() and path.resolve().is_relative_to(root):
            return path.resolve()
    raise ToolError(f"there is no lesson '{name}'. Name a chapter that has one, or a Markdown file of the course.")


class Book:
    def __init__(self, root: Path, names: list[str], build: Callable[[], Build]) -> None:
        self.root = root
        self.whole = not names
        self.build = build
        self.pages: list[Page] = []
        self.unreadable: list[str] = []
        named = [path for name in names for path in shape.pages_of_lesson(find_page(root, name))]
        for path in list(dict.fromkeys(named)) or all_pages(root):
            try:
                self.pages.append(read_page(root, path))
            except ToolError as error:
                self.unreadable.append(str(error))

    def refresh(self, only_stale: bool) -> Iterator[str]:
        yield from self.unreadable
        for source in self._drawings():
            try:
                if source.is_file() and _RENDERERS[source.suffix].is_stale(source):
                    _RENDERERS[source.suffix].render(source)
                    progress(f"rendered {source.relative_to(self.root)}")
            except ToolError as error:
                yield f"{source.relative_to(self.root)}: {error}"
        for page in self.pages:
            yield from self._refresh_page(page, only_stale)

    def check(self, registries: list[Registry], run_programs: bool) -> Iterator[str]:
        yield from self.unreadable
        for source in self._drawings():
            if not source.is_file():
                yield f"{source.relative_to(self.root)} is missing: a diagram is kept as text"
            elif _RENDERERS[source.suffix].is_stale(source):
                yield f"{source.relative_to(self.root)}: its SVG is out of date. Run ./vksteps lessons --stale."
        pictures: dict[str, tuple[str, list[str]]] = {}
        for page in self.pages:
            yield from self._check_blocks(page, run_programs, pictures)
            yield from check_links(page)
            for registry in registries:
                if is_new_enough(registry, page):
                    yield from check_names(page, registry)
                    yield from check_specification_links(page, registry)
            if page.is_lesson:
                yield from shape.check_lesson(page)
        yield from shape.check_citations(self.root, None if self.whole else {p.path.stem for p in self.pages})
        if self.whole:
            yield from shape.check_every_chapter_has_a_lesson(self.root)
            yield from shape.check_markers(self.root)

    def _drawings(self) -> list[Path]:
        found = {source for page in self.pages for source in shape.linked_drawings(page)}
        if self.whole:
            found.update(self.root.glob(f"{diagrams.FOLDER}/*.dot"))
            found.update(self.root.glob(f"{figures.FOLDER}/*.py"))
            found.update(self.root.glob("assignments/*/target.dot"))
        return sorted(found)

    def _refresh_page(self, page: Page, only_stale: bool) -> Iterator[str]:
        blocks = []
        for directive in page.directives:
            try:
                block = make_block(page, directive)
                if only_stale and not block.is_stale():
                    continue
                if directive.kind not in ("code", "listing"):
                    progress(page.at(directive.line, f"making the {directive.kind} {block.subject}"))
                body = block.render(self.build)
                blocks.append((directive, body, block.stamp(body)))
            except CannotRunHere as reason:
                progress(page.at(directive.line, reason))
            except ToolError as error:
                yield page.at(directive.line, error)
        # Building can take minutes, which is time enough for the author to save an edit.
        if read_text(page.path) != page.text:
            yield page.at(1, "this page was edited meanwhile, so it was left alone. Refresh it again.")
        elif write_if_changed(page.path, page.with_blocks(blocks).encode()):
            progress(f"refreshed {page.path.relative_to(self.root)}")

    def _check_blocks(self, page: Page, run_programs: bool,
                      pictures: dict[str, tuple[str, list[str]]]) -> Iterator[str]:
        for directive in page.directives:
            try:
                block = make_block(page, directive)
                if isinstance(block, Picture):
                    command = (block.chapter, block.words)
                    if pictures.setdefault(block.file_name, command) != command:
                        raise ToolError(f"another picture is saved as {block.file_name}.png. Give this a name=.")
                if block.is_stale():
                    raise ToolError(f"this {directive.kind} is out of date. Run ./vksteps lessons --stale.")
                if run_programs:
                    block.verify(self.build)
            except CannotRunHere as reason:
                progress(page.at(directive.line, reason))
            except ToolError as error:
                yield page.at(directive.line, error)
