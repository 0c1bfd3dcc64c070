import time
import unittest
from pathlib import Path

from dev.mistakes.command import main
from dev.mistakes import ctest
from dev.mistakes.mistake import Outcome, load
from dev.mistakes.place import function_around, judge_place
from dev.mistakes.simulation import words_for
from tiny_course import FILES, HEADER, SOURCE, TinyCourse

PATCH = "tests/mistakes/01_sum/minus.patch"


class Patches(TinyCourse):
    def setUp(self) -> None:
        super().setUp()
        self.configure()
        self.new_mistake("minus", "total -= b;")
        self.new_mistake("times", "total *= b;")

    def test_new_leaves_the_source_alone(self) -> None:
        self.assertEqual(self.read(SOURCE), FILES[SOURCE])
        self.assertIn("-    total += b;\n+    total -= b;\n", self.read(PATCH))

    def test_flags_after_two_dashes_go_to_the_simulated_chapter(self) -> None:
        self.edit(PATCH, "format: 1", "format: 1\nsimulate: mobile --clock real -- --terms 'one two'")
        mistake = load(self.root, "01_sum/minus")
        self.assertEqual(words_for(mistake.simulate, Path("sum"), mistake.simulated_flags),
                         ["simulate", "mobile", "--clock", "real", "--frames", "8", "--same-picture",
                          "--", "sum", "--terms", "one two"])

    def test_new_refuses_unclear_edits(self) -> None:
        for file, old, words in [(SOURCE, "total", "3 times"), (SOURCE, "nowhere", "0 times"),
                                 (SOURCE, "+=", "changes nothing"), ("tests/sum.sh", "77", "only files in"),
                                 ("chapters/../tests/sum.sh", "77", "only files in"),
                                 ("chapters/01_sum/c_api.c", "2, 3", "C twin")]:
            with self.subTest(words):
                self.assert_fails(self.call(main, "new", "01_sum/x", "--title", "x", "--expect", "x",
                                            "--edit", file, old, "+="), words)
        self.assertFalse((self.root / "tests/mistakes/01_sum/x.patch").exists())

    def test_survives_moved_lines_and_new_markers(self) -> None:
        self.write(SOURCE, "\n" * 30 + self.read(SOURCE).replace("inner", "renamed"))
        self.assert_passes(self.call(main, "check"))

    def test_changed_lines(self) -> None:
        self.edit(SOURCE, "total += b", "total = total + b")
        self.assert_fails(self.call(main, "check"), "minus.patch does not apply")

    def test_malformed_patches(self) -> None:
        good = self.read(PATCH)
        for old, new, words in [("format: 1", "format: 2", "format: 1"), ("expect:", "flags:", "'expect:'"),
                                ("title:", "titel:", "one of the keys"), ("+    total -= b;\n", "", "does not apply"),
                                ("format: 1", "format: 1\ndriver: mine", "lavapipe or swiftshader"),
                                ("format: 1", "format: 1\noffender: draw", "only with 'simulate:'")]:
            with self.subTest(words):
                self.write(PATCH, good.replace(old, new))
                self.assert_fails(self.call(main, "check"), words)

    def test_too_few(self) -> None:
        (self.root / PATCH).unlink()
        self.assert_fails(self.call(main, "check"), "01_sum has 1 mistake(s)")
        self.assert_passes(self.call(main, "check", "times"))

    def test_unknown_name(self) -> None:
        self.assert_fails(self.call(main, "check", "nothing"), "no chapter or mistake")


class Runner(TinyCourse):
    def setUp(self) -> None:
        super().setUp()
        self.configure()

    def test_only_a_failure_for_the_right_reason_is_a_catch(self) -> None:
        self.new_mistake("caught", "int unused; total -= b;")
        self.new_mistake("broken", "total += ;")
        self.new_mistake("harmless", "total = b + a;")
        self.new_mistake("skips", "total = 0;")
        self.new_mistake("other_reason", "total *= b;", expect="overflow")
        self.new_mistake("vague", "total *= b;", expect="checking")
        result = self.call(main, "run")
        for words in ["caught 01_sum/caught", "broken: a mistake must compile", "1 of 6 caught",
                      "harmless: 01_sum.lavapipe still passes", "skips: 01_sum.lavapipe was skipped",
                      "without saying 'overflow'", "vague: the passing test prints"]:
            self.assert_fails(result, words)
        self.assertEqual(self.read(SOURCE), FILES[SOURCE])
        self.assert_passes(self.call(main, "run", "caught"))

    def test_the_tests_must_pass_first(self) -> None:
        self.new_mistake("minus", "total -= b;")
        self.assert_fails(self.call(main, "run", "01"), "01_sum has 1 mistake(s)")
        self.edit("tests/sum.sh", '"sum 5"', '"sum 6"')
        self.assert_fails(self.call(main, "run", "minus"), "failed with no mistake planted")

    def test_a_mistake_reaches_the_test_program_and_leaves_the_build_alone(self) -> None:
        self.new_mistake("library", "total += b == 4 ? 5 : b;", expect="the term is 9")
        self.assert_passes(self.call(main, "new", "01_sum/header", "--title", "header", "--expect", "the term is 12",
                                     "--edit", HEADER, "4", "6"))
        self.assert_passes(self.call(main, "run", "library"))

        def built() -> dict[Path, int]:
            return {file: file.stat().st_mtime_ns for file in (self.root / "build").rglob("*")
                    if file.suffix in (".o", ".a", ".d", ".command") or file.name in ("01_sum", "01_sum_test")}

        before = built()
        self.assert_passes(self.call(main, "run"))
        self.assertEqual(built(), before)


