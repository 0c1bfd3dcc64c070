"""The programs that check.sh has built for Windows, under Wine. They have to do what the native ones do."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

REPO = Path(__file__).resolve().parents[3]
NATIVE = Path(os.environ["STEPS_BUILD"]) / "bin"
WINDOWS = NATIVE.parent / "windows/build/bin"
ODD = "größe 画"
SMALL = ["--size", "160x120", "--frames", "3"]
TRIANGLE = "14_graphics_pipeline"
# Chapter 32 is not linked, and the others need a newer driver or newer headers.
LEFT_OUT = ("32", "36", "41", "42", "43", "44")
CHAPTERS = sorted(path.name for path in (REPO / "chapters").iterdir() if not path.name.startswith(LEFT_OUT))
PRINTERS = ("01", "02", "03", "04", "05", "06", "12")
# These draw what they measure.
UNREPEATABLE = ("33", "35")


class WineTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / ODD).mkdir()
        lavapipe = next(Path("/usr/share/vulkan/icd.d").glob("lvp_icd*.json"))
        # Wine hands the environment on to both loaders, and each would look for the other's drivers and layers.
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith("VK")}
        self.environment |= {"VKSTEPS_PREBUILT": "1", "XDG_RUNTIME_DIR": str(self.folder), "NODEVICE_SELECT": "1",
                             "LP_NUM_THREADS": "0"}
        self.native = {"VK_DRIVER_FILES": str(lavapipe), "LD_PRELOAD": str(NATIVE.parent / "windows/rounding.so")}

    def start(self, *words, code=0, **variables):
        done = subprocess.run(words, cwd=self.folder, env=self.environment | variables, stdin=subprocess.DEVNULL,
                              capture_output=True, encoding="utf-8", timeout=300)
        self.assertEqual(done.returncode, code, done.stdout + done.stderr)
        return done

    def wine(self, program, *words, **options):
        return self.start("wine", WINDOWS / f"{program}.exe", *words, **options)

    def native_picture(self, chapter, *flags):
        self.start(NATIVE / chapter, "--headless", "--validation", "off", "--screenshot", "native.png", *SMALL, *flags,
                   **self.native)
        return (self.folder / "native.png").read_bytes()

    def assert_draws(self, expected, program, *flags):
        self.wine(program, *flags, "--screenshot", f"{ODD}/ü.png", *SMALL)
        picture = self.folder / ODD / "ü.png"
        self.assertTrue(picture.read_bytes() == expected, "the picture is not that of the native program")
        picture.unlink()


class Chapters(WineTest):
    def test_each_draws_the_native_picture_through_the_simulator(self):
        for chapter in CHAPTERS:
            with self.subTest(chapter):
                if chapter.startswith(PRINTERS):
                    self.assertTrue(self.wine(chapter, "--headless").stdout)
                elif chapter.startswith(UNREPEATABLE):
                    self.assertIn("saved the last", self.wine(chapter, "--headless", "--screenshot", "a.png").stderr)
                else:
                    self.assert_draws(self.native_picture(chapter), chapter, "--headless")

    def test_each_is_clean_in_a_window(self):
        # Wine's own loader hands over to this system's, and so to its validation layer.
        overrides = os.environ["WINEDLLOVERRIDES"].replace("vulkan-1=n", "vulkan-1=b")
        for program in [*CHAPTERS, f"c/{TRIANGLE}"]:
            with self.subTest(program):
                self.start(NATIVE / "vksteps", "simulate", "plain", "--", "wine", WINDOWS / f"{program}.exe", *SMALL,
                           WINEDLLOVERRIDES=overrides)

    def test_ray_tracing_is_skipped(self):
        self.assertIn("ray", self.wine("36_ray_tracing", "--headless", code=77).stderr)

    def test_the_triangle_draws_in_a_window_and_on_each_profile(self):
        expected = self.native_picture(TRIANGLE)
        self.assert_draws(expected, TRIANGLE)
        for profile in (REPO / "tools/simulator/profiles").glob("*.toml"):
            with self.subTest(profile.stem):
                flags = ["--simulate", profile.stem]
                self.assert_draws(self.native_picture(TRIANGLE, *flags), TRIANGLE, "--headless", *flags)

    def test_paths_may_be_in_any_script(self):
        picture = Path(shutil.copy(REPO / "tests/references" / f"{TRIANGLE}.png", self.folder / ODD / "é.png"))
        flags = ["--texture", str(picture.relative_to(self.folder))]
        self.assert_draws(self.native_picture("19_textures", *flags), "19_textures", "--headless", *flags)
        self.wine("34_pipeline_cache", "--headless", "--cache", f"{ODD}/cache", *SMALL)
        self.assertTrue(any(path.is_file() for path in (self.folder / ODD).rglob("cache*/*")))


class Command(WineTest):
    def files_in(self, name):
        folder = self.folder / name
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*")
                if path.is_file() and path.name != "compile_commands.json"}

    def test_list_and_explain_say_what_they_do_on_linux(self):
        self.assertEqual(json.loads(self.wine("vksteps", "list", "--json").stdout),
                         json.loads(self.start(NATIVE / "vksteps", "list", "--json", HOME="").stdout))
        explained = self.wine("vksteps", "explain", "VUID-vkCmdBlitImage-filter-02001").stdout
        self.assertIn("VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT", explained)

    def test_a_workspace_is_the_same_as_on_linux_and_loses_no_work(self):
        self.wine("vksteps", "start", "chapters\\06_swapchain\\", "--dir", f"{ODD}\\work")
        self.start(NATIVE / "vksteps", "start", "06", "--dir", "native")
        starter = self.files_in("native")
        self.assertEqual(self.files_in(f"{ODD}/work"), starter)

        self.assertIn("Hint 1 of", self.wine("vksteps", "hint", f"{ODD}/work").stdout)
        self.assertIn("Hint 2 of", self.start(NATIVE / "vksteps", "hint", f"{ODD}/work").stdout)
        edited = min((self.folder / ODD / "work").glob("*.cpp"))
        edited.write_text("mine")
        self.assertIn(ODD, self.wine("vksteps", "reset", f"{ODD}/work").stdout)
        self.assertEqual(edited.read_bytes(), starter[Path(edited.name)])
        self.assertEqual((edited.parent / "backups/1" / edited.name).read_text(), "mine")

    def test_a_new_project_is_the_same_as_on_linux(self):
        self.wine("vksteps", "new", f"{ODD}/game", "--from", "14")
        self.start(NATIVE / "vksteps", "new", "native/game", "--from", "14")
        # A README has the commands of the machine that it was written on.
        readme = {Path("README.md"): b""}
        self.assertEqual(self.files_in(f"{ODD}/game") | readme, self.files_in("native/game") | readme)

    def test_run_hands_on_the_flags_and_the_exit_code(self):
        self.assert_draws(self.native_picture(TRIANGLE), "vksteps", "run", "triangle", "--headless")
        self.assertIn("--size", self.wine("vksteps", "run", "14", "--size", "0x0", code=2).stderr)

    def test_doctor_finds_the_driver_and_misses_validation(self):
        report = self.wine("vksteps", "doctor", code=1).stdout
        self.assertRegex(report, r"ok +driver +.*llvmpipe")
        self.assertRegex(report, r"FAIL +validation")

    def test_what_needs_the_tests_points_to_wsl(self):
        self.wine("vksteps", "start", "06")
        for words in (["check"], ["watch"], ["submit"], ["test"], ["run", ".\\06_swapchain"], ["grade", "06", "."],
                      ["simulate", "all", "--", "vkcube"]):
            with self.subTest(words[0]):
                self.assertIn("WSL", self.wine("vksteps", *words, code=77).stderr)


class Processes(WineTest):
    def probe(self, *words, seconds="60"):
        program = "Z:" + str(WINDOWS.parent / "tests/process_probe.exe")
        return self.start("wine", program, "start", seconds, program, *words, KEPT="kept", REMOVED="there")

    def test_arguments_environment_and_directory_arrive_whole(self):
        words = ["", "two words", ODD, 'a "quote"', "ends\\", 'slash\\"quote', "a\\\\b", "%PATH%"]
        done = self.probe("echo", *words)
        self.assertEqual(done.stdout, "exited with code 3\n" + "".join(f"<{word}>" for word in words))
        self.assertEqual(done.stderr, f"{ODD}||kept|{ODD}")

    def test_a_crash_a_hang_and_a_missing_program_are_told_apart(self):
        self.assertIn("was ended by exception 0xC000001D", self.probe("crash").stdout)
        self.assertIn("did not finish in time", self.probe("hang", seconds="1").stdout)
        missing = self.wine("../tests/process_probe", "start", "9", "no_such_program")
        self.assertIn("exited with code 127", missing.stdout)
        self.assertIn("cannot start no_such_program", missing.stderr)
