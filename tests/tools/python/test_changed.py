import re
import unittest

from changed.command import GUARDS, guards_of
from lib.scripting.project import ROOT, source_files

TESTS = ["06_swapchain.swiftshader", "exercise.06_swapchain", "mistakes.06_swapchain", "mistakes.10_buffers",
         "exercise.10_buffers", "terrain.verify", "orrery.verify", "book.site", "teach.class", "lint",
         "toolchains.plain_cmake", "toolchains.fresh_root.pinned", "challenge.10_buffers"]


class Changed(unittest.TestCase):
    def test_a_change_gets_its_own_checks_and_no_others(self) -> None:
        for file, wanted in {
            "chapters/10_buffers/memory.cpp": ["mistakes.10_buffers", "exercise.10_buffers", "lint", TESTS[-1]],
            "challenges/10_buffers/README.md": ["challenge.10_buffers"],
            "tests/answers/10_buffers_challenge.toml": ["challenge.10_buffers"],
            "tests/answers/10_buffers.toml": ["exercise.10_buffers"],
            "tests/chapters/06_swapchain_test.cpp": [*TESTS[:3], "lint"],
            "assignments/terrain/README.md": ["terrain.verify"],
            "assignments/shared/dice.hpp": ["terrain.verify", "orrery.verify", "lint"],
            "docs/testing.md": ["book.site"],
            "environment.yml": ["toolchains.fresh_root.pinned"],
            "cmake/Shaders.cmake": ["toolchains.plain_cmake"],
            "LICENSE": [],
        }.items():
            self.assertEqual(guards_of([file], TESTS), wanted, file)

    def test_every_pattern_still_fits_a_file(self) -> None:
        files = [file.relative_to(ROOT).as_posix() for file in source_files(ROOT)]
        self.assertEqual([paths for paths in GUARDS if not any(re.match(paths, file) for file in files)], [])
