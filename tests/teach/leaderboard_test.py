"""The assignment frame_budget ranks those with full marks by their work."""

import json
import re
import shutil

from classroom import TeachingTest
from command_support import REPO

UNIT = "frame_budget"


class Leaderboard(TeachingTest):
    def test_less_work_comes_first_and_only_with_full_marks(self) -> None:
        for name, version in ("ann", "solution"), ("bob", "second"), ("cy", "solution"), ("dee", "solution"):
            shutil.copytree(REPO / "assignments" / UNIT / version, self.folder / "class" / name)
        source = self.folder / "class/dee/town.cpp"
        source.write_text(source.read_text().replace("glm::length(house.size) / 2", "1000"))
        self.vksteps("grade", UNIT, "class", "--output", "marks")
        work = {each["student"]: each["work"]
                for each in json.loads((self.folder / "marks/marks.json").read_text())["submissions"]}
        self.assertIsNone(work["dee"])
        page = (self.folder / "marks/index.html").read_text()
        self.assertEqual(re.findall(r'>(\d)<td><bdi>(\w+)</bdi><td class="number">(\d+)', page),
                         [(place, name, str(work[name])) for place, name in zip("122", ("bob", "ann", "cy"))])

        result = json.loads(self.vksteps("grade", UNIT, "class/bob", "--format", "gradescope").stdout)
        self.assertEqual(result["leaderboard"], [{"name": "Work", "value": work["bob"], "order": "asc"}])
