"""Runs the slow checks of what differs from a revision, whether it is committed or not."""

import argparse
import re
import subprocess
from pathlib import Path

from lib.scripting.build import Build, run
from lib.scripting.project import ROOT, ToolError, job_count

# A pattern of paths, and one of the tests that guard them. \1 is the chapter's or assignment's name.
GUARDS = {
    r"(?:chapters|shaders|tests/chapters|tests/mistakes)/(\d\d_[a-z_]+?)(?:/|_test)": r"(exercise\.|mistakes\.)?\1",
    r"(?:chapters|challenges|tests/challenges|tests/answers)/(\d\d_[a-z_]+?)(?:/|_challenge)": r"challenge\.\1",
    r"(?:chapters|shaders|assignments|tests/chapters|tests/mutants)/(\w+?)(?:/|_test|\.toml)": r"mutants\.\1",
    r"tests/answers/(\w+)": r"exercise\.\1",
    r"tests/(oracles/|support/|chapters/\D|tools/verify_exercise)": "exercise|challenge",
    r"chapters/|tests/program/\w*frame_files": "frame_files",
    r"chapters/.*\.(hpp|toml)|tests/released/|tools/lib/course/(submission|compile)": "released",
    r"chapters/(2[5-9]|3\d)": "topics",
    r"chapters/(29|30|32|34)": "sanitizers.chapters",
    r"chapters/(24|32)|tests/(models|spirv_files)/": "sanitizers.address",
    r"chapters/0[369]|tests/windows/": "windows",
    r"examples/|tests/(examples|headless_glfw)/": "examples",
    r"tests/headless_glfw/": "from_scratch",
    r"assignments/(?!shared)(\w+)/": r"\1",
    r"assignments/shared/|tests/(oracles|support)/": r".*\.(verify|recorded|fairness)",
    r"tests/(oracles/|support/|chapters/\D)|tools/dev/(helper|mistakes)/|tools/lib/(layers|variant)/": "mistakes",
    r"common/": "windows|faults|sanitizers.address|toolchains.plain_cmake",
    r"tools/simulator/|tests/tools/simulator": "simulat|shader_|profiles|sanitizers.(address|thread)",
    r"tools/lib/(?!pages|scripting)|tools/vksteps/(?!teach)|tests/tools/\w+_test": "(learner|grading|simulate)\\.",
    r"tools/(simulator|lib/(inspect|simulate))/|tools/vksteps/learn/(inspect|check)|tests/tools/inspect": "inspect",
    r"tools/lib/inspect/renderdoc|tools/vksteps/learn/renderdoc": "windows.renderdoc",
    r"tools/lib/(course|sandbox|variant)/|tools/vksteps/teach/|tests/teach/": "teach|sandbox",
    r"docs/|README|tools/(book|lib/pages)/|tests/book/": "book",
    r"tools/book/|tests/(book|interactive)/": "interactive",
    r"cmake/|CMake|tests/toolchains/": "toolchains.(?!fresh_root)|project",
    r"examples/|common/|tools/lib/(course/project|formats|layers|process|simulate)|tests/tools/project": "project",
    r"tools/lib/simulate/|tools/simulator/(CMakeLists|clock/)|environment.yml": "toolchains.simulator_package",
    r"(chapters|shaders)/(24|35)|docs/own-project": "project.chapter",
    r"vksteps|environment.yml|tools/setup/": "toolchains.fresh_root",
    r".*\.(c|h|cpp|hpp|py|sh|js)$|vksteps|\.c|\.eslintrc|jsconfig": "lint",
}


def guards_of(files: list[str], tests: list[str]) -> list[str]:
    patterns = {names.replace(r"\1", "".join(found.groups("")[:1])) for file in files
                for paths, names in GUARDS.items() if (found := re.match(paths, file))}
    return [test for test in tests if any(re.match(pattern, test) for pattern in patterns)]


def _git(*words: str) -> list[str]:
    done = run(["git", *words], cwd=ROOT)
    if done.code != 0:
        raise ToolError(f"git cannot tell what has changed. Name a commit or a branch.\n{done.output}")
    return done.output.splitlines()


def main() -> int:
    parser = argparse.ArgumentParser(prog="vksteps changed", description=__doc__)
    parser.add_argument("revision", nargs="?", default="main", help="what to compare with (default: main)")
    parser.add_argument("--list", action="store_true", help="only print the checks' names")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder (default: build)")
    options = parser.parse_args()

    files = [*_git("diff", "--name-only", "--no-renames", "--merge-base", options.revision, "--"),
             *_git("ls-files", "--others", "--exclude-standard")]
    build = Build(options.build)
    ctest = [build.cache["CMAKE_CTEST_COMMAND"], "--test-dir", str(build.folder), "-C", "Full", "-L", "^slow$"]
    tests = guards_of(files, re.findall(r"Test +#\d+: (\S+)", run([*ctest, "--show-only"]).output))
    print("\n".join(tests) or f"No slow check guards what differs from {options.revision}.", flush=True)
    if options.list or not tests:
        return 0
    build.make("all")
    return subprocess.call([*ctest, "--output-on-failure", f"-j{job_count()}", "-R", f"^({'|'.join(tests)})$"])
