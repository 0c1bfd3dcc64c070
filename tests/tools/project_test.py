"""`vksteps new`: what it writes, and then projects that are built and used as their README and the manual say."""

import os
import re
import shutil
import signal
import subprocess
import time
import unittest
import zipfile

from command_support import REPO, CommandTest, edit

EXAMPLES = sorted(file.parent.name for file in REPO.glob("examples/*/main.cpp"))
CHAPTERS = sorted(file.parent.name for file in REPO.glob("chapters/*/chapter.toml"))
PROFILES = sorted(file.stem for file in REPO.glob("tools/simulator/profiles/*.toml"))
MANUAL = (REPO / "docs/own-project.md").read_text()


def files_in(folder):
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def stop(process):
    """Also what it has started."""
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGTERM)
    process.communicate()


class Quick(CommandTest):
    def test_an_example_has_the_course_only_in_one_file_of_its_tests(self):
        self.assertIn("triangle", EXAMPLES)
        for example in EXAMPLES:
            self.vksteps("new", f"{example}/my_game", "--from", f"examples/{example}/")
            files = files_in(self.folder / example / "my_game")
            shaders = {f"shaders/{name}" for name in os.listdir(REPO / "examples" / example / "shaders")}
            self.assertEqual(set(files) - shaders, {
                ".clang-format", ".gitignore", "CMakeLists.txt", "README.md", "assets/README.md", "src/main.cpp",
                "tests/CMakeLists.txt", "tests/renderdoc.toml", "tests/simulator.zip"})
            self.assertLess(shaders, set(files))
            self.assertNotIn(b'#include "', files["src/main.cpp"])
            build = files["CMakeLists.txt"].decode()
            self.assertRegex(build, r"(?s)find_package\(Vulkan.*target_link_libraries\(my_game PRIVATE Vulkan::")
            self.assertNotRegex(build, rf"\b{example}\b|steps_|Steps")
            with zipfile.ZipFile(self.folder / example / "my_game/tests/simulator.zip") as archive:
                self.assertIn("course/tools/lib/simulate/main.cpp", archive.namelist())

    def test_the_default_and_triangle_are_the_example(self):
        for folder, flags in ("a", ()), ("b", ("--from", "triangle")):
            self.assertIn("from the example triangle", self.vksteps("new", folder, *flags).stdout)

    def test_a_chapter_has_its_program_in_front_and_every_library_in_one_folder(self):
        said = self.vksteps("new", "my_game", "--from", "14").stdout
        project = self.folder / "my_game"
        files = files_in(project)
        self.assertEqual({name for name in files if not name.startswith("course/")}, {
            ".clang-format", ".gitignore", "CMakeLists.txt", "README.md", "assets/README.md", "shaders/README.md",
            "shaders/triangle.frag", "shaders/triangle.vert", "src/main.cpp", "tests/CMakeLists.txt"})
        self.assertEqual(sorted(os.listdir(project / "course/chapters")), CHAPTERS)
        self.assertEqual(list(project.glob("course/chapters/*/*main.c*")), [])
        for name, text in files.items():
            self.assertNotIn(f"{REPO}/".encode(), text, name)
            self.assertNotRegex(text, rb"(?m)^ *// \[(begin|end) ", name)
            if not name.startswith("course/"):
                self.assertNotRegex(text, rb"@[a-z]+@", name)
        commands = said.partition("  cd my_game\n")[2].replace("  ", "")
        self.assertTrue(commands.endswith("\nbuild/bin/my_game\n"), said)
        self.assertIn(commands, files["README.md"].decode())
        listed = re.findall(r"set\(profiles([^)]*)", files["tests/CMakeLists.txt"].decode())[0]
        self.assertEqual(sorted(listed.split()), PROFILES)

    def test_the_game_is_the_learners_own_code(self):
        self.vksteps("new", "my_game", "--from", "45")
        files = files_in(self.folder / "my_game")
        for name in "src/main.cpp", "src/45_game/rules.cpp", "shaders/45_game/game.glsl", "assets/win.replay":
            self.assertIn(name, files)
        self.assertEqual([name for name in files if name.startswith("course/") and "45_game" in name], [])
        self.assertIn(b"\n    VulkanSteps::40_animation\n", files["CMakeLists.txt"])
        self.assertNotIn(b"45_game", files["CMakeLists.txt"])
        self.assertIn(b"build/bin/my_game --replay assets/win.replay", files["README.md"])

    def test_the_folder_names_the_program(self):
        (self.folder / "here").mkdir()
        for folder, name in {"My Game 2.0/": "My_Game_2_0", "a/b/test": "my_test", "游戏": "program", "./-x-y": "x-y",
                             "steps_common": "my_steps_common", "here/.": "here"}.items():
            self.assertIn(f"  build/bin/{name}\n", self.vksteps("new", folder).stdout)
            self.assertIn(f"add_executable({name} ", (self.folder / folder / "CMakeLists.txt").read_text())

    def test_bad_input_is_refused_and_nothing_is_written_or_lost(self):
        (self.folder / "mine").mkdir()
        (self.folder / "mine/.notes").write_text("mine")
        for taken in "mine", "mine/.notes", "missing/../mine":
            self.refuses("new", taken, saying="is there already", code=1)
        self.refuses("new", "mine/.notes/game", saying="mine/.notes", code=1)
        self.refuses("new", "", saying="name is empty")
        self.refuses("new", "C#/game", saying="has a '#'")
        self.refuses("new", "game[1]", saying="has a '['")
        self.refuses("new", "a\nb", saying="line break")
        for unknown in "cub", "99", "":
            self.refuses("new", "other", "--from", unknown, saying=f"The examples are {', '.join(EXAMPLES)}")
        self.refuses("new", "other", "--from", "image_filter", saying="--from 13_compute_pipeline")
        self.refuses("new", "other", "--from", "06_challenge", saying="--from 06_swapchain")
        self.assertEqual((os.listdir(self.folder), files_in(self.folder)), (["mine"], {"mine/.notes": b"mine"}))


