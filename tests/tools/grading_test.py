"""`check` on an assignment, with image_filter as the example. tests/teach has the tests of `grade`."""

import unittest

from command_support import CommandTest, edit

UNIT = "image_filter"


class Quick(CommandTest):
    def test_validation_sees_a_planted_hazard(self) -> None:
        self.vksteps("start", UNIT, "--solution")
        edit(self.folder / UNIT / "filter.cpp", "recordBarrier(commands, writtenThenRead);", "")
        done = self.vksteps("check", code=1)
        self.assertIn("SYNC-HAZARD-READ-AFTER-WRITE", done.stdout)
        self.assertIn("85/100", done.stdout)
        self.assertIn("warning: unused variable", done.stderr)


class Slow(CommandTest):
    def test_check_saves_pictures_and_leaves_later_progress_alone(self) -> None:
        self.vksteps("start", UNIT, "--solution")
        edit(self.folder / UNIT / "edges.comp", "/ 4.0", "/ 8.0")
        progress = self.folder / f"state/vksteps/progress/{UNIT}.toml"
        progress.parent.mkdir(parents=True)
        progress.write_text("version = 2\n")
        done = self.vksteps("check", UNIT, code=1)
        for role in ("expected", "actual", "difference"):
            picture = self.folder / UNIT / f"build/edges.{role}.png"
            self.assertIn(str(picture), done.stdout)
            self.assertTrue(picture.exists())
        self.assertIn("later release", done.stderr)
        self.assertEqual(progress.read_text(), "version = 2\n")


if __name__ == "__main__":
    unittest.main()
