"""vksteps simulate, on programs that know nothing of it."""

import json
import os
import struct
import tomllib
from pathlib import Path

from command_support import REPO, CommandTest

BUILD = Path(os.environ["STEPS_COMMAND"]).parents[1]
TWIN = BUILD / "bin/c/14_graphics_pipeline"
PROFILES = sorted(file.stem for file in (REPO / "tools/simulator/profiles").glob("*.toml"))


def png_size(file: Path) -> tuple[int, ...]:
    return struct.unpack(">II", file.read_bytes()[16:24])


def kinds_in(table: str) -> dict[str, str]:
    return {words[0]: words[1] for line in table.splitlines() if (words := line.split()) and words[0] in PROFILES}


class Quick(CommandTest):
    """The C twin enables no layer itself. It runs headless, so these need no X server."""

    def twin(self, *words: str, code: int = 0, frames: int = 1000) -> str:
        return self.vksteps("simulate", *words, "--", TWIN, "--headless", "--size", "64x48", "--frames", str(frames),
                            code=code).stdout

    def shell(self, script: str, *words: str, code: int = 1) -> str:
        return self.vksteps("simulate", "plain", *words, "--", "sh", "-c", script, TWIN, code=code).stdout

    def test_all_gives_a_row_and_a_picture_for_each_profile(self) -> None:
        table = self.twin("all", "--frames", "5", "--same-picture", "--screenshot", "my frame.png")
        self.assertEqual(kinds_in(table), dict.fromkeys(PROFILES, "clean"))
        self.assertEqual(png_size(self.folder / "my frame.png"), (64, 48))
        self.assertEqual(png_size(self.folder / "my frame-mobile.png"), (64, 48))

    def test_a_seed_repeats_a_run(self) -> None:
        for name, seed in ("a.png", "7"), ("b.png", "7"), ("c.png", "8"):
            self.twin("restless", "--frames", "6", "--seed", seed, "--screenshot", name)
        self.assertEqual(png_size(self.folder / "a.png"), png_size(self.folder / "b.png"))
        self.assertNotEqual(png_size(self.folder / "a.png"), png_size(self.folder / "c.png"))

    def test_a_program_that_ends_by_itself(self) -> None:
        self.assertIn("ended by itself after 3 frames", self.twin("lagging", "--frames", "9", frames=3))

    def test_a_program_that_draws_nothing(self) -> None:
        self.assertIn("no frame", self.vksteps("simulate", "mobile", "--same-picture", "--",
                                               BUILD / "bin/12_descriptors").stdout)

    def test_a_finding_a_failure_a_crash_a_hang_and_a_skip(self) -> None:
        found = self.vksteps("simulate", "plain", "--", BUILD / "bin/02_validation", "--mistake", code=3).stdout
        self.assertRegex(found, r"plain +finding +An object outlives.*VUID-vkDestroyDevice.* Read .*01_instance.md")
        self.assertRegex(self.twin("plain", "--fail", "vkCreateFence:1:VK_ERROR_OUT_OF_HOST_MEMORY", code=1),
                         "failure +The program exited with code 1. Call 1 of vkCreateFence was made to return")
        self.assertIn("never made", self.twin("plain", "--fail", "vkCreateFence:99:VK_ERROR_OUT_OF_HOST_MEMORY",
                                              "--frames", "2", code=1))
        once = '"$0" --headless --frames 1; '
        self.assertRegex(self.shell(once + "kill -SEGV $$"), "crash +The program was ended by signal 11")
        self.assertRegex(self.shell(once + "sleep 60", "--patience", "3"), "hang ")
        self.assertRegex(self.shell(once + "exit 77", code=77), "skipped ")

    def test_a_finding_outlasts_a_second_instance(self) -> None:
        script = f'"{BUILD}/bin/02_validation" --mistake; "$0" --headless --frames 1'
        self.assertIn("VUID-vkDestroyDevice", self.shell(script, code=3))

    def test_a_program_that_uses_no_vulkan_is_not_clean(self) -> None:
        self.assertRegex(self.shell("echo hello"), "^hello\nplain +failure +The program made no Vulkan instance")

    def test_a_picture_that_differs(self) -> None:
        by_profile = 'case $VKSTEPS_PROFILE in *plain*) s=64;; *) s=65;; esac; "$0" --headless --size ${s}x48'
        words = ["--frames", "2", "--same-picture", "--", "sh", "-c"]
        self.assertIn("65x48, not 64x48", self.vksteps("simulate", "hdr", *words, by_profile, TWIN, code=1).stdout)
        by_run = 'echo >>runs; "$0" --headless --size $((64 + $(wc -l <runs)))x48'
        self.assertIn("clock or chance", self.vksteps("simulate", "hdr", *words, by_run, TWIN).stdout)

    def test_bad_input(self) -> None:
        self.refuses("simulate", "all", saying="needs a program")
        self.refuses("simulate", "phone", "--", TWIN, saying="no profile 'phone'")
        self.refuses("simulate", "all", "--frames", "0", "--", TWIN, saying="--frames needs a whole number")
        self.refuses("simulate", "all", "--", "./absent", saying="cannot start ./absent", code=1)
        self.refuses("simulate", "all", "--fail", "vkCreateFence:1", "--", TWIN, "--headless", saying=":N:RESULT")
        self.refuses("simulate", "all", "--screenshot", "no/such.png", "--", TWIN, saying="cannot write", code=1)
        (self.folder / "mine.toml").write_text("version = 1\n\n[gpu]\nlimits = 3\n")
        self.refuses("simulate", "mine.toml", "--", TWIN, saying="mine.toml:4: 'limits' must be a table", code=1)
        (self.folder / "gpu.json").write_text('{"properties": {}}')
        self.refuses("simulate", "gpu.json", "--", TWIN, saying="gpu.json: 'properties.apiVersion' is missing", code=1)

    def test_every_explanation_names_a_lesson(self) -> None:
        for rule in tomllib.loads((REPO / "tools/lib/simulate/explanations.toml").read_text())["rule"]:
            self.assertTrue((REPO / f"docs/chapters/{rule['lesson']}.md").is_file(), rule)


