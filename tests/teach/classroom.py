"""Makes submissions of image_filter, in every form that they come in."""

import csv
import io
import json
import re
import tarfile
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from command_support import REPO, CommandTest

UNIT = "image_filter"
ASSIGNMENT = REPO / "assignments" / UNIT

Files = dict[str, bytes]


def solution(first: str = "", old: str = "", new: str = "") -> Files:
    """With `first` at the start of its function, and `old` replaced in whichever file has it."""
    texts = {file.name: file.read_text() for file in sorted((ASSIGNMENT / "solution").iterdir())}
    assert not old or any(old in text for text in texts.values()), old
    if first:
        texts["filter.cpp"] = texts["filter.cpp"].replace("// [begin images]", first)
    return {name: (text.replace(old, new, 1) if old else text).encode() for name, text in texts.items()}


def renamed(files: Files, rename: Callable[[str], str]) -> Files:
    return {rename(name): content for name, content in files.items()}


def inside(folder: str, files: Files) -> Files:
    return renamed(files, lambda name: f"{folder}/{name}")


def recoded(files: Files, encoding: str, newline: str = "\n") -> Files:
    return {name: content.decode().replace("\n", newline).encode(encoding) for name, content in files.items()}


def zipped(files: Files, method: int = zipfile.ZIP_DEFLATED) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(files: Files, compression: str = "gz", links: dict[str, tuple[bytes, str]] | None = None) -> bytes:
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode=f"w:{compression}") as archive:
        for name, (kind, target) in (links or {}).items():
            link = tarfile.TarInfo(name)
            link.type, link.linkname = kind, target
            archive.addfile(link)
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


def write(folder: Path, files: Files) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


STALE = {"filter.cpp": b"#error an old copy"}

# Each takes a student's name and files, and gives what lies in the class's folder. All earn what the files do.
UNTIDY: dict[str, Callable[[str, Files], Files]] = {
    "zip": lambda who, files: {f"{who}.zip": zipped(files)},
    "tar_gz": lambda who, files: {f"{who}.tar.gz": tarred(inside(".", files))},
    "tar_xz": lambda who, files: {f"{who}.tar.xz": tarred(inside("work", files), "xz")},
    "tar": lambda who, files: {f"{who}.TAR": tarred(files, "")},
    "zip_in_folder": lambda who, files: {f"{who}/final.zip": zipped(inside("final", files))},
    "zip_in_zip": lambda who, files: {f"{who}.zip": zipped({"inner.zip": zipped(files)})},
    "enclosed": lambda who, files: inside(f"{who}/home/me/hw 3", files),
    "spread": lambda who, files: inside(who, renamed(files, lambda name: f"{name[-3:]}/{name}")),
    "backslashes": lambda who, files: {f"{who}.zip": zipped(renamed(files, lambda name: f"work\\{name}"))},
    "mac": lambda who, files: {f"{who}.zip": zipped(
        inside("w", files | {"._filter.cpp": b"\0\5", ".DS_Store": b""}) | inside("__MACOSX/w", STALE))},
    "build_and_git": lambda who, files: inside(who, files | inside("build", STALE) | inside(".git/x", STALE)),
    "called_build": lambda who, files: inside(f"{who}/build", files),
    "workspace": lambda who, files: inside(
        who, files | {"vksteps.toml": b"", f"{UNIT}.zip": zipped(STALE)} | inside("backups/1", STALE)),
    "same_twice": lambda who, files: inside(who, files | inside("copy", recoded(files, "utf-8", "\r\n"))),
    "other_files": lambda who, files: inside(who, files | {
        "filter.hpp": b"#error not taken", "art.zip": b"damaged", "shot_2026_10_a.png": b"", "shot_2027_1_b.png": b""}),
    "upper_case": lambda who, files: inside(who, renamed(files, str.upper)),
    "dash_suffix": lambda who, files: inside(
        who, renamed(files, lambda name: name.replace(".", "-2.")) | {"filter.cpp": b""}),
    "copy_suffix": lambda who, files: inside(who, renamed(files, lambda name: name.replace(".", " (1)."))),
    "txt": lambda who, files: inside(who, renamed(files, lambda name: f"{name}.txt")),
    "crlf_bom": lambda who, files: inside(who, recoded(files, "utf-8-sig", "\r\n")),
    "utf16": lambda who, files: inside(who, recoded(files, "utf-16", "\r\n")),
    "utf16_be": lambda who, files: inside(who, recoded(files, "utf-16-be")),
    "Łukasz Żółć": lambda who, files: {f"{who}.zip": zipped(inside("praca domowa ż", files))},
    "王小明": lambda who, files: inside(f"{who}/作业", files),
    "ليلى": lambda who, files: inside(who, files),
}


