"""Seeded classes with colliding numbers, like names, teams, resubmissions and marks that are entered already.

No mark lands in a wrong cell, no existing cell changes, and whatever is plainly someone's is entered.
"""

import random
import re
from dataclasses import dataclass

from classroom import (UNIT, Files, SharedCacheTest, canvas_sheet, inside, marks_in, moodle_sheet, solution, write,
                       zipped)

WORK = {"100": solution(), "85": solution(old="recordBarrier(commands, writtenThenRead);"),
        "55": solution(old="/ 4.0", new="/ 8.0"), "0": solution("undeclared();")}
LAST = ["Lee", "Le", "Li", "Lee-Li", "Ann", "Núñez", "Team"]
FIRST = ["Ann", "An", "Lee", "Eli", "Li", "Noé"]
TEAMS = ["Team 1", "Team_1", "Team 1.1", "Team 11", "Team_2", "Team_3", "Lee", "Ann Lee", "3"]


@dataclass
class Student:
    last: str
    first: str
    number: int
    cell: str
    team: str = ""
    earned: str = ""


def as_canvas_writes(name: str) -> str:
    return re.sub(r"\W", "", name.lower())


class Classes(SharedCacheTest):
    def make_class(self, dice: random.Random, in_teams: bool) -> dict[str, list[Student]]:
        """Those who hand in together, by their team's name or their number. Some are not in the sheet."""
        cells = ["", "", "", "17", "0", "EX"]
        self.students = [Student(dice.choice(LAST), dice.choice(FIRST), number, dice.choice(cells))
                         for number in dice.sample(range(1, 16), 12)]
        groups: dict[str, list[Student]] = {}
        for student in self.students:
            student.team = dice.choice(TEAMS) if in_teams else ""
            groups.setdefault(student.team or str(student.number), []).append(student)
        return groups

    def uploads(self, dice: random.Random, members: list[Student], again: str) -> Files:
        """Perhaps with an earlier one that earns something else."""
        marks = dice.sample(sorted(WORK), dice.choice([1, 1, 2]))
        for student in members:
            student.earned = marks[-1]
        return {name: zipped(WORK[mark]) for name, mark in zip(["2_w.zip", again], marks)}

    def check(self, sheet: str, download: Files, plain: set[int], *words: str) -> int:
        """`plain` has those whose mark nothing puts in doubt."""
        folder = self.folder / f"class {len(list(self.folder.iterdir()))}"
        write(folder, inside("in", download) | {"sheet.csv": sheet.encode()})
        done = self.vksteps("grade", UNIT, folder / "in", "--gradebook", folder / "sheet.csv", *words, code=None)
        if "no submission has a row" in done.stderr and not plain:
            return 0
        self.assertEqual(done.returncode, 0, done.stderr)
        before, after = marks_in(folder / "sheet.csv"), marks_in(folder / "sheet-filled.csv")
        for student in self.students:
            if student.number in before:
                right = student.cell or student.earned
                # With two uploads, a 0 is left to the instructor.
                is_plain = student.number in plain and student.earned != "0"
                self.assertIn(after[student.number], [right] if is_plain else [right, student.cell],
                              f"{student}\n{sheet}\n{list(download)}\n{done.stderr}")
        blank = r"(?m)^((?:\"[^\"]*\"|[^,\n]*)(?:,[^,\n]*){4},)[^,\n]*"
        self.assertEqual(re.sub(blank, r"\1", (folder / "sheet-filled.csv").read_text()), re.sub(blank, r"\1", sheet))
        return sum(before[number] != after[number] for number in before)

    def canvas(self, dice: random.Random) -> int:
        in_teams = dice.random() < 0.5
        download: Files = {}
        for at, members in enumerate(self.make_class(dice, in_teams).values()):
            if dice.random() < 0.85:
                who = dice.choice(members)
                prefix = as_canvas_writes(who.team or who.last + who.first) + dice.choice(["", "_LATE"])
                for later, (name, content) in enumerate(self.uploads(dice, members, "2_w-1.zip").items()):
                    download[f"{prefix}_{who.number}_{100 + 2 * at + later}_{name}"] = content
        listed = self.students[:-1]
        sheet = canvas_sheet([(f"{each.last}, {each.first}", each.number, each.cell) for each in listed])
        if not in_teams:
            return self.check(sheet, download, {each.number for each in listed})
        if dice.random() < 0.3:
            return self.check(sheet, download, set())
        (self.folder / "teams.csv").write_text(
            "canvas_user_id,group_name\n" + "".join(f"{each.number},{each.team}\n" for each in self.students))
        plain = {each.number for each in listed
                 if each.team in ("Team 1.1", "Team 11") and each.team != self.students[-1].team}
        return self.check(sheet, download, plain, "--teams", "teams.csv")

    def moodle(self, dice: random.Random) -> int:
        in_teams = dice.random() < 0.6
        download: Files = {}
        groups = self.make_class(dice, in_teams)
        for number, members in zip(dice.sample(range(1, 16), len(groups)), groups.values()):
            who = members[0]
            if dice.random() < 0.85:
                prefix = (f"{who.team.replace('_', ' ')}_{number}" if in_teams
                          else f"{who.first} {who.last}_{who.number}")
                download |= inside(f"{prefix}_assignsubmission_file", self.uploads(dice, members, "2_w (1).zip"))
        listed = self.students[:-1]
        sheet = moodle_sheet([(f"{each.first} {each.last}", each.number, each.team, each.cell) for each in listed],
                             {each.number: "No submission" for each in listed if not each.earned})
        return self.check(sheet, download, {each.number for each in listed if each.team in ("", "Team_2", "Team_3")})

    def folders(self, dice: random.Random) -> int:
        self.make_class(dice, in_teams=False)
        download: Files = {}
        for who in self.students:
            login, other = (who.first[0] + who.last).lower(), dice.randrange(1, 16)
            name = dice.choice([f"{who.last}, {who.first}", f"{who.first} {who.last}", login, f"S{who.number}",
                                f"{login}_2026_10_05", f"{who.last}_{who.number}", f"{login}_{other}_2_final"])
            if f"{name}.zip" not in download:
                who.earned = dice.choice(sorted(WORK))
                download[f"{name}.zip"] = zipped(WORK[who.earned])
        sheet = canvas_sheet([(f"{each.last}, {each.first}", each.number, each.cell) for each in self.students])
        return self.check(sheet, download, set())

    def test_no_mark_lands_in_a_wrong_cell(self) -> None:
        self.environment["VKSTEPS_PREBUILT"] = "1"
        for kind in (self.canvas, self.moodle, self.folders):
            entered = 0
            for seed in range(int(self.environment.get("STEPS_CLASSES", 15))):
                with self.subTest(f"{kind.__name__} {seed}"):
                    entered += kind(random.Random(seed))
            self.assertGreater(entered, 15, kind.__name__)
