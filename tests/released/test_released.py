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

    def test_a_workspace_with_the_files_of_an_earlier_starter_is_told_to_reset_and_loses_nothing(self) -> None:
        workspace = self.folder / "37_renderer"
        workspace.mkdir()
        (workspace / "vksteps.toml").write_text('version = 1\nunit = "37_renderer"\nstarter = "0123456789abcdef"\n'
                                                'hints = ["tone_pass.cpp:TonePass::redirect"]\n')
        names = ["shadow_pass.cpp", "tone_pass.cpp", "finish.frag"]
        for name in names:
            (workspace / name).write_text(f"// my {name}\n")
        self.assertIn("'vksteps reset'", self.vksteps("check", "37_renderer", code=1).stderr)
        self.vksteps("reset", "37_renderer")
        for name in names:
            self.assertEqual((workspace / "backups/1" / name).read_text(), f"// my {name}\n")
        self.assertTrue((workspace / "frame.cpp").is_file())