def in_code_page(files: Files, comment: str, encoding: str) -> Files:
    """The comment stands right above a line that matters."""
    return {name: re.sub(r"(?m)^(?=void )", f"// {comment}\n", content.decode()).encode(encoding)
            for name, content in files.items()}


def canvas_sheet(rows: list[tuple[str, int, str]]) -> str:
    """Each row has a name, a number and a mark. A login is the last name, with the first name's initial."""
    lines = ["Student,ID,SIS User ID,SIS Login ID,Section,Image Filter (12),Current Score",
             "    Points Possible,,,,,100.00,"]
    for name, number, mark in rows:
        last, first = name.lower().split(", ")
        lines.append(f'"{name}",{number},S{number},{first[0]}{last},A,{mark},')
    return "\n".join(lines) + "\n"


def moodle_sheet(rows: list[tuple[str, int, str, str]], statuses: dict[int, str] | None = None) -> str:
    """Each row has a name, a number, a team and a mark."""
    return "Identifier,Full name,Email address,Status,Group,Grade,Maximum Grade,Feedback comments\n" + "".join(
        f"Participant {number},{name},p{number}@example.org,{(statuses or {}).get(number, 'Submitted for grading')},"
        f"{team},{mark},100.00,\n" for name, number, team, mark in rows)


def marks_in(sheet: Path) -> dict[int, str]:
    """Of either kind above, by the student's number."""
    rows = list(csv.reader(io.StringIO(sheet.read_text(encoding="utf-8-sig"))))
    if rows[0][0] == "Student":
        return {int(row[1]): row[5] for row in rows[2:]}
    return {int(row[0].split()[1]): row[5] for row in rows[1:]}


class TeachingTest(CommandTest):
    def settle(self, notes: str, purpose: str) -> None:
        """Adds the line that a decision offers for that purpose."""
        offer = re.search(rf"To {re.escape(purpose)}.*, add this line to (.*):\n +(.*)", notes)
        assert offer, notes
        with (self.folder / offer[1]).open("a", encoding="utf-8") as adjustments:
            adjustments.write(offer[2] + "\n")

    def scores(self, *words: str | Path, code: int = 0) -> dict[str, int | None]:
        return {name: result["score"] for name, result in self.grade(UNIT, *words, code=code).items()}

    def marks_file(self, students: list[dict[str, Any]], name: str = "marks.json", **head: Any) -> str:
        """What `grade` would have written, for `merge`. A student's `lost` maps lines to their fields."""
        submissions = []
        for student in students:
            lost = student.pop("lost", {})
            tests: list[dict[str, Any]] = [
                {"name": line, "title": f"The {line}", "max_score": points, "passed": line not in lost, "message": "",
                 "hidden": False, "pictures": [], **lost.get(line, {})}
                for line, points in (("blur", 75), ("edges", 25))]
            submissions.append({"score": sum(test["max_score"] for test in tests if test["passed"]), "tests": tests,
                                "compiled": True, "platform": "", "id": "", "late": False, **student})
        (self.folder / name).write_text(json.dumps({"version": 1, "unit": UNIT, "title": "Blur", "fingerprint": "f",
                                                    "shard": 1, "shards": 1, "submissions": submissions, **head}))
        return name


class SharedCacheTest(TeachingTest):
    """Its tests share their stored results, so that each source is compiled once."""

    cache: str

    @classmethod
    def setUpClass(cls) -> None:
        cls.cache = cls.enterClassContext(tempfile.TemporaryDirectory())

    def setUp(self) -> None:
        super().setUp()
        self.environment["XDG_CACHE_HOME"] = self.cache
