"""Where vksteps simulate says that things went wrong. simulator/places.cpp is the program, and marks the lines."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from command_support import REPO, CommandTest

PROGRAM = Path(os.environ["STEPS_COMMAND"]).parents[1] / "tests/simulate_places"
SOURCE = REPO / "tests/tools/simulator/places.cpp"


def at(mark: str) -> str:
    """A pattern for the line of a backtrace that names the marked line."""
    lines = SOURCE.read_text().splitlines()
    (number,) = (number for number, text in enumerate(lines, 1) if text.endswith(f"// {mark}"))
    return rf"[\w:]+ at .*places\.cpp:{number}\n"


def recorded(heading: str, mark: str) -> str:
    return rf"The {heading} was recorded\n +in {at(mark)}(?: +from .*\n)* *"


def both_sides(case: str, this: str = "vkCmdFillBuffer") -> str:
    return recorded(this, f"{case}: this") + recorded("earlier vkCmdFillBuffer", f"{case}: earlier")


class Places(CommandTest):
    def simulate(self, flags: str, actions: str, code: int, program: Path = PROGRAM) -> str:
        return self.vksteps("simulate", *flags.split(), "--", program, *actions.split(), code=code).stdout

    def test_a_hazard_has_both_its_sides_and_its_objects(self) -> None:
        said = self.simulate("plain", "recording submission secondaries helper", 3)
        self.assertRegex(said, r'Objects: VkBuffer "counters"\n +' + both_sides("recording"))
        self.assertRegex(said, r'Objects: VkBuffer "slots\[2\]"\n +' + both_sides("submission") + "It was found")
        self.assertRegex(said, both_sides("secondaries"))
        self.assertRegex(said, rf"::fill at .*\n +from {at('helper: this')}(?s:.*)::fill at .*\n +from "
                               + at("helper: earlier"))
        self.assertNotIn("perhaps", said)
        self.assertNotIn("seq_no", said)

    def test_a_finding_at_submission_has_its_command(self) -> None:
        said = self.simulate("plain", "layout", 3)
        self.assertRegex(said, recorded("vkCmdClearColorImage", "layout: this")
                         + r"The earlier vkQueuePresentKHR was called\n +in steps::test::Rig::present at")
        self.assertRegex(said, r"to be in layout .*\n.*\n +" + recorded("vkCmdClearColorImage", "layout: this"))

    def test_so_has_one_of_the_simulated_queues(self) -> None:
        self.assertRegex(self.simulate("discrete", "ownership", 3),
                         r'Objects: VkBuffer "counters"\n +' + both_sides("ownership", "vkCmdCopyBuffer"))

    def test_a_crash_has_a_backtrace(self) -> None:
        for action, heading in [("null", ""), ("null-function", ""), ("abort", ""),
                                ("inside", " inside libVkLayer.*")]:
            with self.subTest(action):
                self.assertRegex(self.simulate("plain", action, 1),
                                 rf"signal(?s:.*)It crashed{heading}\n +in {at(f'{action}: here')}(.*\n)? +from main")
        self.assertRegex(self.simulate("plain", "overflow", 1), at("overflow: here")[:-2] + r" \(\d+ times\)")

    def test_each_wrong_read_of_mapped_memory_has_its_line_and_so_has_a_later_crash(self) -> None:
        said = self.simulate("mobile", "read-back null", 3)
        for read in "first", "second":
            self.assertRegex(said, rf'Objects: VkBuffer "result"\n +It happened\n +in {at(f"read-back: {read}")}'
                             + r".*\n +" + recorded("earlier vkCmdFillBuffer", "read-back: earlier"))
        self.assertRegex(said, f"It crashed\n +in {at('null: here')}")

    def test_a_hang_has_one_for_each_thread(self) -> None:
        self.assertRegex(self.simulate("plain --patience 2", "hang", 1),
                         rf"It hung\n +in {at('hang: here')} +from main.*\n"
                         rf" +Another thread was\n +in {at('hang: other')}")

    def test_a_failure_has_the_call_that_failed(self) -> None:
        self.assertRegex(self.simulate("plain --fail vkCreateEvent:1:VK_ERROR_OUT_OF_HOST_MEMORY", "give-up", 1),
                         f"vkCreateEvent, with VK_ERROR_OUT_OF_HOST_MEMORY\n +in {at('give-up: here')}")

    def test_missing_debug_information_is_named(self) -> None:
        cache = (PROGRAM.parents[1] / "CMakeCache.txt").read_text()
        strip = re.findall(r"(?m)^CMAKE_STRIP:\w+=(.*)", cache)[0]
        for flag, place in ("--strip-debug", r"steps::test::writeToNull at bare\+0x"), ("--strip-all", r"bare\+0x"):
            with self.subTest(flag):
                bare = Path(shutil.copy(PROGRAM, self.folder / "bare"))
                subprocess.run([strip, flag, bare], check=True)
                self.assertRegex(self.simulate("plain", "null", 1, bare),
                                 rf"It crashed\n +in {place}(?s:.*)bare has no debug information.*-g")
