"""Builds the lessons and the manual as a site, and serves it to this machine alone."""

import argparse
import os
import signal
import sys
import tempfile
from pathlib import Path

from book.server import Server
from book.site import build_site, check_output, publish
from lib.scripting.project import ROOT, ToolError, progress


def find_vk_xml() -> Path:
    """Under the prefixes that the launcher searches."""
    places = os.pathsep.join(os.environ.get(name, "") for name in ("VULKAN_SDK", "CMAKE_PREFIX_PATH", "PATH"))
    for place in filter(None, places.split(os.pathsep)):
        file = Path(place.removesuffix("/bin") or "/", "share/vulkan/registry/vk.xml")
        if file.is_file():
            return file
    raise ToolError("Vulkan's vk.xml was not found. Install libvulkan-dev, or set VULKAN_SDK.")


def _port(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) < 65536):
        raise argparse.ArgumentTypeError(f"needs a number from 0 to 65535, not '{text}'")
    return int(text)


def main() -> int:
    parser = argparse.ArgumentParser(prog="vksteps book", description=__doc__)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--port", type=_port, default=8000, help="0 takes any free one (default: 8000)")
    choice.add_argument("--output", type=Path, metavar="DIR", help="only build the site, into this folder")
    options = parser.parse_args()

    # An exception, so that the temporary folder is removed.
    for number in signal.SIGTERM, signal.SIGHUP:
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    with tempfile.TemporaryDirectory(prefix="vksteps-book-") as name:
        scratch = Path(name)
        # What can be refused is refused before the wait for the build.
        if options.output:
            check_output(options.output)
            progress("building the book")
            publish(build_site(ROOT, find_vk_xml(), scratch), options.output)
            print(f"The book is in {options.output}")
            return 0
        with Server(scratch / "site", options.port) as server:
            progress("building the book")
            build_site(ROOT, find_vk_xml(), scratch)
            print(f"The book is at {server.url} until you press Ctrl+C.", flush=True)
            server.serve_forever()
    return 0
