"""Refreshes the code, output, pictures and diagrams in the lessons. See docs/writing-lessons.md."""

import argparse
from functools import cache
from pathlib import Path

from dev.lessons.book import Book
from dev.lessons.registry import Registry
from lib.scripting.build import Build
from lib.scripting.project import ROOT


def installed_registry(build: Path) -> Path:
    """The one that goes with the headers that the build uses."""
    configured = Build(build).cache if (build / "CMakeCache.txt").is_file() else {}
    return Path(configured.get("Vulkan_INCLUDE_DIR", "/usr/include")).parent / "share/vulkan/registry"


def main(arguments: list[str] | None = None, root: Path = ROOT) -> int:
    parser = argparse.ArgumentParser(prog="vksteps lessons", description=__doc__)
    parser.add_argument("lessons", nargs="*", metavar="LESSON", help="chapters or Markdown files (default: all)")
    parser.add_argument("--build", type=Path, default=root / "build", help="the build folder (default: build)")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--stale", action="store_true", help="refresh only what --check calls out of date")
    mode.add_argument("--check", action="store_true", help="change nothing, and fail on any problem")
    parser.add_argument("--no-run", action="store_true", help="with --check: run no chapter, so need no build")
    parser.add_argument("--registry", type=Path, action="append", metavar="DIR",
                        help="with --check: the folder of a vk.xml to use; give it once for each version")
    options = parser.parse_intermixed_args(arguments)
    if (options.no_run or options.registry) and not options.check:
        parser.error("--no-run and --registry go with --check")

    book = Book(root, options.lessons, cache(lambda: Build(options.build)))
    if options.check:
        registries = [Registry(folder) for folder in options.registry or [installed_registry(options.build)]]
        problems = book.check(registries, run_programs=not options.no_run)
    else:
        problems = book.refresh(options.stale)
    seen = set()
    for problem in problems:
        if problem not in seen:
            seen.add(problem)
            print(problem, flush=True)
    print(f"{len(book.pages) + len(book.unreadable)} page(s), {len(seen)} problem(s)")
    return 1 if seen else 0
