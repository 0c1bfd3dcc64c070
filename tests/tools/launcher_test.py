"""The launcher, on a made-up machine: its PATH holds a few plain tools, and mocks of apt, sudo and CMake."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from command_support import REPO, Done, open_terminal

PLAIN_TOOLS = "bash chmod cksum cp dirname env find flock getconf ln mkdir mv readlink rm rmdir sed sleep"

# Each logs its call, and keeps its state in files under $MACHINE.
MOCKS = {
    "id": 'echo "${MOCK_USER:-0}"',
    "sudo": '[[ -z $MOCK_NO_SUDO ]] || exit 1; [[ $1 == -n ]] || exec "$@"',
    "python3": "",
    "uname": 'echo "${MOCK_SYSTEM:-Linux x86_64}"',
    "cat": f'''[[ $1 == /etc/os-release ]] || exec {shutil.which("cat")} "$@"
        printf '%s\\n' "NAME=\\"${{MOCK_NAME:-Debian GNU/Linux}}\\"" 'VERSION_ID="12"' ''',
    "dpkg-query": 'while read -r name; do echo " $name=installed "; done <"$MACHINE/installed"; exit 1',
    "apt-cache": 'for name in "${@:2}"; do [[ " $MOCK_UNKNOWN " == *" $name "* ]] || echo "Package: $name"; done',
    "apt-get": '''echo "noise from apt"
        [[ $* == *" install "* ]] || exit 0
        [[ -z $MOCK_APT_FAILS ]] || exit 100
        words=$*; printf '%s\\n' ${words#* install } >>"$MACHINE/installed"''',
    "cmake": '''mkdir "$MACHINE/busy" || exit 9; sleep "${MOCK_SECONDS:-0}"; rmdir "$MACHINE/busy"
        if [[ $1 == --build ]]; then
            echo "[0/2] Re-checking globbed directories..."; echo "ninja: no work to do."
            [[ -z $MOCK_BUILD_FAILS ]] || exit 1
            mkdir -p "$2/bin"
            [[ -x $2/bin/vksteps ]] || echo 'printf "[%s]" "$PWD" "$@"; exit "${MOCK_EXIT:-0}"' >"$2/bin/vksteps"
            exec chmod +x "$2/bin/vksteps"
        fi
        printf '%s\\n' "CMAKE_HOME_DIRECTORY:INTERNAL=$2" "CMAKE_CACHEFILE_DIR:INTERNAL=$4" \\
            "CMAKE_COMMAND:INTERNAL=$0" >"$4/CMakeCache.txt"
        [[ $0 != */toolchain-* ]] || echo "STEPS_TOOLCHAIN:PATH=${0%/bin/*}" >>"$4/CMakeCache.txt"
        [[ -z $MOCK_CONFIGURE_FAILS ]] || { echo "CMake Error"; exit 1; }
        : >"$4/build.ninja"''',
}


class Machine(unittest.TestCase):
    def setUp(self) -> None:
        self.machine = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.repo = self.machine / "my coursé"
        shutil.copytree(REPO / "tools/setup", self.repo / "tools/setup")
        (self.repo / "tools/lib/course").mkdir(parents=True)
        for name in ("vksteps", "CMakeLists.txt", "environment.yml", "tools/lib/course/verbs.txt"):
            shutil.copy(REPO / name, self.repo / name)
        (self.machine / "bin").mkdir()
        (self.machine / "installed").touch()
        for name in PLAIN_TOOLS.split():
            if found := shutil.which(name):
                (self.machine / "bin" / name).symlink_to(found)
        for name, body in MOCKS.items():
            self.mock(name, body)
        self.environment = {"PATH": str(self.machine / "bin"), "MACHINE": str(self.machine),
                            "HOME": str(self.machine)}

    def mock(self, name: str, body: str = "") -> None:
        file = self.machine / "bin" / name
        file.write_text(f'#!{shutil.which("bash")}\necho "{name} $*" >>"$MACHINE/calls"\n{body}\n')
        file.chmod(0o755)

    def launch(self, *words: str, code: int = 0, program: Path | None = None, **variables: str) -> Done:
        (self.machine / "calls").write_text("")
        done = subprocess.run([program or self.repo / "vksteps", *words], env=self.environment | variables,
                              cwd=self.machine, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, code, done.stderr)
        return done

    def calls(self, start: str) -> list[str]:
        return [line for line in (self.machine / "calls").read_text().splitlines() if line.startswith(start)]

    def installed(self) -> set[str]:
        return set((self.machine / "installed").read_text().split())


class Launcher(Machine):
    def test_a_fresh_machine_gets_only_what_the_triangle_needs(self) -> None:
        done = self.launch("run", "triangle", "two words", code=77, MOCK_EXIT="77")
        self.assertEqual(done.stdout, f"[{self.machine}][run][triangle][two words]")
        self.assertLess(done.stderr.index("libvulkan-dev"), done.stderr.index("noise from apt"))
        update, install = self.calls("apt-get")
        self.assertIn("update", update)
        self.assertIn("--no-install-recommends --no-remove", install)
        self.assertLessEqual({"clang-19", "lld-19", "mesa-vulkan-drivers", "libglfw3-dev"}, self.installed())
        self.assertFalse({"g++", "libglfw3", "libcatch2-dev", "chromium-common"} & self.installed())

    def test_a_second_run_is_silent_and_leaves_apt_and_the_configuration_alone(self) -> None:
        self.launch("list")
        self.assertEqual(self.launch("list").stderr, "")
        self.assertEqual(self.calls("apt") + self.calls("cmake -S"), [])

    def test_simulate_takes_no_lock_and_runs_no_cmake_until_a_source_changes(self) -> None:
        for folder in "cmake", "common", "build/layers":
            (self.repo / folder).mkdir(parents=True)
        self.launch("simulate")
        (self.repo / "build/layers/libVkLayer_STEPS_simulator.so").touch()
        script = self.repo / "tools/setup/build.sh"
        script.chmod(0o755)
        self.launch(str(self.repo / "build"), "steps_simulator", program=script)
        (self.machine / "bin/flock").unlink(missing_ok=True)
        self.mock("flock")
        self.assertIn("[simulate]", self.launch("simulate").stdout)
        self.assertEqual(self.calls("cmake") + self.calls("flock"), [])
        self.launch(str(self.repo / "build"), "steps_simulator", program=script)
        self.assertEqual(self.calls("cmake") + self.calls("flock"), [])

        (self.repo / "common/new.cpp").touch()
        self.launch("simulate", code=1, MOCK_BUILD_FAILS="1")
        self.launch("simulate")
        self.assertEqual((len(self.calls("cmake --build")), len(self.calls("flock"))), (1, 1))

    def test_each_tier_adds_its_packages_and_configures_again(self) -> None:
        self.launch("list")
        self.launch("check", MOCK_UNKNOWN="libcatch2-dev")
        self.assertLessEqual({"catch2", "chromium-common"}, self.installed())
        self.assertNotIn("xvfb", self.installed())
        self.assertEqual(len(self.calls("cmake -S")), 1)
        self.launch("setup", "--full")
        self.assertLessEqual({"g++", "xvfb", "weston", "clang-tidy-22", "mkdocs"}, self.installed())
        self.assertEqual(self.calls("cmake --build"), [])

    def test_vma_comes_where_the_release_has_it_and_is_not_missed_elsewhere(self) -> None:
        vma = "libvulkan-memory-allocator-dev"
        self.launch("list")
        self.assertIn(vma, self.installed())
        (self.machine / "installed").write_text("")
        self.assertNotIn("missing", self.launch("list", MOCK_UNKNOWN=vma).stderr)
        self.assertEqual((self.launch("list", MOCK_UNKNOWN=vma).stderr, self.calls("apt")), ("", []))

    def test_a_release_without_clang_19_gets_gcc(self) -> None:
        self.launch("list", MOCK_UNKNOWN="clang-19 lld-19")
        self.assertIn("g++", self.installed())
        self.assertNotIn("clang", self.calls("cmake -S")[0])

    def test_a_user_installs_through_sudo(self) -> None:
        self.launch("list", MOCK_USER="1000")
        self.assertEqual(len(self.calls("sudo env DEBIAN_FRONTEND=noninteractive apt-get")), 2)

    def test_where_it_cannot_install_it_says_what_to_install(self) -> None:
        for variables in ({"MOCK_USER": "1000", "MOCK_NO_SUDO": "1"}, {"MOCK_APT_FAILS": "1"}):
            self.environment |= variables
            done = self.launch("list", code=1)
            for advice in ("apt-get install .*libfmt-dev", "dnf .*fmt-devel", "pacman .* fmt", "brew .* fmt"):
                self.assertRegex(done.stderr, advice)
            self.assertEqual(self.calls("cmake"), [])
            self.environment |= dict.fromkeys(variables, "")

    def test_without_apt_it_goes_on_where_the_tools_are_there(self) -> None:
        for name in ("apt-get", "apt-cache", "dpkg-query"):
            (self.machine / "bin" / name).unlink()
        for name in ("c++", "make", "glslang"):
            self.mock(name)
        for header in ("vulkan/vulkan_raii.hpp GLFW/glfw3.h fmt/format.h CLI/CLI.hpp png.h turbojpeg.h utf8.h "
                       "libexif/exif-data.h pugixml.hpp rapidjson/writer.h glm/glm.hpp toml++/toml.h "
                       "nlohmann/json.hpp").split():
            (self.machine / "include" / header).parent.mkdir(parents=True, exist_ok=True)
            (self.machine / "include" / header).touch()
        done = self.launch("list")
        self.assertIn("[list]", done.stdout)
        self.assertIn("vulkan-swrast", done.stderr)
        self.assertNotIn("fmt", done.stderr)

    def test_questions_and_wrong_usage_install_nothing(self) -> None:
        self.assertIn("vksteps run triangle", self.launch("--help").stdout)
        self.assertRegex(self.launch("--version").stdout, r"Vulkan Steps \d")
        self.assertIn("only --full", self.launch("setup", "--fast", code=2).stderr)
        self.assertEqual(self.installed(), set())

    def test_a_new_build_uses_clang_and_ninja_and_an_existing_one_is_kept(self) -> None:
        self.mock("clang++-19")
        self.mock("ninja")
        self.launch("list")
        self.assertRegex(self.calls("cmake -S")[0], r"-G Ninja .*=clang\+\+-19")
        (self.repo / "build/.vksteps-packages").unlink()
        (self.repo / "build/build.ninja").rename(self.repo / "build/Makefile")
        self.launch("list")
        self.assertEqual(self.calls("cmake -S"), [f"cmake -S {self.repo} -B {self.repo}/build"])
        self.assertTrue((self.repo / "build/Makefile").exists())

    def test_a_failed_configure_or_a_move_does_not_wedge_it(self) -> None:
        self.assertIn("CMake Error", self.launch("list", code=1, MOCK_CONFIGURE_FAILS="1").stderr)
        self.launch("list")
        self.repo = self.repo.rename(self.machine / "moved")
        self.launch("list")
        self.assertIn(f"={self.repo}\n", (self.repo / "build/CMakeCache.txt").read_text())

    def test_a_failed_build_does_not_run_the_old_command(self) -> None:
        self.launch("list")
        self.assertEqual(self.launch("list", code=1, MOCK_BUILD_FAILS="1").stdout, "")

    def test_another_projects_build_folder_is_left_alone(self) -> None:
        cache = self.machine / "other/CMakeCache.txt"
        cache.parent.mkdir()
        cache.write_text("CMAKE_PROJECT_NAME:STATIC=Other\n")
        self.assertIn("another project", self.launch("list", code=1, VKSTEPS_BUILD_DIR="other").stderr)
        self.assertEqual(cache.read_text(), "CMAKE_PROJECT_NAME:STATIC=Other\n")

    def test_lessons_through_a_link_and_in_another_build_folder(self) -> None:
        link = self.machine / "bin/link"
        link.symlink_to(f"../{self.repo.name}/vksteps")
        self.launch("lessons", "--check", program=link, VKSTEPS_BUILD_DIR="out")
        self.assertEqual(self.calls("python3"),
                         [f"python3 -B {self.repo}/tools/script.py dev.lessons --build {self.machine}/out --check"])

    def test_bench_gets_the_compiler_of_its_yardstick(self) -> None:
        self.launch("bench", "edits")
        self.assertIn("g++", self.installed())
        self.assertEqual(self.calls("python3"),
                         [f"python3 -B {self.repo}/tools/script.py dev.bench --build {self.repo}/build edits"])

    def test_the_book_needs_its_own_packages_and_no_build(self) -> None:
        self.launch("book", "--help")
        self.assertEqual(self.installed(), set())
        self.assertIn("cannot go on without mkdocs", self.launch("book", code=1, MOCK_APT_FAILS="1").stderr)
        self.assertEqual(self.launch("book", "--port", "0").stdout, "")
        self.assertEqual(self.installed(), {"mkdocs", "mkdocs-material", "graphviz", "libvulkan-dev",
                                            "fonts-liberation"})
        self.assertEqual(self.calls("python3") + self.calls("cmake"),
                         [f"python3 -B {self.repo}/tools/script.py book --port 0"])

    @unittest.skipUnless(shutil.which("flock"), "there is no flock here")
    def test_runs_at_the_same_time_take_turns(self) -> None:
        runs = [subprocess.Popen([self.repo / "vksteps", "list"], env=self.environment | {"MOCK_SECONDS": "0.3"},
                                 stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
                for _ in range(3)]
        self.assertEqual([run.wait() for run in runs], [0, 0, 0])
        self.assertEqual(len(self.calls("cmake -S")), 1)


class Terminal(Machine):
    def test_on_a_terminal_it_asks_first(self) -> None:
        for answer, code in ((b"n\n", 1), (b"\n", 0)):
            ours, theirs = open_terminal()
            os.write(ours, answer)
            done = subprocess.run([self.repo / "vksteps", "list"], env=self.environment, stdin=theirs,
                                  stderr=theirs, stdout=subprocess.DEVNULL, check=False)
            self.assertIn(b"Install them? [Y/n]", os.read(ours, 65536))
            self.assertEqual((done.returncode, bool(self.installed())), (code, code == 0))
            os.close(ours)
            os.close(theirs)


if __name__ == "__main__":
    unittest.main()
