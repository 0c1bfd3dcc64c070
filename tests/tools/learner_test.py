"""The learner's verbs, on chapter 06's exercise. verify_exercise.py has what holds for every exercise."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import termios
import unittest
import zipfile

from command_support import REPO, CommandTest, edit, open_terminal

UNIT = "06_swapchain"
COMMAND = os.environ["STEPS_COMMAND"]
WANTED = "    const std::uint32_t wanted = capabilities.minImageCount + 1;\n"


def next_report(watch: subprocess.Popen[str]) -> str:
    assert watch.stdout
    report = ""
    while not (line := watch.stdout.readline()).startswith("Waiting") and line:
        report += line
    return report


class LearnerTest(CommandTest):
    def start(self, *flags: str) -> None:
        self.vksteps("start", "6", *flags)
        self.workspace = self.folder / UNIT
        self.file = self.workspace / "choices.cpp"

    def check_with(self, old: str, new: str) -> str:
        self.start("--solution")
        edit(self.file, old, new)
        return self.vksteps("check", code=1).stdout

    def line_of(self, text: str) -> int:
        return self.file.read_text().partition(text)[0].count("\n") + 1


class Quick(LearnerTest):
    def test_a_workspace_has_only_the_files_to_edit_and_what_an_editor_needs(self) -> None:
        self.start()
        self.assertEqual(sorted(os.listdir(self.workspace)), ["build", "choices.cpp", "vksteps.toml"])
        self.assertNotIn("minImageExtent", self.file.read_text())
        self.assertNotIn("[begin", self.file.read_text())
        [entry] = json.loads((self.workspace / "build/compile_commands.json").read_text())
        self.assertNotIn("include-pch", entry["command"])
        subprocess.run([*shlex.split(entry["command"]), "-fsyntax-only"], cwd=entry["directory"], check=True)

    def test_hints_come_one_at_a_time_and_move_on_with_the_work(self) -> None:
        self.start()
        for count in (1, 2, 3, 3):
            said = self.vksteps("hint").stdout
            self.assertEqual((said.split(",")[0], said.count("  Hint ")), ("chooseExtent", count))
        self.assertIn("minImageExtent, maxImageExtent", " ".join(said.split()))
        edit(self.file, 'notWrittenYet("chooseExtent");', "return {};")
        self.assertRegex(self.vksteps("hint").stdout, r"^chooseImageCount, in choices.cpp\n\n  Hint 1 of 3:")
        self.assertIn("supportedCompositeAlpha", self.vksteps("hint", "6", "--on", "chooseCompositeAlpha").stdout)
        self.refuses("hint", "--on", "nothing", saying="chooseExtent, chooseImageCount")

    def test_each_reset_keeps_a_copy(self) -> None:
        self.start()
        starter = self.file.read_text()
        (self.workspace / "notes.txt").write_text("notes")
        for number in "1", "2":
            self.file.write_text(number)
            self.assertIn(f"backups/{number}", self.vksteps("reset").stdout)
        self.assertEqual([(self.workspace / name).read_text() for name in
                          ("choices.cpp", "backups/1/choices.cpp", "backups/2/choices.cpp", "notes.txt")],
                         [starter, "1", "2", "notes"])

    def test_a_reset_that_cannot_keep_a_copy_changes_nothing(self) -> None:
        self.start()
        self.file.write_text("mine")
        (self.workspace / "backups").write_text("in the way")
        self.refuses("reset", saying="backups", code=1)
        self.assertEqual(self.file.read_text(), "mine")

    def test_an_update_of_the_course_is_noticed_and_loses_nothing(self) -> None:
        self.start()
        self.file.write_text("mine")
        self.assertNotIn("has changed", self.vksteps("check", code=1).stderr)
        shutil.copytree(REPO / "chapters" / UNIT, self.folder / "newer/chapters" / UNIT)
        edit(self.folder / "newer/chapters" / UNIT / "choices.cpp", "namespace steps {", "namespace steps { // New.")
        self.environment["VKSTEPS_UNITS_DIR"] = str(self.folder / "newer")
        self.start()
        self.assertIn("the course has changed this starter", self.vksteps("check", code=1).stderr)
        self.assertEqual(self.file.read_text(), "mine")

    def test_with_no_folder_it_takes_the_workspace_that_was_edited_last(self) -> None:
        self.start()
        self.vksteps("start", "1")
        os.utime(self.file, (0, 0))
        self.assertIn("versionText", self.vksteps("hint").stdout)
        self.refuses("hint", "7", saying="vksteps start 07_commands")

    def test_explain(self) -> None:
        said = " ".join(self.vksteps("explain", "VUID-vkCmdBlitImage-filter-02001").stdout.split())
        self.assertRegex(said, "The rule: If filter is VK_FILTER_LINEAR.*usual cause: This format.*20_mipmaps.md")
        self.assertIn("08_synchronization.md", self.vksteps("explain", "read_after_write").stdout)
        self.assertIn("has it as", self.vksteps("explain", "VUID-vkCmdBlitImage9-filter-02001").stdout)
        self.assertIn("handle that is null", self.vksteps("explain", "UNASSIGNED-Any-RequiredHandle").stdout)
        self.assertIn("for each", self.vksteps("explain", "SIMULATOR-present-semaphore").stdout)
        self.assertIn("usage flags", self.vksteps("explain", "VUID-VkImageMemoryBarrier2-oldLayout-01213").stdout)
        self.refuses("explain", "VUID-vkNothing-at-all", saying="has no VUID-vkNothing-at-all", code=1)
        self.refuses("explain", "bananas", saying="no VUID")

        pasted = ("Validation Error: [ VUID-vkFuture-None-99999 ] | MessageID = 0x1\r\n"
                  "The Vulkan spec states: it must be so (https://example.invalid#VUID-vkFuture-None-99999)\r\n")
        done = subprocess.run([COMMAND, "explain"], input=pasted.encode("utf-16"), capture_output=True, check=True)
        self.assertRegex(done.stdout.decode(), r"^VUID-vkFuture-None-99999\n  The rule:\n    it must be so\n  The less")

    def test_explain_takes_a_call_by_any_of_its_names(self) -> None:
        for name in "vkCmdCopyBuffer", "vkcmdcopybuffer2khr", "commands.copyBuffer()", "copyBuffer2":
            self.assertRegex(self.vksteps("explain", name).stdout,
                             r'(?s)^vkCmdCopyBuffer.*VkCommandBuffer .*staging.*"Staging buffers" in [^\n]+10_buffers')
        self.assertIn("38_compute_patterns-debugging.md", self.vksteps("explain", "vkGetDeviceFaultInfoEXT").stdout)
        self.assertRegex(self.vksteps("explain", "draw").stdout, r'lessons:\n +"Drawing" in .+14_graphics')
        self.assertIn("None of them", self.vksteps("explain", "vkQueueBindSparse").stdout)
        self.refuses("explain", "vkCmdBlack", saying="has no call vkCmdBlack")

    def test_explain_takes_a_symptom(self) -> None:
        titles = re.findall(r"^## (.*)", (REPO / "docs/symptoms.md").read_text(), re.MULTILINE)[1:]
        for words, title in [("my window is black", "The window is black"), ("Crash when I resize", "after a resize"),
                             ("the triangle doesn't show", "black or empty"), ("segfault on exit", "at exit"),
                             *zip(titles, titles)]:
            said = self.vksteps("explain", *words.split()).stdout
            self.assertIn(title, said.splitlines()[0])
            self.assertRegex(said, r"How to tell: .*(?s:.*)Read: .+\.md")

    def test_a_challenge_has_its_own_workspace_hints_and_line_in_the_list(self) -> None:
        self.vksteps("start", "10")
        self.vksteps("start", "10", "--challenge")
        self.assertIn("waterfall", (self.folder / "10_buffers_challenge/README.md").read_text())
        self.assertRegex(self.vksteps("hint", "10").stdout, "^findMemoryType")
        for words in "10 --challenge", "10_buffers_challenge", "10_challenge", "":
            said = self.vksteps("hint", *words.split()).stdout
            self.assertRegex(said, "^Waterfall::addRow")
        self.assertNotIn("Ours", said)
        self.assertRegex(self.vksteps("list").stdout, r"\n10_buffers_challenge +challenge +A waterfall\n")
        chapters = [unit for unit in json.loads(self.vksteps("list", "--json").stdout) if unit["kind"] == "chapter"]
        self.assertEqual([unit["challenge"]["id"] for unit in chapters],
                         [f"{unit['id']}_challenge" for unit in chapters])
        self.refuses("start", "orrery", "--challenge", saying="has no challenge")

    def test_doctor_says_how_to_mend_what_is_missing(self) -> None:
        self.assertRegex(self.vksteps("doctor").stdout, r"(?s)ok +compiler.*ok +driver.*ok +validation.*note +display")
        self.environment["VK_LAYER_PATH"] = str(self.folder)
        self.assertRegex(self.vksteps("doctor", code=1).stdout, r"(?s)FAIL +validation.*vulkan-validationlayers")
        self.environment["VK_DRIVER_FILES"] = str(self.folder / "none.json")
        self.assertRegex(self.vksteps("doctor", code=1).stdout, r"(?s)ok +loader.*FAIL +driver.*mesa-vulkan-drivers")

    def test_completion(self) -> None:
        def complete(*words: str) -> list[str]:
            script = ('source <("$0" completion); COMP_WORDS=(vksteps "$@"); COMP_CWORD=$#; _vksteps; '
                      'echo "${COMPREPLY[*]}"')
            return subprocess.check_output(["bash", "-c", script, COMMAND, *words], text=True).split()
        self.assertEqual(complete("wa"), ["watch"])
        self.assertEqual(complete("start", "06"), [UNIT])
        self.assertEqual(complete("start", "06", "--so"), ["--solution"])
        self.assertEqual(complete("run", "14", "--simulate", "mo"), ["mobile"])
        self.assertEqual(complete("check", "x"), [])
        self.assertEqual(complete("bo") + complete("book", "--o"), ["book", "--output"])

    def test_color_is_only_for_a_terminal_without_no_color(self) -> None:
        self.start()
        self.file.write_text("mine")
        self.assertNotIn("\033", self.vksteps("check", code=1).stdout)
        for no_color, colored in ("", True), ("1", False):
            ours, theirs = open_terminal()
            subprocess.run([COMMAND, "check"], cwd=self.folder, stdout=theirs, stderr=subprocess.DEVNULL, check=False,
                           env={**self.environment, "NO_COLOR": no_color, "TERM": "xterm"})
            self.assertEqual(b"\033[31mFAIL" in os.read(ours, 4096), colored)
            os.close(ours)
            os.close(theirs)


class Slow(LearnerTest):
    def test_a_wrong_answer_shows_both_values_and_the_lesson(self) -> None:
        said = self.check_with("minImageCount + 1", "minImageCount + 2")
        self.assertRegex(said, r"(?s)your chooseImageCount.*expected: 3\s+actual: +4\s+Read \"The number of images\"")
        self.assertRegex(self.vksteps("list").stdout, rf"{UNIT} .*\[last check: \d+/\d+\]\n")

    def test_a_hint_follows_the_failure_once_all_is_written(self) -> None:
        self.vksteps("start", "1", "--solution", "--dir", "mine")
        edit(self.folder / "mine/instance.cpp", ".pNext = request.next,", "")
        self.assertIn("pNext", self.vksteps("check", "mine", code=1).stdout)
        self.assertRegex(self.vksteps("hint", "mine").stdout, "^create-info")

    def test_a_wrong_picture_is_saved_in_the_workspace(self) -> None:
        self.vksteps("start", "13", "--solution", "--dir", "mine")
        edit(self.folder / "mine/fractal.comp", "glow(time)", "glow(time).bgr")
        said = self.vksteps("check", "mine", code=1).stdout
        self.assertIn(f"difference: {self.folder}/mine/build/", said)
        self.assertTrue(list(self.folder.glob("mine/build/*.difference.png")))

    def test_a_finding_is_put_in_plain_words(self) -> None:
        self.vksteps("start", "8", "--solution", "--dir", "mine")
        edit(self.folder / "mine/barriers.cpp", ".oldLayout = use.layout,",
             ".dstAccessMask = vk::AccessFlagBits2::eIndexRead, .oldLayout = use.layout,")
        said = self.vksteps("check", "mine", code=1).stdout
        self.assertRegex(said, "In plain words: An access mask.*\n.*vksteps explain VUID-.*\n.*Read .* in docs/")
        self.assertEqual(said.count("Validation Error"), 1, said)

    def test_a_very_long_message_still_gets_a_verdict(self) -> None:
        said = self.check_with(WANTED, WANTED + '    throw std::runtime_error{std::string(200\'000, \' \') + "far"};\n')
        self.assertIn("tests pass", said)

    def test_code_that_fails_only_on_another_gpu_fails(self) -> None:
        said = self.check_with(WANTED, WANTED + "    if (capabilities.maxImageArrayLayers == 1 && "
                               "capabilities.currentTransform == vk::SurfaceTransformFlagBitsKHR::eRotate90) "
                               "{ return 1; }\n")
        self.assertIn("--simulate mobile", said)

    def test_a_compile_error_names_the_line(self) -> None:
        self.assertRegex(self.check_with(WANTED, "    oops;\n"), r"does not compile(?s:.*)\nchoices.cpp:\d+:\d+: error")

    def test_a_deleted_function_is_not_supplied_by_the_course(self) -> None:
        self.start()
        self.file.write_text("")
        self.assertRegex(self.vksteps("check", code=1).stdout, r"does not link(?s:.*)steps::")

    def test_a_crash_has_its_line_and_says_how_to_debug_it(self) -> None:
        said = self.check_with(WANTED, WANTED + "    *static_cast<volatile int*>(nullptr) = 1;\n")
        self.assertRegex(said, rf"SIGSEGV(?s:.*)gdb -ex run --args '{UNIT}/build/{UNIT}_test'")
        line = self.line_of("nullptr) = 1")
        self.assertRegex(said, rf"It crashed\n +in steps::chooseImageCount at {UNIT}/choices.cpp:{line}\n")
        # The debugger looks for the source in the workspace.
        self.assertIn(str(self.workspace).encode(), (self.workspace / "build" / UNIT).read_bytes())

    def test_a_hazard_has_both_its_lines_in_the_workspace(self) -> None:
        self.vksteps("start", "10", "--solution")
        self.file = self.folder / "10_buffers/buffer.cpp"
        copy = "commands.copyBuffer(*staging.handle, *buffer.handle, vk::BufferCopy{.size = bytes.size()});"
        edit(self.file, copy, f"{copy} // first\n{copy} // second")
        first, second = (rf" +in steps::uploadBuffer at 10_buffers/buffer.cpp:{self.line_of(mark)}\n"
                         for mark in ("// first", "// second"))
        self.assertRegex(self.vksteps("check", code=1).stdout,
                         rf"hazard detected(?s:.*)The vkCmdCopyBuffer was recorded\n{second}( +from .*\n)*"
                         rf" +The earlier vkCmdCopyBuffer was recorded\n{first}")

    def test_an_assignments_finding_has_its_frame_and_its_line(self) -> None:
        self.vksteps("start", "fix_the_loop")
        self.file = self.folder / "fix_the_loop/loop.cpp"
        shutil.copy(REPO / "assignments/fix_the_loop/solution/loop.cpp", self.file)
        edit(self.file, "gpu_.device.resetFences(*lane.finished);", "")
        line = self.line_of("submitFrame(")
        self.assertRegex(self.vksteps("check", code=1).stdout,
                         rf"-04894, in frame 1:\n.*\n.*\n +from .* at fix_the_loop/loop.cpp:{line}\n")

    def test_a_hang_is_ended(self) -> None:
        self.environment["STEPS_RUN_SECONDS"] = "4"
        said = self.check_with(WANTED, WANTED + "    for (volatile int i = 1; i;) {}\n")
        self.assertIn("It hung, for 4 seconds", said)
        line = self.line_of("volatile")
        self.assertRegex(said, rf"It hung\n +in steps::chooseImageCount at {UNIT}/choices.cpp:{line}\n")

    def test_run_takes_a_workspace_by_its_path(self) -> None:
        self.start()
        self.assertIn("not written yet: choices.cpp", self.vksteps("run", f"{UNIT}/", "--headless", code=1).stderr)
        self.vksteps("run", UNIT, "--headless")

    def test_watch_sees_a_save_that_keeps_the_size_and_the_time(self) -> None:
        self.start("--solution")
        edit(self.file, "minImageCount + 1", "minImageCount + 2")
        with subprocess.Popen([COMMAND, "watch"], cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as watch:
            try:
                self.assertIn("FAIL", next_report(watch))
                before = self.file.stat()
                edit(self.file, "minImageCount + 2", "minImageCount + 1")
                os.utime(self.file, ns=(before.st_atime_ns, before.st_mtime_ns))
                self.assertIn("Done.", next_report(watch))
            finally:
                watch.send_signal(signal.SIGINT)
            self.assertEqual(watch.wait(timeout=30), 0)
        self.assertRegex(self.vksteps("list").stdout, r"\] done\nswapchain_config .*<- next\n")

    def test_watch_takes_keys_and_leaves_the_terminal_as_it_was(self) -> None:
        self.start("--solution")
        ours, theirs = open_terminal()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        usual = termios.tcgetattr(theirs)
        with subprocess.Popen([COMMAND, "watch"], cwd=self.folder, env=self.environment, stdin=theirs,
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as watch:
            def after(key: bytes) -> str:
                os.write(ours, key)
                return next_report(watch)
            try:
                self.assertIn("Done.", next_report(watch))
                self.assertIn("Hint 1 of", after(b"h"))
                self.assertIn("Hint 2 of", after(b"xH"))
                self.assertIn("<- next", after(b"l"))
                self.assertRegex(after(b"n"), r"swapchain_config: \d+/100")
                self.assertIn("does not pass yet", after(b"n"))
                os.write(ours, b"q")
                self.assertEqual(watch.wait(timeout=30), 1)
            finally:
                watch.kill()
        self.assertTrue((self.folder / "swapchain_config/vksteps.toml").exists())
        self.assertEqual(termios.tcgetattr(theirs), usual)

    def test_diff_shows_both_answers_but_only_after_a_pass(self) -> None:
        self.start()
        refused = self.vksteps("diff", code=1)
        self.assertIn("once yours passes", refused.stderr)
        self.assertNotIn("minImageCount + 1", refused.stdout)
        self.vksteps("start", "6", "--solution", "--dir", "mine")
        edit(self.folder / "mine/choices.cpp", "capabilities.minImageCount + 1;", "1 + capabilities.minImageCount;")
        self.assertRegex(self.vksteps("diff", "mine").stdout,
                         r"(?s)Your choices.cpp +Our choices.cpp.*= 1 \+ capabilities.minImageCount; +\| .*Count \+ 1;")

    def test_a_workspace_and_progress_from_the_first_release_open(self) -> None:
        self.start("--solution")
        (self.workspace / "vksteps.toml").write_text(
            f"version = 1\nunit = \"{UNIT}\"\nstarter = \"0123456789abcdef\"\nhints = ['choices.cpp:chooseExtent']\n")
        (self.folder / "state/vksteps/progress").mkdir(parents=True)
        (self.folder / f"state/vksteps/progress/{UNIT}.toml").write_text("version = 1\nscore = 99\nmax_score = 99\n")
        self.assertIn("[last check: 99/99] done", self.vksteps("list").stdout)
        self.assertIn("Hint 2 of", self.vksteps("hint").stdout)
        self.assertRegex(self.vksteps("check", "--all").stdout, r"\n  pass  .* \[chooseImageCount\]\n")

    def test_a_damaged_cache_of_objects_is_not_used(self) -> None:
        self.start("--solution")
        self.vksteps("check")
        kept = self.workspace / "build/objects/choices.cpp.kept"
        kept.write_bytes(kept.read_bytes()[:-100])
        self.vksteps("check")

    def test_submit_packs_only_the_files_to_edit_and_only_if_they_compile(self) -> None:
        self.start()
        (self.workspace / "notes.txt").write_text("notes")
        self.assertIn("does not pass every test yet", self.vksteps("submit").stdout)
        starter = self.file.read_bytes()
        self.file.write_text("oops")
        self.assertIn("nothing was packed", self.vksteps("submit", code=1).stderr)
        with zipfile.ZipFile(self.workspace / f"{UNIT}.zip") as archive:
            self.assertEqual((archive.namelist(), archive.read("choices.cpp")),
                             (["vksteps.toml", "choices.cpp"], starter))
        self.refuses("submit", "--output", str(self.file), saying="ends in .zip")


if __name__ == "__main__":
    unittest.main()
