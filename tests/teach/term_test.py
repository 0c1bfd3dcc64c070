"""A term's work with one marks folder: teams, adjustments, edits by hand, and grading again."""

import csv
import io
import json
import zipfile
from typing import Any

from classroom import TeachingTest, canvas_sheet, marks_in, moodle_sheet, write
from command_support import edit

CANVAS = canvas_sheet([("Adams, Ann", 101, ""), ("Baker, Bob", 102, ""), ("Chen, Carla", 103, ""),
                       ("Fox, Fay", 104, "")])
MOODLE = [("Ann Adams", 1, "Team A", ""), ("Bob Baker", 2, "Team A", ""), ("Carla Chen", 3, "Team_B", ""),
          ("Fay Fox", 4, "Default group", "")]


def work(name: str, number: int | str = "", platform: str = "canvas", score: int = 100, **more: Any) -> dict[str, Any]:
    lost = {100: list[str](), 75: ["edges"], 25: ["blur"], 0: ["blur", "edges"]}[score]
    return {"student": name, "platform": platform, "id": str(number), "lost": dict.fromkeys(lost, {}), **more}


class Term(TeachingTest):
    def run_on(self, students: list[dict[str, Any]], *words: str, sheet: str = CANVAS, code: int = 0) -> dict[int, str]:
        (self.folder / "sheet.csv").write_text(sheet)
        done = self.vksteps("merge", self.marks_file([dict(each) for each in students]), "--output", "out",
                            "--gradebook", "sheet.csv", *words, code=code)
        self.table, self.notes = done.stdout, done.stderr
        filled = self.folder / "out/sheet-filled.csv"
        return {number: mark for number, mark in marks_in(filled).items() if mark} if filled.exists() else {}

    def adjust(self, text: str, encoding: str = "utf-8") -> None:
        write(self.folder / "out", {"adjustments.csv": text.encode(encoding)})

    def page(self, name: str) -> str:
        return (self.folder / f"out/students/{name}.html").read_text()


