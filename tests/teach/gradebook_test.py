"""An instructor's sheet comes back with the marks in it, and every other byte as it was."""

from typing import Any

from classroom import TeachingTest

# <1> and <2> are the cells that are to be filled in.
CANVAS = '''Student,ID,SIS User ID,SIS Login ID,Section,Quiz (11),HW 3: Image Filter (12),Current Score
    Points Possible,,,,,5.00,100.00,(read only)
"Doe, Zoë",1,007,zdoe,"A ""late""\nclass",4,<1>,80
"Roe, Ann",2,008,aroe,A,,<2>,
"Absent, Al",3,009,aabs,A,1,17,
'''
MOODLE = '''Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed",\
"Last modified (grade)"
"Participant 1","Zoë Doe",z@example.org,Submitted,<1>,100.00,Yes,-
"Participant 2","Ann Roe",a@example.org,Submitted,<2>,100.00,Yes,-
'''
GERMAN = '''ID;"Vollständiger Name";Status;Bewertung;Bestwertung;"Bewertung kann geändert werden";"Zuletzt geändert"
Teilnehmer/in1;"Zoë Doe";Abgegeben;<1>;10,00;Ja;-
Teilnehmer/in2;"Ann Roe";Abgegeben;<2>;10,00;Ja;-
'''


def cells(sheet: str, first: str = "", second: str = "") -> str:
    return sheet.replace("<1>", first).replace("<2>", second)


