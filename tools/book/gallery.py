"""The front page: a card for each chapter."""

import re
from html import escape

from book.course import MAP, Chapter, by_part


def gallery(course: list[Chapter]) -> str:
    last = course[-1]
    text = ("---\ntitle: Gallery\nhide: [navigation, toc]\n---\n\n"
            '<div class="hero" markdown="1">\n<div markdown="1">\n\n# Vulkan Steps\n\n'
            f"A course in Vulkan 1.3, in C++20 with Vulkan-Hpp. Each of its {len(course)} chapters has a lesson, a "
            "program, an exercise and tests. It needs no GPU and no display.\n\n"
            f"[Start with the map]({MAP}){{.md-button .md-button--primary}}\n"
            "[Install and run](about.md){.md-button}\n\n</div>\n\n"
            f"[![What chapter {last.number} draws]({_picture(last)})]({last.place})\n\n</div>\n")
    for part, chapters in by_part(course).items():
        text += f'\n## {part}\n\n<div class="gallery">\n' + "\n".join(map(_card, chapters)) + "\n</div>\n"
    return text


def _card(chapter: Chapter) -> str:
    return (f'<a href="chapters/{chapter.id}.html"><img src="{escape(_picture(chapter))}" alt="" loading="lazy">'
            f"<strong>{escape(chapter.name)}</strong> <span>{escape(chapter.summary)}</span></a>")


def _picture(chapter: Chapter) -> str:
    """What the chapter draws, or else its lesson's first diagram."""
    images = re.findall(r"!\[[^\]]*\]\(((?:pictures|diagrams)/[^)]+)\)", chapter.lesson.text)
    images.sort(key=lambda image: (image != f"pictures/{chapter.id}.png", not image.startswith("diagrams/")))
    return f"chapters/{images[0]}" if images else "theme/triangle.svg"
