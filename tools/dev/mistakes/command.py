"""Plants each chapter's classic mistakes in a copy of the source, and shows that its tests catch them."""

import argparse
import tempfile
from itertools import groupby
from pathlib import Path

from dev.mistakes.mistake import DRIVERS, OTHER_TESTS, FEWEST, FOLDER, compose, load, names_in, parse, patch_path
from dev.mistakes.runner import require_clean_pass, try_mistake
from dev.mistakes.variant import BuiltChapter
from lib.scripting.build import Build
from lib.scripting.project import ROOT, ToolError, chapters, find_chapter, progress, write_if_changed


def select(root: Path, wanted: list[str]) -> tuple[list[str], list[str]]:
    """The names of the wanted mistakes, and a problem for each wanted chapter that has too few."""
    names = set() if wanted else set(names_in(root))
    problems = []
    for word in wanted or chapters(root):
        if chapter := find_chapter(root, word):
            found = names_in(root, chapter)
            if len(found) < FEWEST:
                problems.append(f"{chapter} has {len(found)} mistake(s) in {FOLDER}/{chapter}, "
                                f"and needs {FEWEST}. Add one with the verb `new`.")
        else:
            found = [name for name in names_in(root) if word in (name, name.split("/")[1])]
            if not found:
                raise ToolError(f"no chapter or mistake is called '{word}'. See {FOLDER}/ for the names.")
        names.update(found)
    return sorted(names), problems


def check(build: Build, wanted: list[str]) -> int:
    root = build.source
    names, problems = select(root, wanted)
    for name in names:
        try:
            with tempfile.TemporaryDirectory() as folder:
                for file in load(root, name).files:
                    if (root / file).is_file():
                        write_if_changed(Path(folder, file), (root / file).read_bytes())
                build.helper("patch", patch_path(root, name), folder)
        except ToolError as error:
            problems.append(str(error))
    print("\n".join([*problems, f"{len(names)} patch(es), {len(problems)} problem(s)"]))
    return 1 if problems else 0


def run(build: Build, wanted: list[str]) -> int:
    names, problems = select(build.source, wanted)
    mistakes = sorted((load(build.source, name) for name in names), key=lambda mistake: mistake.test)
    caught = placed = 0
    for test, members in groupby(mistakes, key=lambda mistake: mistake.test):
        group = list(members)
        progress(f"building and running {test} with no mistake")
        chapter = BuiltChapter(build, group[0].chapter)
        clean = require_clean_pass(chapter, test)
        for mistake in group:
            outcome = try_mistake(chapter, mistake, clean)
            caught += outcome.problem is None
            placed += outcome.place is not None
            place = f" ({outcome.place or 'it has no line'})" if mistake.simulate else ""
            print(f"MISSED {mistake.name}: {outcome.problem}" if outcome.problem else
                  f"caught {mistake.name}: {mistake.title}{place}", flush=True)
    if outside := sum(bool(mistake.simulate) for mistake in mistakes):
        print(f"{placed} of the {outside} that show from outside have the right line")
    print("\n".join([*problems, f"{caught} of {len(mistakes)} caught"]))
    return 1 if problems or caught < len(mistakes) else 0


def new(root: Path, options: argparse.Namespace) -> int:
    header = [("title", options.title), *(("expect", words) for words in options.expect),
              ("flags", options.flags), ("driver", options.driver), ("simulate", options.simulate),
              ("test", options.test), ("offender", options.offender)]
    path = patch_path(root, options.name)
    text = compose(root, header, options.edit)
    parse(options.name, text)
    write_if_changed(path, text.encode())
    print(f"{text}\nwrote {path}")
    return 0


def main(arguments: list[str] | None = None, root: Path = ROOT) -> int:
    parser = argparse.ArgumentParser(prog="vksteps mistakes", description=__doc__)
    parser.add_argument("--build", type=Path, default=root / "build", help="the build folder (default: build)")
    verbs = parser.add_subparsers(dest="verb", required=True)
    runner = verbs.add_parser("run", help="show that the tests catch each mistake")
    runner.add_argument("--build", type=Path, default=argparse.SUPPRESS, help="as before the verb")
    checker = verbs.add_parser("check", help="only show that each patch still applies")
    for verb in runner, checker:
        verb.add_argument("names", nargs="*", metavar="NAME", help="chapters or mistakes (default: all)")
    writer = verbs.add_parser("new", help="write or replace a patch, leaving the source as it is")
    writer.add_argument("name", metavar="NN_name/slug")
    writer.add_argument("--title", required=True)
    writer.add_argument("--expect", required=True, action="append", help="words that the failing test prints")
    writer.add_argument("--flags", help="the chapter's flags that show the symptom, as --flags='--frames 3'")
    writer.add_argument("--driver", choices=DRIVERS, help=f"where it shows (default: {DRIVERS[0]})")
    writer.add_argument("--simulate", help="the profile under which `vksteps simulate` exposes it")
    writer.add_argument("--test", choices=OTHER_TESTS,
                        help="where only the run on every profile catches it, or only a test tagged [.newer]")
    writer.add_argument("--offender", help="the function that makes the offending call, if not the patched one")
    writer.add_argument("--edit", required=True, action="append", nargs=3, metavar=("FILE", "OLD", "NEW"))
    options = parser.parse_args(arguments)
    if options.verb == "new":
        return new(root, options)
    return (check if options.verb == "check" else run)(Build(options.build), options.names)
