"""A solution from an earlier release still passes. Each folder here holds the solved files of one exercise, as they
were before the course changed a name in them."""

import shutil
from pathlib import Path

from command_support import CommandTest


class Released(CommandTest):
    def test_old_solutions_pass_and_are_left_as_they_are(self) -> None:
        exercises = sorted(Path(__file__).parent.glob("[0-9][0-9]_*"))
        self.assertTrue(exercises)
        for exercise in exercises:
            with self.subTest(exercise.name):
                self.vksteps("start", exercise.name, "--solution")
                copies = {old: self.folder / exercise.name / old.stem for old in exercise.glob("*.txt")}
                for old, copy in copies.items():
                    self.assertTrue(copy.is_file(), f"the exercise no longer has {copy.name}")
                    shutil.copyfile(old, copy)
                self.assertRegex(self.vksteps("check", exercise.name).stdout, r"(\d+)/\1 tests pass")
                for old, copy in copies.items():
                    self.assertEqual(copy.read_bytes(), old.read_bytes())
