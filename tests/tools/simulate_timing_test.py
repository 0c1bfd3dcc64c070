"""The virtual clock, windows, scripted input and runs side by side. simulator/timed.cpp is the program."""

import os
import re
import shutil
import struct
import unittest
import zlib
from pathlib import Path

from command_support import CommandTest

TIMED = Path(os.environ["STEPS_COMMAND"]).parents[1] / "tests/simulate_timed"
needs_xvfb = unittest.skipUnless(shutil.which("Xvfb"), "Xvfb is not installed")


class TimedTest(CommandTest):
    def simulate(self, flags: str, action: str, code: int = 0) -> str:
        return self.vksteps("simulate", *flags.split(), "--", TIMED, action, code=code).stdout

    def picture(self, name: str) -> tuple[int, ...]:
        """Its width, and its first pixel's red and green, which no filter of PNG changes."""
        data = (self.folder / name).read_bytes()
        rows = zlib.decompressobj().decompress(data[data.index(b"IDAT") + 4:])
        return struct.unpack(">I", data[16:20])[0], rows[1], rows[2]


class Clock(TimedTest):
    def test_it_gains_a_sixtieth_of_a_second_with_each_frame(self) -> None:
        times = re.findall(r"time (\d+) (\d+) (\d+)", self.simulate("plain --frames 4 --clock virtual", "animate"))
        self.assertEqual(times, [(steady, date, "1767225600") for steady, date in
                                 [("0", "0"), ("17", "16"), ("33", "33"), ("50", "50")]])
        self.assertNotIn("1767225600", self.simulate("plain --frames 1", "animate"))

    def test_so_a_program_that_follows_it_is_compared(self) -> None:
        table = self.simulate("plain,lagging --frames 4 --same-picture --screenshot a.png", "animate")
        self.assertRegex(table, "^plain +clean\nlagging +clean\n")
        self.assertIn(self.picture("a-lagging.png"), [(8, 127, 0), (8, 128, 0)])

    def test_each_kind_of_wait_ends_and_takes_its_time(self) -> None:
        waits = re.findall(r"waited \w+ (\d+)", self.simulate("plain --clock virtual", "wait"))
        self.assertEqual(waits, ["50"] * 9)


class Windows(TimedTest):
    def test_each_is_saved_at_its_own_frame(self) -> None:
        output = self.simulate("plain --frames 3 --screenshot a.png", "slow-window")
        self.assertEqual(re.findall(r"second (\d+)", output), ["0", "5", "10"])
        self.assertEqual([self.picture("a.png"), self.picture("a-window2.png")], [(8, 2, 0), (16, 0, 0)])

    def test_one_that_has_stopped_drawing_is_not_waited_for(self) -> None:
        self.simulate("plain --frames 3 --screenshot a.png", "still-window")
        self.assertEqual([self.picture("a.png"), self.picture("a-window2.png")], [(8, 2, 0), (16, 0, 0)])

    def test_each_is_compared(self) -> None:
        self.assertIn("not the plain one: in window 2, 256 of its 256 pixels differ",
                      self.simulate("lagging --frames 2 --same-picture", "two-windows", code=1))

    def test_one_present_to_both(self) -> None:
        self.simulate("lagging --frames 2 --screenshot a.png", "one-present")
        self.assertEqual([self.picture("a.png"), self.picture("a-window2.png")], [(8, 0, 255), (16, 255, 255)])


class Input(TimedTest):
    def script(self, *events: str) -> None:
        lines = "".join(f"{{ {event} }},\n" for event in events)
        (self.folder / "keys.toml").write_text(f"version = 1\nevents = [\n{lines}]\n")

    @needs_xvfb
    def test_each_event_reaches_its_window_before_the_next_frame(self) -> None:
        self.script('after_frame = 1, press = "W"', 'after_frame = 2, release = "w"', 'after_frame = 2, type = "A"',
                    "after_frame = 3, move_to = [10, 20]", "after_frame = 3, move_by = [5, -2]",
                    'after_frame = 3, tap = "mouse_right"', "after_frame = 4, scroll = -2",
                    'after_frame = 5, window = 2, tap = "f2"', "after_frame = 5, window = 2, scroll = 1")
        for profile in "plain", "lagging":
            output = self.simulate(f"{profile} --frames 7 --input keys.toml", "listen")
            self.assertEqual(re.findall("event (.*)", output), [
                "1 first key 87 1", "1 first letter w", "2 first key 87 0",
                "2 first key 340 1", "2 first key 65 1", "2 first letter A", "2 first key 65 0", "2 first key 340 0",
                "3 first button 1 1 at 15 18", "3 first button 1 0 at 15 18", "4 first down", "4 first down",
                "5 second key 291 1", "5 second key 291 0", "5 second up"])

    @needs_xvfb
    def test_an_event_that_is_not_played_is_no_pass(self) -> None:
        self.script('after_frame = 1, window = 3, tap = "a"')
        self.assertIn("Line 3 of the input was never played",
                      self.simulate("plain --frames 2 --input keys.toml", "animate", code=1))
        self.script('after_frame = 1, tap = "a"')
        self.assertIn("not an X11 window", self.vksteps("simulate", "plain", "--input", "keys.toml", "--", TIMED,
                                                        "animate", code=1).stderr)

    def test_bad_input(self) -> None:
        words = "simulate", "plain", "--frames", "9", "--input", "keys.toml", "--", TIMED
        self.refuses(*words, saying="keys.toml", code=1)
        for event, saying in [('tap = "a"', "'after_frame' must be given"), ("after_frame = 3", "'events' must each"),
                              ('after_frame = 3, tap = "a", scroll = 1', "'events' must each have exactly one"),
                              ('after_frame = 3, tip = "a"', "'tip' is not a key"),
                              ('after_frame = 3, tap = "f13"', "'tap' is \"f13\", which is no key"),
                              ('after_frame = 3, release = "a"', "'release' names what is not pressed"),
                              ('after_frame = 3, press = "w"', "'press' names what is still pressed"),
                              ('after_frame = 3, type = "é"', "'type' may hold only"),
                              ("after_frame = 3, move_to = [1]", "'move_to' must be two"),
                              ("after_frame = 1, scroll = 1", "'after_frame' is earlier")]:
            self.script('after_frame = 2, press = "w"', event)
            self.refuses(*words, saying=f"keys.toml:4: {saying}", code=1)
        self.script('after_frame = 9, tap = "a"')
        self.refuses(*words, saying="Raise --frames")
        (self.folder / "keys.toml").write_text("version = 2\n")
        self.refuses(*words, saying="has version 2", code=1)


class Jobs(CommandTest):
    @needs_xvfb
    def test_two_runs_meet_and_their_rows_keep_their_order(self) -> None:
        meet = 'echo "$DISPLAY" >>here; until [ "$(wc -l <here)" = 2 ]; do sleep 0.05; done; exec "$0" animate'
        table = self.vksteps("simulate", "hdr,plain", "--jobs", "2", "--frames", "1", "--", "sh", "-c", meet, TIMED)
        self.assertRegex(table.stdout, "^hdr +clean\nplain +clean\n")
        self.assertEqual(len(set((self.folder / "here").read_text().split())), 2)

    def test_with_one_job_none_do(self) -> None:
        alone = 'mkdir busy && "$0" animate && rmdir busy'
        self.vksteps("simulate", "hdr,lagging", "--jobs", "1", "--frames", "1", "--same-picture", "--",
                     "sh", "-c", alone, TIMED)
