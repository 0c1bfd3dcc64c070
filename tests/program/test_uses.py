"""A manifest's `uses` lists each chapter that the unit includes, and no other."""

import json
import re
import tomllib
import unittest
from pathlib import Path

from lib.scripting.project import ROOT, chapters, source_files

NO_CODE = (".md", ".toml", ".cmake", ".png")
OWNER_OF_SHADER = {shader.name: shader.parent.name for shader in ROOT.glob("shaders/*/*")}


def included_by(*folders: Path) -> set[str]:
    """The chapters whose headers, GLSL files or compiled shaders the code in these folders includes."""
    files = [file for folder in folders for file in source_files(folder) if file.suffix not in NO_CODE]
    text = "\n".join(file.read_text(encoding="utf-8") for file in files)
    shaders = set(re.findall(r'(?m)^#include "shaders/(\S+)\.h"', text)) - {file.name for file in files}
    return {*re.findall(r'(?m)^#include "(\d\d_\w+)/', text), *(OWNER_OF_SHADER[name] for name in shaders)}


def uses_of(manifest: Path) -> list[str]:
    return list(tomllib.loads(manifest.read_text(encoding="utf-8"))["uses"])


class Uses(unittest.TestCase):
    def expect_uses(self, manifest: Path, included: set[str]) -> None:
        with self.subTest(str(manifest.relative_to(ROOT))):
            self.assertEqual(uses_of(manifest), sorted(included),
                             f"It should say: uses = {json.dumps(sorted(included))}")

    def test_chapters(self) -> None:
        self.assertTrue(chapters(ROOT))
        for chapter in chapters(ROOT):
            folder = ROOT / "chapters" / chapter
            self.expect_uses(folder / "chapter.toml", included_by(folder, ROOT / "shaders" / chapter) - {chapter})

    def test_challenges(self) -> None:
        """A challenge may also list its own chapter, so that an answer can build on the lesson."""
        for manifest in sorted(ROOT.glob("challenges/*/challenge.toml")):
            own = {manifest.parent.name} & set(uses_of(manifest))
            self.expect_uses(manifest, included_by(manifest.parent) | own)

    def test_no_chapter_knows_of_the_simulator(self) -> None:
        for file in (*source_files(ROOT / "chapters"), *source_files(ROOT / "shaders")):
            if file.suffix not in NO_CODE:
                found = re.search(r"(?i:simulat(or|e))|VKSTEPS_|VK_INSTANCE_LAYERS", file.read_text(encoding="utf-8"))
                self.assertIsNone(found, file)
