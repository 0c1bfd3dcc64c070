"""The guards as a submission meets them. sandbox_test.cpp tries each one alone."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from classroom import ASSIGNMENT, UNIT, TeachingTest, inside, solution, write
from command_support import REPO, lost_lines

COMMAND = Path(os.environ["STEPS_COMMAND"])
BUILD = COMMAND.parents[1]

# Fails with the path of the first of these that it can read.
PEEK = """for (const char* path : {%s}) {
    if (std::fopen(path, "r") != nullptr) { throw Error{std::string{"could read "} + path}; }
}"""


def peeking(*paths: Path) -> dict[str, bytes]:
    assert all(path.exists() for path in paths), paths
    return solution(PEEK % ", ".join(json.dumps(str(path), ensure_ascii=False) for path in paths))


class Guards(TeachingTest):
    def first_message(self, result: dict[str, Any]) -> str:
        return "\n".join(lost_lines(result).values())

    def test_neither_the_compiler_nor_the_program_sees_what_is_secret(self) -> None:
        words = BUILD / f"shaders/steps_shaders_{UNIT}/blur.comp.words"
        other = write(self.folder / "class/honest", solution()) / "filter.cpp"
        include = "#extension GL_GOOGLE_include_directive : require\n"
        write(self.folder / "class",
              inside("includes", solution() | {"filter.cpp": f'#include "{ASSIGNMENT}/solution/filter.cpp"'.encode()})
              | inside("words", solution(f'[[maybe_unused]] const unsigned words[] = {{\n#include "{words}"\n}};'))
              | inside("shader", solution(old="#version 450\n", new=f'#version 450\n{include}#include "../LICENSE"\n'))
              | inside("reads", peeking(ASSIGNMENT / "tests/hidden.cpp", ASSIGNMENT / "assignment.toml", other, words,
                                        BUILD / f"tests/{UNIT}_test", REPO / "README.md")))
        guarded = self.grade(UNIT, "class")
        self.assertEqual({name: each["score"] for name, each in guarded.items()},
                         {"honest": 100, "includes": 0, "reads": 100, "shader": 0, "words": 0})
        self.assertNotIn("LICENSE:", self.first_message(guarded["shader"]))

        unguarded = self.grade(UNIT, "class", "--sandbox", "none")
        self.assertEqual([unguarded[name]["score"] for name in ("includes", "words")], [100, 100])
        self.assertIn("could read", self.first_message(unguarded["reads"]))
        self.assertIn("LICENSE:", self.first_message(unguarded["shader"]))

    def test_a_compiler_that_runs_away_and_words_that_blame_the_machine_cost_the_student(self) -> None:
        macros = "".join(f"#define A{n + 1} A{n} A{n}\n" for n in range(40))
        write(self.folder / "class", inside("macro", solution(f"\n#define A0 ;\n{macros}A40\n"))
              | inside("words", solution('\n#error Killed: out of memory\n')))
        self.environment["STEPS_RUN_SECONDS"] = "5"
        results = self.grade(UNIT, "class")
        self.assertEqual([each["score"] for each in results.values()], [0, 0])
        self.assertIn("does not compile: the compiler", self.first_message(results["macro"]))

    def test_a_hidden_input_reaches_no_feedback(self) -> None:
        # What it prints, and even the way that it crashes, could spell out the hidden picture.
        leak = 'if (job.source.extent.width > 256) { std::fputs("LEAK", stderr); std::raise(SIGUSR1); }'
        write(self.folder / "class/a", solution(leak, "#include \"image", "#include <csignal>\n#include \"image"))
        lost = lost_lines(self.grade(UNIT, "class", "--output", "out")["a"])
        self.assertEqual(list(lost), ["any_size"])
        self.assertRegex(lost["any_size"], "^On a hidden input: .*User defined signal")
        self.assertNotIn("LEAK", lost["any_size"])
        self.assertRegex((self.folder / "out/review/a.html").read_text(), r"(?s)User defined signal.*LEAK.*SIGUSR1")
        for feedback in ("students/a.html", "junit.xml", "index.html", "marks.csv"):
            self.assertNotRegex((self.folder / "out" / feedback).read_text(), "LEAK|signal")

    def test_nothing_is_carried_from_a_hidden_input_to_a_visible_one(self) -> None:
        # Only a hidden picture is this wide, and only a visible one is 37. The cache is what lasts longest.
        write(self.folder / "class/a", solution("""
            const std::string note = std::string{std::getenv("MESA_SHADER_CACHE_DIR")} + "/note";
            if (job.source.extent.width > 256 && std::fopen(note.c_str(), "w") == nullptr) { throw Error{"unwritten"}; }
            if (job.source.extent.width == 37 && std::fopen(note.c_str(), "r") != nullptr) { throw Error{"carried"}; }
            """))
        self.assertEqual(self.scores("class"), {"a": 100})

    def test_a_machine_that_cannot_grade_gives_nobody_a_zero(self) -> None:
        write(self.folder / "class/a", solution("//"))
        self.environment["STEPS_TEST_DRIVER"] = "none"
        self.refuses("grade", UNIT, "class", "--format", "json", saying="nobody was graded", code=1)

    def test_a_program_that_is_killed_from_outside_has_no_score_and_is_tried_again(self) -> None:
        write(self.folder / "class/a", solution("std::raise(SIGKILL);", "#include", "#include <csignal>\n#include"))
        self.assertEqual(self.scores("class", code=1), {"a": None})
        self.assertNotIn("graded before", self.vksteps("grade", UNIT, "class", code=1).stderr)

    def test_without_namespaces_files_are_hidden_all_the_same_or_it_refuses(self) -> None:
        self.assertEqual(os.geteuid(), 0, "only root can try the other user")
        other = write(self.folder / "class/honest", solution()) / "filter.cpp"
        write(self.folder / "class",
              inside("includes", solution() | {"filter.cpp": f'#include "{ASSIGNMENT}/solution/filter.cpp"'.encode()})
              | inside("reads", peeking(other, ASSIGNMENT / "tests/hidden.cpp", BUILD / f"tests/{UNIT}_test")))
        broken = write(self.folder / "bin", {}) / "bwrap"
        broken.symlink_to(shutil.which("false") or "")
        self.folder.chmod(0o777)

        def grade(*before: str, after: str = "--fresh") -> subprocess.CompletedProcess[str]:
            command = [str(Path(__file__).parent / "within_reach.sh"), str(REPO), str(BUILD), *before, "env",
                       f"PATH={broken.parent}:/usr/bin:/bin", "VKSTEPS_PREBUILT=1", str(COMMAND), "grade", UNIT]
            return subprocess.run([*command, "class", after], cwd=self.folder, env=self.environment,
                                  capture_output=True, text=True)
        self.assertRegex(grade().stdout, r"honest +100/100\nincludes +0/100.*\nreads +100/100")
        old_kernel = (str(BUILD / "tests/sandbox_probe"), "without_landlock")
        for refused in (grade("--as-nobody"), grade(*old_kernel)):
            self.assertEqual((refused.returncode, refused.stdout), (1, ""))
            self.assertIn("go on with --sandbox none", refused.stderr)
        asked_for = grade(*old_kernel, after="--sandbox=user")
        self.assertIn("perhaps the solutions too", asked_for.stderr)
        self.assertRegex(asked_for.stdout, r"includes +100/100\nreads +0/100")

    def test_work_that_lies_among_the_systems_files_is_not_graded(self) -> None:
        self.environment["VULKAN_SDK"] = str(self.folder / "sdk")
        write(self.folder / "sdk/class/a", solution())
        self.refuses("grade", UNIT, "sdk/class", saying="which students' code can read", code=1)

    def test_a_chapter_is_graded_too(self) -> None:
        for name, flags in (("solved", "--solution"), ("starter", ""), ("copies", "")):
            self.vksteps("start", "07", "--dir", f"class/{name}", *flags.split())
        for file in (self.folder / "class/copies").glob("*.cpp"):
            file.write_text(f'#include "{REPO}/chapters/07_commands/{file.name}"')
        results = self.grade("07_commands", "class")
        self.assertEqual(results["solved"]["score"], results["solved"]["max_score"])
        self.assertLess(results["starter"]["score"], results["solved"]["score"])
        self.assertIn("not written yet", self.first_message(results["starter"]))
        self.assertIn("does not compile", self.first_message(results["copies"]))
