"""Submissions as they really come. Most hold the same sources, so few have to be compiled."""

import os
import re
import tarfile
import zipfile
from typing import Any

from classroom import (ASSIGNMENT, STALE, UNIT, UNTIDY, SharedCacheTest, canvas_sheet, in_code_page, inside, marks_in,
                       renamed, solution, tarred, write, zipped)

GOOD = solution()


class Intake(SharedCacheTest):
    def assert_causes(self, results: dict[str, Any], expected: dict[str, str]) -> None:
        self.assertEqual(sorted(results), sorted(expected))
        for student, saying in expected.items():
            self.assertEqual(results[student]["score"], None, student)
            self.assertIn(saying, results[student]["doubt"])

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
                              "王": ("103", False, None), "roe": ("104", False, None),
                              "anon_aB3xZ": ("aB3xZ", True, 100)})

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
                          "Only Text": ("moodle", "9", None), "No Folders": ("moodle", "10", 100)})

    def test_a_student_cannot_hand_in_under_anothers_number(self) -> None:
        forged = zipped({"b_2_6_w.zip": zipped(STALE), "c_3_7_x.pdf": b""})
        write(self.folder, {"all.zip": zipped({"a_1_5_w.zip": forged, "b_2_8_w.zip": zipped(GOOD)})})
        self.assertEqual(self.scores("all.zip"), {"a": None, "b": 100})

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

    def test_the_evident_file_is_graded_and_named(self) -> None:
        self.vksteps("start", UNIT, "--dir", "starter")
        starter = (self.folder / "starter/filter.cpp").read_bytes()
        old, shaders = GOOD | STALE, {name: GOOD[name] for name in ("blur.comp", "edges.comp")}
        # What each has handed in, and the file that counts.
        forms = {
            "copy": ({"w.zip": zipped(GOOD | {"filter - Copy.cpp": b"//"})}, "w.zip/filter.cpp"),
            "old": ({"w.zip": zipped(inside("w", GOOD | inside("old", STALE)))}, "w/filter.cpp"),
            "deeper": ({"w.zip": zipped(GOOD | inside("experiments", STALE))}, "w.zip/filter.cpp"),
            "again": ({"w.zip": zipped(old), "w-1.zip": zipped(GOOD)}, "w-1.zip/filter.cpp"),
            "tenth": ({"w-9.zip": zipped(old), "w-10.zip": zipped(GOOD)}, "w-10.zip/filter.cpp"),
            "loose": (old | {"filter-1.cpp": GOOD["filter.cpp"]}, "filter-1.cpp"),
            "named": (shaders | {"Ann_filter.cpp": GOOD["filter.cpp"]}, "Ann_filter.cpp"),
            "lone": (shaders | {"hw.cc": GOOD["filter.cpp"]}, "hw.cc"),
            "untouched": ({"w.zip": zipped(shaders | {"filter.cpp": starter, "filter copy.cpp": GOOD["filter.cpp"]})},
                          "filter copy.cpp"),
            "checked": ({"w.zip": zipped(GOOD | {"vksteps.toml": b"", "filter_final.cpp": b"//"})}, "w.zip/filter.cpp"),
        }
        for number, (who, (files, _)) in enumerate(forms.items()):
            write(self.folder / "canvas", {f"{who}_{100 + number}_{9000 + at}_{name}": content
                                           for at, (name, content) in enumerate(files.items())})
            write(self.folder / "moodle", inside(f"{who}_{number}_assignsubmission_file",
                                                 renamed(files, lambda name: re.sub(r"-(\d+)", r" (\1)", name))))
        for platform in ("canvas", "moodle"):
            results = self.grade(UNIT, platform)
            self.assertEqual({name: each["score"] for name, each in results.items()}, dict.fromkeys(forms, 100))
        for who, each in self.grade(UNIT, "canvas").items():
            self.assertIn(forms[who][1] + " was graded as filter.cpp", " ".join(each["notes"]))

    def test_an_archive_that_was_unpacked_to_be_mended_gives_way_to_its_folder(self) -> None:
        broken = zipped(GOOD | STALE)
        write(self.folder / "canvas", {"a_1_5_w.zip": broken, "a_1_6_w-1.zip": broken, "b_2_7_w.zip": zipped(GOOD)}
              | inside("a_1_5_w", GOOD) | inside("c_3_8_w", GOOD))
        write(self.folder / "plain", {"d.zip": broken, "e/w.zip": broken} | inside("d", GOOD) | inside("e/w", GOOD))
        self.assertEqual(self.scores("canvas", "plain"), dict.fromkeys("abcde", 100))

    def test_what_is_in_doubt_has_no_score_and_is_named(self) -> None:
        write(self.folder / "class", inside("two", inside("a", GOOD) | inside("b", STALE))
              | inside("suffixed", GOOD | {"filter_USE_THIS.cpp": b"//"})
              | inside("redone", GOOD | inside("redo", STALE))
              | inside("surname", inside("Gary Old", GOOD) | inside("first", STALE))
              | {"cut.zip": zipped(GOOD)[:-30], "empty_zip.zip": zipped({}), "notes.pdf": b"", ".git/HEAD": b"",
                 "later/w.zip": zipped(GOOD), "later/w-1.zip": zipped(GOOD)[:-30], "other/main.cpp": b"#error"})
        (self.folder / "class" / os.fsdecode(b"caf\xe9")).mkdir()
        self.assert_causes(self.grade(UNIT, "class"), {
            "two": "Ambiguous: a/filter.cpp and b/filter.cpp differ",
            "suffixed": "Ambiguous: filter.cpp and filter_USE_THIS.cpp",
            "redone": "Ambiguous", "surname": "Ambiguous",
            "cut": "cut.zip is damaged",
            "later": "The latest upload cannot be opened: w-1.zip is damaged",
            "other": "perhaps only for its files: main.cpp was graded as filter.cpp. blur.comp is missing",
            "empty_zip": "Missing: filter.cpp",
            "caf\ufffd": "Missing: filter.cpp, blur.comp, edges.comp.",
        })
        self.assertIn("notes.pdf", self.vksteps("grade", UNIT, "class").stderr)

    def test_the_line_that_a_doubt_comes_with_settles_it(self) -> None:
        download = {"doejo_1_5_a.zip": zipped(GOOD | STALE), "doejo_1_6_b, c.zip": zipped(GOOD),
                    "roeal_2_link.html": b""}
        sheet = canvas_sheet([("Doe, Jo", 1, ""), ("Roe, Al", 2, "")])
        write(self.folder, {"all.zip": zipped(download), "sheet.csv": sheet.encode()})
        command = ("grade", UNIT, "all.zip", "--output", "out", "--gradebook", "sheet.csv")
        notes = self.vksteps(*command).stderr
        self.assertIn("needs your decision", notes)
        self.assertEqual(marks_in(self.folder / "out/sheet-filled.csv"), {1: "", 2: ""})
        self.settle(notes, "grade doejo_1_6")
        self.settle(notes[notes.index("roeal: It is a link"):], "give it 0")
        self.assertNotIn("needs your decision", self.vksteps(*command).stderr)
        self.assertEqual(marks_in(self.folder / "out/sheet-filled.csv"), {1: "100", 2: "0"})
        write(self.folder, {"all.zip": zipped(download | {"roeal_LATE_2_7_w.zip": zipped(GOOD)})})
        self.assertIn("roeal no score before, and now 100", self.vksteps(*command).stderr)
        self.assertEqual(marks_in(self.folder / "out/sheet-filled.csv"), {1: "100", 2: "100"})

    def test_two_zip_files_as_submit_names_them_are_two_students(self) -> None:
        for who in ("ann", "bob", "ann"):
            write(self.folder / who, {f"{UNIT}.zip": zipped(GOOD)})
            self.vksteps("grade", UNIT, f"{who}/{UNIT}.zip", "--output", "out")
        self.assertEqual(len(list((self.folder / "out/students").iterdir())), 2)

    def test_a_team_whose_name_ends_in_a_number(self) -> None:
        loose = {f"team_1_101_200{at}_{name}": GOOD[name] for at, name in enumerate(GOOD)}
        packed = dict.fromkeys(("team_2_102_2005_w.zip", "doe_103_2006_1_w.zip"), zipped(GOOD))
        write(self.folder, {"all.zip": zipped(loose | packed)})
        self.assertEqual({name: (each["id"], each["score"]) for name, each in self.grade(UNIT, "all.zip").items()},
                         {"team_1": ("101", 100), "team_2": ("102", 100), "doe": ("103", 100)})

    def test_a_header_of_the_students_own_is_explained(self) -> None:
        write(self.folder / "class/a", GOOD | {"filter.cpp": b'#include "helpers.hpp"', "helpers.hpp": b""})
        self.assertIn("only these are taken, so put all your code in them: filter.cpp, blur.comp, edges.comp",
                      self.grade(UNIT, "class")["a"]["tests"][0]["message"])

    def test_other_files_cost_nothing_however_many(self) -> None:
        junk = {f"vendor/{number}.{'cpp' if number % 9 else 'h'}": b"" for number in range(70_000)}
        write(self.folder, {"all.zip": zipped({"a_1_5_w.zip": zipped(junk | GOOD)})})
        self.assertEqual(self.scores("all.zip"), {"a": 100})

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
        self.assertEqual(self.scores("class"), dict.fromkeys(("up", "absolute", "through")))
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
