import fcntl

from mistakes.command import main
from mistakes.diff import apply_hunk, make_diff, parse_diff
from scripting.build import Build
from scripting.scratch import scratch_build
from tiny_course import FILES, SOURCE, TinyCourse

PATCH = "tests/mistakes/01_sum/minus.patch"


class Patches(TinyCourse):
    def setUp(self) -> None:
        super().setUp()
        self.new_mistake("minus", "total -= b;")
        self.new_mistake("times", "total *= b;")

    def test_new_leaves_the_source_alone(self) -> None:
        self.assertEqual(self.read(SOURCE), FILES[SOURCE])
        self.assertIn("-    total += b;\n+    total -= b;\n", self.read(PATCH))

    def test_new_refuses_unclear_edits(self) -> None:
        for file, old, words in [(SOURCE, "total", "3 times"), (SOURCE, "nowhere", "0 times"),
                                 (SOURCE, "+=", "changes nothing"), ("tests/sum.sh", "77", "only files in"),
                                 ("chapters/../tests/sum.sh", "77", "only files in")]:
            with self.subTest(words):
                self.assert_fails(self.call(main, "new", "01_sum/x", "--title", "x", "--expect", "x",
                                            "--edit", file, old, "+="), words)
        self.assertFalse((self.root / "tests/mistakes/01_sum/x.patch").exists())

    def test_survives_moved_lines_and_new_markers(self) -> None:
        self.write(SOURCE, "\n" * 30 + self.read(SOURCE).replace("inner", "renamed"))
        self.assert_passes(self.call(main, "check"))

    def test_takes_the_nearest_of_equal_places(self) -> None:
        half = "a\nb\nc\nd\ne\n"
        after = half + half.replace("c", "C")
        self.assertEqual(apply_hunk(parse_diff(make_diff("f", half * 2, after))[0], "\n" + half * 2), "\n" + after)

    def test_changed_context(self) -> None:
        self.edit(SOURCE, "int total = a", "long total = a")
        self.assert_fails(self.call(main, "check"), "minus.patch does not apply")

    def test_malformed_patches(self) -> None:
        good = self.read(PATCH)
        for old, new, words in [("format: 1", "format: 2", "format: 1"), ("expect:", "flags:", "'expect:'"),
                                ("title:", "titel:", "one of the keys"), ("+    total -= b;\n", "", "add up"),
                                ("format: 1", "format: 1\ndriver: mine", "lavapipe or swiftshader")]:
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
        self.new_mistake("caught", "total -= b;")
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
        self.assertEqual(self.read(f"build/scratch/source/{SOURCE}"), FILES[SOURCE])
        self.assert_passes(self.call(main, "run", "caught"))

    def test_the_tests_must_pass_first(self) -> None:
        self.new_mistake("minus", "total -= b;")
        self.assert_fails(self.call(main, "run", "01"), "01_sum has 1 mistake(s)")
        self.edit("tests/sum.sh", '"sum 5"', '"sum 6"')
        self.assert_fails(self.call(main, "run", "minus"), "failed with no mistake planted")

    def test_the_copy_is_locked_and_follows_the_source(self) -> None:
        build = Build(self.root / "build")
        with scratch_build(build) as scratch, open(build.folder / "scratch/lock") as lock:
            self.assertRaises(BlockingIOError, fcntl.flock, lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            self.assertEqual(scratch.cache["CMAKE_C_COMPILER"], build.cache["CMAKE_C_COMPILER"])
            (scratch.source / SOURCE).write_text("left by a killed run")
            (scratch.source / "deleted.cpp").touch()
            untouched = (scratch.source / "CMakeLists.txt").stat().st_mtime_ns
        with scratch_build(build) as scratch:
            self.assertEqual((scratch.source / SOURCE).read_text(), FILES[SOURCE])
            self.assertFalse((scratch.source / "deleted.cpp").exists() or (scratch.source / "build").exists())
            self.assertEqual((scratch.source / "CMakeLists.txt").stat().st_mtime_ns, untouched)
