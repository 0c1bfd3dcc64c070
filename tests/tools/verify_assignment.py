"""What must hold for every assignment. STEPS_UNIT names the one to verify."""

import os
import re
import shutil
import subprocess
import unittest

from command_support import REPO, CommandTest

UNIT = os.environ["STEPS_UNIT"]
FOLDER = REPO / "assignments" / UNIT


class StarterAndSolution(CommandTest):
    def test_the_starter_compiles_cleanly_scores_nothing_and_names_the_place(self) -> None:
        self.vksteps("start", UNIT)
        done = self.vksteps("check", UNIT, code=1)
        self.assertIn(f"{UNIT}: 0/100", done.stdout)
        self.assertNotIn("warning", done.stdout + done.stderr)
        self.assertIn("[last check: 0/100]", self.vksteps("list").stdout)
        if (FOLDER / "starter").is_dir():
            # Nothing is missing from a program that is there to be fixed. It has to seem to work.
            subprocess.run([self.folder / UNIT / "build" / UNIT, "--headless", "--frames", "10"],
                           cwd=self.folder, check=True, capture_output=True)
            return
        place = re.search(r"not written yet: (\S+):(\d+)", done.stdout)
        assert place, done.stdout
        self.assertIn("notWrittenYet", (self.folder / UNIT / place[1]).read_text().splitlines()[int(place[2]) - 1])

    def test_the_solution_passes_check(self) -> None:
        self.vksteps("start", UNIT, "--solution")
        self.assertIn(f"{UNIT}: 100/100", self.vksteps("check", cwd=self.folder / UNIT).stdout)
        self.assertIn("[last check: 100/100]", self.vksteps("list").stdout)
        self.assertTrue(os.access(self.folder / UNIT / "build" / UNIT, os.X_OK))


class Verified(CommandTest):
    def test_grading_gives_the_starter_0_and_the_solution_100(self) -> None:
        self.vksteps("start", UNIT, "--dir", "class/starter")
        self.vksteps("start", UNIT, "--dir", "class/solution", "--solution")
        scores = {name: result["score"] for name, result in self.grade(UNIT, "class").items()}
        self.assertEqual(scores, {"starter": 0, "solution": 100})

    def test_the_second_scores_100_and_each_wrong_one_loses_exactly_its_lines_and_is_told_why(self) -> None:
        report = self.vksteps("verify", UNIT, "--jobs", "1").stdout
        print(report)
        self.assertIn("ok  100/100  second\n", report)
        self.assertIn("ok    0/100  starter\n", report)
        self.assertGreaterEqual(report.count("  wrong/"), 5)


class Recorded(CommandTest):
    def test_the_answers_that_students_get_in_place_of_the_oracle_give_the_same_verdicts(self) -> None:
        self.vksteps("export", "handout", UNIT)
        answers = self.folder / "handout/assignments" / UNIT / "answers"
        self.assertEqual(answers.exists(), any(FOLDER.glob("tests/hidden_*.cpp")))
        if not answers.exists():
            return
        self.vksteps("start", UNIT, "--dir", "second")
        shutil.copytree(FOLDER / "second", self.folder / "second", dirs_exist_ok=True)
        self.vksteps("start", UNIT, "--dir", "wrong", "--solution")
        # The first that a visible test catches by its result.
        patch = next(file for file in sorted(FOLDER.glob("wrong/*.patch"))
                     if not re.search(r"(?m)^(loses: (valid|portable)|expect: On a hidden)", file.read_text()))
        subprocess.run(["patch", "-p1", "-i", patch], cwd=self.folder / "wrong", check=True, capture_output=True)

        def verdicts() -> list[str]:
            return re.findall(r"(?m)^(?:pass|FAIL) .*", self.vksteps("check", "wrong", code=1).stdout)
        with_oracle = verdicts()
        self.environment["STEPS_ANSWERS"] = str(answers)
        self.assertEqual(verdicts(), with_oracle)
        self.vksteps("check", "second")


if __name__ == "__main__":
    unittest.main()
