"""The site's navigation, which also gives each page its previous and next."""

from pathlib import Path

from book import call_index, dependencies
from book.course import MAP, Chapter, by_part, read_examples
from book.places import place_of
from lib.pages.links import local_file, targets
from lib.pages.page import Page, read_page

_FOR_LOOKING_UP = ("glossary.md", "c-to-hpp.md", "symptoms.md")

Entry = dict[str, "str | list[Entry]"]


def manual_pages(root: Path) -> list[Path]:
    """In the order of the README's last links to them, which are those of its table. Any others follow."""
    readme = read_page(root, root / "README.md")
    order = {local_file(readme, target): index for index, (_, target) in enumerate(targets(readme))}
    pages = [*root.glob("docs/*.md"), *root.glob("CHANGELOG.md")]
    return sorted(pages, key=lambda file: (file not in order, order.get(file, 0), file))


def navigation(root: Path, course: list[Chapter], briefs: list[Path]) -> list[Entry]:
    def entries(files: list[Path]) -> list[Entry]:
        return [{_title(read_page(root, file)): place_of(root, file)} for file in files]

    def examples_after(chapter: str) -> list[Entry]:
        return [{example.title: example.place} for example in examples if example.after == chapter]

    def with_examples(chapter: Chapter) -> list[Entry]:
        return [{chapter.name: chapter.place}, *examples_after(chapter.id)]

    examples = read_examples(root)
    manual = manual_pages(root)
    looking_up = [file for file in manual if file.name in _FOR_LOOKING_UP]
    overview = [file for file in manual if file.name == "assignments.md"]
    parts: list[Entry] = [{part: [entry for chapter in chapters for entry in with_examples(chapter)]}
                          for part, chapters in by_part(course).items()]
    sections: dict[str, list[Entry]] = {
        "Lessons": [*examples_after(""), *entries([root / "docs" / MAP]), *parts],
        "Assignments": entries(overview + briefs),
        "Look up": [{call_index.TITLE: call_index.PLACE}, {dependencies.TITLE: dependencies.PLACE},
                    *entries(looking_up)],
        "Manual": [{"About the course": place_of(root, root / "README.md")},
                   *entries([file for file in manual if file not in looking_up + overview])],
    }
    tabs: list[Entry] = [{name: pages} for name, pages in sections.items() if pages]
    return [{"Gallery": "index.md"}, *tabs]


def _title(page: Page) -> str:
    title = [*page.headings(), page.path.stem][0].replace("`", "").removeprefix("Assignment: ")
    return title[0].upper() + title[1:]
