"""verify_races.py BUILD: runs the chapters that have threads under the thread sanitizer, and then a planted race."""

import sys
import tempfile
import threading
from pathlib import Path

from dev.lessons.programs import tests_environment
from dev.mistakes.mistake import compose, parse
from dev.mistakes.variant import BuiltChapter
from lib.scripting.build import Build, Finished, last_lines, run
from lib.scripting.project import ROOT, ToolError, read_text, run_tool

# For each chapter, the flags of each of its runs. To check another chapter, add it here.
RUNS = {
    "29_queues": ["", "--simulate discrete"],
    "30_threads": ["--draws 2000", "--simulate discrete", "--simulate restless"],
    "34_pipeline_cache": ["", "--delay 20 --cache here"],
}
RELOADING_CHAPTER = "32_shader_tooling"

# All threads build their cubes in one variable.
PLANTED_CHAPTER = "30_threads"
PLANTED_FILE = f"chapters/{PLANTED_CHAPTER}/ringed_planet.cpp"
PLANTED_EDIT = "ObjectBlock cube = ringCube(", "static ObjectBlock cube; cube = ringCube("


def run_sanitized(build: Build, program: Path, flags: str) -> Finished:
    # Validation is off, as its locks would put the threads in order and so hide their races.
    words = [str(program), "--headless", "--validation", "off", "--frames", "20", "--size", "96x72", *flags.split()]
    options = f"halt_on_error=1:suppressions='{Path(__file__).with_name('races_in_drivers.txt')}'"
    environment = tests_environment(build, "lavapipe") | {"TSAN_OPTIONS": options}
    with tempfile.TemporaryDirectory() as folder:
        return run(words, cwd=Path(folder), env=environment, timeout=300)


def run_while_saving(build: Build) -> Finished:
    """Saves good and bad shaders in turn, in a run that is long enough for both kinds to be picked up."""
    starter = read_text(ROOT / "shaders" / RELOADING_CHAPTER / "starter.glsl")
    stop = threading.Event()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "live.glsl"

        def keep_saving() -> None:
            saves = 0
            while not stop.wait(0.4):
                saves += 1
                file.write_text(f"{starter}// {saves}\n{'mistake' * (saves % 2)}\n", encoding="utf-8")

        saver = threading.Thread(target=keep_saving)
        saver.start()
        try:
            for frames in 500, 2000, 8000, 32000:
                done = run_sanitized(build, build.folder / "bin" / RELOADING_CHAPTER,
                                     f"--shader {file} --frames {frames}")
                if done.code != 0 or (done.output.count("shader takes") > 2 and "stays as it was" in done.output):
                    return done
        finally:
            stop.set()
            saver.join()
    raise ToolError(f"{RELOADING_CHAPTER} did not reload its shader:\n{last_lines(done.output)}")


def require_clean(name: str, done: Finished) -> None:
    if done.code != 0:
        raise ToolError(f"{name} ended with {done.code}:\n{last_lines(done.output, 150)}")
    print(f"clean: {name}", flush=True)


def run_with_race(build: Build) -> Finished:
    text = compose(ROOT, [("title", "A race"), ("expect", "data race")], [[PLANTED_FILE, *PLANTED_EDIT]])
    with tempfile.TemporaryDirectory() as folder:
        (patch := Path(folder, "race.patch")).write_text(text, encoding="utf-8")
        with BuiltChapter(build, PLANTED_CHAPTER).variant(parse(f"{PLANTED_CHAPTER}/race", text), patch) as variant:
            return run_sanitized(build, variant.program, RUNS[PLANTED_CHAPTER][0])


def main() -> int:
    folder = Path(sys.argv[1]) / "sanitized-thread"
    configured = run([str(ROOT / "tests/tools/configure_sanitized.sh"), str(ROOT), sys.argv[1], str(folder), "thread"])
    if configured.code != 0:
        print(configured.output)
        return configured.code or 1
    build = Build(folder)
    build.make(*RUNS, RELOADING_CHAPTER)

    for name, runs in RUNS.items():
        for flags in runs:
            require_clean(f"{name} {flags}", run_sanitized(build, build.folder / "bin" / name, flags))
    require_clean(RELOADING_CHAPTER, run_while_saving(build))

    done = run_with_race(build)
    if done.code == 0 or "data race" not in done.output or "::cube'" not in done.output:
        raise ToolError(f"the planted race was missed, so a clean run shows nothing:\n{last_lines(done.output, 150)}")
    print("caught: the planted race")
    return 0


if __name__ == "__main__":
    run_tool(main)