class Rows(Term):
    def test_a_number_counts_only_where_the_name_agrees(self) -> None:
        students = [work("fox", 101, score=0), work("bakerbob", 102), work("adams_2026_10_05", platform=""),
                    work("Chen_103", platform="", score=25)]
        self.assertEqual(self.run_on(students), {102: "100", 103: "25"})
        self.assertIn("fox: Its number is that of Adams, Ann (101), but its name is not.", self.notes)
        notes = self.notes
        self.settle(notes, "enter it for Fox, Fay")
        self.settle(notes, "enter it for Adams, Ann")
        self.assertEqual(self.run_on(students), {101: "100", 102: "100", 103: "25", 104: "0"})
        self.assertNotIn("decision", self.notes)

    def test_names_agree_whatever_became_of_their_accents(self) -> None:
        sheet = canvas_sheet([("Núñez, Noé", number, "") for number in (1, 2, 3, 4)]
                             + [("王, 明", 5, ""), ("Żak, Łucja", 6, "")])
        names = ["núñeznoé", "nu\u0301n\u0303eznoe\u0301", "nezno", "nuneznia", "李明", "żakłucja"]
        students = [work(name, at + 1) for at, name in enumerate(names)]
        self.assertEqual(list(self.run_on(students, sheet=sheet)), [1, 2, 3, 6])

    def test_a_second_plain_archive_holds_back_the_first(self) -> None:
        students = [work("aadams", platform="", score=0), work("aadams-2", platform=""),
                    work("ffox_2026-10-05", platform="")]
        self.assertEqual(self.run_on(students), {104: "100"})
        self.adjust("student,row\naadams,none\naadams-2,aadams\n")
        self.assertEqual(self.run_on(students), {101: "100", 104: "100"})

    def test_a_fallback_score_waits_while_a_students_work_is_in_doubt(self) -> None:
        self.adjust("student,score\nS101,else 0\nS104,else 0\n")
        self.assertEqual(self.run_on([work("adamsann", 101), work("aadams", platform="")]), {104: "0"})

    def test_moodles_teams(self) -> None:
        teams = [work("Team A", 3, "moodle"), work("Team B", 1, "moodle", 25), work("Default group", "", "moodle", 75)]
        self.assertEqual(self.run_on(teams, sheet=moodle_sheet(MOODLE)), {1: "100", 2: "100", 3: "25", 4: "75"})
        german = moodle_sheet(MOODLE).replace("Status,Group,Grade,Maximum Grade", "Status,Gruppe,Bewertung,Bestwertung")
        self.assertEqual(len(self.run_on(teams, sheet=german)), 4)
        self.adjust("student,score,penalty\nTeam A,,10\nBob Baker,,50%\n")
        self.assertEqual(self.run_on(teams, sheet=moodle_sheet(MOODLE)), {1: "90", 2: "50", 3: "25", 4: "75"})
        self.assertNotIn("50%", self.page("Team_A_3").split("</style>")[1])

    def test_moodles_older_teams_have_a_folder_for_each_member(self) -> None:
        members = [work("Team A-Ann Adams", 1, "moodle"), work("Team A-Carla Chen", 3, "moodle")]
        self.adjust("student,score\nDefault group,5\n")
        self.assertEqual(self.run_on(members, sheet=moodle_sheet(MOODLE)), {1: "100", 4: "5"})

    def test_a_folder_that_a_mac_has_named(self) -> None:
        self.adjust("student,penalty\nJosé García,5\n")
        sheet = canvas_sheet([("García, José", 1, ""), ("Garcia, Jose", 2, "")])
        self.assertEqual(self.run_on([work("Jose\u0301 Garci\u0301a", platform="")], sheet=sheet), {1: "95"})

    def test_canvass_teams_need_a_roster(self) -> None:
        teams = [work("team1", 101), work("team", 103, score=25, upload="team_103_104_9002_w.zip")]
        self.assertEqual(self.run_on(teams), {})
        self.assertRegex(self.notes, r"(?s)not entered.*Baker, Bob.*needs your decision.*--teams FILE")
        write(self.folder, {"teams.csv": b"name,canvas_user_id,user_id,login_id,sections,group_name\n"
                                         b"a,101,,,,Team 1\nb,102,,,,Team 1\nc,103,,,,\nf,104,,,,Team_103\n"})
        self.adjust("student,penalty\nTeam 1,5\n")
        self.assertEqual(self.run_on(teams, "--teams", "teams.csv"), {101: "95", 102: "95", 104: "25"})

    def test_anonymous_marking_on_moodle(self) -> None:
        sheet = "Identifier,Status,Grade,Maximum Grade\nParticipant 7,Submitted for grading,,10.00\n"
        (self.folder / "s.csv").write_text(sheet)
        self.vksteps("merge", self.marks_file([work("Participant", 7, "moodle")]), "--gradebook", "s.csv")
        self.assertEqual((self.folder / "s-filled.csv").read_text(), sheet.replace(",,", ",10,"))


CLASS = [work("adamsann", 101), work("bakerbob", 102, score=75, late=True), work("chencarla", 103, late=True)]


