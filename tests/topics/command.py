"""Runs each topic of Parts III and IV, looks for it in the trace, and compares that with docs/what-runs-where.md."""

import argparse
import re
import tempfile
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from dev.lessons.programs import tests_environment
from lib.scripting.build import Build, last_lines, run
from lib.scripting.project import ROOT, ToolError, read_text

PAGE = ROOT / "docs/what-runs-where.md"
NO, NOT_RUN = "no", "not run"


@dataclass(frozen=True)
class Topic:
    name: str
    chapter: str
    sign: str
    flags: str = ""
    profile: str = ""


@dataclass(frozen=True)
class Column:
    heading: str
    driver: str
    only_profile: str = ""


# By the toolchain. That of the system is Debian 12's.
COLUMNS = {
    "pinned": [Column("lavapipe 26", "lavapipe"), Column("`minimum`", "lavapipe", only_profile="minimum")],
    "system": [Column("lavapipe 22", "lavapipe"), Column("SwiftShader", "swiftshader")],
}


@cache
def evidence(build: Build, driver: str, chapter: str, flags: str, profile: str) -> str:
    """The trace and the output of a clean run, or nothing where the chapter says that it cannot run."""
    words = [str(build.folder / "bin" / chapter), "--headless", "--validation", "strict", "--frames", "6", "--size",
             "96x72", *flags.split(), "--simulate", profile]
    build.make(chapter)
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder) / "trace"
        done = run(words, cwd=ROOT, env=tests_environment(build, driver) | {"VKSTEPS_TRACE": str(trace)}, timeout=120)
        if done.code not in (0, 77):
            raise ToolError(f"{' '.join(words)} ended with {done.code}:\n{last_lines(done.output)}")
        return read_text(trace) + done.output if done.code == 0 else ""


def cell(build: Build, topic: Topic, column: Column) -> str:
    def shows_on(profile: str) -> bool:
        return bool(re.search(topic.sign, evidence(build, column.driver, topic.chapter, topic.flags, profile)))

    if shows_on(column.only_profile or "plain"):
        return "yes"
    return f"on `{Path(topic.profile).stem}`" if topic.profile and not column.only_profile and shows_on(
        topic.profile) else NO


def make_table(build: Build, old: list[list[str]]) -> list[list[str]]:
    """The columns of the other toolchain stay as they are."""
    ours = COLUMNS["pinned" if build.cache.get("STEPS_TOOLCHAIN") else "system"]
    known = {row[1]: dict(zip(old[0], row)) for row in old[2:]}
    columns = [column for group in COLUMNS.values() for column in group]
    rows = [["chapter", "topic", *(column.heading for column in columns)], ["---"] * (2 + len(columns))]
    for fields in tomllib.loads(read_text(Path(__file__).with_name("topics.toml")))["topics"]:
        topic = Topic(**fields)
        rows.append([f"[{topic.chapter[:2]}](chapters/{topic.chapter}.md)", topic.name,
                     *(cell(build, topic, column) if column in ours
                       else known.get(topic.name, {}).get(column.heading, NOT_RUN) for column in columns)])
    return rows


def main() -> int:
    parser = argparse.ArgumentParser(prog="vksteps topics", description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder (default: build)")
    parser.add_argument("--write", action="store_true", help="put the results in the page")
    options = parser.parse_args()

    prose, _, table = read_text(PAGE).partition("\n| ")
    old = [line[2:-2].split(" | ") for line in ("| " + table).splitlines()]
    new = make_table(Build(options.build), old)
    if options.write:
        PAGE.write_text(prose + "".join(f"\n| {' | '.join(row)} |" for row in new) + "\n", encoding="utf-8")
    problems = [f"runs nowhere: {row[1]}" for row in new[2:] if set(row[2:]) <= {NO, NOT_RUN}]
    if new != old and not options.write:
        problems += [f"is now: {' | '.join(row)}" for row in new if row not in old]
        problems.append(f"{PAGE.name} is out of date. If the change is right, run this with --write.")
    print("\n".join([*problems, f"{len(new) - 2} topics, {len(problems)} problem(s)"]))
    return 1 if problems else 0
