"""The command's verbs and its answers to bad input. Grading has a file of its own."""

import json
import os
import re
import shutil
import unittest
from pathlib import Path

from command_support import REPO, TOOLCHAIN, CommandTest, edit

BUILD = Path(os.environ["STEPS_COMMAND"]).parents[1]


class Usage(CommandTest):
    def test_help_and_version(self) -> None:
        for verb in ("list", "run", "test", "start", "check", "watch", "hint", "diff", "reset", "submit", "explain",
                     "doctor", "new", "completion", "grade", "merge", "scaffold", "verify", "export", "bundle",
                     "book", "setup", "lessons", "bench"):
            self.assertRegex(self.vksteps("--help").stdout, rf"\n  {verb} ")
        self.assertRegex(self.vksteps("--version").stdout, r"^vksteps \(Vulkan Steps \d+\.\d+\.\d+\)\n$")

    def test_wrong_usage(self) -> None:
        self.refuses("fly", saying="no verb 'fly'. Run")
        self.refuses("chek", saying="Did you mean check?")
        self.refuses("book", "--port", "0", saying="./vksteps book")
        self.refuses("test", "--shard", "0/2", saying="--shard needs")
        self.refuses("list", "--yaml", saying="vksteps list --help")
        self.refuses("run", saying="needs the chapter first")
        self.refuses("run", "--headless", "14", saying="needs the chapter first")
        self.refuses("run", "image_filter", saying="vksteps start image_filter")
        self.refuses("grade", "image_filter", ".", "--format", "xml", saying="--format")
        self.refuses("grade", "image_filter", ".", "--shard", "3/2", saying="--shard needs")
        self.refuses("grade", "image_filter", ".", "--jobs", "0", saying="--jobs needs")
        self.refuses("grade", "image_filter", "nowhere", saying="nowhere does not exist")
        self.refuses("check", saying="not a workspace")
        self.refuses("check", "nowhere", saying="nowhere is not a workspace")

    def test_every_way_to_name_a_chapter(self) -> None:
        for name in ("6", "06", "swapchain", "06_swapchain", "6_swapchain", "Swapchain", "chapters/06_swapchain/"):
            self.assertIn("The swapchain, in 06_swapchain", self.vksteps("start", name).stdout)
        self.assertIn("14_graphics_pipeline", self.vksteps("start", "triangle").stdout)

    def test_an_unknown_chapter(self) -> None:
        self.refuses("run", "traingle", saying="Did you mean 14_graphics_pipeline?")
        self.refuses("test", "swap", saying="Did you mean 06_swapchain?")
        for name in ("99", "0", ""):
            self.refuses("run", name, saying=f"'{name}'. Run 'vksteps list'")


class Listing(CommandTest):
    def test_units_are_in_the_order_of_study(self) -> None:
        units = json.loads(self.vksteps("list", "--json").stdout)
        ids = [unit["id"] for unit in units]
        self.assertEqual([unit["id"] for unit in units if unit["kind"] == "chapter"],
                         sorted(file.parent.name for file in REPO.glob("chapters/*/chapter.toml")))
        self.assertEqual(ids[ids.index("13_compute_pipeline") + 1], "image_filter")
        course, challenges = ([line.split()[0] for line in part.splitlines()]
                              for part in self.vksteps("list").stdout.split("\n\n"))
        self.assertEqual(course, ids)
        self.assertEqual(challenges[1:], sorted(f"{folder.name}_challenge" for folder in REPO.glob("challenges/??_*")))

    def test_damaged_progress_is_reported_and_does_not_stop_the_list(self) -> None:
        file = self.folder / "state/vksteps/progress/image_filter.toml"
        file.parent.mkdir(parents=True)
        file.write_text("version = 1\nscore = 40\nmax_score = 100\n")
        self.assertIn("[last check: 40/100]", self.vksteps("list").stdout)
        file.write_text("version = 1\nscore = ")
        done = self.vksteps("list")
        self.assertNotIn("last check", done.stdout)
        self.assertIn(f"{file}:2", done.stderr)