class BuiltProject(CommandTest):
    def make(self, origin):
        """The project is moved before its first build, which is by the commands of its README."""
        self.vksteps("new", f"{origin}/my_game", "--from", origin)
        self.project = (self.folder / origin / "my_game").rename(self.folder / f"moved {origin}")
        self.blocks = re.findall(r"(?s)```sh\n(.*?)```", (self.project / "README.md").read_text())
        building = self.blocks[0].partition("build/bin/my_game\n")[0]
        self.exports = "".join(re.findall(r"(?m)^export .*\n", building))
        self.shell(building)
        self.assertFalse((self.project / "build/course/bin/simulate").exists())

    def shell(self, script, code=0):
        done = subprocess.run(["bash", "-ec", self.exports + script], cwd=self.project, env=self.environment, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, code, done.stdout[-6000:])
        return done.stdout

    def write(self, name, text):
        (self.project / name).parent.mkdir(exist_ok=True)
        (self.project / name).write_text(text)

    def assert_passes_on_every_gpu(self):
        said = self.shell(self.blocks[0].splitlines()[-1])
        self.assertEqual(sorted(re.findall(r"#\d+: (\S+) \.+ +Passed", said)), sorted(["build", *PROFILES]), said)

    def assert_nothing_names_the_checkout(self):
        named = subprocess.run(["grep", "-rlF", f"{REPO}/", self.project], capture_output=True, text=True)
        self.assertEqual((named.returncode, named.stdout), (1, ""))

    def start(self, *words, **options):
        process = subprocess.Popen(words, cwd=self.project, env=self.environment, stdin=subprocess.DEVNULL,
                                   start_new_session=True, **options)
        self.addCleanup(stop, process)
        return process

    def assert_runs_under_gdb_and_renderdoc(self, preparation=""):
        for tool in "gdb", "renderdoccmd", "xdotool", "Xvfb":
            if not shutil.which(tool):
                self.skipTest(f"{tool} is not installed")
        server = self.start("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", stdout=subprocess.PIPE)
        self.environment["DISPLAY"] = ":" + server.stdout.readline().decode().strip()

        said = self.shell("gdb -nx -batch -ex 'set breakpoint pending on' -ex 'break vkQueuePresentKHR' "
                          "-ex 'break glfwPollEvents' -ex run -ex backtrace -ex kill build/bin/my_game")
        self.assertRegex(said, r"in main \(.*\) at .*/src/main\.cpp:\d+")

        self.shell(preparation)
        with open(self.folder / "renderdoc.txt", "w") as output:
            capture = self.start("bash", "-ec", self.exports + preparation +
                                 'exec renderdoccmd capture -w -c "$PWD/mine" build/bin/my_game',
                                 stdout=output, stderr=output)
        deadline = time.monotonic() + 60
        while len(list(self.project.glob("*.rdc"))) < 2 and capture.poll() is None and time.monotonic() < deadline:
            self.shell("xdotool keydown F12 sleep 0.5 keyup F12 sleep 0.5")
        # Once a second capture has begun, the first is whole.
        captures = sorted(self.project.glob("*.rdc"), key=os.path.getmtime)
        self.assertGreater(len(captures), 1, (self.folder / "renderdoc.txt").read_text())
        stop(capture)
        self.shell(f"renderdoccmd convert -f {captures[0].name} -o frame.zip.xml -c zip.xml")
        self.assertIn("vkCmdDraw", (self.project / "frame.zip.xml").read_text())
        with zipfile.ZipFile(self.project / "frame.zip") as buffers:
            self.assertTrue(any(b"void main() {" in buffers.read(name) for name in buffers.namelist()),
                            "the capture has no shader's source")


