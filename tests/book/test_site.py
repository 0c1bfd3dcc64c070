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
from lib.scripting.project import ROOT, chapters, source_files

SITE = Path(os.environ["STEPS_SITE"])


class Site(unittest.TestCase):
    pages: dict[str, str]

    @classmethod
    def setUpClass(cls) -> None:
        subprocess.run([sys.executable, "-B", ROOT / "tools/script.py", "book", "--output", SITE], check=True)
        cls.pages = {file.relative_to(SITE).as_posix(): file.read_text() for file in SITE.rglob("*.html")}
        # Its links begin with a slash, since a server may show it at any address.
        del cls.pages["404.html"]
        # These are not the site's own, and have tests of theirs.
        for frame in ROOT.glob("docs/chapters/frames/*.html"):
            del cls.pages[f"chapters/frames/{frame.name}"]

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
        for lesson in ROOT.glob("docs/chapters/*.md"):
            chapter = lesson.stem
            text = self.pages[f"chapters/{chapter}.html"]
            shown = {html.unescape(re.sub("<[^>]*>", "", code)).strip()
                     for code in re.findall(r"(?s)<pre>(.*?)</pre>", text)}
            for block in read_page(ROOT, lesson).directives:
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
        for before, *later in (("13_compute_pipeline", "example_compute"), ("16_push_constants", "primer_vectors"),
                               ("19_textures", "example_cube"), ("23_multisampling", "primer_light"),
                               ("24_models", "24_models-lighting"), ("36_ray_tracing", "primer_pbr"),
                               ("37_renderer", "37_renderer-shadows", "37_renderer-sky"),
                               ("38_compute_patterns", "38_compute_patterns-effects", "38_compute_patterns-debugging"),
                               ("41_gpu_driven", "41_gpu_driven-occlusion"),
                               ("43_vulkan_1_4", "43_vulkan_1_4-extensions"),
                               ("39_compressed_textures", "39_compressed_textures-files")):
            at = names.index(before) + 1
            names[at:at] = later
        self.assertEqual(order[1:len(names) + 1], [f"chapters/{name}.html" for name in names])
        self.assertEqual(set(order), {name for name in self.pages if not name.startswith("source/")})
        self.assertLessEqual({f"{file.stem}.html" for file in ROOT.glob("docs/*.md")}, set(order))

        script = (SITE / "theme/search-index.js").read_text()
        index = json.loads(script.partition("detail: ")[2].removesuffix("}));\n"))
        self.assertLessEqual(set(order[1:]), {page["url"] for page in index})
        self.assertEqual([(page["url"], anchor) for page in index for section in page["sections"]
                          if (anchor := section["anchor"]) and f'id="{anchor}"' not in self.pages[page["url"]]], [])

    def test_the_manuals_menu_is_grouped_by_reader(self) -> None:
        menu = " ".join(re.sub("<[^>]*>", " ", self.pages["about.html"].partition("<article")[0]).split())
        self.assertRegex(menu, "About the course.* For learners .* For instructors .* For users of the simulator "
                               ".* For maintainers ")

    def test_every_source_file_is_there_line_by_line_and_its_lesson_lists_it(self) -> None:
        files = [file for folder in ("chapters", "shaders", "common", "examples")
                 for file in source_files(ROOT / folder) if file.suffix not in (".toml", ".replay")]
        files += [file for file in ROOT.glob("assignments/*/*.hpp") if file.parent.name != "shared"]
        self.assertGreater(len(files), 500)
        for file in files:
            path = file.relative_to(ROOT)
            page = self.pages[f"source/{path}.html"]
            lines = re.findall(r'<span id="L(\d+)">(.*)', page)
            self.assertEqual([(int(number), html.unescape(re.sub("<[^>]*>", "", line))) for number, line in lines],
                             list(enumerate(file.read_text().rstrip().split("\n"), 1)), path)
            for name in re.findall(r'(?m)^#include "(.*)"', file.read_text()):
                self.assertTrue(f'.html">{name}</a>' in page, f"{path} has no link to {name}")
            self.assertTrue(f'"source/{path}.html"' in self.pages["files.html"], path)
            top, name = path.parts[:2]
            if top != "common" and name != file.name:
                home = {"examples": f"chapters/example_{name}.html", "assignments": f"assignments/{name}/index.html"}
                lesson = home.get(top, f"chapters/{name}.html")
                self.assertTrue(f'../source/{path}.html"' in self.pages[lesson].partition('id="source-files"')[2], path)
                self.assertTrue(f'../{lesson}"' in page.partition("<article")[2], path)

    def test_no_solution_or_hidden_test_is_there(self) -> None:
        published = [str(file.relative_to(SITE)) for file in SITE.rglob("*")]
        secret = r"/(solution|second|wrong|answers|mutants)/|hidden|source/challenges|assignments/.*/tests/"
        self.assertEqual([name for name in published if re.search(secret, name)], [])

    def test_it_is_the_version_of_material_that_was_asked_for(self) -> None:
        (version,) = re.findall(r'mkdocs-material-([\d.]+)"', self.pages["index.html"])
        print(f"Material {version}")
        self.assertRegex(version, os.environ["STEPS_MATERIAL"])