class Manifests(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.environment["VKSTEPS_UNITS_DIR"] = str(self.folder)
        self.manifest = self.folder / "chapters/50_new/chapter.toml"
        self.manifest.parent.mkdir(parents=True)

    def test_any_unicode_encoding_and_line_ending(self) -> None:
        text = 'version = 1\ntitle = "Façade € 🌋"\nsummary = "s"\nuses = []\n'
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"):
            for ending in ("\n", "\r\n", "\r"):
                self.manifest.write_bytes(text.replace("\n", ending).encode(encoding))
                self.assertEqual(json.loads(self.vksteps("list", "--json").stdout)[0]["title"], "Façade € 🌋")

    def test_mistakes_are_named_with_their_line(self) -> None:
        for text, saying in {
            'version = 2': "has version 2",
            'version = 1\ntitle = "t': "chapter.toml:2: this is not valid TOML",
            'version = 1\ntitel = "t"': "chapter.toml:2: 'titel' is not a key",
            'version = 1\ntitle = "t"': "'summary' must be given",
            'version = 1\ntitle = "t"\nsummary = "s"\naliases = "a"': "chapter.toml:4: 'aliases' must be a list",
        }.items():
            self.manifest.write_text(text)
            self.refuses("list", saying=saying, code=1)

    def test_a_region_without_its_end_writes_no_starter(self) -> None:
        shutil.copytree(REPO / "assignments/image_filter", self.folder / "assignments/image_filter")
        edit(self.folder / "assignments/image_filter/solution/blur.comp", "// [end blur]", "")
        self.refuses("start", "image_filter", saying="'// [end blur]'", code=1)
        self.assertFalse((self.folder / "image_filter").exists())


class Starting(CommandTest):
    def test_the_starter_has_tasks_and_none_of_the_solution(self) -> None:
        self.vksteps("start", "image_filter")
        workspace = self.folder / "image_filter"
        self.assertEqual(sorted(os.listdir(workspace)), ["README.md", "blur.comp", "build", "edges.comp", "filter.cpp",
                                                         "filter.hpp", "target.png", "vksteps.toml"])
        self.assertIn("// [begin blur]\n    // TODO: Work out B", (workspace / "blur.comp").read_text())
        self.assertNotIn("imageLoad", (workspace / "blur.comp").read_text())

    def test_work_is_never_overwritten_and_a_deleted_file_comes_back(self) -> None:
        self.vksteps("start", "image_filter", "--dir", "my work")
        (self.folder / "my work/filter.cpp").write_text("mine")
        (self.folder / "my work/blur.comp").unlink()
        self.assertIn("wrote blur.comp\n", self.vksteps("start", "image_filter", "--dir", "my work").stdout)
        self.refuses("start", "image_filter", "--dir", "my work", "--solution", saying="already holds work", code=1)
        self.assertEqual((self.folder / "my work/filter.cpp").read_text(), "mine")

    def test_folders_that_will_not_do(self) -> None:
        (self.folder / "file").touch()
        self.refuses("start", "image_filter", "--dir", "file/sub", saying="cannot make the folder", code=1)
        (self.folder / "vksteps.toml").write_text('version = 1\nunit = "other"\n')
        self.refuses("start", "image_filter", "--dir", ".", saying="a workspace for other", code=1)
        (self.folder / "vksteps.toml").write_text('version = 9\nunit = "image_filter"\n')
        self.refuses("check", saying="Update the course", code=1)


class Running(CommandTest):
    def test_with_no_display_it_saves_a_picture_and_says_where(self) -> None:
        picture = BUILD / "pictures/14_graphics_pipeline.png"
        picture.unlink(missing_ok=True)
        self.assertIn(str(picture), self.vksteps("run", "triangle").stderr)
        self.assertEqual(picture.read_bytes()[:4], b"\x89PNG")

    def test_flags_folder_and_exit_code_pass_through(self) -> None:
        self.vksteps("run", "14", "--frames", "1", "--size", "33x17", "--screenshot", "here.png")
        self.assertEqual((self.folder / "here.png").read_bytes()[16:24], bytes([0, 0, 0, 33, 0, 0, 0, 17]))
        self.assertIn("--screenshot", self.vksteps("run", "14", "--help").stdout)
        self.refuses("run", "14", "--size", "0x0", saying="--size needs")

    if TOOLCHAIN:
        def test_the_pinned_lavapipe_is_chosen_over_an_older_one_of_the_system(self) -> None:
            self.vksteps("run", "36", "--frames", "1", "--size", "32x24", "--screenshot", "rays.png")


class Testing(CommandTest):
    def listed(self, *words: str) -> list[str]:
        """CTest only lists the tests: else it would run this very one."""
        return re.findall(r"Test +#\d+: (\S+)", self.vksteps("test", "--list", *words).stdout)

    def test_units_choose_their_tests_and_full_adds_the_slow_ones(self) -> None:
        quick, full = self.listed("6", "image_filter"), self.listed("6", "image_filter", "--full")
        self.assertEqual([name.partition(".")[0] for name in quick], 2 * ["06_swapchain"] + 2 * ["image_filter"])
        self.assertLess({*quick, "mistakes.06_swapchain", "exercise.06_swapchain"}, {*full, ""})
        self.assertEqual([name for name in full if "06_swapchain" not in name and "image_filter" not in name], [])

    def test_shards_share_out_every_test(self) -> None:
        whole = self.listed("--full")
        shards = [self.listed("--full", "--shard", f"{number}/3") for number in (1, 2, 3)]
        self.assertEqual(set().union(*shards), set(whole))
        # A test that prepares for another goes with it.
        self.assertLess(max(map(len, shards)), len(whole) / 3 + 3)


if __name__ == "__main__":
    unittest.main()