class Gradebook(TeachingTest):
    def fill(self, sheet: bytes, platform: str, *words: str, students: list[dict[str, Any]] | None = None,
             code: int = 0) -> bytes:
        students = students or [{"student": "doezoë", "platform": platform, "id": "1"},
                                {"student": "roeann", "platform": platform, "id": "2", "lost": {"edges": {}}}]
        filled = self.folder / "sheet-filled.csv"
        filled.unlink(missing_ok=True)
        (self.folder / "sheet.csv").write_bytes(sheet)
        self.notes = self.vksteps("merge", self.marks_file(students), "--gradebook", "sheet.csv", *words,
                                  code=code).stderr
        self.assertEqual((self.folder / "sheet.csv").read_bytes(), sheet)
        return filled.read_bytes() if filled.exists() else b""

    def test_in_every_encoding_and_with_every_separator(self) -> None:
        for platform, sheet in (("canvas", CANVAS), ("moodle", MOODLE)):
            for encoding, separator, newline, title in [
                    ("utf-8", ",", "\n", ""), ("utf-8-sig", ";", "\r\n", ""), ("utf-16", "\t", "\r\n", ""),
                    ("utf-16-be", ",", "\r", ""), ("cp1252", ";", "\r\n", "sep=;\n"),
                    ("utf-8", ",", "\n", "Marks\n\n")]:
                with self.subTest(f"{platform} {encoding} {separator!r}"):
                    text = (title + sheet).replace(",", separator).replace("\n", newline)
                    self.assertEqual(self.fill(cells(text).encode(encoding), platform),
                                     cells(text, "100", "75").encode(encoding))

    def test_marks_are_scaled_and_follow_the_sheets_language(self) -> None:
        self.assertEqual(self.fill(cells(GERMAN).encode(), "moodle").decode(), cells(GERMAN, "10", "7,5"))
        commas = GERMAN.replace("10,00", '"10,00"').replace(";", ",")
        self.assertEqual(self.fill(cells(commas).encode(), "moodle").decode(), cells(commas, "10", '"7,5"'))
        sheet = CANVAS.replace("100.00", "15.00")
        self.assertEqual(self.fill(cells(sheet).encode(), "canvas").decode(), cells(sheet, "15", "11.25"))
        for full, marks in {"50.000": ("50", "37.5"), "5.000": ("5", "3.75"), '"1,000.00"': ("1000", "750")}.items():
            sheet = CANVAS.replace("100.00", full)
            self.assertEqual(self.fill(cells(sheet).encode(), "canvas").decode(), cells(sheet, *marks))

    def test_a_mark_that_is_there_changes_only_with_replace(self) -> None:
        sheet = cells(CANVAS, "0.00", "75.00").encode()
        self.assertEqual(self.fill(sheet, "canvas"), sheet)
        self.assertRegex(self.notes,
                         r"needs your decision.*\n  Doe, Zoë \(1\): The sheet has 0.00, .* 100\.\n.*--replace")
        self.assertNotIn("Roe", self.notes)
        self.assertEqual(self.fill(sheet, "canvas", "--replace").decode(), cells(CANVAS, "100", "75.00"))
        self.assertIn("Doe, Zoë (1): old 0.00, new 100", self.notes)
        excused = cells(CANVAS, "EX", "75").encode()
        self.assertEqual(self.fill(excused, "canvas", "--replace"), excused)

    def test_a_column_that_only_mentions_the_assignment_is_not_taken(self) -> None:
        for heading in ("Reading quiz: how to use an image filter", "Quiz: Image Filter", "Image filter, part 2",
                        "Image filters", "Motion blur", "Homework 2"):
            with self.subTest(heading):
                sheet = f'Student,ID,Section,"{heading} (12)"\n"Doe, Zoë",1,A,\n'
                self.assertEqual(self.fill(sheet.encode(), "canvas", code=2), b"")
                self.assertRegex(self.notes, rf"needs your decision.*\n +--column '{heading} \(12\)'")

    def test_the_column_is_named_where_it_is_unclear(self) -> None:
        sheet = CANVAS.replace("HW 3: Image Filter", "Homework")
        self.assertEqual(self.fill(cells(sheet).encode(), "canvas", code=2), b"")
        self.assertIn("--column 'Homework (12)'", self.notes)
        self.assertEqual(self.fill(cells(sheet).encode(), "canvas", "--column", "ID", code=2), b"")
        self.assertEqual(self.fill(cells(sheet).encode(), "canvas", "--column", "homework").decode(),
                         cells(sheet, "100", "75"))

    def test_whoever_is_left_out_is_named_and_keeps_their_cell(self) -> None:
        lost = dict.fromkeys(("blur", "edges"), {"message": "Not graded"})
        students: list[dict[str, Any]] = [
            {"student": "doezoë", "platform": "canvas", "id": "1"}, {"student": "visitor"},
            {"student": "roeann", "platform": "canvas", "id": "2", "score": None, "lost": lost}]
        sheet = cells(CANVAS, "EX", "12").encode()
        self.assertEqual(self.fill(sheet, "canvas", students=students, code=1), sheet)
        for note in ("(1) keeps 'EX'", "roeann: Not graded", "visitor: No row", "theirs: Absent, Al"):
            self.assertIn(note, self.notes)
        twice = [{"student": "ZDOE"}, {"student": "Doe, Zoë"}, {"student": "Ann Roe"}]
        self.assertEqual(self.fill(cells(CANVAS).encode(), "canvas", students=twice).decode(), cells(CANVAS, "", "100"))
        self.assertIn("ZDOE: Both it and Doe, Zoë may be for", self.notes)
        locked = MOODLE.replace("Yes", "No", 1)
        self.assertEqual(self.fill(cells(locked).encode(), "moodle").decode(), cells(locked, "", "75"))
        self.assertIn("Zoë Doe (1): Moodle has their grade locked", self.notes)

    def test_a_wrong_sheet_is_refused(self) -> None:
        for sheet, saying in [(MOODLE.replace("oe", "ay"), "no submission has a row"),
                              ("a,b\n1,2\n", "is neither"), ("PK\3\4", "workbook"),
                              (MOODLE.replace("100.00", "", 1), "the same maximum grade"),
                              (MOODLE.replace("Maximum Grade", "Scale"), "a scale of words"),
                              ("", "no CSV file"), (CANVAS + '"open', "never closed"),
                              (CANVAS.replace("100.00", '"1,000"'), "gives full marks as '1,000'"),
                              (CANVAS.replace("zdoe", "z,doe"), "more cells in row 3")]:
            with self.subTest(saying):
                self.assertEqual(self.fill(cells(sheet).encode(), "canvas", code=2), b"")
                self.assertIn(saying, self.notes)
