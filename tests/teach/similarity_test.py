"""The similarity notice, on sources that are not compiled."""

import json
import re

from classroom import Files, TeachingTest, write
from command_support import REPO


def sources_in(unit: str, folder: str) -> Files:
    return {file.name: file.read_bytes() for file in (REPO / "assignments" / unit / folder).iterdir()}


def disguised(files: Files) -> Files:
    """With other names, no comments, another layout, and padding."""
    def disguise(text: str) -> str:
        text = re.sub(r"//.*|#.*", "", text)
        fixed = {"for", "while", "switch", "layout", "return", "else", "const", "void", "glm", "std"}
        for number, name in enumerate(sorted(set(re.findall(r"(?<![:.\w])([a-z]\w{2,})(?= *[=,){(.])", text)) - fixed)):
            text = re.sub(rf"(?<!:)\b{name}\b", f"my{number}", text)
        padding = "".join(f"int pad{n}(int x) {{ return {' + '.join('x' * (n + 1))}; }}" for n in range(9))
        return padding + re.sub(r"\s+", " ", text.replace("const ", "")).replace(";", "; /* mine */\n\n")
    return {name: disguise(content.decode()).encode() for name, content in files.items()}


class Similarity(TeachingTest):
    def pairs(self, unit: str, students: dict[str, Files]) -> set[tuple[str, str]]:
        write(self.folder / "sources", {f"{who}-{name}": content for who, files in students.items()
                                        for name, content in files.items()})
        marks = self.marks_file([{"student": who, "sources": {name: f"sources/{who}-{name}" for name in files}}
                                 for who, files in students.items()], unit=unit)
        report = json.loads(self.vksteps("merge", marks, "--format", "json", "--output", unit).stdout)
        self.assertEqual({each["mark"] for each in report["submissions"]}, {100})
        return {(pair["student"], pair["other"]) for pair in report["similar"]}

    def test_in_every_assignment_a_copy_is_found_and_other_work_and_the_starter_are_not(self) -> None:
        for unit in sorted(manifest.parent.name for manifest in REPO.glob("assignments/*/assignment.toml")):
            with self.subTest(unit):
                self.vksteps("start", unit, "--dir", f"starters/{unit}")
                ours, second = sources_in(unit, "solution"), sources_in(unit, "second")
                starter = {name: (self.folder / "starters" / unit / name).read_bytes() for name in ours}
                self.assertEqual(self.pairs(unit, {"copy": disguised(ours), "own": second, "friend": disguised(second),
                                                   "idle": starter, "idler": disguised(starter)}),
                                 {("copy", "the public solution"), ("friend", "own"),
                                  ("own", "the second public solution"), ("friend", "the second public solution")})

    def test_it_is_for_the_instructor_alone_as_the_sources_are(self) -> None:
        work = sources_in("pick_gpu", "second")
        self.pairs("pick_gpu", {"ann": work, "ben": disguised(work)})
        out = self.folder / "pick_gpu"
        self.assertRegex((out / "index.html").read_text(), r'(?s)Similar sources.*"review/ben.html".*"review/ann.html"')
        self.assertIn("pad8", (out / "review/ben.html").read_text())
        self.assertNotRegex((out / "students/ben.html").read_text().split("</style>")[1], r"pad8|\bann\b|imilar|href")

    def test_everyone_in_a_large_ring_is_named(self) -> None:
        work = sources_in("pick_gpu", "second")
        pairs = self.pairs("pick_gpu", {f"s{number}": work for number in range(40)})
        self.assertEqual(len({student for student, other in pairs if other.startswith("s")}), 39)
