"""The page that shows which chapters each one builds on."""

import json
import re
import textwrap

from book.course import Chapter
from lib.pages.diagrams import draw

PLACE = "builds-on.md"
TITLE = "What builds on what"


def dependency_page(course: list[Chapter]) -> str:
    rows = [f"| [{chapter.name}]({chapter.place}) "
            f"| {_links([other for other in course if other.id in chapter.uses])} "
            f"| {_links([other for other in course if chapter.id in other.uses])} |" for chapter in course]
    return (f"---\nhide: [toc]\n---\n\n# {TITLE}\n\n"
            "An arrow leads from a chapter to one that uses its code. To reach a topic by the shortest way, follow "
            "the arrows back from it, and read those lessons. An arrow is left out where others already lead the "
            "same way.\n\n"
            f'<div class="chapter-map">{_drawing(course)}</div>\n\n'
            "## Chapter by chapter\n\n"
            "These are the `uses` of each `chapter.toml`, with none left out.\n\n"
            "| chapter | builds on | is used by |\n| --- | --- | --- |\n" + "\n".join(rows) + "\n")


def arrows(course: list[Chapter]) -> list[tuple[str, str]]:
    """From each chapter to its users, without those that a longer way implies."""
    below: dict[str, set[str]] = {}
    found = []
    for chapter in course:
        implied = {each for used in chapter.uses for each in below[used]}
        below[chapter.id] = implied | set(chapter.uses)
        found += [(used, chapter.id) for used in chapter.uses if used not in implied]
    return found


def _links(chapters: list[Chapter]) -> str:
    return " ".join(f'[{chapter.number}]({chapter.place} "{chapter.title}")' for chapter in chapters)


def _box(name: str, label: str, target: Chapter) -> str:
    label, tooltip = (json.dumps(text, ensure_ascii=False) for text in (label, target.summary))
    return f'"{name}" [label={label} tooltip={tooltip} href="chapters/{target.id}.html"];'


def _drawing(course: list[Chapter]) -> str:
    """An SVG to put in the page itself, so that its links work and the style sheet can color it."""
    edges = arrows(course)
    # Up to the first fork there is only one way, which one box can stand for.
    trunk = 1
    while trunk < len(course) and [edge for edge in edges if edge[0] == course[trunk - 1].id] == [
            (course[trunk - 1].id, course[trunk].id)]:
        trunk += 1
    first, fork = course[0], course[trunk - 1]
    lines = ['digraph { rankdir=LR; ranksep=0.22; nodesep=0.25; node [height=0.3 margin="0.08,0.06"];',
             _box(fork.id, f"{first.number} to {fork.number},\nin order", first)]
    for chapter in course[trunk:]:
        lines.append(_box(chapter.id, f"{chapter.number}\n{textwrap.fill(chapter.title, 13)}", chapter))
    lines += [f'"{used}" -> "{user}";' for used, user in edges if used >= fork.id]
    return re.sub(r"(?s)<title>.*?</title>", "", draw("\n".join([*lines, "}"]))).replace("\n", " ")
