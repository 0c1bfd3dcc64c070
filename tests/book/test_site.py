"""Builds the whole book into $STEPS_SITE, where the browser's tests find it too, and reads every page."""

import html
import json
import os
import posixpath
import re
import subprocess
import sys
import unittest
from pathlib import Path
from urllib.parse import unquote

from lib.pages.page import read_page
from lib.scripting.project import ROOT, chapters

SITE = Path(os.environ["STEPS_SITE"])


class Site(unittest.TestCase):
    pages: dict[str, str]

    @classmethod
    def setUpClass(cls) -> None:
        subprocess.run([sys.executable, "-B", ROOT / "tools/script.py", "book", "--output", SITE], check=True)
        cls.pages = {file.relative_to(SITE).as_posix(): file.read_text() for file in SITE.rglob("*.html")}
        # Its links begin with a slash, since a server may show it at any address.
        del cls.pages["404.html"]

    def test_every_link_leads_somewhere_and_only_a_reader_leaves_the_site(self) -> None:
        files = {file.relative_to(SITE).as_posix() for file in SITE.rglob("*") if file.is_file()}
        anchors = {name: set(re.findall(r' id="([^"]+)"', text)) for name, text in self.pages.items()}
        problems = []
        for name, text in self.pages.items():
            for tag, url in set(re.findall(r'<(\w+)[^<>]*?[ :](?:href|src|srcset|data|action)="([^"]*)"', text)):
                path, _, anchor = unquote(html.unescape(url)).partition("#")
                target = posixpath.normpath(posixpath.join(posixpath.dirname(name), path)) if path else name
                if tag == "a" and url.startswith(("https://", "http://")):
                    continue
                if target not in files or (anchor and anchor not in anchors.get(target, ())):
                    problems.append(f"{name}: <{tag}> {url}")
        self.assertEqual(problems, [])
        for sheet in SITE.rglob("*.css"):
            self.assertEqual(re.findall(r"""@import|url\(["']?(?:https?:)?//""", sheet.read_text()), [], sheet)

    def test_no_markdown_shows_through(self) -> None:
        for name, text in self.pages.items():
            article = text[text.index("<article"):text.index("</article>")]
            prose = re.sub(r"(?s)<code.*?</code>|<[^>]*>", "", article)
            self.assertEqual(re.findall(r'.*(?:`|\*\*|\]\(|\{[#.]|===|\| ---|markdown=).*', prose), [], name)

    def test_each_lesson_keeps_all_its_code_and_has_its_c_in_tabs(self) -> None:
        with_tabs = 0
        for chapter in chapters(ROOT):
            text = self.pages[f"chapters/{chapter}.html"]
            shown = {html.unescape(re.sub("<[^>]*>", "", code)).strip()
                     for code in re.findall(r"(?s)<pre>(.*?)</pre>", text)}
            for block in read_page(ROOT, ROOT / f"docs/chapters/{chapter}.md").directives:
                if block.kind == "code":
                    code = "\n".join(block.body.split("\n")[1:-2]).strip()
                    self.assertTrue(code in shown, f"{chapter} has lost {block.words}")
            self.assertFalse("The same in C</summary>" in text, chapter)
            with_tabs += ">Vulkan-Hpp</label>" in text
        self.assertEqual(with_tabs, len(list(ROOT.glob("chapters/*/c_api.c"))))

    def test_next_leads_through_every_page_and_search_covers_them(self) -> None:
        order = ["index.html"]
        while found := re.search(r'<a href="([^"]+)" class="[^"]*md-footer__link--next', self.pages[order[-1]]):
            order.append(posixpath.normpath(posixpath.join(posixpath.dirname(order[-1]), found[1])))
        names = ["example_triangle", "00_map", *chapters(ROOT)]
        names.insert(names.index("13_compute_pipeline") + 1, "example_compute")
        names.insert(names.index("19_textures") + 1, "example_cube")
        lessons = [f"chapters/{name}.html" for name in names]
        self.assertEqual(order[1:len(lessons) + 1], lessons)
        self.assertEqual(set(order), {name for name in self.pages if not name.startswith("source/")})
        self.assertLessEqual({f"{file.stem}.html" for file in ROOT.glob("docs/*.md")}, set(order))
        index = json.loads((SITE / "search/search_index.json").read_text())
        self.assertEqual({entry["location"].partition("#")[0] for entry in index["docs"]}, set(order))
