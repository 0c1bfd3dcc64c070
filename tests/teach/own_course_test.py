"""An instructor's own assignments, and the edition that their students get."""

import re
import shutil
import subprocess
import tomllib
from pathlib import Path

from classroom import UNIT, TeachingTest, write
from command_support import REPO, TOOLCHAIN, edit

SECRET_TEST = """#include "shared/rubric.hpp"
#include "support/catch.hpp"

TEST_CASE("a question of my own", "[hidden]") {
    using namespace steps::test;
    judge("even", Visibility::hidden,
          []() -> Judgment { return Problem{"SECRET " + std::to_string(assignmentSeed())}; });
}
"""


class OwnCourse(TeachingTest):
    def test_scaffold_verify_change_and_grade(self) -> None:
        self.vksteps("scaffold", "mine", "row_cover")
        self.environment["VKSTEPS_COURSE"] = "mine"
        own = self.folder / "mine/assignments/row_cover"
        self.assertRegex(self.vksteps("verify").stdout,
                         r"100/100  solution\n.* 0/100  starter\n.* 60/100  wrong/one_more\n"
                         r".* 40/100  wrong/rounds_down")
        self.assertIn("row_cover", self.vksteps("list").stdout)
        self.assertEqual(list((REPO / "build").glob("**/*row_cover*")), [])

        self.vksteps("start", "row_cover", "--solution", "--dir", "class/a")
        edit(self.folder / "class/a/groups.cpp", "(width + groupSize - 1)", "width")
        self.assertIn("40/100", self.vksteps("check", "class/a", code=1).stdout)
        self.assertEqual(self.grade("row_cover", "class")["a"]["score"], 40)
        edit(own / "assignment.toml", "points = 40", "points = 15")
        self.assertRegex(self.vksteps("grade", "row_cover", "class").stdout, "a +15/75")

        edit(own / "wrong/one_more.patch", "loses: even", "loses: uneven")
        edit(own / "wrong/rounds_down.patch", "left uncovered", "never said")
        edit(own / "assignment.toml", """'notWrittenYet("count", width, groupSize);'""",
             "'return (width - 1) / groupSize + 1;'")
        faults = self.vksteps("verify", code=1).stdout
        for fault in ("It has to lose points", "has to lose [uneven], but lost [even]", "No message says 'never said'",
                      "| `even` | 15 |"):
            self.assertIn(fault, faults)

        write(own, {"tests/hidden_more.cpp": SECRET_TEST.encode()})
        self.refuses("grade", "row_cover", "class", "--seed", "4711", saying="SECRET 4711", code=1)
        # Any other failure of a test is no student's, even between two verdicts.
        edit(own / "tests/hidden_more.cpp", 'judge("even"', 'REQUIRE(false); judge("even"')
        self.refuses("grade", "row_cover", "class", saying="the tests themselves failed", code=1)

    def test_a_copy_of_ours_has_its_own_seed_and_nothing_is_overwritten(self) -> None:
        self.vksteps("scaffold", "mine", UNIT)
        seeds = [tomllib.loads((root / f"assignments/{UNIT}/assignment.toml").read_text())["seed"]
                 for root in (REPO, self.folder / "mine")]
        self.assertNotEqual(*seeds)
        self.refuses("scaffold", "mine", UNIT, saying="nothing is overwritten", code=1)
        self.refuses("scaffold", "mine", "My Name", saying="cannot be an assignment's name")
        self.refuses("scaffold", REPO / "mine", "x", saying="inside this checkout")
        self.refuses("grade", f"mine/assignments/{UNIT}", ".", saying="--course")
        self.refuses("verify", "--course", "nowhere", saying="not a course of your own")

    def test_the_students_edition_has_no_secret_and_works(self) -> None:
        self.vksteps("scaffold", "mine", "row_cover")
        own = write(self.folder / "mine/assignments/row_cover",
                    {"tests/more.cpp": SECRET_TEST.encode(), "notes.md": b"SECRET", "tests/old.cpp~": b"SECRET"})
        self.refuses("export", "handout", "--course", "mine", saying="more.cpp has a hidden test", code=1)
        (own / "tests/more.cpp").rename(own / "tests/Hidden_more.cpp")
        self.vksteps("export", "handout", "--course", "mine")
        self.refuses("export", "handout", saying="nothing is overwritten", code=1)
        handout = self.folder / "handout"

        texts = {file: file.read_text(errors="replace") for file in handout.rglob("*") if file.is_file()}
        given = "\n".join(text for file, text in texts.items()
                          if "assignments" in file.relative_to(handout).parts)
        self.assertEqual(re.findall(r'"\[hidden\]"|SECRET|(?m:^seed = [1-9]\d*$)', given), [])
        self.assertEqual([file for file in texts if file.name.endswith(("oracle.cpp", "rules.cpp", "groups.cpp"))
                          and "assignments" in file.parts and "starter" not in file.parts], [])
        everything = "\n".join(texts.values())
        for manifest in [*REPO.glob("assignments/*/assignment.toml"), own / "assignment.toml"]:
            copy = handout / "assignments" / manifest.parent.name
            self.assertEqual([part for part in ("solution", "second", "wrong") if (copy / part).exists()], [])
            for file in (manifest.parent / "solution").iterdir():
                for region in re.findall(r"(?s)// \[begin (\w+)\]\n(.{200,}?)// \[end \1\]", file.read_text()):
                    self.assertFalse(region[1] in everything, f"{file}: {region[0]}")

        def student(*words: str) -> subprocess.CompletedProcess[str]:
            environment = {**self.environment, "VKSTEPS_BUILD_DIR": str(handout / "build")}
            environment["VKSTEPS_TOOLCHAIN"] = "pinned" if TOOLCHAIN else "system"
            if TOOLCHAIN:
                environment["XDG_CACHE_HOME"] = str(Path(TOOLCHAIN).parents[1])
            return subprocess.run([handout / "vksteps", *words], cwd=self.folder, env=environment, capture_output=True,
                                  text=True)
        self.assertIn("has no solution", student("start", "row_cover", "--solution").stderr)
        self.assertEqual(student("start", "row_cover").returncode, 0)
        self.assertIn("row_cover: 0/100", student("check", "row_cover").stdout)
        (self.folder / "row_cover/groups.cpp").write_text(
            (own / "solution/groups.cpp").read_text())
        self.assertIn("row_cover: 100/100", student("check", "row_cover").stdout)

        # With no oracle, these still tell right from wrong: one asks questions, one draws, and one is given shaders.
        for unit in ("pick_gpu", "orrery", "culling"):
            student("start", unit)
            self.assertIn(f"{unit}: 0/100", student("check", unit).stdout)
            shutil.copytree(REPO / "assignments" / unit / "second", self.folder / unit, dirs_exist_ok=True)
            self.assertIn(f"{unit}: 100/100", student("check", unit).stdout)
