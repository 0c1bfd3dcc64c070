"""Debian 12's Vulkan programs on every profile. docs/other-programs.md shows each result to be their own fault."""

import json
import os
import platform
import re
import shutil
import unittest
from dataclasses import dataclass, field

from command_support import REPO, CommandTest

PROFILES = {file.stem for file in (REPO / "tools/simulator/profiles").glob("*.toml")}


def on(names: str) -> set[str]:
    return set(names.split())


def but(names: str = "") -> set[str]:
    return PROFILES - on(names)


@dataclass
class Program:
    """Each dictionary gives the profiles for an id, or for a way to end. All other runs have to end well."""

    script: str
    findings: dict[str, set[str]]
    endings: dict[str, set[str]] = field(default_factory=dict)
    # What its threads race for, and so comes on some runs only.
    races: dict[str, set[str]] = field(default_factory=dict)
    # Where they race for the swapchain itself, and anything may follow what is expected.
    undefined: set[str] = field(default_factory=set)
    frames: int = 10


ONE_CORE = min(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 0
VIDEO = "testsrc2=size=64x64:rate=25"
NO_AREA = "VUID-VkSwapchainCreateInfoKHR-imageExtent-01689"
SIGNALED_AGAIN = "VUID-vkQueueSubmit-pSignalSemaphores-00067"
SEMAPHORE_IN_USE = "VUID-vkDestroySemaphore-semaphore-05149"
IMAGE_IN_USE = "VUID-vkDestroyImage-image-01000"
TWO_THREADS = "UNASSIGNED-Threading-MultipleThreads-Write"

MPV_CANNOT = "minimum portability split-present"
GSTREAMER_CANNOT = "minimum portability split-present two-gpus"
VKD3D_CANNOT = "minimum mobile portability split-present wayland"
VKD3D = {"VUID-vkCreateDevice-ppEnabledExtensionNames-01387": on("plain assisted"),
         "SYNC-HAZARD-PRESENT-AFTER-WRITE": but(VKD3D_CANNOT)}
CUBE = {"SIMULATOR-present-semaphore": on("lagging"),
        "VUID-vkQueueSubmit-pWaitDstStageMask-00066": on("split-present")}

PROGRAMS = {
    "ffmpeg": Program(
        f"exec ffmpeg -nostdin -v error -init_hw_device vulkan -f lavfi -i {VIDEO} -frames:v 3 "
        "-vf format=rgba,hwupload,hflip_vulkan,hwdownload,format=rgba "
        '-f framecrc -y "$(basename "$VKSTEPS_PROFILE" .toml).crc"',
        {"VUID-VkExportSemaphoreCreateInfo-handleTypes-01124": on("plain assisted"),
         "VUID-VkMappedMemoryRange-memory-00684": on("mobile")},
        {"failure": on("plain assisted portability two-gpus")}),
    # It takes a software GPU only by name. The last that it lists is never the decoy.
    "mpv": Program(
        """gpu=$(mpv --no-config --vulkan-device=help | sed -n "s/^ *'\\(.*\\)' (GPU .*/\\1/p" | tail -n 1)
        exec mpv --no-config --load-scripts=no --osc=no --msg-level=all=error --ao=null --vo=gpu --gpu-api=vulkan \\
            --gpu-context=x11vk --gpu-sw --vulkan-device="$gpu" --untimed --frames=10 av://lavfi:""" + VIDEO,
        {"SYNC-HAZARD-READ-AFTER-WRITE": but(MPV_CANNOT), "SYNC-HAZARD-WRITE-AFTER-READ": but(MPV_CANNOT),
         SEMAPHORE_IN_USE: but(MPV_CANNOT), SIGNALED_AGAIN: on("lagging")},
        {"failure": on(MPV_CANNOT)},
        {"SYNC-HAZARD-WRITE-AFTER-WRITE": on("discrete"), "SYNC-HAZARD-WRITE-AFTER-PRESENT": on("discrete")},
        frames=100),
    "gst-launch-1.0": Program(
        "exec gst-launch-1.0 -q videotestsrc ! video/x-raw,width=64,height=64 ! vulkanupload ! vulkancolorconvert "
        "! vulkansink",
        {"VUID-VkAttachmentDescription-format-06699": but(GSTREAMER_CANNOT),
         "SYNC-HAZARD-READ-AFTER-WRITE": but(GSTREAMER_CANNOT), "SYNC-HAZARD-WRITE-AFTER-WRITE": but(GSTREAMER_CANNOT),
         "SYNC-HAZARD-WRITE-AFTER-READ": but(f"{GSTREAMER_CANNOT} minimized"),
         "SIMULATOR-unflushed": on("mobile"), "SIMULATOR-extent": on("minimized"), NO_AREA: on("minimized")},
        {"failure": on(GSTREAMER_CANNOT)},
        # On `minimum`, its converter may draw once before the sink's failure stops it.
        {"VUID-vkDestroyBuffer-buffer-00922": on("minimum"), IMAGE_IN_USE: on("minimum"),
         "VUID-VkAttachmentDescription-format-06699": on("minimum"), "SYNC-HAZARD-READ-AFTER-WRITE": on("minimum"),
         TWO_THREADS: on("minimized restless")},
        undefined=on("minimized restless")),
    # Zink takes a software GPU only when told to, and then no other. On one core, its threads do not race.
    "glxgears": Program(
        f"""grep -q '^type' "$VKSTEPS_PROFILE" || export LIBGL_ALWAYS_SOFTWARE=1
        export GALLIUM_DRIVER=zink MESA_LOADER_DRIVER_OVERRIDE=zink GALLIUM_THREAD=0
        exec taskset -c {ONE_CORE} glxgears -geometry 64x64""",
        {"SYNC-HAZARD-WRITE-AFTER-READ": but("portability split-present"),
         "VUID-vkBindBufferMemory-memory-01035": on("discrete"), "VUID-vkBindImageMemory-memory-01047": on("mobile"),
         "VUID-VkSwapchainCreateInfoKHR-compositeAlpha-01280": on("mobile"),
         "VUID-VkSwapchainCreateInfoKHR-presentMode-01427": on("minimum"),
         "VUID-VkBufferCreateInfo-None-09499": on("minimum"), "VUID-VkImageCreateInfo-usage-parameter": on("minimum"),
         "VUID-RuntimeSpirv-Location-06272": on("minimum"),
         SEMAPHORE_IN_USE: on("minimized restless"), IMAGE_IN_USE: on("minimized restless"),
         "SIMULATOR-extent": on("minimized"), NO_AREA: on("minimized"),
         "VUID-VkImageCreateInfo-extent-00944": on("minimized"),
         "VUID-VkImageCreateInfo-extent-00945": on("minimized")},
        {"failure": on("minimized portability"), "crash": on("split-present")},
        {"VUID-VkGraphicsPipelineCreateInfo-layout-07827": on("discrete integrated two-gpus")}),
    "vkd3d-gears": Program("exec vkd3d-gears", VKD3D,
                           {"crash": on(f"{VKD3D_CANNOT} lagging"), "hang": on("minimized restless")}),
    "vkd3d-triangle": Program("exec vkd3d-triangle", VKD3D,
                              {"crash": on(VKD3D_CANNOT), "hang": on("minimized restless")}),
    "vkcube": Program("exec vkcube", CUBE | {SIGNALED_AGAIN: but("split-present")}),
    "vkcubepp": Program(
        "exec vkcubepp",
        CUBE | {SIGNALED_AGAIN: but("minimized split-present"), "SIMULATOR-extent": on("minimized"),
                NO_AREA: on("minimized")},
        {"crash": on("minimized")}),
    "vulkaninfo": Program(
        "exec vulkaninfo",
        {f"VUID-vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-0777{last}": but("split-present") for last in "67"}),
}


class Manual(unittest.TestCase):
    def test_the_manual_has_a_row_for_each_finding_and_for_no_other(self) -> None:
        manual = (REPO / "docs/other-programs.md").read_text()
        expected = {name for program in PROGRAMS.values() for name in program.findings | program.races if "-" in name}
        self.assertEqual(set(re.findall(r"`((?:VUID|SYNC|SIMULATOR|UNASSIGNED)-[\w-]+)`", manual)), expected)


class Slow(CommandTest):
    def results_of(self, name: str, profiles: str = "all") -> dict[str, set[str]]:
        """For each profile, its findings' ids and how the program has ended, if not well."""
        if not shutil.which(name) or platform.freedesktop_os_release().get("VERSION_CODENAME") != "bookworm":
            self.skipTest(f"this needs Debian 12's {name}")
        program = PROGRAMS[name]
        done = self.vksteps("simulate", profiles, "--frames", str(program.frames), "--patience", "10",
                            "--format", "json", "--output", "out.json", "--", "sh", "-c", program.script, code=None)
        self.assertIn(done.returncode, (0, 1, 3), done.stderr)
        self.table = done.stdout
        return {profile["name"]: {finding["id"] for finding in profile["findings"]}
                | {row["result"] for row in profile["rows"]} - {"clean", "finding"}
                for profile in json.loads((self.folder / "out.json").read_text())["profiles"]}

    def compare(self, name: str, results: dict[str, set[str]]) -> None:
        program, surprises = PROGRAMS[name], []
        for profile, found in results.items():
            expected = {what for what, where in (program.findings | program.endings).items() if profile in where}
            racy = {what for what, where in program.races.items() if profile in where}
            surprises += [f"{profile} lacks {what}" for what in expected - found]
            surprises += [f"{profile} has {what}" for what in found - expected - racy
                          if profile not in program.undefined]
        if surprises:
            self.fail("\n".join([self.table, *surprises]))

    def check(self, name: str) -> dict[str, set[str]]:
        results = self.results_of(name)
        self.assertEqual(set(results), PROFILES)
        self.compare(name, results)
        return results

    def test_ffmpeg(self) -> None:
        clean = [profile for profile, found in self.check("ffmpeg").items() if not found]
        checksums = (self.folder / "hdr.crc").read_text()
        self.assertEqual(len(set(re.findall(r"0x\w{8}", checksums))), 3)
        for profile in clean:
            self.assertEqual((self.folder / f"{profile}.crc").read_text(), checksums, profile)

    def test_mpv(self) -> None:
        self.check("mpv")

    def test_mpv_survives_100_runs_on_lagging(self) -> None:
        self.environment["MALLOC_PERTURB_"] = "165"
        for _ in range(100):
            self.compare("mpv", self.results_of("mpv", "lagging"))

    def test_gstreamer(self) -> None:
        self.check("gst-launch-1.0")

    def test_zink(self) -> None:
        self.check("glxgears")

    def test_vkd3d_gears(self) -> None:
        self.check("vkd3d-gears")

    def test_vkd3d_triangle(self) -> None:
        self.check("vkd3d-triangle")

    def test_vulkan_tools(self) -> None:
        for name in "vkcube", "vkcubepp", "vulkaninfo":
            with self.subTest(name):
                self.check(name)