class Places(TinyCourse):
    FILE = "chapters/01_sum/draw.cpp"
    TEXT = ("int size() {\n    return 1;\n}\n\nclass Pen {\npublic:\n    void lift() {\n        up();\n    }\n"
            "    void draw() {\n        if (wet) {\n            down();\n        }\n        move();\n    }\n};\n")

    def judge(self, old: str, output: str, *flags: str) -> Outcome:
        self.write(self.FILE, self.TEXT)
        self.write(f"patched/{self.FILE}", self.TEXT.replace(old, "oops"))
        self.assert_passes(self.call(main, "new", "01_sum/x", "--title", "x", "--expect", "x", "--simulate", "plain",
                                     *flags, "--edit", self.FILE, old, "oops"))
        return judge_place(load(self.root, "01_sum/x"), self.root, self.root / "patched", output)

    def finding(self, function: str, line: int, file: str = FILE) -> str:
        return f"plain  finding  Wrong.\n  in {function} at /copy/{file}:{line}\n  from size at /copy/{self.FILE}:2\n"

    def test_a_function_ends_at_its_own_brace(self) -> None:
        self.assertEqual([function_around(self.TEXT.splitlines(), line) for line in (2, 8, 12)],
                         [range(1, 4), range(4, 10), range(10, 16)])

    def test_the_first_line_has_to_be_in_the_patched_function(self) -> None:
        self.assertEqual(self.judge("down", self.finding("Pen::draw", 14)), Outcome(place="Pen::draw at draw.cpp:14"))
        for old, output in [("down", self.finding("Pen::lift", 8)), ("return 1", self.finding("Pen::draw", 14)),
                            ("down", self.finding("Pen::draw", 14, "chapters/01_sum/other.cpp"))]:
            with self.subTest(output):
                self.assertIn("not the patched function", self.judge(old, output).problem or "")

    def test_or_in_the_one_that_the_header_names(self) -> None:
        output = self.finding("steps::Pen::draw", 14)
        self.assertIsNone(self.judge("return 1", output, "--offender", "Pen::draw").problem)
        self.assertIn("nor Brush::draw", self.judge("return 1", output, "--offender", "Brush::draw").problem or "")

    def test_only_a_picture_or_the_programs_own_error_has_no_line(self) -> None:
        self.assertEqual(self.judge("down", "plain  different  Frame 8.\n"), Outcome())
        for kind in "finding", "crash", "hang":
            self.assertIn(f"no line for the {kind}", self.judge("down", f"plain  {kind}  Wrong.\n").problem or "")
        self.assertIsNotNone(self.judge("down", "plain  failure  Wrong.\n", "--offender", "draw").problem)


class StoppingEarly(unittest.TestCase):
    def run_script(self, script: str, time_limit: float = 60) -> ctest.TestResult:
        return ctest.Test(["sh", "-c", script], ".", {}, time_limit, 77).run(lambda output: "words" in output)

    def test_needs_both_a_failure_and_the_words(self) -> None:
        self.assertEqual(self.run_script("echo words; sleep 0.2").status, "passed")
        self.assertIn("later", self.run_script("echo 'a.cpp:1: FAILED:'; sleep 0.2; echo later").output)

    def test_does_not_wait_for_the_rest(self) -> None:
        for script, time_limit in [("echo 'a.cpp:1: FAILED:'; echo words; exec sleep 30", 60), ("exec sleep 30", 0.1)]:
            with self.subTest(script):
                started = time.monotonic()
                self.assertEqual(self.run_script(script, time_limit).status, "failed")
                self.assertLess(time.monotonic() - started, 20)
