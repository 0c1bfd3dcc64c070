"""What `bundle` writes. tests/toolchains/platforms.py builds and runs it in new roots."""

import json
import re
import zipfile

from classroom import UNIT, TeachingTest
from command_support import TOOLCHAIN


class Bundle(TeachingTest):
    def test_gradescope(self) -> None:
        self.vksteps("bundle", UNIT, "--for", "gradescope", "--seed", "77")
        with zipfile.ZipFile(self.folder / f"{UNIT}-gradescope.zip") as bundle:
            for script in ("setup.sh", "run_autograder"):
                self.assertTrue(bundle.getinfo(script).external_attr >> 16 & 0o100, script)
                self.assertIn(f" {UNIT} ", bundle.read(script).decode())
            self.assertEqual("course/micromamba" in bundle.namelist(), bool(TOOLCHAIN))
            self.assertIn("course/environment.yml", bundle.namelist())
            self.assertIn("\nseed = 77\n", bundle.read(f"course/assignments/{UNIT}/assignment.toml").decode())
            assignments = re.findall(r"(?m)^course/assignments/(\w+)/assignment\.toml$", "\n".join(bundle.namelist()))
            self.assertEqual(assignments, [UNIT])

    def test_prairielearn(self) -> None:
        self.vksteps("bundle", UNIT, "--for", "prairielearn", "--output", "out")
        info = json.loads((self.folder / "out/question/info.json").read_text())
        self.assertRegex(info["uuid"], "^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$")
        self.assertIn("filter.cpp, blur.comp", (self.folder / "out/question/question.html").read_text())
        self.assertEqual((self.folder / "out/image/key").read_text(),
                         (self.folder / "out/question/tests/key").read_text())
        self.refuses("bundle", UNIT, "--for", "prairielearn", "--output", "out", saying="nothing is overwritten",
                     code=1)
        self.refuses("bundle", "14", "--for", "gradescope", saying="is a chapter")