class FromExample(BuiltProject):
    def test_each_example_builds(self):
        for example in set(EXAMPLES) - {"triangle"}:
            self.make(example)
            self.vksteps("simulate", "plain", "--frames", "2", "--", self.project / "build/bin/my_game")

    def test_the_triangle_is_tested_extended_and_debugged(self):
        self.make("triangle")
        self.assert_passes_on_every_gpu()
        self.assert_nothing_names_the_checkout()

        self.write("shaders/effects/fill.comp",
                   '#version 450\n#extension GL_GOOGLE_include_directive : require\n#include "part.glsl"\n')
        for remark in "first", "second":
            self.write("shaders/part.glsl", f"void main() {{}} // {remark}\n")
            self.shell("cmake --build build")
            self.assertIn(remark.encode(), (self.project / "build/shaders/effects/fill.comp.spv").read_bytes())

        self.write("src/more/fault.cpp", """#include <cstdlib>
            #include <cstring>
            const char* profile = std::getenv("VKSTEPS_PROFILE");
            const int fault = profile != nullptr && std::strstr(profile, "mobile") ? (std::exit(5), 0) : 0;\n""")
        said = self.shell("ctest --test-dir build -R 'mobile|hdr'", code=8)
        self.assertRegex(said, r"hdr \.+ +Passed")
        self.assertRegex(said, r"mobile \.+\*+Failed")
        self.assert_runs_under_gdb_and_renderdoc(preparation=self.blocks[-1])


class FromChapter(BuiltProject):
    def picture(self, *flags):
        self.shell("cmake --build build\nbuild/bin/my_game --size 320x240 --validation strict --screenshot frame.png "
                   + " ".join(flags))
        return (self.project / "frame.png").read_bytes()

    def test_the_game_of_the_manual_is_written_tested_and_debugged(self):
        self.make("24")
        course = files_in(self.project / "course")
        self.assertEqual(list(self.project.glob("build/**/libsteps_35*")), [])
        chess = self.picture()
        # The renderer has a shader of this name too.
        self.write("shaders/model.frag", "#version 450\nlayout(location = 0) out vec4 c;\nvoid main() { c = vec4(1); }")
        self.write("src/plain.c", "int plain(void) { return 0; }\n")
        edit(self.project / "src/main.cpp", "\nusing namespace", '#include "shaders/model.frag.h"\nusing namespace')
        self.assertEqual(self.picture(), chess)
        self.write("shaders/more/model.frag", "")
        self.assertRegex(self.shell("cmake --build build", code=1), r"shaders::modelFrag\.\s+Rename\s+one")
        (self.project / "shaders/more/model.frag").unlink()

        link = re.findall(r"(?s)```cmake\n(.*?)```", MANUAL)[0]
        edit(self.project / "CMakeLists.txt", link.replace("    VulkanSteps::35_profiling\n", ""), link)
        files = dict(re.findall(r"(?s) as `(\S+)`:\n\n```\w+\n(.*?)```", MANUAL))
        self.assertEqual(list(files), ["shaders/stripes.frag", "src/panel.hpp", "src/panel.cpp", "src/main.cpp"])
        for name, text in files.items():
            self.write(name, text)
        self.assertNotEqual(self.picture("--frames 5"), self.picture("--frames 10"))
        self.assert_passes_on_every_gpu()
        self.assertEqual(files_in(self.project / "course"), course)
        self.assert_nothing_names_the_checkout()

        for angle, code, verdict in (
                ('getenv("VKSTEPS_PROFILE") && strstr(getenv("VKSTEPS_PROFILE"), "hdr") ? 1 : 0', 8,
                 r"(?s)hdr \.+\*+Failed.*Frame 10 is not the plain one"),
                ("std::chrono::steady_clock::now().time_since_epoch().count() % 6'000'000 / 1e6", 0,
                 r"hdr \.+ +Passed"),
                ('getenv("VKSTEPS_REPORT") ? std::hash<std::string>{}(getenv("VKSTEPS_REPORT")) % 6000 / 1e3 : 0', 0,
                 r"hdr \.+\*+Skipped")):
            self.write("src/main.cpp", files["src/main.cpp"].replace("double angle = 0", f"double angle = {angle}"))
            self.assertRegex(self.shell("ctest --test-dir build --output-on-failure -R hdr", code), verdict)

        # A chapter that lacks a library on this machine has no target.
        libraries = [folder.stem for folder in self.project.glob("build/course/CMakeFiles/steps_[0-9]*.dir")]
        self.assertIn(f"steps_{CHAPTERS[-1]}", libraries)
        self.shell("cmake --build build --target " + " ".join(libraries))
        self.assert_runs_under_gdb_and_renderdoc()


if __name__ == "__main__":
    unittest.main()