class Adjustments(Term):
    def test_the_file_is_begun_once_and_never_written_again(self) -> None:
        self.run_on(CLASS)
        file = self.folder / "out/adjustments.csv"
        self.assertEqual([row["student"] for row in csv.DictReader(io.StringIO(file.read_text("utf-8-sig")))],
                         ["adamsann", "bakerbob", "chencarla"])
        edit(file, "adamsann,image_filter,,,,,,", 'adamsann,image_filter,92.5,,,,,"Good, but <b>see</b> me"')
        before = file.read_bytes()
        for students in (CLASS, CLASS[1:], CLASS):
            self.assertEqual(self.run_on(students), {101: "92.5", 102: "75", 103: "100"})
        self.assertEqual(file.read_bytes(), before)
        self.assertRegex(self.page("adamsann_101"), r"(?s)92.5 / 100.*tests give 100.*Good, but &lt;b&gt;see")
        self.assertNotIn("see&lt;", self.page("bakerbob_102"))
        moved = json.loads(self.vksteps("merge", "out", "--format", "json").stdout)["submissions"][0]
        self.assertEqual((moved["score"], moved["mark"]), (100, 92.5))

    def test_as_spreadsheets_save_it(self) -> None:
        for text, encoding in [("Student;Score;Penalty\r\n101.0;12,5;\r\nBBAKER;;10\u00a0%\r\nFay Fox;50%;\r\n",
                                "utf-16"),
                               ("Week 3\n\nstudent\tnotes\tpenalty\tscore\nS101\tx\t\t12.500\n"
                                "Baker, Bob\t\t7.5 points\nffox\t\t\t50\n", "utf-8-sig")]:
            self.adjust(text, encoding)
            self.assertEqual(self.run_on(CLASS), {101: "12.5", 102: "67.5", 103: "100", 104: "50"})

    def test_one_file_can_serve_every_assignment(self) -> None:
        write(self.folder, {"term.csv": b"student,assignment,score\nadamsann,pick_gpu,1\nadamsann,image_filter,2\n"})
        self.assertEqual(self.run_on(CLASS, "--adjustments", "term.csv")[101], "2")

    def test_late_work_on_canvas(self) -> None:
        self.adjust("student,penalty,extension\n*,20%,\nchencarla,,yes\n")
        self.assertEqual(self.run_on(CLASS), {101: "100", 102: "60", 103: "100"})
        self.adjust("student,penalty,extension\n*,20%,\nchencarla,,2 days\n")
        self.assertEqual(self.run_on(CLASS), {101: "100", 102: "60"})
        self.assertIn("chencarla: There is a penalty for late work, and it is not known how late", self.notes)

    def test_late_work_and_drafts_on_moodle(self) -> None:
        late = "Submitted for grading - 3 days 2 hours late"
        sheet = moodle_sheet([(name, number, "", "") for name, number, _, _ in MOODLE],
                             {1: late, 2: late, 3: "Draft (not submitted)", 4: "Submitted for grading - 5 mins late"})
        students = [work(name, number, "moodle") for name, number, _, _ in MOODLE]
        self.run_on(students, sheet=sheet)
        for shown in (self.table, *((self.folder / "out" / name).read_text() for name in ("index.html", "marks.csv"))):
            self.assertRegex(shown, r"(?s)3 days 2 hours late.*Draft \(not submitted\)")
        self.adjust("student,penalty,extension\n*,10%/day,\nBob Baker,,2\nFay Fox,,1 hour\n")
        self.assertEqual(self.run_on(students, sheet=sheet), {1: "60", 2: "80", 3: "100", 4: "100"})

    def test_what_is_not_understood_stops_the_run(self) -> None:
        for text, saying in {
                "student,scor\nadamsann,1": ":1: cannot have a column 'scor'", "a,b\n": "no headings",
                "student,score,score\n": "a second column", "student,version 2\n": "Update the course",
                "student,score\nadamsann,ten": ":2: the score 'ten'", "student,score\nadamsann,12,5": "no heading",
                "student,score\nadamsann,850": "far more", "student,penalty\nadamsann,-10": "no minus sign",
                "student,extension\nadamsann,2026-10-05": "2 days", "student,extension\nadamsann,46300": "2 days",
                "student,score\nadamsan,1": "Check the spelling", "student,score\n,1": "names no student",
                "student,score\nadamsann,1\n101,2": ":3: line 2 gives", "student,row\nadamsann,Nobody": "no single row",
                "student,assignment,score\nadamsann,image_filtr,1": "no assignment 'image_filtr'"}.items():
            with self.subTest(text):
                self.adjust(text)
                self.assertEqual(self.run_on(CLASS, code=2), {})
                self.assertIn(saying, self.notes)


