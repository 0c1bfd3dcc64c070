"""The directive `animation`, on a chapter that only copies the frames that the test has painted."""

import os
import shutil
import struct
import unittest
import zlib
from unittest import mock

from dev.lessons.command import main
from test_lessons import PAGE, Lessons
from tiny_course import FILES

FILM = "docs/chapters/pictures/01_sum-moving.webp"
DIRECTIVE = '<!-- animation 01 alt="A bar grows" --fast -->\n'
WIDTH, HEIGHT = 192, 16

# It names its frames as the simulator does, and only where the simulator is asked to keep them all.
PROGRAM = r"""#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
int main(int argc, char** argv) {
    int frames = 0;
    for (int i = 1; i + 1 < argc; ++i) {
        frames = strcmp(argv[i], "--frames") == 0 ? atoi(argv[i + 1]) : frames;
    }
    if (!getenv("VKSTEPS_CAPTURE") || !getenv("VKSTEPS_CAPTURE_ALL") || getenv("TINY_NO_FRAMES")) {
        return 0;
    }
    for (int frame = 1; frame < frames; ++frame) {
        char from[4096], to[32];
        snprintf(from, sizeof from, "%s/%d.png", getenv("TINY_FRAMES"), strcmp(argv[argc - 1], "--fast") ? 1 : frame);
        snprintf(to, sizeof to, "frame-%d.png", frame);
        if (symlink(from, to) != 0) {
            return 1;
        }
    }
    puts("the last words");
    return getenv("TINY_BROKEN") ? 3 : 0;
}
"""


def bar(length: int) -> bytes:
    """A gray PNG that is white up to that column."""
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
    row = b"\0" + (b"\xff" * length).ljust(WIDTH, b"\0")
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", WIDTH, HEIGHT, 8, 0, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(row * HEIGHT)) + chunk(b"IEND", b""))


def frames_of(webp: bytes) -> list[tuple[int, int, int]]:
    """The width, height and milliseconds of each."""
    frames, at = [], 12
    while at < len(webp):
        kind, size = struct.unpack_from("<4sI", webp, at)
        if kind == b"ANMF":
            width, height, time = (int.from_bytes(webp[at + field:at + field + 3], "little") for field in (14, 17, 20))
            frames.append((width + 1, height + 1, time))
        at += 8 + size + size % 2
    return frames


@unittest.skipUnless(shutil.which("img2webp"), "img2webp is not installed. Run ./vksteps setup --full.")
class Animations(Lessons):
    files = FILES | {"chapters/01_sum/c_api.c": PROGRAM}

    def setUp(self) -> None:
        super().setUp()
        (self.root / "frames").mkdir()
        for number in range(1, 180):
            (self.root / f"frames/{number}.png").write_bytes(bar(number))
        self.enterContext(mock.patch.dict(os.environ, TINY_FRAMES=str(self.root / "frames")))
        self.write(PAGE, DIRECTIVE)
        self.configure()

    def test_it_makes_three_seconds_of_whole_frames_and_notices_drift(self) -> None:
        self.assert_fails(self.check("--no-run", PAGE), "out of date")
        self.assert_passes(self.call(main, PAGE))
        self.assertIn("\n![A bar grows](chapters/pictures/01_sum-moving.webp)\n", self.read(PAGE))
        # A frame that is no key frame would hold only the few columns that have changed.
        self.assertEqual(frames_of((self.root / FILM).read_bytes()), [(WIDTH, HEIGHT, 66)] * 45)
        self.assert_passes(self.check("--no-run", PAGE))
        self.assertNotIn("making", self.call(main, "--stale", PAGE)[1])

        (self.root / FILM).unlink()
        self.assert_fails(self.check("--no-run", PAGE), "01_sum-moving.webp")
        self.assert_passes(self.call(main, "--stale", PAGE))
        self.assertTrue((self.root / FILM).is_file())
        self.edit(PAGE, "--fast", "--slow")
        self.assert_fails(self.check("--no-run", PAGE), "this animation is out of date")

    def test_what_cannot_be_filmed_is_explained_and_leaves_no_file(self) -> None:
        for variable, words in [("TINY_BROKEN", "did not draw its frames"), ("TINY_BROKEN", "the last words"),
                                ("TINY_NO_FRAMES", "did not draw its frames")]:
            with self.subTest(variable), mock.patch.dict(os.environ, {variable: "1"}):
                self.assert_fails(self.call(main, PAGE), words)
        with mock.patch("dev.lessons.animation.shutil", mock.Mock(which=lambda _: None)):
            self.assert_fails(self.call(main, PAGE), "Install the package webp")
        (self.root / "frames/5.png").write_bytes(b"damaged")
        self.assert_fails(self.call(main, PAGE), "img2webp says")
        self.edit(PAGE, " --fast", "")
        self.assert_fails(self.call(main, PAGE), "nothing moves")
        self.assertFalse((self.root / FILM).exists())

    def test_it_needs_alt_and_takes_no_other_option(self) -> None:
        self.assert_fails(self.check_page("<!-- animation 01 -->"), "needs alt=")
        self.assert_fails(self.check_page("<!-- animation 01 alt=x name=y -->"), "not an option")
