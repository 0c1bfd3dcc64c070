"""The chapters and assignments, as their manifests and the map describe them."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lib.pages.page import Page, read_page
from lib.scripting.project import ToolError, chapters, read_text

MAP = "chapters/00_map.md"


@dataclass(frozen=True)
class Chapter:
    id: str
    title: str
    summary: str
    uses: list[str]
    part: str  # such as "Part II"
    lesson: Page

    @property
    def number(self) -> str:
        return self.id.partition("_")[0]

    @property
    def name(self) -> str:
        return f"{self.number}. {self.title}"

    @property
    def place(self) -> str:
        """Of its lesson, from the top of the site."""
        return f"chapters/{self.id}.md"


@dataclass(frozen=True)
class Example:
    """The lesson of a whole program."""
    title: str
    summary: str
    place: str
    lesson: Page
    after: str  # the chapter that it follows, or nothing for one that opens the book


def read_examples(root: Path) -> list[Example]:
    """Each has a row in the map's tables, which gives its place in the order of reading."""
    found = []
    after = ""
    rows = re.findall(r"(?m)^\|.*?\[(.*?)\]\((\d\d_\w+|example_\w+)\.md\) \|(.*)", read_text(root / "docs" / MAP))
    for title, name, summary in rows:
        if name.startswith("example_"):
            place = f"chapters/{name}.md"
            summary = summary.strip(" |")
            lesson = read_page(root, root / "docs" / place)
            found.append(Example(title, summary[:1].upper() + summary[1:], place, lesson, after))
        else:
            after = name
    return found


def read_chapters(root: Path) -> list[Chapter]:
    parts = _parts(read_text(root / "docs" / MAP))
    part = "Chapters"
    found: list[Chapter] = []
    for name in chapters(root):
        file = root / "chapters" / name / "chapter.toml"
        manifest = _read_manifest(file, "title", "summary")
        uses = sorted(manifest.get("uses", []))
        if unknown := set(uses) - {chapter.id for chapter in found}:
            raise ToolError(f"{file} uses {min(unknown)}, which is no earlier chapter. Correct its name.")
        lesson = root / f"docs/chapters/{name}.md"
        if not lesson.is_file():
            raise ToolError(f"chapter {name} has no lesson. Write {lesson}.")
        # One that the map does not list joins the part of the chapter before it.
        part = parts.get(name, part)
        found.append(Chapter(name, manifest["title"], manifest["summary"], uses, part, read_page(root, lesson)))
    return found


def by_part(course: list[Chapter]) -> dict[str, list[Chapter]]:
    return {part: [each for each in course if each.part == part] for part in (chapter.part for chapter in course)}


def read_briefs(root: Path) -> list[Path]:
    """In the order of study."""
    manifests = sorted(root.glob("assignments/*/assignment.toml"))
    manifests.sort(key=lambda file: str(_read_manifest(file).get("after", "")))
    return [brief for file in manifests if (brief := file.with_name("README.md")).is_file()]


def _read_manifest(file: Path, *needed: str) -> dict[str, Any]:
    try:
        manifest = tomllib.loads(read_text(file))
    except tomllib.TOMLDecodeError as error:
        raise ToolError(f"{file} is not valid TOML: {error}") from error
    for key in needed:
        if key not in manifest:
            raise ToolError(f"{file} has no {key}. Add one.")
    return manifest


def _parts(text: str) -> dict[str, str]:
    """The map has a line that begins with "Part II", and then a table of that part's lessons."""
    parts = {}
    part = ""
    for line in text.split("\n"):
        if found := re.match(r"[#* ]*(Part [IVX]+)\b", line):
            part = found[1]
        elif part and (row := re.match(r"\|.*?\]\((\d\d_\w+)\.md\)", line)):
            parts[row[1]] = part
    return parts
