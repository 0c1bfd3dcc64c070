"""A reader can follow a frame without opening many files."""

import os
import shutil
import unittest
from pathlib import Path

from frame_files import files_of_a_frame

BIN = Path(os.environ["VKSTEPS_BUILD_DIR"]) / "bin"
MOST_FILES = {"14_graphics_pipeline": 8, "19_textures": 10, "37_renderer": 15}


class FrameFiles(unittest.TestCase):
    def test_a_steady_frame_passes_through_few_files(self) -> None:
        if not shutil.which("gdb"):
            self.skipTest("it needs gdb")
        for chapter, most in MOST_FILES.items():
            with self.subTest(chapter):
                files = files_of_a_frame(BIN / chapter)
                self.assertIn(f"{chapter}/main.cpp", files)
                self.assertIn("09_frame_loop/frame_loop.cpp", files)
                self.assertLessEqual(len(files), most, files)
