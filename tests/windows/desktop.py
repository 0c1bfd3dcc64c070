"""Starts a display of the test's own, and chapters on it."""
import json
import os
import struct
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

BUILD = Path(os.environ["VKSTEPS_BUILD_DIR"])
# These need a newer lavapipe than Debian 12's.
NEWER = ("36_ray_tracing", "41_gpu_driven", "42_mesh_shaders", "44_descriptor_heaps")
DRAWING = sorted(path.name for path in (BUILD / "bin").glob("[0-9][0-9]_*")
                 if path.name >= "07" and path.name not in ("12_descriptors", *NEWER))
TRIANGLE = "14_graphics_pipeline"


def png_size(file):
    return struct.unpack(">II", file.read_bytes()[16:24])


def stop(process):
    process.terminate()
    try:
        process.communicate(timeout=10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.communicate()


class DesktopTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.trace = self.folder / "trace.jsonl"
        self.screenshot = self.folder / "frame.png"
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(self.folder),
            "XDG_RUNTIME_DIR": str(self.folder),
            "VK_DRIVER_FILES": os.environ["STEPS_DRIVER_MANIFEST"],
            "VK_LAYER_PATH": os.environ["STEPS_VALIDATION_FOLDER"],
            "LP_NUM_THREADS": "0",
        }

    def start(self, *words, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "env": self.environment, **options}
        process = subprocess.Popen(words, cwd=self.folder, stdin=subprocess.DEVNULL, **options)
        self.addCleanup(stop, process)
        return process

    def start_chapter(self, chapter, *flags, traced=True):
        """A traced run takes a screenshot, since that is what loads the simulator in a window."""
        environment = dict(self.environment)
        self.trace.unlink(missing_ok=True)
        if traced:
            environment["VKSTEPS_TRACE"] = str(self.trace)
            flags += ("--screenshot", str(self.screenshot))
        with open(self.folder / "stderr.txt", "w") as errors:
            return self.start(BUILD / "bin" / chapter, "--validation", "strict", *flags,
                              env=environment, stderr=errors)

    def errors(self):
        file = self.folder / "stderr.txt"
        return file.read_text() if file.exists() else ""

    def assert_ends_cleanly(self, process):
        self.assertEqual(process.wait(timeout=60), 0, self.errors())
        self.assertNotIn("[Vulkan", self.errors())
        self.assertNotIn("headless", self.errors())

    def wait_until(self, condition, what):
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline:
            if result := condition():
                return result
            time.sleep(0.05)
        self.fail(f"waited a minute for {what}\n{self.errors()}")

    def calls(self, *names):
        # The last line may be half written.
        lines = self.trace.read_text().split("\n")[:-1] if self.trace.exists() else []
        return [json.loads(line) for line in lines if any(f'"{name}"' in line for name in names)]

    def presented_sizes(self):
        sizes, size = [], None
        for call in self.calls("vkCreateSwapchainKHR", "vkQueuePresentKHR"):
            if "imageExtent" in call:
                size = (call["imageExtent"]["width"], call["imageExtent"]["height"])
            else:
                sizes.append(size)
        return sizes
