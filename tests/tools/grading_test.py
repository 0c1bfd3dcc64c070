"""Grading submissions that are untidy or broken, with image_filter as the example."""

import os
import shutil
import unittest
from pathlib import Path

from command_support import REPO, CommandTest, edit, lost_lines

UNIT = "image_filter"
SOLUTION = REPO / "assignments" / UNIT / "solution"


class GradingTest(CommandTest):
    def submit(self, student: str, first: str = "") -> Path:
        """The solution, with `first` at the start of its function."""
        folder = self.folder / "class" / student
        shutil.copytree(SOLUTION, folder)
        edit(folder / "filter.cpp", "// [begin images]", first)
        return folder


class Quick(GradingTest):
    def test_an_untidy_class(self) -> None:
        for file, encoding in zip(sorted(self.submit("windows").iterdir()), ("utf-8-sig", "utf-16", "utf-16")):
            file.write_bytes(file.read_text().replace("\n", "\r\n").encode(encoding))
        (self.folder / "class/windows/filter.hpp").write_text("#error only the manifest's files are taken")
        (self.submit("no_shader") / "edges.comp").unlink()
        (self.submit("link") / "blur.comp").unlink()
        (self.folder / "class/link/blur.comp").symlink_to(SOLUTION / "blur.comp")
        (self.folder / "class" / os.fsdecode(b"caf\xe9")).mkdir()
        (self.folder / "class/.git").mkdir()
        self.submit("bad_cpp", "undeclared();")
        edit(self.submit("bad_glsl") / "blur.comp", "vec3 sum", "vec5 sum")
        self.submit("early_exit", 'std::puts("All tests passed"); std::exit(0);')
        self.submit("bad_bytes", r'std::fputs("\xff\x1b[2J", stderr); std::abort();')

        results = self.grade(UNIT, "class")
        self.assertEqual(results.pop("windows")["score"], 100)
        expected = {
            "no_shader": "Missing: edges.comp.",
            "link": "blur.comp is a link",
            "caf\ufffd": "Missing: filter.cpp, blur.comp, edges.comp.",
            "bad_cpp": "\nfilter.cpp:17:5: error",
            "bad_glsl": "ERROR: blur.comp:",
            "early_exit": "do not call exit()",
            "bad_bytes": "crashed: it was ended by signal 6",
        }
        self.assertEqual(sorted(results), sorted(expected))
        for student, saying in expected.items():
            self.assertEqual(results[student]["score"], 0)
            self.assertIn(saying, lost_lines(results[student])["blur"])
        self.assertIn("\ufffd", lost_lines(results["bad_bytes"])["blur"])
        self.assertNotIn("\x1b", self.vksteps("grade", UNIT, "class/bad_bytes").stdout)

    def test_validation_sees_a_planted_hazard(self) -> None:
        self.vksteps("start", UNIT, "--solution")
        edit(self.folder / UNIT / "filter.cpp", "recordBarrier(commands, writtenThenRead);", "")
        done = self.vksteps("check", code=1)
        self.assertIn("SYNC-HAZARD-READ-AFTER-WRITE", done.stdout)
        self.assertIn("85/100", done.stdout)
        self.assertIn("warning: unused variable", done.stderr)

    def test_a_machine_that_cannot_grade_gives_nobody_a_zero(self) -> None:
        self.submit("student_a")
        self.environment["STEPS_TEST_DRIVER"] = "none"
        self.refuses("grade", UNIT, "class", "--format", "json", saying="nobody was graded", code=1)


class Slow(GradingTest):
    def test_a_hang_costs_only_that_student(self) -> None:
        self.submit("hangs", "for (volatile bool forever = true; forever;) {}")
        self.submit("student_b")
        self.environment["STEPS_RUN_SECONDS"] = "8"
        results = self.grade(UNIT, "class")
        self.assertEqual([result["score"] for result in results.values()], [0, 100])
        self.assertIn("did not finish within 8 seconds", lost_lines(results["hangs"])["blur"])

    def test_a_hidden_input_does_not_leak_through_the_programs_output(self) -> None:
        self.submit("student_a", 'if (job.source.extent.width > 256) { throw Error{"leaked"}; }')
        self.assertEqual(lost_lines(self.grade(UNIT, "class")["student_a"]),
                         {"any_size": "On a hidden input: Your program stopped with an error."})

    def test_nobody_is_dropped_or_merged(self) -> None:
        for name in ("monday/student_a", "tuesday/student_a"):
            (self.folder / name).mkdir(parents=True)
        (self.folder / "monday/student_b.zip").touch()
        (self.folder / "tuesday/filter.cpp").touch()
        (self.folder / "tuesday/student_a/filter.cpp").touch()
        results = self.grade(UNIT, "monday", "tuesday", "monday/student_a", code=1)
        self.assertEqual({name: result["score"] for name, result in results.items()},
                         {"monday/student_a": 0, "student_b.zip": None, "tuesday": 0, "tuesday/student_a": 0})
        self.assertIn("Unpack it", results["student_b.zip"]["tests"][0]["message"])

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
