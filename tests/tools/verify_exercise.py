"""What must hold for every chapter's exercise and challenge. STEPS_UNIT names the one to verify."""

import os
import re
import tomllib
import unittest
from pathlib import Path
from typing import Any

from command_support import REPO, CommandTest
from dev.lessons.shape import pages_of_lesson
from lib.scripting.build import Build
from lib.scripting.solution import Solution

UNIT = os.environ["STEPS_UNIT"]
CHAPTER = UNIT.removesuffix("_challenge")
FOLDER = REPO / ("chapters" if UNIT == CHAPTER else "challenges") / CHAPTER
REGIONS = tomllib.loads((FOLDER / ("exercise.toml" if UNIT == CHAPTER else "challenge.toml")).read_text())["regions"]
ANSWERS = {answer["name"]: answer
           for answer in tomllib.loads((REPO / "tests/answers" / f"{UNIT}.toml").read_text())["answers"]}


def lesson_of(chapter: str) -> str:
    return "\n".join(page.read_text() for page in pages_of_lesson(REPO / "docs/chapters" / f"{chapter}.md"))


class Verification(CommandTest):
    def solution(self) -> Solution:
        return Solution(Build(Path(os.environ["VKSTEPS_BUILD_DIR"])), UNIT)

    def check_answer(self, answer: dict[str, Any]) -> None:
        """The blanks that it leaves out keep our code."""
        solution = self.solution()
        blanks = {blank.tag: blank for blank in solution.blanks}
        changes = [(blanks[tag].file, blanks[tag].lines, body.splitlines()) for tag, body in answer["blanks"].items()]
        for file, headers in answer.get("includes", {}).items():
            changes.append((file, range(0), [f"#include {header}" for header in headers]))
        self.vksteps("start", UNIT)
        solution.write(self.folder / UNIT, changes)
        said = self.vksteps("check", UNIT, code=0 if answer["passes"] else 1).stdout
        self.assertRegex(said, r"\d+/\d+ tests pass")
        for words in answer.get("says", []):
            self.assertIn(" ".join(words.split()), " ".join(said.split()))

    def test_the_solution_passes_with_no_note_and_each_region_has_a_test(self) -> None:
        self.vksteps("start", UNIT, "--solution")
        said = self.vksteps("check", UNIT, "--all").stdout
        self.assertRegex(said, rf"{UNIT}: (\d+)/\1 tests pass")
        self.assertNotIn("NOTE\n", said)
        about = re.findall(r"^  pass .* \[(.*)\]$", said.partition("every simulated GPU")[0], re.MULTILINE)
        for region in REGIONS:
            self.assertIn(region.get("function", region.get("name")), ", ".join(about).split(", "))
            self.assertGreaterEqual(len(region["hints"]), 2)

    def test_other_answers_get_their_verdicts(self) -> None:
        for name, answer in ANSWERS.items():
            with self.subTest(name):
                self.check_answer(answer)


class Exercise(Verification):
    def test_the_starter_compiles_cleanly_fails_and_names_the_place(self) -> None:
        self.vksteps("start", UNIT)
        done = self.vksteps("check", UNIT, code=1)
        self.assertNotIn("warning:", done.stdout + done.stderr)
        place = re.search(r"not written yet: (\S+):(\d+)", done.stdout)
        assert place, done.stdout
        self.assertIn("notWrittenYet", (self.folder / UNIT / place[1]).read_text().splitlines()[int(place[2]) - 1])
        self.assertEqual(len(re.findall(r"\(\S+:\d+\)", done.stdout.partition("Still to write:")[2])), len(REGIONS))

    def test_a_second_answer_fills_every_blank(self) -> None:
        self.assertTrue(ANSWERS["second"]["passes"])
        self.assertEqual(len(ANSWERS["second"]["blanks"]), len(REGIONS))

    def test_the_lesson_names_each_function(self) -> None:
        lesson = lesson_of(UNIT).partition("## Exercise")[2].partition("\n## ")[0]
        for region in REGIONS:
            if "function" in region:
                self.assertRegex(lesson, rf"`(\w+::)?{region['function'].rpartition(':')[2]}`")


class Challenge(Verification):
    def test_the_starter_compiles_cleanly_and_fails(self) -> None:
        self.vksteps("start", CHAPTER, "--challenge")
        done = self.vksteps("check", CHAPTER, "--challenge", code=1)
        self.assertNotIn("warning:", done.stdout + done.stderr)
        self.assertRegex(done.stdout, r"\d+/\d+ tests pass")

    def test_nothing_sends_the_learner_to_the_folder_of_the_answer(self) -> None:
        said = self.vksteps("start", CHAPTER, "--challenge", "--dir", "mine").stdout
        brief = (FOLDER / "README.md").read_text()
        self.assertNotIn("challenges/", said + brief)
        for file in FOLDER.iterdir():
            if file.suffix == ".hpp" or f"`{file.name}`" in brief and file.name != "main.cpp":
                self.assertTrue((self.folder / "mine" / file.name).exists(), file.name)

    def test_the_lesson_was_pasted_in_vain(self) -> None:
        self.assertFalse(ANSWERS["pasted lesson"]["passes"])
        self.assertTrue(ANSWERS["pasted lesson"]["says"])

    def test_the_book_points_to_it_and_does_not_print_the_answer(self) -> None:
        self.assertIn(f"start {CHAPTER[:2]} --challenge", lesson_of(CHAPTER))
        book = {line.strip() for page in REPO.glob("docs/**/*.md") for line in page.read_text().splitlines()}
        solution = self.solution()
        # Shorter lines are braces, and fields that any Vulkan program sets.
        lines = [line.strip() for blank in solution.blanks for line in solution.body(blank) if len(line.strip()) > 24]
        self.assertLess(sum(line in book for line in lines), len(lines) / 2)


if __name__ == "__main__":
    unittest.main()
