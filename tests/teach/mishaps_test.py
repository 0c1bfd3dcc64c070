"""Files that are too large or too deep, a full disk, and Ctrl+C."""

import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

from classroom import UNIT, TeachingTest, solution, write, zipped
from command_support import has_namespaces

COMMAND = os.environ["STEPS_COMMAND"]


class Limits(TeachingTest):
    def test_toml(self) -> None:
        for text, saying in [("a." * 100_000 + "a = 1", "4096 dots"), ("[" + "a." * 100_000 + "a]", "4096 dots"),
                             ("a = " + "[" * 100_000, "not valid TOML"), ("#" * (2 << 20), "limit of 1048576 bytes"),
                             ("a." * 4000 + "a = 1", "'")]:
            write(self.folder, {"work/vksteps.toml": text.encode(), "gpu.toml": text.encode()})
            self.refuses("hint", "work", saying=saying, code=1)
            done = self.vksteps("simulate", "gpu.toml", "--", "true", code=None)
            self.assertIn(done.returncode, (1, 2))
            self.assertIn(saying, done.stderr)

    def test_json(self) -> None:
        write(self.folder, {"deep.json": b'{"version": ' + b"[" * 200_000 + b"]" * 200_000 + b"}"})
        self.refuses("merge", "deep.json", saying="limit of 64 levels", code=1)
        self.refuses("merge", "/dev/zero", saying="limit of 268435456 bytes", code=1)
        self.vksteps("merge", self.marks_file([{"student": '"[' * 100}]))

    def test_csv(self) -> None:
        marks = self.marks_file([{"student": "a"}])
        write(self.folder, {"wide.csv": b"," * 3_000_000})
        for flag in ("--gradebook", "--adjustments"):
            self.refuses("merge", marks, flag, "wide.csv", saying="limit of 2,000,000 cells")
            self.refuses("merge", marks, flag, "/dev/zero", saying="limit of 16777216 bytes", code=1)


class FullDisk(TeachingTest):
    def on_small_disk(self, script: str) -> str:
        """In the script, `full` is a folder on a disk with no room, until the file `full/filler` is removed."""
        if not has_namespaces():
            self.skipTest("a small disk takes a namespace")
        (self.folder / "full").mkdir()
        small_disk = [str(shutil.which("bwrap")), "--dev-bind", "/", "/", "--size", str(16 << 20), "--tmpfs",
                      str(self.folder / "full")]
        return subprocess.run([*small_disk, "sh", "-c", f"cat /dev/zero >full/filler 2>&-; {script}", COMMAND],
                              cwd=self.folder, env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True).stdout

    def test_it_is_called_so_and_leaves_nothing_half_written(self) -> None:
        write(self.folder, {"all.zip": zipped({"doejo_1_5_w.zip": zipped(solution())})})
        commands = [f'"$0" start {UNIT} --dir full/work', '"$0" new full/game --from 01', '"$0" scaffold full/mine x',
                    f'"$0" merge {self.marks_file([{"student": "a"}])} --output full/out',
                    f'TMPDIR=full "$0" grade {UNIT} all.zip']
        said = self.on_small_disk("; ".join(f"{command}; echo exit $?" for command in commands)
                                  + f"; find full -type f; rm full/filler; {commands[0]}; {commands[1]}; {commands[2]}"
                                  + "; echo exit $?; find full -type f -empty").split("exit 1\n")
        self.assertEqual(["disk is full" in each for each in said], [True] * len(commands) + [False], said)
        self.assertNotRegex("".join(said), "rights|that exists|Download")
        self.assertRegex(said[-1], r"(?s)^full/filler\n(?!full/).*exit 0\n$")


def processes_in(folder: Path) -> list[str]:
    """Those whose arguments or environment name the folder."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            words = (process / "cmdline").read_bytes()
            if words and os.fsencode(folder) in words + (process / "environ").read_bytes():
                found.append(os.fsdecode(words))
        except OSError:
            continue
    return found


class Interrupted(TeachingTest):
    def stop(self, words: list[str], when: str, how: signal.Signals) -> None:
        temporary = write(self.folder / "tmp", {})
        with subprocess.Popen([COMMAND, *words], cwd=self.folder, env=self.environment | {"TMPDIR": str(temporary)},
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, start_new_session=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
            while not any(when in words for words in processes_in(temporary)):
                self.assertIsNone(run.poll(), f"it ended before {when} began")
                time.sleep(0.002)
            os.killpg(run.pid, how)
            run.communicate(timeout=60)
        self.assertEqual((run.returncode, processes_in(temporary), list(temporary.iterdir())), (-how, [], []))

    def test_no_folder_and_no_process_is_left(self) -> None:
        write(self.folder / "class/a", solution("for (volatile bool forever = true; forever;) {}"))
        for how in (signal.SIGINT, signal.SIGKILL):
            for when in ("bwrap", "filter.cpp", "--input"):
                with self.subTest(f"{how.name} at {when}"):
                    self.stop(["grade", UNIT, "class"], when, how)
        self.vksteps("start", UNIT, "--dir", "class/a")
        self.stop(["check", "class/a"], "--input", signal.SIGINT)
        self.stop(["simulate", "plain", "--", "sh", "-c", "exec sleep 60"], "sleep\0", signal.SIGTERM)
