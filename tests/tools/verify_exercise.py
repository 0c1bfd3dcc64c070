"""What must hold for every chapter's exercise. STEPS_UNIT names the one to verify."""

import os
import re
import tomllib
import unittest

from command_support import REPO, CommandTest

UNIT = os.environ["STEPS_UNIT"]
REGIONS = tomllib.loads((REPO / "chapters" / UNIT / "exercise.toml").read_text())["regions"]


class Exercise(CommandTest):
    def test_the_starter_compiles_cleanly_fails_and_names_the_place(self) -> None:
        self.vksteps("start", UNIT)
        done = self.vksteps("check", UNIT, code=1)
        self.assertNotIn("warning:", done.stdout + done.stderr)
        place = re.search(r"not written yet: (\S+):(\d+)", done.stdout)
        assert place, done.stdout
        self.assertIn("notWrittenYet", (self.folder / UNIT / place[1]).read_text().splitlines()[int(place[2]) - 1])
        self.assertEqual(len(re.findall(r"\(\S+:\d+\)", done.stdout.partition("Still to write:")[2])), len(REGIONS))

    def test_the_solution_passes(self) -> None:
        self.vksteps("start", UNIT, "--solution")
        self.assertRegex(self.vksteps("check", UNIT).stdout, rf"{UNIT}: (\d+)/\1 tests pass")

    def test_the_lesson_names_each_function_and_each_region_has_hints(self) -> None:
        lesson = (REPO / "docs/chapters" / f"{UNIT}.md").read_text().partition("## Exercise")[2].partition("\n## ")[0]
        for region in REGIONS:
            self.assertGreaterEqual(len(region["hints"]), 2)
            if "function" in region:
                self.assertRegex(lesson, rf"`(\w+::)?{region['function'].rpartition(':')[2]}`")


if __name__ == "__main__":
    unittest.main()