class Slow(CommandTest):
    """In windows, on the virtual display."""

    def test_a_chapter_is_clean_in_a_window(self) -> None:
        table = self.vksteps("simulate", "all", "--frames", "8", "--same-picture", "--",
                             BUILD / "bin/13_compute_pipeline", "--size", "200x150", code=77).stdout
        # It copies to its swapchain, which a surface need not allow.
        self.assertEqual(kinds_in(table), dict.fromkeys(PROFILES, "clean") | {"minimum": "skipped"})

    def test_a_program_of_vulkan_1_0_is_assisted_where_the_gpu_allows(self) -> None:
        words = "simulate", "assisted", "--frames", "2", "--", "vkcube"
        self.assertNotIn("has given up", self.vksteps(*words).stdout)
        self.environment["VKSTEPS_API_VERSION"] = "1.0"
        self.assertRegex(self.vksteps(*words).stdout, "(?s)Left unchecked.*GPU-assisted validation, which has given up")

    def test_a_layout_that_leaves_no_set_for_assistance_is_called_unchecked(self) -> None:
        (self.folder / "four.toml").write_text(
            "version = 1\n[gpu]\nlimits = { maxBoundDescriptorSets = 4 }\n[shaders]\nassisted = true\n")
        words = "--frames", "2", "--", BUILD / "bin/25_render_passes", "--validation", "off", "--size", "64x64"
        self.assertNotIn("has given up", self.vksteps("simulate", "assisted", *words).stdout)
        self.assertRegex(self.vksteps("simulate", "four.toml", *words).stdout,
                         "(?s)Left unchecked.*has given up.*too many descriptor sets")

    def extents_told(self, profile: str, *program: str | Path) -> set[int]:
        self.environment["VKSTEPS_TRACE"] = "trace.jsonl"
        self.vksteps("simulate", profile, "--frames", "1", "--", *program)
        calls = [json.loads(line) for line in (self.folder / "trace.jsonl").read_text().splitlines()]
        return {call["surfaceCapabilities"]["currentExtent"]["width"] for call in calls
                if call.get("call") == "vkGetPhysicalDeviceSurfaceCapabilitiesKHR"}

    def test_on_wayland_only_a_programs_own_x11_surface_has_an_extent(self) -> None:
        cube = "vkcube", "--width", "200"
        self.assertEqual(self.extents_told("wayland", *cube), {200})
        self.assertEqual(self.extents_told("wayland", BUILD / "bin/13_compute_pipeline"), {0xFFFFFFFF})
        (self.folder / "mine.toml").write_text("version = 1\n[display]\ncurrent_extent = false\n")
        self.assertEqual(self.extents_told("mine.toml", *cube), {0xFFFFFFFF})