class Edits(Term):
    def test_a_mark_typed_into_the_filled_sheet_stays(self) -> None:
        self.run_on(CLASS)
        filled = self.folder / "out/sheet-filled.csv"
        for old, new in (("aadams,A,100", "aadams,A,90"), ("cchen,A,100", "cchen,A,"), ("ffox,A,", "ffox,A,EX")):
            edit(filled, old, new)
        regraded = [CLASS[0], work("bakerbob", 102, score=25), CLASS[2]]
        for _ in range(2):
            self.assertEqual(self.run_on(regraded), {101: "90", 102: "25", 104: "EX"})
        self.settle(self.notes, "keep this one")
        self.assertEqual(self.run_on(regraded, "--replace"), {101: "90", 102: "25", 103: "100", 104: "EX"})

    def test_any_other_change_to_it_is_kept_in_a_copy(self) -> None:
        self.run_on(CLASS)
        edit(self.folder / "out/sheet-filled.csv", "aadams,A,100,", "aadams,A,100,,ask her")
        self.run_on(CLASS)
        self.assertIn("sheet-filled.edited-1.csv", self.notes)
        self.assertIn("ask her", (self.folder / "out/sheet-filled.edited-1.csv").read_text())

    def test_a_filled_sheet_that_we_have_no_record_of_keeps_its_marks(self) -> None:
        self.run_on(CLASS)
        (self.folder / "out/.sheet-filled.csv.written").unlink()
        self.assertEqual(self.run_on([work("adamsann", 101, score=0)]), {101: "100", 102: "75", 103: "100"})

    def test_an_edited_page_stays_until_its_result_changes_and_is_then_kept_aside(self) -> None:
        self.run_on(CLASS)
        edit(self.folder / "out/students/adamsann_101.html", "</h1>", "</h1>Well done")
        self.run_on(CLASS)
        self.assertIn("Well done", self.page("adamsann_101"))
        self.run_on([work("adamsann", 101, score=25)])
        self.assertIn("25 / 100", self.page("adamsann_101"))
        self.assertIn("students/adamsann_101.html", self.notes)
        self.assertIn("Well done", (self.folder / "out/edited/students/adamsann_101.edited-1.html").read_text())

    def test_grading_one_student_again_keeps_the_others(self) -> None:
        self.run_on(CLASS)
        self.assertEqual(self.run_on([work("bakerbob", 102)]), {101: "100", 102: "100", 103: "100"})
        self.assertIn("bakerbob 75 before, and now 100", self.notes)
        self.assertEqual(len(list((self.folder / "out/students").iterdir())), 3)
        self.assertIn("chencarla", (self.folder / "out/marks.csv").read_text())


class Feedback(Term):
    def archive(self) -> dict[str, bytes]:
        with zipfile.ZipFile(self.folder / "out/feedback.zip") as archive:
            return {name: archive.read(name) for name in archive.namelist()}

    def test_for_canvas_each_file_has_the_name_and_the_kind_of_the_upload(self) -> None:
        hidden = {"edges": {"hidden": True, "message": "SECRET", "details": "SECRET", "limit": "40 seconds"}}
        self.run_on([work("adamsann", 101, upload="adamsann_LATE_101_9001_w.zip") | {"lost": hidden},
                     work("bakerbob", 102, upload="bakerbob_102_9002_filter.cpp") | {"lost": hidden},
                     work("chencarla", 103, upload="chencarla_103_link.html"),
                     work("fox", 101, upload="fox_101_2_final.zip")])
        files = self.archive()
        self.assertEqual(list(files), ["adamsann_LATE_101_9001_w.zip", "bakerbob_102_9002_filter.cpp"])
        page = zipfile.ZipFile(io.BytesIO(files["adamsann_LATE_101_9001_w.zip"])).read("feedback.html").decode()
        self.assertEqual(page, self.page("adamsann_101"))
        for text in (page, files["bakerbob_102_9002_filter.cpp"].decode()):
            self.assertRegex(text, r"(?s)75 / 100.*stopped at the limit of 40 seconds")
            self.assertNotIn("SECRET", text)

    def test_for_moodle_a_team_has_one_folder_with_the_teams_number(self) -> None:
        self.run_on([work("Team A", 3, "moodle"), work("Default group", "", "moodle")], sheet=moodle_sheet(MOODLE))
        self.assertEqual(self.archive(),
                         {"Team A_3_assignsubmission_file/feedback.html": self.page("Team_A_3").encode()})
        self.assertIn("no file there: Default group", self.notes)
