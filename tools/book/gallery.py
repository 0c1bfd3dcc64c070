"""The front page: a card for each whole program and each chapter."""

import re
from html import escape

from book.course import MAP, Chapter, Example, by_part
from lib.pages.page import Page


def gallery(course: list[Chapter], examples: list[Example]) -> str:
    last = course[-1]
    first = next((example.place for example in examples if not example.after), MAP)
    text = ("---\ntitle: Gallery\nhide: [navigation, toc]\n---\n\n"
            '<div class="hero" markdown="1">\n<div markdown="1">\n\n# Vulkan Steps\n\n'
            f"A course in Vulkan 1.3, in C++20 with Vulkan-Hpp. Each of its {len(course)} chapters has a lesson, a "
            "program, an exercise and tests. It needs no GPU and no display.\n\n"
            f"[Start reading]({first}){{.md-button .md-button--primary}}\n"
            "[Install and run](about.md){.md-button}\n\n</div>\n\n"
            f"[![What chapter {last.number} draws]({_picture(last.lesson)})]({last.place})\n\n</div>\n")
    sections = {"Whole programs": [_card(each.place, each.lesson, each.title, each.summary) for each in examples]}
    for part, chapters in by_part(course).items():
        sections[part] = [_card(each.place, each.lesson, each.name, each.summary) for each in chapters]
    for title, cards in sections.items():
        if cards:
            text += f'\n## {title}\n\n<div class="gallery">\n' + "\n".join(cards) + "\n</div>\n"
    return text


def _card(place: str, lesson: Page, title: str, summary: str) -> str:
    return (f'<a href="{place.removesuffix(".md")}.html"><img src="{escape(_picture(lesson))}" alt="" loading="lazy">'
            f"<strong>{escape(title)}</strong> <span>{escape(summary)}</span></a>")


def _picture(lesson: Page) -> str:
    """What the lesson's program draws, or else its first diagram."""
    images = re.findall(r"!\[[^\]]*\]\(((?:pictures|diagrams)/[^)]+)\)", lesson.text)
    images.sort(key=lambda image: (image != f"pictures/{lesson.path.stem}.png", not image.startswith("diagrams/")))
    return f"chapters/{images[0]}" if images else "theme/triangle.svg"
