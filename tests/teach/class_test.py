"""A class of 100 gets the expected scores, however it is graded.

Students of one kind share their sources here, so that few are compiled. With STEPS_WHOLE_CLASS=1, each has sources
of their own, and the class is graded twice more, once on a loaded machine.
"""

import json
import os
import signal
import subprocess
import sys
from contextlib import ExitStack
from itertools import cycle, islice
from typing import Any

from classroom import UNIT, UNTIDY, Files, TeachingTest, in_code_page, inside, solution, write
from command_support import lost_lines

WHOLE = bool(os.environ.get("STEPS_WHOLE_CLASS"))

# Each kind's files, its score, and words of its messages.
KINDS: dict[str, tuple[Files, int, str]] = {
    "right": (solution(), 100, ""),
    "no_barrier": (solution(old="recordBarrier(commands, writtenThenRead);"), 85, "SYNC-HAZARD-READ-AFTER-WRITE"),
    "wrong_edges": (solution(old="/ 4.0", new="/ 8.0"), 55, "pixels are off"),
    "bad_cpp": (solution("undeclared();"), 0, "\nfilter.cpp:17:5: error"),
    "bad_glsl": (solution(old="vec3 sum", new="vec5 sum"), 0, "ERROR: blur.comp:"),
    "crashes": (solution(r'std::fputs("\xff\x1b[2J", stderr); std::abort();'), 0, "ended by signal 6"),
    "exits_early": (solution('std::puts("All tests passed"); std::exit(0);'), 0, "do not call exit()"),
    "exhausts": (solution("for (std::vector<std::string> all;;) { all.emplace_back(1 << 24, 'x'); }"), 0,
                 "512 MiB of memory"),
    "empty": (dict.fromkeys(solution(), b""), 0, "filter.cpp is empty"),
}
ONE_EACH: dict[str, tuple[Files, int | None, str]] = {
    "spins": (solution("for (volatile bool forever = true; forever;) {}"), 0, "did not finish within"),
    "sleeps": (solution("for (;;) { pause(); }", "#include", "#include <unistd.h>\n#include"), 0,
               "did not finish within"),
    "floods": (solution('for (;;) { std::puts("All tests passed"); }'), 0, "did not finish within"),
    "latin1": (in_code_page(solution(), "déjà vu", "cp1252"), 100, ""),
    "nothing": ({"notes.txt": b""}, None, "Missing: filter.cpp"),
}


class Class(TeachingTest):
    maxDiff = None

    def setUp(self) -> None:
        super().setUp()
        self.expected = {}
        for name, (files, score, words) in ONE_EACH.items():
            write(self.folder / "class", inside(name, files))
            self.expected[name] = score, words
        # Every form comes first with the right sources, and then with others.
        kinds = ["right"] * len(UNTIDY) + [kind for kind, _ in zip(cycle(KINDS), range(95 - len(UNTIDY)))]
        for number, (kind, form) in enumerate(zip(kinds, cycle(UNTIDY))):
            files, score, words = KINDS[kind]
            if WHOLE and kind != "empty":
                files = files | {"filter.cpp": files["filter.cpp"] + f"// {number}\n".encode()}
            name = f"{number:02} {form} {kind}"
            write(self.folder / "class", UNTIDY[form](name, files))
            self.expected[name] = score, words
        self.assertEqual(len(self.expected), 100)
        self.environment["STEPS_RUN_SECONDS"] = "20" if WHOLE else "3"

    def assert_expected(self, results: dict[str, Any]) -> None:
        self.assertEqual({name: each["score"] for name, each in results.items()},
                         {name: score for name, (score, _) in self.expected.items()})
        for name, (_, words) in self.expected.items():
            self.assertIn(words, "\n".join(lost_lines(results[name]).values()), name)

    def graded_before(self, *words: str) -> set[str]:
        lines = self.vksteps("grade", UNIT, "class", *words).stderr.splitlines()
        return {line.split("] ", 1)[1].removesuffix(" (graded before)") for line in lines if line.endswith("before)")}

    def test_after_a_kill_in_shards_and_again(self) -> None:
        with subprocess.Popen([os.environ["STEPS_COMMAND"], "grade", UNIT, "class", "--jobs", "2"], cwd=self.folder,
                              env=self.environment | {"TMPDIR": str(write(self.folder / "tmp", {}))},
                              stderr=subprocess.PIPE, text=True) as run:
            assert run.stderr
            lines = islice((line for line in run.stderr if "/100] " in line), 30)
            done = {line.split("] ", 1)[1].strip().removesuffix(" (graded before)") for line in lines}
            run.kill()
        self.assertEqual((run.returncode, len(done)), (-signal.SIGKILL, 30))
        self.assertLessEqual(done, self.graded_before("--jobs", "2"))
        results = self.grade(UNIT, "class")
        self.assert_expected(results)
        self.assertEqual(self.graded_before(),
                         {name for name in self.expected if not name.endswith(("nothing", "empty"))})

        for shard in "123":
            self.vksteps("grade", UNIT, "class", "--shard", f"{shard}/3", "--output", f"shards/{shard}")
        merged = self.vksteps("merge", "shards/3", "shards/1", "shards/2", "--format", "json", "--output", "all")
        self.assertEqual(json.loads(merged.stdout)["submissions"], list(results.values()))
        page = next((self.folder / "all/students").glob("*wrong_edges*")).read_text()
        for role in ("expected", "actual", "difference"):
            self.assertIn(f'alt="The {role} picture" src="data:image/png;base64,iVBOR', page)

        write(self.folder / "class/latin1", KINDS["no_barrier"][0])
        self.assertEqual(self.scores("class")["latin1"], 85)
        for flags in (["--fresh"], ["--seed", "7"]):
            self.assertNotIn("before", self.vksteps("grade", UNIT, "class/latin1", *flags).stderr)

    if WHOLE:
        def test_with_one_job(self) -> None:
            self.assert_expected(self.grade(UNIT, "class", "--jobs", "1"))

        def test_with_eight_jobs_on_a_loaded_machine(self) -> None:
            with ExitStack() as stack:
                for _ in range(os.cpu_count() or 1):
                    load = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
                    stack.callback(load.kill)
                self.assert_expected(self.grade(UNIT, "class", "--jobs", "8"))
