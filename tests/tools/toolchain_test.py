"""How the launcher chooses and installs the pinned toolchain, on the made-up machine, with a mock of micromamba."""

import os
import re
import subprocess
import unittest
from pathlib import Path

from command_support import REPO, open_terminal
from launcher_test import Machine

INSTALLER = '''prefix=${*: -1}
    [[ ! -e $prefix ]] || exit 3
    mkdir -p "$prefix/bin"
    [[ -z $MOCK_OFFLINE ]] || { [[ $* == *--quiet* ]] || echo "no network"; exit 1; }
    [[ -z $MOCK_INTERRUPTED ]] || kill -KILL 0
    cp "$MACHINE/bin/cmake" "$MACHINE/bin/python3" "$prefix/bin"'''


class WithInstaller(Machine):
    def setUp(self) -> None:
        super().setUp()
        self.mock("micromamba", INSTALLER)

    def toolchain(self) -> str:
        """The one that the build folder is configured with."""
        return "".join(re.findall("STEPS_TOOLCHAIN:PATH=(.*)", (self.repo / "build/CMakeCache.txt").read_text()))


class Toolchain(WithInstaller):
    def test_it_is_made_once_in_the_cache_with_no_root_and_no_apt(self) -> None:
        done = self.launch("run", "triangle", MOCK_USER="1000", MOCK_NAME="Fedora Linux")
        self.assertRegex(done.stderr, r"downloads \d+ MB and takes [\d.]+ GB")
        self.assertEqual(Path(self.toolchain()).parent, self.machine / ".cache/vksteps")
        self.assertEqual(self.calls("apt") + self.calls("sudo"), [])
        self.assertEqual(self.launch("list").stderr, "")
        self.assertEqual(self.calls("micromamba") + self.calls("cmake -S"), [])

    def test_mamba_and_conda_do_as_well_and_none_is_needed_afterwards(self) -> None:
        installer = self.machine / "bin/micromamba"
        for name in "mamba", "conda":
            installer = installer.rename(installer.with_name(name))
            self.launch("list", XDG_CACHE_HOME=name)
            self.assertEqual(Path(self.toolchain()).parent, self.machine / name / "vksteps")
        installer.unlink()
        self.assertEqual(self.launch("list", XDG_CACHE_HOME="conda").stderr, "")

    def test_the_tests_take_from_apt_only_what_it_lacks_and_go_on_without(self) -> None:
        self.assertIn("going on without them", self.launch("test", MOCK_USER="1000", MOCK_NO_SUDO="1").stderr)
        self.launch("test")
        self.assertEqual(self.installed(), {"libtinygltf-dev", "libstb-dev", "libspirv-cross-c-shared-dev", "git",
                                            "nodejs", "xvfb"})

    def test_an_interrupted_installation_is_repaired(self) -> None:
        killed = subprocess.run([self.repo / "vksteps", "list"], env=self.environment | {"MOCK_INTERRUPTED": "1"},
                                stdin=subprocess.DEVNULL, capture_output=True, start_new_session=True, check=False)
        self.assertEqual((killed.returncode, len(list(self.machine.glob(".cache/vksteps/*/bin")))), (-9, 1))
        self.launch("list")
        self.assertTrue(Path(self.toolchain(), "bin/cmake").exists())

    def test_offline_it_says_so_and_goes_on_and_later_takes_the_toolchain(self) -> None:
        self.assertRegex(self.launch("list", MOCK_OFFLINE="1").stderr, "(?s)no network.*could not be made")
        self.assertEqual((self.toolchain(), "libvulkan-dev" in self.installed()), ("", True))
        self.launch("list")
        self.assertNotEqual(self.toolchain(), "")

    def test_the_variable_chooses_either_way_and_the_build_folder_keeps_that(self) -> None:
        for wish in "system", "pinned", "system":
            self.launch("list", VKSTEPS_TOOLCHAIN=wish)
            self.assertEqual(self.launch("list").stderr, "")
            self.assertEqual(bool(self.toolchain()), wish == "pinned")
        self.assertIn("pinned or system", self.launch("list", code=2, VKSTEPS_TOOLCHAIN="conda").stderr)

    def test_asked_for_by_name_it_is_never_replaced_by_the_systems(self) -> None:
        for cause in {"MOCK_OFFLINE": "1"}, {"MOCK_SYSTEM": "Darwin arm64"}, {"VKSTEPS_NO_INSTALL": "1"}:
            self.environment |= cause | {"VKSTEPS_TOOLCHAIN": "pinned"}
            self.assertIn("cannot install the pinned", self.launch("list", code=1).stderr)
            self.assertEqual(self.calls("cmake") + self.calls("apt"), [])
            self.environment |= dict.fromkeys(cause, "")

    def test_another_platform_or_a_chosen_compiler_means_the_systems_packages(self) -> None:
        for number, cause in enumerate(({"MOCK_SYSTEM": "Linux aarch64"}, {"CXX": "g++"})):
            self.environment |= cause
            self.launch("list", VKSTEPS_BUILD_DIR=f"build{number}")
            self.assertEqual(self.calls("micromamba"), [])
            self.environment |= dict.fromkeys(cause, "")

    def test_a_new_list_of_versions_makes_a_new_toolchain(self) -> None:
        self.launch("list")
        old = self.toolchain()
        with open(self.repo / "environment.yml", "a") as versions:
            versions.write("  - more==1\n")
        self.launch("list")
        self.assertNotIn(self.toolchain(), (old, ""))

    def test_another_linux_is_told_the_one_program_to_install(self) -> None:
        (self.machine / "bin/micromamba").unlink()
        said = self.launch("list", code=1, MOCK_NAME="Ubuntu").stderr
        self.assertIn("error: install micromamba", said)
        self.assertEqual((self.calls("apt"), "libvulkan" in said), ([], False))
        self.launch("list", MOCK_NAME="Ubuntu", VKSTEPS_TOOLCHAIN="system")
        self.assertIn("libvulkan-dev", self.installed())

    def test_every_version_is_exact_and_no_host_is_named(self) -> None:
        channels, _, packages = (REPO / "environment.yml").read_text().partition("dependencies:")
        self.assertEqual(re.findall(r"- (.*)", channels), ["conda-forge", "nodefaults"])
        lines = re.findall(r"(?m)^ *- (\S+)", packages)
        self.assertIn("mesa-lavapipe", packages)
        self.assertEqual([line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+", line)], [])


class Terminal(WithInstaller):
    def test_a_no_is_remembered(self) -> None:
        ours, theirs = open_terminal()
        os.write(ours, b"n\ny\n")
        subprocess.run([self.repo / "vksteps", "list"], env=self.environment, stdin=theirs, stderr=theirs,
                       stdout=subprocess.DEVNULL, check=True)
        self.assertIn(b"Install it? [Y/n]", os.read(ours, 65536))
        os.close(ours)
        os.close(theirs)
        self.launch("list")
        self.assertEqual((self.calls("micromamba"), self.toolchain()), ([], ""))


if __name__ == "__main__":
    unittest.main()
