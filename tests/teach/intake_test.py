"""Submissions as they really come. Most hold the same sources, so few have to be compiled."""

import os
import tarfile
import tempfile
import zipfile
from typing import Any

from classroom import (ASSIGNMENT, STALE, UNIT, UNTIDY, TeachingTest, in_code_page, inside, renamed, solution, tarred,
                       write, zipped)
from command_support import lost_lines

GOOD = solution()


class Intake(TeachingTest):
    cache: str

    @classmethod
    def setUpClass(cls) -> None:
        cls.cache = cls.enterClassContext(tempfile.TemporaryDirectory())

    def setUp(self) -> None:
        super().setUp()
        self.environment["XDG_CACHE_HOME"] = self.cache

    def assert_causes(self, results: dict[str, Any], expected: dict[str, str]) -> None:
        self.assertEqual(sorted(results), sorted(expected))
        for student, saying in expected.items():
            self.assertEqual(results[student]["score"], 0, student)
            self.assertIn(saying, lost_lines(results[student])["blur"])

    def test_every_untidy_form_earns_full_marks_in_a_class_and_alone(self) -> None:
        for name, form in UNTIDY.items():
            write(self.folder / "class", form(name, GOOD))
        self.assertEqual(self.scores("class"), dict.fromkeys(UNTIDY, 100))
        # Alone, a folder with a second copy of everything could as well be a class.
        alone = [path for path in (self.folder / "class").iterdir() if path.name != "same_twice"]
        self.assertEqual(list(self.scores(*alone).values()), [100] * len(alone))
        self.assertEqual(self.scores("class/same_twice", "--one"), {"same_twice": 100})

    def test_a_legacy_code_page(self) -> None:
        # The second byte of the last letter is a backslash.
        write(self.folder / "class/a", in_code_page(GOOD, "結果の表", "shift_jis"))
        self.assertEqual(self.scores("class"), {"a": 100})

    def test_a_time_limit_that_is_no_number_grades_nobody(self) -> None:
        write(self.folder / "class/a", GOOD)
        self.environment["STEPS_RUN_SECONDS"] = "1m"
        self.refuses("grade", UNIT, "class", saying="STEPS_RUN_SECONDS is '1m'", code=2)

    def test_canvas(self) -> None:
        download = (renamed(GOOD, lambda name: f"doejane_101_9001_{name.replace('.', '-1.')}")
                    | {"doejane_LATE_102_9002_my_work_2.zip": zipped(inside("w", GOOD)),
                       "王_103_9003_report.pdf": b"", "roe_104_text.html": b"",
                       "LATE_anon_aB3xZ_9004_w.zip": zipped(GOOD)})
        write(self.folder, {"submissions.zip": zipped(download), "kept/submissions.zip": zipped(download)})
        write(self.folder / "unpacked/section 1", download)
        for path in ("submissions.zip", "kept", "unpacked", "unpacked/section 1"):
            results = self.grade(UNIT, path)
            self.assertEqual({name: (each["id"], each["late"], each["score"]) for name, each in results.items()},
                             {"doejane (101)": ("101", False, 100), "doejane (102)": ("102", True, 100),
                              "王": ("103", False, 0), "roe": ("104", False, 0), "anon_aB3xZ": ("aB3xZ", True, 100)})

    def test_moodle(self) -> None:
        download = (inside("Zoë O_Neil_7_assignsubmission_file_", GOOD)
                    | {"Zoë O_Neil_7_assignsubmission_onlinetext_/onlinetext.html": b"",
                       "Ivan Иванов_8_assignsubmission_file/w.zip": zipped(GOOD),
                       "Only Text_9_assignsubmission_onlinetext/onlinetext.html": b""}
                    | renamed(GOOD, lambda name: f"No Folders_10_assignsubmission_file_{name}"))
        write(self.folder, {"course.zip": zipped(download)})
        self.assertEqual({name: (each["platform"], each["id"], each["score"])
                          for name, each in self.grade(UNIT, "course.zip").items()},
                         {"Zoë O_Neil": ("moodle", "7", 100), "Ivan Иванов": ("moodle", "8", 100),
                          "Only Text": ("moodle", "9", 0), "No Folders": ("moodle", "10", 100)})

    def test_a_student_cannot_hand_in_under_anothers_number(self) -> None:
        forged = zipped({"b_2_6_w.zip": zipped(STALE), "c_3_7_x.pdf": b""})
        write(self.folder, {"all.zip": zipped({"a_1_5_w.zip": forged, "b_2_8_w.zip": zipped(GOOD)})})
        self.assertEqual(self.scores("all.zip"), {"a": 0, "b": 100})

    def test_a_download_that_is_cut_short_grades_nobody(self) -> None:
        whole = tarred({f"s_{number}_5_w.zip": zipped(GOOD | {"x": os.urandom(50_000)}) for number in range(9)})
        write(self.folder, {"all.tar.gz": whole[:len(whole) // 2]})
        self.refuses("grade", UNIT, "all.tar.gz", saying="nobody was graded", code=1)
        # Stored as they are, the students' own zip files can pass for the whole.
        whole = zipped({f"s_{number}_5_w.zip": zipped(GOOD) for number in range(9)}, zipfile.ZIP_STORED)
        for size in (len(whole) // 2, whole.index(b"s_5_5") - 30, len(whole) - 10):
            write(self.folder, {"all.zip": whole[:size]})
            self.refuses("grade", UNIT, "all.zip", saying="cut short", code=1)

    def test_one_student_or_a_class(self) -> None:
        write(self.folder, {"class.zip": zipped(inside("a", GOOD) | inside("b", GOOD))}
              | inside("ann/src", GOOD) | {"ann/docs/x": b""} | inside("dots/.ben", GOOD) | inside("dots/cy", GOOD))
        self.assertIn("If it is a class", self.vksteps("grade", UNIT, "class.zip").stderr)
        self.assertEqual(self.scores("ann", "dots"), {"ann": 100, ".ben": 100, "cy": 100})

    def test_what_is_missing_or_ambiguous_is_named(self) -> None:
        write(self.folder / "class", inside("two", GOOD | inside("old", STALE))
              | inside("suffixed", GOOD | {"filter copy.cpp": b"//"})
              | {"partial/filter.cpp": b"", "partial/my_blur.comp": b"", "cut.zip": zipped(GOOD)[:-30],
                 "empty_zip.zip": zipped({}), "notes.pdf": b"", ".git/HEAD": b""})
        (self.folder / "class" / os.fsdecode(b"caf\xe9")).mkdir()
        self.assert_causes(self.grade(UNIT, "class"), {
            "two": "Ambiguous: filter.cpp and old/filter.cpp differ",
            "suffixed": "Ambiguous: filter copy.cpp and filter.cpp",
            "partial": "Missing: blur.comp, edges.comp. Only exact names are taken, so not my_blur.comp.",
            "cut": "cut.zip is damaged",
            "empty_zip": "Missing: filter.cpp",
            "caf\ufffd": "Missing: filter.cpp, blur.comp, edges.comp.",
        })
        self.assertIn("notes.pdf", self.vksteps("grade", UNIT, "class").stderr)

    def test_nobody_is_dropped_or_merged(self) -> None:
        write(self.folder, {"monday/a/x": b"", "monday/b.zip": b"", "tuesday/filter.cpp": b"",
                            "tuesday/a/filter.cpp": b""})
        for name in (b"\xe9", b"\xe8"):
            (self.folder / "monday" / os.fsdecode(name)).mkdir()
        self.assertEqual(list(self.scores("monday", "tuesday", "monday/a")),
                         ["monday/a", "b", "monday/\ufffd #3", "monday/\ufffd #4", "tuesday/a", "tuesday"])

    def test_links_are_not_followed(self) -> None:
        real = ASSIGNMENT / "solution/filter.cpp"
        shaders = {name: content for name, content in GOOD.items() if name != "filter.cpp"}
        write(self.folder / "class", inside("on_disk", shaders) | {
            "soft.tgz": tarred(shaders, links={"filter.cpp": (tarfile.SYMTYPE, str(real))}),
            "hard.tgz": tarred(shaders, links={"filter.cpp": (tarfile.LNKTYPE, str(real))})})
        (self.folder / "class/on_disk/filter.cpp").symlink_to(real)
        (self.folder / "class/whole").symlink_to(real.parent)
        self.assert_causes(self.grade(UNIT, "class"), {"on_disk": "filter.cpp is a link", "whole": "whole is a link",
                                                       "soft": "filter.cpp is a link", "hard": "filter.cpp is a link"})

    def test_an_archive_writes_nothing_under_its_own_names(self) -> None:
        outside = write(self.folder / "outside", {})
        self.environment["TMPDIR"] = str(write(self.folder / "tmp", {}))
        write(self.folder / "class", {
            "up.zip": zipped(inside("../../outside", STALE)), "absolute.zip": zipped(inside(str(outside), STALE)),
            "through.tgz": tarred(inside("door", STALE), links={"door": (tarfile.SYMTYPE, str(outside))})})
        self.assertEqual(self.scores("class"), {"up": 0, "absolute": 0, "through": 0})
        self.assertEqual(list(outside.iterdir()) + list((self.folder / "tmp").iterdir()), [])

    def test_sizes_are_limited_and_cost_only_their_own_student(self) -> None:
        with zipfile.ZipFile(self.folder / "all.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as download:
            download.writestr("source_1_1_w.zip", zipped(GOOD | {"filter.cpp": b" " * (2 << 20)}))
            download.writestr("bomb_2_2_w.tgz", tarred({"zeros": bytes(257 << 20)} | GOOD))
            download.writestr("deep_3_3_w.zip", zipped({"a.zip": zipped({"b.zip": zipped(GOOD)})}))
            download.writestr("many_4_4_w.zip", zipped({f"{n}/{name}": GOOD[name] for n in range(40) for name in GOOD}))
            download.writestr("large_5_5_w.tar", tarred(GOOD | {"zeros": bytes(257 << 20)}, ""))
            download.writestr("tidy_6_6_w.zip", zipped(GOOD))
        results = self.grade(UNIT, "all.zip")
        self.assertEqual(results.pop("tidy")["score"], 100)
        self.assert_causes(results, {"source": "larger than 1 MiB", "bomb": "more than 256 MiB",
                                     "many": "more than 100",
                                     "deep": "inside 3 other archives", "large": "larger than 256 MiB"})
